//! Every pair of types of some small algebras, and what a sample of the shipped pairs costs.

use bladesmith::Components;
use bladesmith_conformance::{Checker, Counts, Space, Tally, check_every_pair};

bladesmith::algebra! {
    pub(crate) mod sta {
        basis g0 = 1, g1 = -1, g2 = -1, g3 = -1;
    }

    // The Gram matrix of (1, 0, 0), (1, 2, 0) and (0.5, 1, 3) for the squares 1, 1, -1.
    mod skew {
        basis x, y, z;
        metric [[1, 1, 0.5], [1, 5, 2.5], [0.5, 2.5, -7.75]];
        pseudoscalar zyx;
        type Vector = grade(1);
        type Bivector = [yz, zx, xy];
        type Multivector = all;
    }

    mod stretched {
        basis x = 2, y = -0.25;
        type Vector = [y, x];
        type Multivector = [yx, 1, x, y];
    }
}

#[test]
fn the_standard_types() {
    use sta::*;
    let mut checker = Checker::new(Space::diagonal(&[1.0, -1.0, -1.0, -1.0]));
    checker.promise(|c| c.draw::<Bivector<f64>, _>().exp());
    assert!(
        check_every_pair!(checker: Vector Bivector Trivector Pseudoscalar Even Odd Rotor Multivector)
            > 750
    );
}

#[test]
fn metrics_with_other_numbers_than_one() {
    let vectors = vec![vec![1.0, 0.0, 0.0], vec![1.0, 2.0, 0.0], vec![0.5, 1.0, 3.0]];
    let mut checker = Checker::new(Space::skewed(&[1.0, 1.0, -1.0], vectors, -1.0));
    {
        use skew::*;
        assert!(check_every_pair!(checker: Vector Bivector Multivector) > 140);
    }
    use stretched::*;
    let mut checker = Checker::new(Space::diagonal(&[2.0, -0.25]));
    assert!(check_every_pair!(checker: Vector Multivector) > 70);
}

/// The multiplications and additions of one operation.
fn cost<A, B, C>(operation: fn(A, B) -> C) -> (usize, usize)
where
    A: Components<Coefficient = Tally>,
    B: Components<Coefficient = Tally>,
{
    let Counts { multiplications, additions } =
        Tally::count(|| operation(A::filled(Tally(1.0)), B::filled(Tally(1.0))));
    (multiplications, additions)
}

#[test]
fn a_pair_costs_only_its_terms() {
    use bladesmith::{cga, pga};
    type T = Tally;
    let costs = [
        ("motor * point", cost(|a: cga::Motor<T>, b: cga::Point<T>| a * b), (40, 27)),
        ("dual sphere | line", cost(|a: cga::DualSphere<T>, b: cga::Line<T>| a | b), (18, 14)),
        ("translator * sphere", cost(|a: cga::Translator<T>, b: cga::Sphere<T>| a * b), (20, 9)),
        ("multivector * point", cost(|a: cga::Multivector<T>, b: cga::Point<T>| a * b), (160, 128)),
        ("motor ^ infinity", cost(|a: cga::Motor<T>, b: cga::Infinity<T>| a ^ b), (4, 0)),
        ("point + line", cost(|a: cga::Point<T>, b: cga::Line<T>| a + b), (0, 0)),
        ("motor - screw", cost(|a: cga::Motor<T>, b: cga::Screw<T>| a - b), (0, 6)),
        ("line on line", cost(|a: cga::Line<T>, b: cga::Line<T>| a.transform(b)), (54, 43)),
        ("motor & plane", cost(|a: pga::Motor<T>, b: pga::Plane<T>| a & b), (4, 4)),
        ("motor . motor", cost(|a: pga::Motor<T>, b: pga::Motor<T>| a.scalar_product(b)), (4, 3)),
    ];
    for (name, found, expected) in costs {
        assert_eq!(found, expected, "{name}");
    }
}
