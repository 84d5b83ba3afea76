//! Rotors between circles, interpolation and clustering, in `f64`.

use std::hint::black_box;
use std::sync::OnceLock;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use bladesmith::Element;
use bladesmith::cga::plain::Object;
use bladesmith::cga::{Circle, Rotor};
use bladesmith::interp::plain::{KMeans, Simplifier, Stage};
use bladesmith::interp::{batch, interpolate, rotor_between};
use bladesmith_benches::inputs::arrays;
use bladesmith_benches::timing::{best, each};
use serde_json::json;

use crate::python;
use crate::row::{Row, agree};

const CLIFFORD: &str = "clifford (Python), fastest variant";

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

/// The time for one pair, and the results.
type Timed = (f64, Vec<Vec<f64>>);

/// clifford's rotors and blends. Compiling it takes far longer than timing it, so the rows share
/// one run.
fn clifford() -> Result<&'static [Timed; 2]> {
    static PEER: OnceLock<[Timed; 2]> = OnceLock::new();
    if let Some(peer) = PEER.get() {
        return Ok(peer);
    }
    let sides = [circles(1)?, circles(2)?];
    let task = json!({
        "circles": sides.map(|side| side.into_iter().map(Circle::to_array).collect::<Vec<_>>()),
        "circle_blades": blade_names::<Circle<f64>>(),
        "rotor_blades": blade_names::<Rotor<f64>>(),
        "t": SHARE,
    });
    let answer = python::run("clifford_circles.py", &["clifford==1.5.1"], &task)?;
    let peer = serde_json::from_value(answer)?;
    Ok(PEER.get_or_init(|| peer))
}

/// Checks the rotors against clifford's, whose sign is arbitrary, and gives its time.
fn peer_of_rotors(rotors: &[Rotor<f64>]) -> Result<f64> {
    let [(ns, theirs), _] = clifford()?;
    let signed = theirs.iter().flat_map(|rotor| rotor.iter().map(|x| [x * rotor[0].signum()]));
    agree(rotors.iter().flat_map(|rotor| rotor.to_array().map(|x| [x])), signed, 1e-7)?;
    Ok(*ns)
}

fn rotors_singly() -> Result<[f64; 2]> {
    let (from, to, mut rotors) = (circles(1)?, circles(2)?, vec![Ok(Rotor::identity()); PAIRS]);
    let ns = best(PAIRS, || each(&from, &to, &mut rotors, |a, b| rotor_between(*a, *b)));
    Ok([ns, peer_of_rotors(&rotors.into_iter().collect::<Result<Vec<_>, _>>()?)?])
}

fn rotors_in_lanes() -> Result<[f64; 2]> {
    let (from, to, mut rotors) = (circles(1)?, circles(2)?, vec![Rotor::identity(); PAIRS]);
    let mut outcome = Ok(());
    let ns = best(PAIRS, || outcome = batch::rotor_between(black_box(&from), &to, &mut rotors));
    outcome?;
    Ok([ns, peer_of_rotors(&rotors)?])
}

fn interpolation() -> Result<[f64; 2]> {
    let (from, to, t) = (circles(1)?, circles(2)?, black_box(SHARE));
    let mut blends = vec![Ok(from[0]); PAIRS];
    let ns = best(PAIRS, || each(&from, &to, &mut blends, |a, b| interpolate(*a, *b, t)));
    let blends = blends.into_iter().collect::<Result<Vec<_>, _>>()?;
    let [_, (peer_ns, theirs)] = clifford()?;
    let ours = blends.iter().flat_map(|circle| circle.to_array().map(|x| [x]));
    agree(ours, theirs.iter().flatten().map(|&x| [x]), 1e-7)?;
    Ok([ns, *peer_ns])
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

/// The least times of the large and the small input, in alternating rounds on one thread.
fn growth(
    [large, small]: [Vec<Object>; 2],
    rounds: usize,
    time: impl Fn(&[Object]) -> Result<f64> + Sync,
) -> Result<[f64; 2]> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(|| {
        (0..rounds).try_fold([f64::INFINITY; 2], |least, _| {
            Ok([least[0].min(time(&large)?), least[1].min(time(&small)?)])
        })
    })
}

/// One iteration with 16 clusters, on lines that are scattered too widely to settle early.
fn cluster_growth() -> Result<[f64; 2]> {
    const ITERATIONS: usize = 20;
    let inputs = [noisy_lines(1_000_000, 16, 0.5)?, noisy_lines(100_000, 16, 0.5)?];
    growth(inputs, 3, |lines| {
        let mut ends = Vec::new();
        let k_means = KMeans::new(16).with_tries(1).with_max_iterations(ITERATIONS);
        let clusters = k_means.run_with_progress(lines, |progress| {
            ends.extend((progress.stage == Stage::Iterating).then(Instant::now));
        })?;
        ensure!(clusters.centroids().len() == 16, "a cluster is missing");
        let times = ends.windows(2).map(|pair| pair[1] - pair[0]);
        Ok(times.min().context("it settled at once")?.as_secs_f64() * 1e9)
    })
}

/// A whole run on four measurements of each line, which must all merge.
fn simplify_growth() -> Result<[f64; 2]> {
    let inputs = [noisy_lines(100_000, 25_000, 1e-3)?, noisy_lines(10_000, 2_500, 1e-3)?];
    growth(inputs, 15, |lines| {
        let start = Instant::now();
        let clusters = Simplifier::new(1e-5).run(lines)?;
        let ns = start.elapsed().as_secs_f64() * 1e9;
        let (labels, originals) = (clusters.labels(), lines.len() / 4);
        ensure!(labels[originals..] == labels[..3 * originals], "copies of a line stayed apart");
        ensure!(clusters.centroids().len() * 100 > originals * 99, "different lines merged");
        Ok(ns)
    })
}
