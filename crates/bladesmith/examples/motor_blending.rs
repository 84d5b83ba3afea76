//! Skinning by a blend of motors, which keeps a bent limb's volume where a blend of matrices loses it.
//!
//! `batch::skin` does the same for a whole mesh.

use bladesmith::Error;
use bladesmith::pga::{DualQuaternion, Line, Motor};

fn blend(bones: &[Motor<f32>], weights: &[f32]) -> Result<Motor<f32>, Error> {
    // A motor and its negative are the same motion, so each is taken on the side of the first.
    let side = |bone: &Motor<f32>| bones[0].scalar_product(bone.reverse()).signum();
    let terms = bones.iter().zip(weights).map(|(bone, weight)| side(bone) * weight * bone);
    terms.sum::<DualQuaternion<f32>>().to_motor()
}

fn main() -> Result<(), Error> {
    let elbow = Line::new([1.0, 0.0, 0.0], [0.0, 0.0, 1.0])?;
    let bones = [Motor::IDENTITY, -Motor::about_line(elbow, 1.0, 0.0)?];
    let [x, y, _] = blend(&bones, &[0.5, 0.5])?.transform_point([2.0, 0.0, 0.0]);
    println!("the skin at the elbow moves to ({x:.3}, {y:.3})");
    assert!((x - 1.0 - 0.5_f32.cos()).abs() < 1e-6 && (y - 0.5_f32.sin()).abs() < 1e-6);

    let twice: Motor<f32> = [bones[1]; 2].iter().product();
    assert!((twice / bones[1] - bones[1]).to_array().iter().all(|error| error.abs() < 1e-6));
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
