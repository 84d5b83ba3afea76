//! Every SIMD level that this CPU has. The cap holds for a whole process, so these tests have their own.

use std::process::Command;

use bladesmith::lanes::{self, Blocks, Job, Lanes, Same, SimdLevel};
use bladesmith::pga::{Line, Motor, batch};
use bladesmith::{Components, Error, Float};

/// Finds the level from the type of the lanes that it is given.
struct Which;

impl Job<f32> for Which {
    type Output = SimdLevel;

    fn run<L: Lanes<f32>>(self) -> SimdLevel {
        if std::any::type_name::<L>().contains("Avx2") {
            SimdLevel::Avx2
        } else {
            SimdLevel::Baseline
        }
    }
}

fn numbers<F: Float, const N: usize>(seed: usize) -> [F; N] {
    std::array::from_fn(|k| F::from_f64((((seed * N + k + 1) as f64).powi(2) * 0.618).sin()))
}

#[track_caller]
fn agree<F: Float, X: Components<Coefficient = F>>(found: &[X], each: impl Fn(usize) -> X) {
    for (index, found) in found.iter().enumerate() {
        for k in 0..X::COUNT {
            let error = (found.component(k) - each(index).component(k)).abs().to_f64();
            assert!(error <= 32.0 * F::EPSILON, "item {index} at {}", SimdLevel::in_use());
        }
    }
}

fn against_scalars<F: Float>() -> Result<(), Error> {
    let motor = |k| Motor::<F>::from_quaternion(numbers(k), numbers(k + 99)).unwrap();
    let line = |k| Line::<F>::new(numbers(k), numbers(k + 7)).unwrap();
    for length in 0..=41 {
        let motors: Vec<_> = (0..length).map(motor).collect();
        let mut out = motors.clone();
        batch::compose(&motors, Same(motor(77)), &mut out)?;
        agree(&out, |k| motor(k) * motor(77));

        let mut screws = vec![motor(0).log(); length];
        batch::log(&motors, &mut screws)?;
        agree(&screws, |k| motor(k).log());
        screws.iter_mut().for_each(|screw| *screw += *screw);
        let mut blocks = Blocks::from_slice(&motors);
        batch::exp(&screws, &mut blocks)?;
        agree(&blocks.to_vec(), |k| motor(k) * motor(k));

        let mut points: Vec<[F; 3]> = (0..length).map(numbers).collect();
        batch::transform_points_in_place(motor(3), &mut points);
        agree(&points, |k| motor(3).transform_point(numbers(k)));

        let lines: Vec<_> = (0..length).map(line).collect();
        let mut moved = lines.clone();
        batch::transform(&motors, &lines, &mut moved)?;
        agree(&moved, |k| motor(k).transform(line(k)));
    }
    Ok(())
}

#[test]
fn each_level_is_used_when_asked_for_and_agrees_with_scalars() -> Result<(), Error> {
    for &level in SimdLevel::available() {
        assert_eq!(SimdLevel::set_cap(level), level);
        assert_eq!((SimdLevel::in_use(), lanes::dispatch(Which)), (level, level));
        assert_eq!(level.to_string().parse(), Ok(level));
        against_scalars::<f32>().and(against_scalars::<f64>())?;
    }
    assert_eq!(Some(&SimdLevel::set_cap(SimdLevel::Avx2)), SimdLevel::available().last());
    Ok(())
}

#[cfg(target_arch = "x86_64")]
#[test]
fn the_environment_caps_the_level() {
    const NAME: &str = "the_environment_caps_the_level";
    if std::env::var_os("REPORT_LEVEL").is_some() {
        let is_understood = SimdLevel::cap_from_environment().is_ok();
        return println!("<{} {is_understood}>", lanes::dispatch(Which));
    }
    let best = if is_x86_feature_detected!("avx2") { "avx2" } else { "baseline" };
    for (value, level, is_understood) in [
        ("baseline", "baseline", true),
        (" SSE2 ", "baseline", true),
        ("avx2", best, true),
        ("avx512", best, true),
        ("", best, true),
        ("fast", best, false),
    ] {
        let mut child = Command::new(std::env::current_exe().unwrap());
        child.args([NAME, "--nocapture"]).env("REPORT_LEVEL", "").env(SimdLevel::VARIABLE, value);
        let printed = String::from_utf8(child.output().unwrap().stdout).unwrap();
        assert!(printed.contains(&format!("<{level} {is_understood}>")), "{value}: {printed}");
    }
}
