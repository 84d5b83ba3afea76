//! Every operation of the two shipped algebras, and random fused kernels over them.
#![allow(clippy::redundant_closure_call, reason = "the included lists are split into closures")]

use std::ops::{Add, Sub};

use bladesmith::ops::*;
use bladesmith_conformance::{Checker, Space};

macro_rules! check_unary {
    ($checker:ident, $name:ident) => {{
        let (x, name): ($name<f64>, _) = ($checker.draw(), stringify!($name));
        let dense = $checker.dense(x);
        $checker.assert_close(x.reverse(), &dense.reverse(), 0.0, name);
        $checker.assert_close(x.involute(), &dense.involute(), 0.0, name);
        $checker.assert_close(x.conjugate(), &dense.conjugate(), 0.0, name);
        $checker.assert_close(x.dual(), &dense.dual(), 1e-15, name);
        $checker.assert_close(x.undual(), &dense.undual(), 1e-15, name);
        let complement = Multivector::from(x).complement();
        let (wide, squares) =
            ($checker.dense(complement), x.to_array().iter().map(|c| c * c).sum());
        $checker.assert_close(x.complement(), &wide, 0.0, name);
        $checker.assert_close(complement.uncomplement(), &dense, 1e-15, name);
        let volume = (Multivector::from(x) ^ complement).part::<Pseudoscalar<f64>>();
        $checker.assert_close(volume, &$checker.space.pseudoscalar().scaled(squares), 1e-14, name);
        $checker.assert_close(-x * 3.0 / 2.0, &dense.scaled(-1.5), 1e-15, name);
        $checker.assert_close(Multivector::from(x), &dense, 1e-15, name);
        $checker.assert_close(
            x.norm_squared(),
            &dense.scalar_product(dense.reverse()),
            1e-14,
            name,
        );
        assert_eq!(Multivector::from(x).narrow(), Ok(x));
    }};
}

/// Checks `x x⁻¹ = 1` with the dense product.
macro_rules! check_inverse {
    ($checker:ident: $($name:ident),*) => {$(
        for _ in 0..10 {
            let x: $name<f64> = $checker.draw();
            let product = $checker.dense(x) * $checker.dense(x.inverse().unwrap());
            $checker.assert_close(1.0, &product, 1e-10, stringify!($name));
        }
    )*};
}

mod conformal {
    use bladesmith::cga::*;
    use bladesmith_conformance::conformal as checker;

    use super::*;

    #[test]
    fn every_operation_equals_the_dense_one() {
        let mut checker = checker();
        let count = include!(concat!(env!("OUT_DIR"), "/cga_checks.rs"));
        assert!(count > 2500, "found only {count} operations");
    }

    #[test]
    fn inverses_multiply_to_one() {
        let mut checker = checker();
        check_inverse!(checker: Vector, Bivector, Trivector, Quadvector, Pseudoscalar, Screw, ScalarPlus4, Quaternion,
            DualQuaternion, Even, Odd, Multivector, PointPair, FlatPoint, Line, Circle, Plane, Sphere, DualLine, DualPlane);
    }

    #[test]
    fn exponentials_equal_the_taylor_series() {
        let mut checker = checker();
        for scale in [0.0, 1e-200, 1e-9, 1e-3, 0.5, 1.0, 3.0] {
            for _ in 0..5 {
                let (bivector, screw) = (
                    checker.draw::<Bivector<f64>, _>() * scale,
                    checker.draw::<Screw<f64>, _>() * scale,
                );
                let expected = [checker.dense(bivector).exp(), checker.dense(screw).exp()];
                checker.assert_close(bivector.exp(), &expected[0], 1e-13, "bivector");
                checker.assert_close(screw.exp(), &expected[1], 1e-13, "screw");
            }
        }
    }

    #[test]
    #[allow(unused, clippy::all, reason = "the formulas are random")]
    fn fused_kernels_equal_unfused_code() {
        let mut checker = checker();
        include!(concat!(env!("OUT_DIR"), "/cga_expressions.rs"));
    }
}

mod projective {
    use bladesmith::pga::*;
    use bladesmith_conformance::projective as checker;

    use super::*;

    #[test]
    fn every_operation_equals_the_dense_one() {
        let mut checker = checker();
        let count = include!(concat!(env!("OUT_DIR"), "/pga_checks.rs"));
        assert!(count > 1000, "found only {count} operations");
    }

    #[test]
    fn inverses_multiply_to_one() {
        let mut checker = checker();
        check_inverse!(checker: Vector, Screw, Trivector, ScalarPlus4, DualQuaternion, Odd, Multivector, Plane, Line, Point);
    }

    #[test]
    fn the_embedding_in_cga_preserves_products() {
        let (mut checker, mut conformal) = (checker(), Checker::new(Space::conformal()));
        let (a, b): (Multivector<f64>, Multivector<f64>) = (checker.draw(), checker.draw());
        let up = bladesmith::cga::Multivector::from;
        let expected = conformal.dense(up(a)) * conformal.dense(up(b));
        conformal.assert_close(up(a * b), &expected, 1e-14, "embedding");
    }

    #[test]
    #[allow(unused, clippy::all, reason = "the formulas are random")]
    fn fused_kernels_equal_unfused_code() {
        let mut checker = checker();
        include!(concat!(env!("OUT_DIR"), "/pga_expressions.rs"));
    }
}
