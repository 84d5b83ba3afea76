//! The hand-tuned routines for one motor, against the general product of multivectors.

use bladesmith::{Components, Float, cga, pga};

fn numbers<F: Float, const N: usize>(seed: usize) -> [F; N] {
    std::array::from_fn(|k| F::from_f64((((seed * N + k + 1) as f64).powi(2) * 0.618).sin()))
}

#[track_caller]
fn agree<F: Float, X: Components<Coefficient = F>>(found: X, wanted: X) {
    for k in 0..X::COUNT {
        let error = (found.component(k) - wanted.component(k)).abs().to_f64();
        assert!(error <= 16.0 * F::EPSILON, "coefficient {k} is off by {error}");
    }
}

macro_rules! sandwiches {
    ($algebra:ident, $seed:ident: $($object:expr),*) => {{
        use $algebra::{Motor, Multivector, Point};
        let motor = |seed| Motor::<F>::from_quaternion(numbers(seed), numbers(seed + 9)).unwrap();
        let (m, other) = (motor($seed), motor($seed + 500));
        let general = Multivector::from(m);
        let moved = |x: Multivector<F>| general * x * general.reverse();
        agree((m * other).into(), general * Multivector::from(other));
        let position = numbers($seed + 3);
        agree(Point::new(m.transform_point(position)).into(), moved(Point::new(position).into()));
        $(agree(m.transform($object).into(), moved($object.into()));)*
    }};
}

fn tuned<F: Float>() {
    for seed in 0..100 {
        let (a, b, four) = (numbers::<F, 3>(seed + 1), numbers(seed + 2), numbers(seed + 4));
        sandwiches!(pga, seed:
            pga::Point::from_array_unchecked(four),
            pga::Plane::from_array_unchecked(four),
            pga::Line::new(a, b).unwrap(),
            pga::Screw::new(a, b)
        );
        sandwiches!(cga, seed:
            cga::Point::new(a),
            cga::FlatPoint::from_array_unchecked(four),
            cga::Plane::from_array_unchecked(four),
            cga::DualPlane::from_array_unchecked(four),
            cga::Line::new(a, b).unwrap(),
            cga::Screw::new(a, b)
        );
    }
}

#[test]
fn one_motor_acts_as_its_multivector_does() {
    tuned::<f32>();
    tuned::<f64>();
}

/// A debug build does not reach the tuned routines by itself.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[test]
fn each_tuned_routine_agrees_with_the_call_that_it_serves() {
    use bladesmith::Scalar;

    for seed in 0..100 {
        let m = cga::Motor::<f32>::from_quaternion(numbers(seed), numbers(seed + 9)).unwrap();
        let other = cga::Motor::from_quaternion(numbers(seed + 1), numbers(seed + 8)).unwrap();
        agree(f32::tuned_motor_product(m.to_array(), other.to_array()), (m * other).to_array());
        #[cfg(not(target_feature = "fma"))]
        {
            let [a, b] = [m, other].map(cga::Motor::cast::<f64>);
            agree(f64::tuned_motor_product(a.to_array(), b.to_array()), (a * b).to_array());
        }
        let position = numbers(seed + 2);
        agree(f32::tuned_motor_point(m.to_array(), position), m.transform_point(position));
        macro_rules! hooks {
            ($($hook:ident: $algebra:ident::$object:ident::$new:ident;)*) => {$(
                let object = $algebra::$object::$new(numbers(seed + 3));
                let moved = $algebra::Motor::from_array_unchecked(m.to_array()).transform(object);
                agree(f32::$hook(m.to_array(), object.to_array()), moved.to_array());
            )*};
        }
        hooks! {
            tuned_motor_weighted: pga::Point::from_array_unchecked;
            tuned_motor_weighted: cga::FlatPoint::from_array_unchecked;
            tuned_motor_vector: cga::Vector::from_array;
            tuned_motor_screw: pga::Screw::from_array;
            tuned_motor_screw: cga::Screw::from_array;
            tuned_motor_line: cga::Line::from_array_unchecked;
            tuned_motor_plane: cga::Plane::from_array_unchecked;
            tuned_motor_plane: cga::DualPlane::from_array_unchecked;
            tuned_motor_equation: pga::Plane::from_array_unchecked;
        }
    }
}

/// The weighted sum against the products that it stands for, on motors that have drifted too.
fn interpolates<F: Float>() {
    for seed in 0..300 {
        let motor = |seed| {
            let unit = pga::Motor::<F>::from_quaternion(numbers(seed), numbers(seed + 9)).unwrap();
            let drift = F::from_f64([0.0, 1e-9, 1e-3][seed % 3]);
            let noise = pga::DualQuaternion::from_array(numbers(seed + 77)) * drift;
            pga::Motor::new_unchecked(unit + noise)
        };
        let from = motor(seed);
        let nudge = pga::Screw::from_array(numbers(seed)) * F::from_f64(1e-5);
        for to in [motor(seed + 500), from, -from, from * nudge.exp()] {
            assert_eq!(from.interpolate(to, F::zero()), from);
            for t in [-0.5, 0.3, 1.0, 1.5, 2.5].map(F::from_f64) {
                agree(from.interpolate(to, t), from * ((from.reverse() * to).log() * t).exp());
            }
        }
    }
}

#[test]
fn interpolation_is_a_power_of_the_step() {
    interpolates::<f32>();
    interpolates::<f64>();
}
