//! The ways to write a formula and to take its results.

use bladesmith::cga::Motor;
use bladesmith::lanes::{self, Blocks, Formula, Lanes, Same, Sink, Source};
use bladesmith::{Components, Error, Float, Scalar, formula};

bladesmith::kernels! {
    cga;

    /// Pushes a moved particle out of a ball about the origin.
    fn collide(m: Motor, p: [e1, e2, e3], r: Scalar) -> ([e1, e2, e3], Mask) {
        let q = m.transform(p + eo).part::<[e1, e2, e3]>();
        let inside = (q | q) < r * r;
        (if inside { r * q.normalize() } else { q }, inside)
    }

    fn is_inside(p: [e1, e2, e3], r: Scalar) -> Mask { (p | p) < r * r }

    fn stretch(factor: Scalar, p: [e1, e2, e3]) -> [e1, e2, e3] { factor * p }

    fn halve(x: Scalar) -> Scalar { x / 2 }
}

/// Points whose distances from the origin jump about 1/2 with no period.
fn cloud<F: Float>(length: usize) -> Vec<[F; 3]> {
    (0..length).map(|k| [((k * k) as f64).sin(), 0.1, 0.0].map(F::from_f64)).collect()
}

fn masks<F: Float>() -> Result<(), Error> {
    let (motor, radius) = (Motor::from_translation([0.25, 0.0, 0.0].map(F::from_f64)), 0.5);
    let typed =
        formula!(for<T> |m: Motor<T>, p: [T; 3], r: T| -> ([T; 3], T::Mask) { collide(m, p, r) });
    for length in 0..=35 {
        let points = cloud::<F>(length);
        let source = (Same(motor), &points, Same(F::from_f64(radius)));
        let mut rows = vec![([F::zero(); 3], true); length];
        lanes::map(typed, source, &mut rows)?;
        for (point, (moved, inside)) in points.iter().zip(&rows) {
            let [x, y] = [point[0].to_f64() + 0.25, point[1].to_f64()];
            assert_eq!(*inside, x.hypot(y) < radius);
            let factor = (radius / x.hypot(y)).max(1.0);
            for (found, wanted) in moved.iter().zip([x * factor, y * factor, 0.0]) {
                assert!((found.to_f64() - wanted).abs() < 8.0 * F::EPSILON);
            }
        }

        let (mut moved, mut inside) = (points.clone(), vec![true; length]);
        lanes::map(formula!(collide(m, p, r)), source, (&mut moved, &mut inside[..]))?;
        assert!(moved.into_iter().zip(inside.iter().copied()).eq(rows.iter().copied()));

        let (mut blocks, mut flags) = (Blocks::from_slice(&points), vec![false; length]);
        lanes::map(typed, source, (&mut blocks, &mut flags))?;
        assert_eq!(flags, inside);

        let wanted: Vec<_> = points.iter().map(|p| p[0].to_f64().hypot(0.1) < radius).collect();
        lanes::map(formula!(is_inside(p, r)), (&points, source.2), &mut flags)?;
        assert_eq!(flags, wanted);
        let alone = formula!(for<T> |p: [T; 3], r: T| -> T::Mask { is_inside(p, r) });
        lanes::map(alone, (&points, source.2), &mut inside)?;
        assert_eq!(inside, wanted);
    }
    Ok(())
}

#[test]
fn masks_leave_as_bools() -> Result<(), Error> {
    masks::<f32>().and(masks::<f64>())
}

#[test]
fn several_values_can_come_before_a_mask() -> Result<(), Error> {
    let numbers: Vec<f64> = (-9..10).map(f64::from).collect();
    let two = formula!(for<T> |x: T| -> (T, [T; 2], T::Mask) {
        if bladesmith::Mask::all(x.less_than(T::from_f64(-99.0))) {
            return (x, [x; 2], x.is_finite());
        }
        (-x, [x, x * x], x.less_than(T::zero()))
    });
    let mut rows = vec![Default::default(); 19];
    lanes::map(two, &numbers, &mut rows)?;
    assert!(numbers.iter().map(|&x| (-x, [x, x * x], x < 0.0)).eq(rows));

    let three = formula!(for<T> |x: T| -> (T, T, T, T::Mask) { (x, -x, x + x, x.at_most(-x)) });
    let ([mut a, mut b, mut c], mut flags) = ([[0.0; 19]; 3], [false; 19]);
    lanes::map(three, &numbers, (&mut a, &mut b, &mut c, &mut flags))?;
    assert_eq!((a[18], b[18], c[18], flags[9], flags[10]), (9.0, -9.0, 18.0, true, false));

    let short = lanes::map(three, &numbers, (&mut a, &mut b, &mut c, &mut [true; 18]));
    assert_eq!(short, Err(Error::LengthMismatch { expected: 19, found: 18 }));
    Ok(())
}

#[test]
fn a_kernel_is_a_formula() -> Result<(), Error> {
    let mut points = vec![[1.0, 2.0, 3.0]; 11];
    lanes::map_in_place(formula!(stretch(factor, point)), Same(2.0), &mut points)?;
    assert_eq!(points, [[2.0, 4.0, 6.0]; 11]);
    let mut halves = [0.0_f32; 11];
    lanes::map(formula!(self::halve(x)), &[3.0; 11], &mut halves)?;
    assert_eq!(halves, [1.5; 11]);
    Ok(())
}

#[test]
fn the_formula_decides_the_types_of_its_lists() -> Result<(), Error> {
    fn generic<F: Float, M, I, O>(formula: M, source: I, sink: O) -> Result<(), Error>
    where
        M: Formula<F, Input = I::Item, Output = O::Item>,
        I: Source<F>,
        O: Sink<F>,
    {
        lanes::map::<F, M, I, O>(formula, source, sink)
    }
    let swap = formula!(for<T> |p: [T; 2]| -> [T; 2] { [p[1], p[0]] });
    let pairs = [[1.0_f32, 2.0]; 9];
    let (mut inferred, mut flat) = (vec![Default::default(); 9], [0.0_f32; 18]);
    lanes::map(swap, &pairs, &mut inferred)?;
    assert_eq!(inferred, [[2.0, 1.0]; 9]);
    lanes::map(swap, &pairs, bytemuck::cast_slice_mut(&mut flat))?;
    lanes::map::<f32, _, _, _>(swap, bytemuck::cast_slice(&flat), &mut inferred)?;
    assert_eq!(inferred, pairs);
    generic(swap, &pairs, &mut inferred)?;
    let pointer: fn(_, _, _) -> _ = lanes::map;
    pointer(swap, &inferred, &mut [[0.0; 2]; 9])?;
    assert_eq!(inferred, [[2.0, 1.0]; 9]);
    Ok(())
}

/// The numbers from 0 up, which no slice holds.
struct Counting(usize);

impl Source<f64> for Counting {
    type Item = f64;

    fn count(&self) -> Result<Option<usize>, Error> {
        Ok(Some(self.0))
    }

    fn read<L: Lanes<f64>>(&self, block: usize) -> L {
        [0.0, 1.0, 2.0, 3.0].read::<L>(0) + L::splat(4.0 * block as f64)
    }

    fn read_padded<L: Lanes<f64>>(&self, block: usize) -> L {
        self.read::<L>(block).min(L::splat(self.0 as f64 - 1.0))
    }
}

#[test]
fn a_source_of_the_users_own_works_at_any_length() -> Result<(), Error> {
    for length in 0..10 {
        let mut halves = vec![0.0; length];
        lanes::map(formula!(halve(x)), Counting(length), &mut halves)?;
        assert!((0..length).map(|k| k as f64 / 2.0).eq(halves));
    }
    Ok(())
}

#[test]
fn equal_items_of_one_list_get_equal_results() -> Result<(), Error> {
    let motor = Motor::from_quaternion([0.1_f32, 0.2, 0.3, 0.4], [0.5, 0.6, 0.7])?;
    for length in 1..=35 {
        for point in cloud::<f32>(20) {
            let mut points = vec![point; length];
            bladesmith::cga::batch::transform_points_in_place(motor, &mut points);
            assert_eq!(points, vec![points[0]; length]);
        }
    }
    Ok(())
}

fn blocks_of<F: Float, const N: usize>() -> Result<(), Error>
where
    [F; N]: bytemuck::Pod,
{
    // It sees every lane, so it would notice a spare one that did not repeat the last item.
    struct Smallest<'a, X: Components<Coefficient: Float>>(&'a Blocks<X>);
    impl<F: Float, X: Components<Coefficient = F>> lanes::Job<F> for Smallest<'_, X> {
        type Output = F;

        fn run<L: Lanes<F>>(self) -> F {
            let last = self.0.read_padded::<L>((self.0.len() - 1) / F::LANES).component(0).store();
            last.iter().fold(last[0], |least, &x| Scalar::min(least, x))
        }
    }
    for length in 0..=19 {
        let item = |k: usize| std::array::from_fn(|j| F::from_f64((1000 - k * N - j) as f64));
        let items: Vec<[F; N]> = (0..length).map(item).collect();
        let (mut sliced, collected) = (Blocks::from_slice(&items), (0..length).map(item).collect());
        for blocks in [&sliced, &collected] {
            assert_eq!(blocks.to_vec(), items);
            assert!(blocks.iter().eq(items.iter().copied()));
            if let Some(last) = items.last() {
                assert_eq!(lanes::dispatch(Smallest(blocks)), last[0]);
            }
        }
        let reversed: Vec<_> = items.iter().rev().copied().collect();
        sliced.copy_from_slice(&reversed)?;
        let longer = sliced.copy_to_slice(&mut vec![item(0); length + 1]);
        assert_eq!(longer, Err(Error::LengthMismatch { expected: length, found: length + 1 }));
        sliced.push(item(50));
        assert_eq!(sliced.to_vec(), [reversed, vec![item(50)]].concat());
    }
    Ok(())
}

#[test]
fn blocks_hold_what_they_were_filled_with() -> Result<(), Error> {
    blocks_of::<f32, 1>().and(blocks_of::<f32, 3>()).and(blocks_of::<f32, 6>())?;
    blocks_of::<f64, 1>().and(blocks_of::<f64, 3>()).and(blocks_of::<f64, 8>())
}
