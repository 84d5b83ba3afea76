//! Short slices: the batch functions against our own plain loop, at the length where they fare worst.

use std::hint::black_box;

use anyhow::{Context, Result};
use bladesmith::cga::{Motor, batch};
use bladesmith::{Components, Float, Real};
use bladesmith_benches::inputs::{arrays, motors};
use bladesmith_benches::timing::samples;

use super::motors::{TOLERANCE, all};
use crate::race::{Times, median, race};
use crate::row::{Row, agree};

pub const ROWS: &[Row] =
    &[Row { name: "short-slices", peer: "our own plain loop", target: Some(0.9), run: worst }];

const LONGEST: usize = 17;

/// Work on the first so many items.
type Work = Box<dyn FnMut(usize)>;

/// A batch function, or the loop that it stands for.
type Way<A, B, C> = fn(&[A], &[B], &mut [C]);

struct Case {
    name: &'static str,
    batch: Work,
    plain: Work,
}

/// Checks that both ways agree at every length.
fn case<A: Copy + 'static, B: Copy + 'static, C: Components<Coefficient: Float> + 'static>(
    name: &'static str,
    (a, b, out): (Vec<A>, Vec<B>, Vec<C>),
    ways: [Way<A, B, C>; 2],
) -> Result<Case> {
    for length in 1..=LONGEST {
        let [ours, theirs] = ways.map(|way| {
            let mut out = out[..length].to_vec();
            way(&a[..length], &b[..length], &mut out);
            let numbers =
                |item: C| (0..C::COUNT).map(move |k| [item.component(k)].map(Real::to_f64));
            out.into_iter().flat_map(numbers)
        });
        agree(ours, theirs, TOLERANCE)?;
    }
    let [batch, plain] = ways.map(|way| -> Work {
        let (a, b, mut out, way) = (a.clone(), b.clone(), out.clone(), black_box(way));
        Box::new(move |length| way(&a[..length], &b[..length], &mut out[..length]))
    });
    Ok(Case { name, batch, plain })
}

fn plain<A: Copy, B: Copy, C>(a: &[A], b: &[B], out: &mut [C], call: impl Fn(A, B) -> C) {
    for ((a, b), out) in a.iter().zip(b).zip(out) {
        *out = call(*a, *b);
    }
}

fn cases<F: Float>(names: [&'static str; 3]) -> Result<[Case; 3]> {
    let [a, b] = [1, 2].map(|seed| motors::<F>(seed, LONGEST));
    let points = arrays::<F, 3>(3, LONGEST);
    Ok([
        case(
            names[0],
            (a.clone(), b.clone(), a.clone()),
            [|a, b, out| _ = batch::compose(a, b, out), |a, b, out| plain(a, b, out, |a, b| a * b)],
        )?,
        case(
            names[1],
            (a.clone(), points.clone(), points),
            [
                |motors, points, out| _ = batch::transform_points(motors[0], points, out),
                |motors, points, out| {
                    let motor: Motor<F> = motors[0];
                    plain(points, points, out, |point, _| motor.transform_point(point));
                },
            ],
        )?,
        case(
            names[2],
            (all(&a, |motor| motor.log()), b, a),
            [
                |screws, _, out| _ = batch::exp(screws, out),
                |screws, _, out| plain(screws, screws, out, |screw, _| screw.exp()),
            ],
        )?,
    ])
}

/// A quick estimate of the speed, since a whole race at every length would take minutes.
fn estimate(case: &mut Case, length: usize) -> f64 {
    let time = |work: &mut Work| median(samples(&mut || work(length), 200, 3));
    median((0..101).map(|_| time(&mut case.plain) / time(&mut case.batch)).collect())
}

fn worst() -> Result<Times> {
    let single = cases::<f32>(["f32 compose", "f32 points", "f32 exp"])?;
    let double = cases::<f64>(["f64 compose", "f64 points", "f64 exp"])?;
    let mut cases: Vec<_> = single.into_iter().chain(double).collect();
    let trials =
        (0..cases.len()).flat_map(|index| (1..=LONGEST).map(move |length| (index, length)));
    let (_, index, length) = trials
        .map(|(index, length)| (estimate(&mut cases[index], length), index, length))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .context("there is no case")?;
    let Case { name, batch, plain } = &mut cases[index];
    let times = race(length, || batch(length), || plain(length))?;
    Ok(Times { variant: format!("{name}, length {length}"), ..times })
}
