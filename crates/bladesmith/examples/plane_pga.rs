//! 2D projective geometric algebra: lines meet in points, and a point generates a rotation about it.

bladesmith::algebra! {
    mod plane {
        basis e0 = 0, e1 = 1, e2 = 1;
        /// `a e1 + b e2 + c e0` is the line `a x + b y + c = 0`.
        type Line = [e1, e2, e0];
        /// `x e20 + y e01 + e12`, at any weight.
        type Point = [e20, e01, e12];
        type Even = [1] + Point;
        versor Motor = Even;
    }
}

use plane::{Line, Point};

fn main() -> Result<(), bladesmith::Error> {
    let diagonal: Line<f64> = Point::from([0.0, 0.0, 1.0]) & Point::from([3.0, 3.0, 1.0]);
    let crossing = (Line::from([1.0, 0.0, -2.0]) ^ diagonal).normalize()?;
    println!("the lines cross at {crossing}");
    assert_eq!(crossing.to_array(), [2.0, 2.0, 1.0]);

    let quarter_turn = (crossing * -std::f64::consts::FRAC_PI_4).exp();
    let turned = quarter_turn.transform(Point::from([3.0, 2.0, 1.0]));
    println!("a quarter turn about it takes (3, 2) to {turned:.3}");
    assert!((turned.e20() - 2.0).abs() < 1e-14 && (turned.e01() - 3.0).abs() < 1e-14);
    assert!((quarter_turn.sqrt().log() * 2.0 - quarter_turn.log()).norm() < 1e-14);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
