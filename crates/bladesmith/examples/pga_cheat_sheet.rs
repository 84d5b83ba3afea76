//! The standard formulas of plane-based algebra: join, meet, project, reflect and move.

use bladesmith::Error;
use bladesmith::pga::{Line, Point};

fn check(what: &str, found: [f64; 3], expected: [f64; 3]) {
    println!("{what}: {found:.3?}");
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12), "not {expected:?}");
}

fn main() -> Result<(), Error> {
    let [a, b, c] = [[3.0, 0.0, 0.0], [0.0, 3.0, 0.0], [0.0, 0.0, 3.0]].map(Point::new);
    let p = Point::new([2.0, 2.0, 2.0]);
    let (line, plane) = (a & b, a & b & c);

    check("centroid", (a + b + c).position()?, [1.0; 3]);
    check("meet", ((Point::ORIGIN & p) ^ plane).position()?, [1.0; 3]);
    check("onto the plane", ((p | plane) / plane).grade::<3>().position()?, [1.0; 3]);
    check("onto the line", ((p | line) / line).grade::<3>().position()?, [1.5, 1.5, 0.0]);
    check("mirrored", plane.transform(p).position()?, [0.0; 3]);
    check("half turn", line.transform(p).position()?, [1.0, 1.0, -2.0]);

    // The motor from one thing to another is the square root of their quotient.
    check("point to point", (b / a).sqrt()?.to_motor()?.translation(), [-3.0, 3.0, 0.0]);
    let (from, to) = (line.normalize()?, (p & c).normalize()?);
    let moved: Line<f64> = (1.0 + to / from).to_motor()?.transform(from);
    check("line to line", moved.point()?, to.point()?);

    // A rotation is the exponential of its axis.
    let quarter = (-std::f64::consts::FRAC_PI_4 * (Point::ORIGIN & c).normalize()?).exp();
    check("turned", (quarter * a / quarter).grade::<3>().position()?, [0.0, 3.0, 0.0]);
    check(
        "a third of that",
        quarter.powf(1.0 / 3.0).transform(a).position()?,
        [6.75_f64.sqrt(), 1.5, 0.0],
    );
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
