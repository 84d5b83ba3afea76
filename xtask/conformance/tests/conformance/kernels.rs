//! Each part of the kernel notation, against the same thing in Rust.

use bladesmith::cga::*;

bladesmith::kernels! {
    cga;

    fn scalar_functions(x: Scalar, y: Scalar) -> [1, e1, e2, e3, eo, ei] {
        x.sin() + cos(x) * e1 + atan2(y, x) * e2 + x.exp().ln() * e3 + min(x, y).abs().sqrt() * eo + x.max(y).recip() * ei
    }

    fn clamp(v: EuclideanVector, limit: Scalar) -> (EuclideanVector, Mask) {
        let is_long = v.norm() > limit;
        (if is_long { v.normalize() * limit } else if limit <= -1 { -v } else { v }, !is_long & (limit >= 0) | (limit < -5))
    }

    fn clamp_twice(v: EuclideanVector) {
        let (once, _) = clamp(v, 2);
        let (twice, is_short) = clamp(once * 3, 4);
        (twice, is_short)
    }

    fn narrowest(a: Point, b: Point, m: Motor, n: Motor) {
        (a ^ b, m * n, m * ~m, (a + b).commutator(a + b), (a * b).grade::<2>(), m.transform(ei))
    }

    fn weight_one(a: Point, b: Point) -> Scalar where a.eo() == 1, b.eo() == 1 {
        ((a - b) | ei) + a.eo()
    }

    fn undo(x: Bivector, y: Vector) -> Vector {
        (x.inverse() * (x * y)).grade::<1>()
    }

    fn divided(u: EuclideanVector, v: EuclideanVector, a: Scalar, b: Scalar) -> EuclideanVector {
        u - (a * u - 2 * b * v) / (a + b)
    }

    fn awkward_names(t0: Scalar, a: [e1, e2], a1: Scalar, unused: Scalar) -> Scalar {
        (a | a) * (t0 + a1) * (t0 + a1) + I * I
    }
}

#[test]
fn scalar_functions_are_the_standard_ones() {
    let (x, y) = (-0.7_f64, 1.3_f64);
    let expected = [x.sin(), x.cos(), y.atan2(x), x.exp().ln(), 0.7_f64.sqrt(), y.recip()];
    assert_eq!(scalar_functions(x, y), expected);
}

#[test]
fn comparisons_select_and_combine() {
    let v = EuclideanVector::from_array([0.0, 0.0, 4.0]);
    assert_eq!([clamp(v, 2.0), clamp(v, 5.0)], [(v * 0.5, false), (v, true)]);
    assert_eq!([clamp(v, -2.0).1, clamp(v, -6.0).1], [false, true]);
    assert_eq!(clamp_twice(v * 2.0), (v, false));
}

#[test]
fn results_have_the_narrowest_type() {
    let (a, b) = (Point::new([1.0, 2.0, 3.0]), Point::new([0.0, -1.0, 0.5]));
    let m = Motor::from_translation([1.0, 0.5, 0.25]);
    let found: (PointPair<f64>, Motor<f64>, f64, f64, Bivector<f64>, Infinity<f64>) =
        narrowest(a, b, m, m);
    assert_eq!(found, (a ^ b, m * m, 1.0, 0.0, (a ^ b).into(), Infinity::unit()));
}

#[test]
fn a_division_moved_onto_coefficients_keeps_its_value() {
    let [u, v] = [[1.0, 2.0, 3.0], [5.0, -7.0, 11.0]].map(EuclideanVector::from_array);
    assert_eq!(divided(u, v, 3.0, 5.0), u - (u * 3.0 - v * 10.0) / 8.0);
}

#[test]
fn stated_facts_are_trusted() {
    assert_eq!(weight_one(Point::origin() * 7.0, Point::origin()), 1.0);
}

#[test]
fn inverses_have_a_closed_form() {
    let x = Bivector::from_array(std::array::from_fn(|k| (k as f64).cos()));
    let y = Vector::from_array([1.0, 2.0, 3.0, 4.0, 5.0]);
    approx::assert_abs_diff_eq!(undo(x, y), y, epsilon = 1e-13);
}

#[test]
fn parameters_do_not_collide_with_generated_names() {
    assert_eq!(awkward_names(1.0, [3.0, 4.0], 2.0, 9.0), 224.0);
}
