//! Dual numbers against finite differences, where two objects are equal or a weight is zero.

use bladesmith_cga::{Circle, Line, Plane, Point, PointPair, Sphere};
use bladesmith_core::{Components, Real};
use bladesmith_interp::{
    Orientation, Scheme, Spline, aligning_motor, average, interpolate, interpolate_along_rotor,
    rotor_between, thesis_cost, trs_rotor,
};
use num_dual::{Dual2_64, Dual64, HyperDual64};

use crate::support::*;

/// A centre, a direction and a radius.
type Numbers<T> = [T; 7];

fn moved<T: Real>(start: Numbers<f64>, rate: Numbers<f64>, t: T) -> Numbers<T> {
    std::array::from_fn(|k| T::from_f64(start[k]) + t * T::from_f64(rate[k]))
}

fn point<T: Real>([x, y, z, ..]: Numbers<T>) -> Point<T> {
    Point::new([x, y, z])
}

fn pair<T: Real>([x, y, z, a, b, c, r]: Numbers<T>) -> PointPair<T> {
    PointPair::new([x, y, z], [a, b, c], r).unwrap()
}

fn line<T: Real>([x, y, z, a, b, c, _]: Numbers<T>) -> Line<T> {
    Line::new([x, y, z], [a, b, c]).unwrap()
}

fn circle<T: Real>([x, y, z, a, b, c, r]: Numbers<T>) -> Circle<T> {
    Circle::new([x, y, z], [a, b, c], r).unwrap()
}

fn plane<T: Real>([.., a, b, c, r]: Numbers<T>) -> Plane<T> {
    Plane::new([a, b, c], r).unwrap()
}

fn sphere<T: Real>([x, y, z, .., r]: Numbers<T>) -> Sphere<T> {
    Sphere::new([x, y, z], r).unwrap()
}

/// Starts and rates: first the unit round at the origin, whose numbers are exact.
fn paths() -> impl Iterator<Item = [Numbers<f64>; 2]> {
    let mut random = Random::new(90);
    let exact = [[0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0], [0.1, 0.2, 0.3, 0.3, 0.1, 0.2, 1.0]];
    std::iter::once(exact).chain((0..30).map(move |_| {
        let mut start = random.array(1.0);
        (start[5], start[6]) = (random.between(0.5, 1.0), random.between(0.5, 2.0));
        [start, random.array(1.0)]
    }))
}

fn coefficients<X: Components>(value: X) -> Vec<X::Coefficient> {
    (0..X::COUNT).map(|k| value.component(k)).collect()
}

/// Checks the slope at `$t = 0` of an expression in an object `$a` and its moving copy `$b`.
macro_rules! assert_slopes {
    ($($kind:ident)*: |$a:ident, $b:ident, $t:ident| $value:expr) => {$({
        fn at<T: Real>([start, rate]: [Numbers<f64>; 2], $t: T) -> Vec<T> {
            let [$a, $b] = [T::zero(), $t].map(|t| $kind(moved(start, rate, t)));
            coefficients($value.unwrap())
        }
        for path in paths() {
            let differences = at(path, 1e-5).into_iter().zip(at(path, -1e-5));
            for (found, (ahead, behind)) in at(path, Dual64::new(0.0, 1.0)).iter().zip(differences) {
                let (found, expected) = (found.eps, (ahead - behind) / 2e-5);
                let is_near = (found - expected).abs() < 1e-6 * (1.0 + expected.abs());
                assert!(is_near, "{}, {}: {found}, not {expected}", stringify!($kind), stringify!($value));
            }
        }
    })*};
}

#[test]
fn rotors_and_blends_have_their_slopes_between_equal_objects() {
    assert_slopes!(point pair line circle plane sphere: |a, b, t| rotor_between(a, b));
    assert_slopes!(point pair line circle plane sphere: |a, b, t| interpolate(a, b, T::from_f64(0.3)));
    assert_slopes!(point pair line circle plane sphere: |a, b, t| {
        interpolate_along_rotor(a, b, T::from_f64(0.3))
    });
    assert_slopes!(pair circle sphere: |a, b, t| trs_rotor(a, b));
    assert_slopes!(pair circle sphere: |a, b, t| aligning_motor(a, b));
}

#[test]
fn a_weight_or_a_parameter_of_zero_has_its_slope() {
    fn other<T: Real>() -> Numbers<T> {
        [0.2, 0.1, 0.3, 0.1, 0.2, 1.0, 1.2].map(T::from_f64)
    }
    macro_rules! of_each {
        ($($kind:ident)*) => {$(
            assert_slopes!($kind: |_a, b, t| interpolate(b, $kind(other()), t));
            assert_slopes!($kind: |_a, b, t| interpolate_along_rotor(b, $kind(other()), t));
            assert_slopes!($kind: |a, _b, t| {
                let objects = [a, $kind(other()), -$kind(other())];
                average(&objects, Some(&[T::one(), t, t]), Orientation::Unoriented)
            });
            assert_slopes!($kind: |a, b, t| {
                Spline::new(&Scheme::bezier(), &[a, $kind(other()), b, a, b, a]).unwrap().at(t)
            });
        )*};
    }
    of_each!(pair line circle plane sphere);
}

#[test]
fn the_cost_curves_upward_from_its_zero() {
    macro_rules! of_each {
        ($($kind:ident)*) => {$({
            fn cost<T: Real>([start, rate]: [Numbers<f64>; 2], t: T) -> T {
                let [a, b] = [T::zero(), t].map(|t| $kind(moved(start, rate, t)));
                thesis_cost(a, b).unwrap()
            }
            for path in paths() {
                let expected = (cost(path, 1e-4) + cost(path, -1e-4)) / 1e-8;
                let twice = cost(path, Dual2_64::new(0.0, 1.0, 0.0));
                let hyper = cost(path, HyperDual64::new(0.0, 1.0, 1.0, 0.0));
                assert_near([twice.v2, hyper.eps1eps2, twice.v1], [expected, expected, 0.0], 1e-4);
                assert!((0.0..1e-13).contains(&twice.re));
                // Away from zero nothing is in doubt.
                let slope = (cost(path, 0.1 + 1e-6) - cost(path, 0.1 - 1e-6)) / 2e-6;
                assert_near([cost(path, Dual2_64::new(0.1, 1.0, 0.0)).v1], [slope], 1e-6);
            }
        })*};
    }
    of_each!(point pair line circle plane sphere);

    let [start, rate] = paths().next().unwrap();
    let [a, b] = [0.0, 1.0].map(|slope| circle(moved(start, rate, Dual2_64::new(0.0, slope, 0.0))));
    assert_near([thesis_cost(a, b).unwrap().v2], [0.945], 1e-12);
}

#[test]
fn a_mixed_derivative_of_the_cost_keeps_its_sign() {
    // Tilting a line by `s - t` costs a quarter of the square of that.
    let (tilt, c) = (HyperDual64::new(0.0, 1.0, -1.0, 0.0), HyperDual64::from);
    let [a, b] = [c(0.0), tilt].map(|x| Line::new([c(0.0); 3], [x, c(0.0), c(1.0)]).unwrap());
    assert_near([thesis_cost(a, b).unwrap().eps1eps2], [-0.5], 1e-12);
}
