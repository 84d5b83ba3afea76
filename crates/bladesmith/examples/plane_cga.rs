//! 2D conformal geometric algebra in the null basis: the circle through three points, as one kernel.

bladesmith::algebra! {
    mod flatland {
        basis e1 = 1, e2 = 1, eo = 0, ei = 0;
        metric eo.ei = -1;
        type Vector = grade(1);
        type Bivector = grade(2);
        type Trivector = grade(3);
        object Point = Vector where self | self == 0;
        object PointPair = Bivector where self ^ self == 0;
        object Circle = Trivector;
        versor Rotor = even;

        rule Point ^ Point = PointPair;
        rule PointPair ^ Point = Circle;
        rule transform(Rotor, [Point, PointPair, Circle]) = same;
        generate geometric for Rotor;

        /// The point at an xy position.
        pub fn point(xy: [e1, e2]) -> Point {
            xy + eo + (xy | xy) / 2 * ei
        }

        /// The centre and the radius.
        pub fn measure(circle: Circle) -> ([e1, e2], Scalar) {
            let dual = circle.dual() / circle.dual().eo();
            (dual.part::<[e1, e2]>(), dual.norm())
        }
    }
}

use flatland::{Bivector, measure, point};

fn main() -> Result<(), bladesmith::Error> {
    let circle = point([4.0, 2.0]) ^ point([1.0, 5.0]) ^ point([-2.0, 2.0]);
    println!("centre and radius: {:?}", measure(circle));
    assert_eq!(measure(circle), ([1.0, 2.0], 3.0));

    // `eoi` generates scalings about the origin.
    let fourfold = Bivector::from([0.0, 0.0, 0.0, 0.0, 0.0, 2_f64.ln()]).exp();
    let (center, radius) = measure(fourfold.sqrt()?.transform(circle));
    println!("half way to four times the size: {center:.3?}, {radius:.3}");
    assert!((center[1] - 4.0).abs() < 1e-13 && (radius - 6.0).abs() < 1e-13);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
