//! Inverse kinematics by FABRIK, in the conformal form of Aristidou and Lasenby.
//!
//! Each joint in turn moves to where a sphere about its neighbour meets the line toward it.

use bladesmith::Error;
use bladesmith::cga::Point;
use bladesmith::cga::basis64::ei;

/// The point at `length` from `anchor`, in the direction of `toward`.
fn step(anchor: Point<f64>, toward: Point<f64>, length: f64) -> Result<Point<f64>, Error> {
    let sphere = anchor - 0.5 * length * length * ei;
    let pair = sphere | (anchor ^ toward ^ ei);
    let end = (pair - pair.inner(pair).sqrt()) / (ei | pair);
    Ok(Point::new(end.grade::<1>().position()?))
}

fn main() -> Result<(), Error> {
    let mut joints = [0.0, 1.0, 2.0, 3.0].map(|x| Point::new([x, 0.0, 0.0]));
    let (base, target) = (joints[0], Point::new([1.0, 1.5, 1.0]));
    for _ in 0..20 {
        joints[3] = target;
        for k in (0..3).rev() {
            joints[k] = step(joints[k + 1], joints[k], 1.0)?;
        }
        joints[0] = base;
        for k in 1..4 {
            joints[k] = step(joints[k - 1], joints[k], 1.0)?;
        }
    }
    for link in joints.windows(2) {
        println!("{:.3?}", link[1].position()?);
        assert!((link[0].distance_to(link[1])? - 1.0).abs() < 1e-12);
    }
    assert!(joints[3].distance_to(target)? < 1e-9);
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
