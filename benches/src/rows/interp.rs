//! Rotors between circles, interpolation and clustering, in `f64`.

use std::cell::OnceCell;
use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, ensure};
use bladesmith::Element;
use bladesmith::cga::plain::Object;
use bladesmith::cga::{Circle, Rotor};
use bladesmith::interp::plain::{KMeans, Simplifier, Stage};
use bladesmith::interp::{batch, interpolate, rotor_between};
use bladesmith_benches::inputs::arrays;
use bladesmith_benches::timing::each;
use serde_json::json;

use crate::peer::Peer;
use crate::race::{Race, Side, Times, median};
use crate::row::{Row, agree};
use crate::{limits, python};

const CLIFFORD: &str = "clifford (Python)";

pub const ROWS: &[Row] = &[
    Row { name: "rotor-between", peer: CLIFFORD, target: Some(200.0), run: rotors_singly },
    Row { name: "rotor-between-batch", peer: CLIFFORD, target: Some(800.0), run: rotors_in_lanes },
    Row { name: "interpolate", peer: CLIFFORD, target: Some(400.0), run: interpolation },
    Row {
        name: "cluster-growth",
        peer: "the same on 1e5 lines, not 1e6",
        target: Some(0.085),
        run: cluster_growth,
    },
    Row {
        name: "simplify-growth",
        peer: "the same on 1e4 lines, not 1e5",
        target: Some(0.067),
        run: simplify_growth,
    },
];

const PAIRS: usize = 256;

/// How the names of clifford's variants start.
const ROTOR: &str = "rotor: ";
const BLEND: &str = "blend: ";

/// In the bare formula for the rotor between two circles, without any care for special cases.
const ROTOR_MULTIPLICATIONS: usize = 182;

/// Where between two circles they are blended.
const SHARE: f64 = 0.3;

fn circles(seed: u64) -> Result<Vec<Circle<f64>>> {
    let circle =
        |[x, y, z, a, b, c, r]: [f64; 7]| Circle::new([x, y, z], [a, b, c], 1.25 + 0.75 * r);
    Ok(arrays(seed, PAIRS).into_iter().map(circle).collect::<Result<_, _>>()?)
}

fn blade_names<X: Element<f64>>() -> Vec<&'static str> {
    X::BLADES.iter().map(|blade| blade.name()).collect()
}

/// Compiling clifford takes far longer than timing it, so the rows share one process.
fn clifford() -> Result<&'static Peer> {
    thread_local!(static PEER: OnceCell<&'static Peer> = const { OnceCell::new() });
    if let Some(peer) = PEER.with(|peer| peer.get().copied()) {
        return Ok(peer);
    }
    let sides = [circles(1)?, circles(2)?];
    let task = json!({
        "circles": sides.map(|side| side.into_iter().map(Circle::to_array).collect::<Vec<_>>()),
        "circle_blades": blade_names::<Circle<f64>>(),
        "rotor_blades": blade_names::<Rotor<f64>>(),
        "t": SHARE,
    });
    let started = python::start("clifford_circles.py", &["clifford==1.5.1"], &task)?;
    Ok(PEER.with(|peer| *peer.get_or_init(|| Box::leak(Box::new(started)))))
}

/// clifford's variants whose names start with `work`, each checked against our results.
fn variants<const N: usize>(work: &str, ours: &[[f64; N]]) -> Result<Vec<Side<'static>>> {
    let (peer, mut sides) = (clifford()?, Vec::new());
    for (variant, results) in &peer.results {
        let Some(name) = variant.strip_prefix(work) else { continue };
        let theirs: Vec<Vec<f64>> = serde_json::from_value(results.clone())?;
        // The sign of its rotors is arbitrary.
        let sign = |result: &[f64]| if work == ROTOR { result[0].signum() } else { 1.0 };
        let signed = theirs.iter().flat_map(|result| result.iter().map(|x| [x * sign(result)]));
        agree(ours.iter().flatten().map(|&x| [x]), signed, 1e-7)?;
        sides.push(peer.side(variant).named(name));
    }
    Ok(sides)
}

fn rotors_singly() -> Result<Times> {
    let (from, to) = (circles(1)?, circles(2)?);
    let mut rotors: Vec<_> = from.iter().zip(&to).map(|(a, b)| rotor_between(*a, *b)).collect();
    let found = rotors.iter().map(|&rotor| Ok(rotor?.to_array())).collect::<Result<Vec<_>>>()?;
    let ours = Side::work(|| each(&from, &to, &mut rotors, |a, b| rotor_between(*a, *b)));
    Race::new(PAIRS, ours).against(variants(ROTOR, &found)?).run()
}

fn rotors_in_lanes() -> Result<Times> {
    let (from, to, mut rotors) = (circles(1)?, circles(2)?, vec![Rotor::identity(); PAIRS]);
    batch::rotor_between(&from, &to, &mut rotors)?;
    let found: Vec<_> = rotors.iter().map(|rotor| rotor.to_array()).collect();
    let ours = Side::work(|| _ = black_box(batch::rotor_between(&from, &to, &mut rotors)));
    Race::new(PAIRS, ours)
        .against(variants(ROTOR, &found)?)
        .within(limits::multiplications::<f64>(PAIRS * ROTOR_MULTIPLICATIONS))
        .run()
}

fn interpolation() -> Result<Times> {
    let (from, to, t) = (circles(1)?, circles(2)?, black_box(SHARE));
    let mut blends: Vec<_> = from.iter().zip(&to).map(|(a, b)| interpolate(*a, *b, t)).collect();
    let found = blends.iter().map(|&blend| Ok(blend?.to_array())).collect::<Result<Vec<_>>>()?;
    let ours = Side::work(|| each(&from, &to, &mut blends, |a, b| interpolate(*a, *b, t)));
    Race::new(PAIRS, ours).against(variants(BLEND, &found)?).run()
}

/// `count` lines, which go round `originals` random ones, each disturbed by up to `noise`.
fn noisy_lines(count: usize, originals: usize, noise: f64) -> Result<Vec<Object>> {
    let originals = arrays::<f64, 6>(3, originals);
    let line = |(original, shake): (&[f64; 6], [f64; 6])| {
        let exact = Object::line([0.0; 3], [original[3], original[4], original[5]])?;
        let direction = exact.direction().unwrap_or_default();
        let shaken =
            |from: [f64; 3], start: usize| [0, 1, 2].map(|k| from[k] + noise * shake[start + k]);
        Object::line(shaken([original[0], original[1], original[2]], 0), shaken(direction, 3))
    };
    Ok(originals.iter().cycle().zip(arrays(4, count)).map(line).collect::<Result<_, _>>()?)
}

/// Races the large input against the small one, on one thread.
fn growth(
    inputs: [Vec<Object>; 2],
    time: impl Fn(&[Object]) -> Result<f64> + Sync,
) -> Result<Times> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(|| {
        let [large, small] = inputs.each_ref().map(|lines| Side::self_timed(|| time(lines)));
        Race::new(1, large).against([small]).run()
    })
}

/// One iteration with 16 clusters, on lines that are scattered too widely to settle early.
fn cluster_growth() -> Result<Times> {
    const ITERATIONS: usize = 20;
    let inputs = [noisy_lines(1_000_000, 16, 0.5)?, noisy_lines(100_000, 16, 0.5)?];
    growth(inputs, |lines| {
        let mut ends = Vec::new();
        let k_means = KMeans::new(16).with_tries(1).with_max_iterations(ITERATIONS);
        let clusters = k_means.run_with_progress(lines, |progress| {
            ends.extend((progress.stage == Stage::Iterating).then(Instant::now));
        })?;
        ensure!(clusters.centroids().len() == 16, "a cluster is missing");
        ensure!(ends.len() > 1, "it settled at once");
        Ok(median(ends.windows(2).map(|pair| (pair[1] - pair[0]).as_secs_f64() * 1e9).collect()))
    })
}

/// A whole run on four measurements of each line, which must all merge.
fn simplify_growth() -> Result<Times> {
    let inputs = [noisy_lines(100_000, 25_000, 1e-3)?, noisy_lines(10_000, 2_500, 1e-3)?];
    growth(inputs, |lines| {
        let start = Instant::now();
        let clusters = Simplifier::new(1e-5).run(lines)?;
        let ns = start.elapsed().as_secs_f64() * 1e9;
        let (labels, originals) = (clusters.labels(), lines.len() / 4);
        ensure!(labels[originals..] == labels[..3 * originals], "copies of a line stayed apart");
        ensure!(clusters.centroids().len() * 100 > originals * 99, "different lines merged");
        Ok(ns)
    })
}
