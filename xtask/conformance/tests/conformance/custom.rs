//! Algebras from the macro: skew metrics, products that run as loops, and iterative methods.

use bladesmith::Error;
use bladesmith_conformance::{Checker, Space};

use crate::cases::cl44;

bladesmith::algebra! {
    // The Gram matrix of (1, 0, 0), (1, 2, 0) and (0.5, 1, 3) for the squares 1, 1, -1.
    mod skew {
        basis x, y, z;
        metric [[1, 1, 0.5], [1, 5, 2.5], [0.5, 2.5, -7.75]];
        pseudoscalar zyx;
        type Vector = grade(1);
        type Bivector = [yz, zx, xy];
        type Even = even;
        versor Rotor = even;
        type Multivector = all;
    }

    pub(crate) mod cl501 = Cl(5, 0, 1);
    mod cl1 = Cl(0, 1, 0);
    mod cl22 = Cl(2, 2, 0) { generate geometric for [Rotor, Even]; }

    mod sixteen {
        basis Cl(15, 1, 0);
        type Vector = grade(1);
        type Corner = [1, e1_16, e16_2, e1_2];
        type Planes = [e1_16, e16_2, e1_2];
        versor Turn = Corner;
    }
}

macro_rules! check_products {
    ($checker:ident, $left:ty, $right:ty) => {
        check_products!(@ $checker, $left, $right: geometric outer inner regressive left_contraction
            right_contraction scalar_product commutator anticommutator)
    };
    (@ $checker:ident, $left:ty, $right:ty: $($method:ident)*) => {
        $($checker.operation(stringify!($method), |a: $left, b: $right| a.$method(b));)*
    };
}

macro_rules! check_rotors {
    ($checker:ident, $bivector:ty, $scales:expr $(, $unwrap:ident)?) => {
        for scale in $scales {
            let bivector = $checker.draw::<$bivector, _>() * scale;
            let (rotor, dense) = (bivector.exp(), $checker.dense(bivector));
            $checker.assert_close(rotor, &dense.exp(), 1e-13, "exp");
            $checker.assert_close(rotor.log()$(.$unwrap())?, &dense, 1e-12, "log");
            $checker.assert_close((-rotor).sqrt()$(.$unwrap())?, &dense.scaled(0.5).exp(), 1e-12, "sqrt");
            let mut drifted = rotor;
            for k in 0..rotor.to_array().len() {
                *bladesmith::Components::component_mut(&mut drifted, k) *= 1.5;
            }
            $checker.assert_close(drifted.normalize().unwrap(), &dense.exp(), 1e-12, "normalize");
            assert_eq!(rotor.narrow(), Ok(rotor));
            assert_ne!(drifted.narrow(), Ok(drifted));
        }
    };
}

#[test]
fn any_symmetric_metric() {
    use skew::*;
    let vectors = vec![vec![1.0, 0.0, 0.0], vec![1.0, 2.0, 0.0], vec![0.5, 1.0, 3.0]];
    let mut checker = Checker::new(Space::skewed(&[1.0, 1.0, -1.0], vectors, -1.0));
    checker.promise(|c| (c.draw::<Bivector<f64>, _>() * 0.2).exp());
    check_products!(checker, Multivector<f64>, Multivector<f64>);
    check_products!(checker, Bivector<f64>, Multivector<f64>);
    checker.operation("transform", |r: Rotor<f64>, x: Multivector<f64>| r.transform(x));
    checker.operation("transform", |v: Vector<f64>, x: Bivector<f64>| v.transform(x));
    check_rotors!(checker, Bivector<f64>, [0.0, 1e-9, 0.2]);
    let x: Multivector<f64> = checker.draw();
    let dense = checker.dense(x);
    checker.assert_close(x.dual(), &dense.dual(), 1e-14, "dual");
    checker.assert_close(x.undual(), &dense.undual(), 1e-14, "undual");
    checker.assert_close(x * x.inverse().unwrap(), &checker.space.scalar(1.0), 1e-12, "inverse");
}

#[test]
fn six_vectors_with_a_null_one() {
    use cl501::*;
    let mut checker = Checker::new(Space::diagonal(&[1.0, 1.0, 1.0, 1.0, 1.0, 0.0]));
    checker.promise(|c| c.draw::<Bivector<f64>, _>().exp());
    check_products!(checker, Multivector<f64>, Multivector<f64>);
    checker.operation("transform", |r: Rotor<f64>, x: Multivector<f64>| r.transform(x));
    checker.operation("transform", |v: Vector<f64>, x: Multivector<f64>| v.transform(x));
    check_rotors!(checker, Bivector<f64>, [0.0, 1e-9, 0.1, 0.4], unwrap);
    let x: Multivector<f64> = checker.draw();
    checker.assert_close(x * x.inverse().unwrap(), &checker.space.scalar(1.0), 1e-11, "inverse");
}

#[test]
fn eight_vectors() {
    use cl44::*;
    let mut checker = Checker::new(Space::diagonal(&[1.0, 1.0, 1.0, 1.0, -1.0, -1.0, -1.0, -1.0]));
    check_products!(checker, Odd<f64>, Multivector<f64>);
    let mut planes = [0.0; 28];
    (planes[0], planes[4], planes[13], planes[27]) = (0.3, 0.4, -0.2, 0.5);
    checker.promise(|_| {
        Bivector::from_array(std::array::from_fn(|k| if k % 9 == 0 { 0.3 } else { 0.0 }))
    });
    check_rotors!(checker, Bivector<f64>, [1.0], unwrap);
    let rotor = Bivector::from_array(planes).exp();
    let vector: Vector<f64> = checker.draw();
    assert!((rotor.transform(vector).norm_squared() - vector.norm_squared()).abs() < 1e-13);
}

#[test]
fn shirokov_inverse_copes_with_widely_spread_eigenvalues() {
    // The eigenvalues are products of (1 + 0.9) and (1 - 0.9) over four commuting blades.
    let factor = |k: usize| {
        cl44::Multivector::from_array(std::array::from_fn(|j| {
            f64::from(j == 0) + 0.9 * f64::from(j == k)
        }))
    };
    let x = [12, 19, 25, 30].map(factor).into_iter().reduce(|a, b| a * b).unwrap();
    let residual = x * x.inverse().unwrap() - 1.0;
    assert!(residual.to_array().iter().all(|error| error.abs() < 1e-9), "{residual}");
}

#[test]
fn two_half_turns_have_no_principal_logarithm() {
    let blades = <cl501::Rotor<f64> as bladesmith::Element<f64>>::BLADES;
    let pair = cl501::Rotor::from_array_unchecked(std::array::from_fn(|k| {
        f64::from(blades[k].name() == "e1234")
    }));
    assert_eq!(pair.log(), Err(Error::NoPrincipalRoot));
    assert_eq!(cl501::Rotor::from_array_unchecked([0.0; 32]).normalize(), Err(Error::ZeroNorm));
}

#[test]
fn two_boosts_and_one_dimension() {
    let mut checker = Checker::new(Space::diagonal(&[1.0, 1.0, -1.0, -1.0]));
    check_rotors!(checker, cl22::Bivector<f64>, [0.0, 1e-9, 0.3, 0.6], unwrap);
    let i = cl1::Multivector::from_array([0.0, 1.0]);
    assert_eq!((i * i).to_array(), [-1.0, 0.0]);
}

#[test]
fn sixteen_vectors_with_sparse_types() {
    use sixteen::*;
    let mut squares = [1.0; 16];
    squares[15] = -1.0;
    let mut checker = Checker::new(Space::diagonal(&squares));
    checker.promise(|c| c.draw::<Planes<f64>, _>().exp());
    checker.operation("geometric", |a: Corner<f64>, b: Corner<f64>| a * b);
    checker.operation("inner", |a: Planes<f64>, b: Vector<f64>| a | b);
    checker.operation("transform", |a: Turn<f64>, b: Vector<f64>| a.transform(b));
    check_rotors!(checker, Planes<f64>, [0.0, 1.0]);
}
