//! Cl(8,2), two copies of conformal space. A point is a bivector, and so is any quadric.
//!
//! The algebra has 1024 blades, but only the declared ones cost anything.

bladesmith::algebra! {
    mod double {
        basis ex = 1, ey = 1, ez = 1, eo = 0, ei = 0, eu = 1, ev = 1, ew = 1, eq = 0, ej = 0;
        metric eo.ei = -1, eq.ej = -1;
        /// One vector from each copy.
        type Mixed = [
            exu, exv, exw, exq, exj, eyu, eyv, eyw, eyq, eyj, ezu, ezv, ezw, ezq, ezj,
            eou, eov, eow, eoq, eoj, eiu, eiv, eiw, eiq, eij,
        ];
        object Point = Mixed;
        object Quadric = Mixed;
        generate inner for Point with Quadric;

        /// The outer product of a position's conformal point in each copy.
        pub fn point(p: [ex, ey, ez]) -> Point {
            let half_square = (p | p) / 2;
            let copy = p.ex() * eu + p.ey() * ev + p.ez() * ew;
            (p + eo + half_square * ei) ^ (copy + eq + half_square * ej)
        }

        /// The ellipsoid with these semi-axes. Its product with a point is `Σ (x / a)² - 1`.
        pub fn ellipsoid(a: Scalar, b: Scalar, c: Scalar) -> Quadric {
            eij - exu / (a * a) - eyv / (b * b) - ezw / (c * c)
        }

        /// The quadric moved by `t`: a translator acts in each copy.
        pub fn translated(quadric: Quadric, t: [ex, ey, ez]) -> Quadric {
            let copy = t.ex() * eu + t.ey() * ev + t.ez() * ew;
            (1 - copy * ej / 2).transform((1 - t * ei / 2).transform(quadric))
        }
    }
}

use double::{ellipsoid, point, translated};

fn main() {
    let quadric = translated(ellipsoid(4.0, 2.0, 1.0), [1.0, 1.0, 1.0]);
    for (position, expected) in
        [([5.0, 1.0, 1.0], 0.0), ([1.0, -1.0, 1.0], 0.0), ([1.0; 3], -1.0), ([1.0, 1.0, 3.0], 3.0)]
    {
        let level = point(position) | quadric;
        println!("{position:?} has level {level}");
        assert_eq!(level, expected);
    }
}

#[test]
fn runs() {
    main();
}
