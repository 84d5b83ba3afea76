//! Lanes against scalars: every length, both layouts, both precisions, and the baseline CPU.

use bladesmith::cga::{Bivector, Circle, Motor, Point, Rotation, Rotor, Screw, Vector, batch};
use bladesmith::lanes::{self, Blocks, Formula, Job, Lanes, Same, Sink, Source};
use bladesmith::{Components, Error, Float, formula, pga};

/// Numbers between -1 and 1 that do not repeat.
fn numbers<F: Float, const N: usize>(seed: usize) -> [F; N] {
    std::array::from_fn(|k| F::from_f64((((seed * N + k + 1) as f64).powi(2) * 0.618).sin()))
}

/// Every fifth is a pure translation, so that blocks mix the branches of exp and log.
fn motor<F: Float>(seed: usize) -> Motor<F> {
    let angle = if seed.is_multiple_of(5) { 0.0 } else { seed as f64 * 0.9 };
    Motor::new(
        Rotation::from_axis_angle(numbers(seed), F::from_f64(angle)).unwrap(),
        numbers(seed + 99),
    )
}

#[track_caller]
fn agree<F: Float, X: Components<Coefficient = F>>(
    found: impl IntoIterator<Item = X>,
    expected: &[X],
    epsilons: f64,
) {
    let found: Vec<_> = found.into_iter().collect();
    assert_eq!(found.len(), expected.len());
    for (index, (a, b)) in found.iter().zip(expected).enumerate() {
        let size = (0..X::COUNT).fold(1.0, |size: f64, k| size.max(b.component(k).abs().to_f64()));
        for (a, b) in (0..X::COUNT).map(|k| (a.component(k).to_f64(), b.component(k).to_f64())) {
            assert!(
                (a - b).abs() <= epsilons * F::EPSILON * size,
                "item {index}: {a} in lanes, {b} alone"
            );
        }
    }
}

/// `lanes::map` for a CPU without AVX2.
struct OnBaseline<'a, M, X, Y>(&'a M, &'a [X], &'a mut [Y]);

impl<F: Float, M: Formula<F, Input: bytemuck::Pod, Output: bytemuck::Pod>> Job<F>
    for OnBaseline<'_, M, M::Input, M::Output>
{
    type Output = ();

    fn run<L: Lanes<F>>(self) {
        let (full, all) = (self.1.len() / F::LANES, self.1.len().div_ceil(F::LANES));
        (0..full)
            .for_each(|block| self.2.write::<L>(block, self.0.apply::<L>(self.1.read::<L>(block))));
        (full..all).for_each(|block| {
            self.2.write_padded::<L>(block, self.0.apply::<L>(self.1.read_padded::<L>(block)))
        });
    }
}

/// Runs a formula in the best lanes and in the baseline ones, and on each item alone.
#[track_caller]
fn check<F: Float, M>(formula: M, inputs: &[M::Input], epsilons: f64)
where
    M: Formula<F, Input: bytemuck::Pod, Output: bytemuck::Pod>,
{
    fn recast<A: Components, B: Components<Coefficient = A::Coefficient>>(a: &A) -> B {
        let mut b = B::filled(a.component(0));
        (0..A::COUNT).for_each(|k| *b.component_mut(k) = a.component(k));
        b
    }
    let expected: Vec<M::Output> =
        inputs.iter().map(|input| recast(&formula.apply::<F>(recast(input)))).collect();
    let [mut best, mut baseline] =
        [(); 2].map(|()| vec![M::Output::filled(F::zero()); inputs.len()]);
    lanes::dispatch_baseline(OnBaseline(&formula, inputs, &mut baseline));
    lanes::map(formula, inputs, &mut best).unwrap();
    agree(best, &expected, epsilons);
    agree(baseline, &expected, epsilons);
}

fn batches<F: Float>() -> Result<(), Error> {
    for length in 0..=19 {
        let (a, b): (Vec<_>, Vec<_>) =
            (0..length).map(|k| (motor::<F>(k), motor::<F>(k + 50))).unzip();
        let (blocks, mut out): (Blocks<_>, _) = (a.iter().copied().collect(), a.clone());
        let mut block_out = blocks.clone();
        let products: Vec<_> = a.iter().zip(&b).map(|(&a, &b)| a * b).collect();
        batch::compose(&a, &b, &mut out)?;
        batch::compose(&blocks, &b, &mut block_out)?;
        agree(out.iter().copied(), &products, 8.0);
        agree(block_out.iter(), &products, 8.0);

        let mut screws = vec![Screw::zero(); length];
        batch::log(&blocks, &mut screws)?;
        agree(screws.iter().copied(), &a.iter().map(|motor| motor.log()).collect::<Vec<_>>(), 16.0);
        screws.iter_mut().step_by(3).for_each(|screw| *screw *= F::from_f64(9.0));
        batch::exp(&screws, &mut out)?;
        agree(out, &screws.iter().map(|screw| screw.exp()).collect::<Vec<_>>(), 64.0);

        let (one, mut points): (_, Vec<[F; 3]>) =
            (motor::<F>(7), (0..length).map(numbers).collect());
        let (moved, mut out): (Vec<_>, _) =
            (points.iter().map(|&p| one.transform_point(p)).collect(), points.clone());
        batch::transform_points(one, &points, &mut out)?;
        agree(out.iter().copied(), &moved, 8.0);
        batch::transform(Same(one), &points, &mut out)?;
        agree(out, &moved, 8.0);
        pga::batch::transform_points_in_place(one.into(), &mut points);
        agree(points, &moved, 8.0);

        let circles: Vec<Circle<F>> = (0..length)
            .map(|k| Circle::new(numbers(k), numbers(k + 1), F::one()).unwrap())
            .collect();
        let mut out = circles.clone();
        batch::transform(&a, &circles, &mut out)?;
        agree(out, &a.iter().zip(&circles).map(|(m, &c)| m.transform(c)).collect::<Vec<_>>(), 16.0);
    }
    Ok(())
}

#[test]
fn batch_functions_agree_with_scalars() -> Result<(), Error> {
    batches::<f32>().and(batches::<f64>())
}

fn formulas<F: Float>() {
    macro_rules! rows_of {
        ($($width:literal)*) => {$(
            let rows: Vec<[F; $width]> = (0..21).map(numbers).collect();
            check(formula!(for<T> |row: [T; $width]| -> [T; $width] { std::array::from_fn(|k| row[row.len() - 1 - k]) }), &rows, 0.0);
        )*};
    }
    rows_of!(1 2 3 4 5 6 7 10);

    let angles: Vec<_> = (-2000..2000)
        .map(|k| {
            F::from_f64(
                f64::from(k).powi(3) * 1e-6 + f64::from(k % 8) * std::f64::consts::FRAC_PI_4,
            )
        })
        .collect();
    check(formula!(for<T> |x: T| -> [T; 2] { x.sin_cos().into() }), &angles, 2.0);
    check(
        formula!(for<T> |x: T| -> [T; 2] { x.sin_cos().into() }),
        &[F::one(), F::from_f64(1e20)],
        0.0,
    );
    let mut pairs: Vec<[F; 2]> = (0..2000).map(numbers).collect();
    let special = [0.0, -0.0, 1.0, -1.0, 1e-30, 3e38].map(F::from_f64);
    pairs.extend(special.iter().flat_map(|&y| special.map(|x| [y, x])));
    check(formula!(for<T> |p: [T; 2]| -> T { p[0].atan2(p[1]) }), &pairs, 2.0);
    check(
        formula!(for<T> |p: [T; 2]| -> [T; 3] {
            [p[0].exp().ln(), p[0].min(p[1]), p[0].max(p[1]).abs().sqrt()]
        }),
        &pairs[..50],
        0.0,
    );

    let bivectors: Vec<_> =
        (0..21).map(|k| Bivector::from_array(numbers(k)) * F::from_f64(k as f64 * 0.07)).collect();
    check(formula!(for<T> |b: Bivector<T>| -> Rotor<T> { b.exp() }), &bivectors, 32.0);
    let rotors: Vec<_> = bivectors.iter().map(|bivector| bivector.exp()).collect();
    check(formula!(for<T> |r: Rotor<T>| -> Bivector<T> { r.log_masked().0 }), &rotors, 256.0);

    let vector = |k: usize| {
        if k.is_multiple_of(2) {
            Point::new(numbers(k)).into()
        } else {
            Vector::from_array(numbers(k))
        }
    };
    let vectors: Vec<Vector<F>> = (0..21).map(vector).collect();
    let has_inverse = formula!(for<T> |v: Vector<T>| -> T {
        T::select(v.inverse_masked().1, T::one(), T::zero())
    });
    let mut flags = vec![F::zero(); 21];
    lanes::map(has_inverse, &vectors, &mut flags).unwrap();
    agree(flags, &(0..21).map(|k| F::from_f64(f64::from(k % 2))).collect::<Vec<_>>(), 0.0);
}

#[test]
fn formulas_agree_with_scalars_on_every_instruction_set() {
    formulas::<f32>();
    formulas::<f64>();
}

#[test]
fn lengths_must_match_before_anything_is_written() {
    let (motors, mut out) = ([motor::<f64>(1); 5], [Motor::identity(); 5]);
    assert_eq!(
        batch::compose(&motors[..], &motors[..4], &mut out),
        Err(Error::LengthMismatch { expected: 5, found: 4 })
    );
    assert_eq!(
        batch::compose(&motors[..4], &motors[..4], &mut out),
        Err(Error::LengthMismatch { expected: 4, found: 5 })
    );
    assert_eq!(out, [Motor::identity(); 5]);
}
