//! Timing loops, which the natively built peers share.

use std::hint::black_box;
use std::time::Instant;

/// The nanoseconds of each of `count` samples, in which `work` is called `calls` times.
pub fn samples(work: &mut dyn FnMut(), calls: u32, count: u32) -> Vec<f64> {
    let sample = |_| {
        let start = Instant::now();
        for _ in 0..calls {
            black_box(&mut *work)();
        }
        start.elapsed().as_secs_f64() * 1e9
    };
    (0..count).map(sample).collect()
}

/// The peer's end of the exchange in `peer.rs`, once it has printed its results: times `work` on
/// request, until standard input ends.
pub fn serve(mut work: impl FnMut(&str)) -> Result<(), Box<dyn std::error::Error>> {
    for line in std::io::stdin().lines() {
        let line = line?;
        let [calls, count, variant] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else {
            return Err(format!("`{line}` is no request").into());
        };
        let times = samples(&mut || work(variant), calls.parse()?, count.parse()?);
        println!("{}", times.iter().map(|time| format!("{time} ")).collect::<String>());
    }
    Ok(())
}

/// Independent single calls: the compiler may not vectorise across them.
#[inline(never)]
pub fn each<A, B, C>(a: &[A], b: &[B], out: &mut [C], call: impl Fn(&A, &B) -> C) {
    for ((a, b), out) in a.iter().zip(b).zip(out) {
        *out = call(a, b);
        black_box(());
    }
}

/// A plain loop, which the compiler may vectorise.
#[inline(never)]
pub fn looped<A, C>(a: &[A], out: &mut [C], call: impl Fn(&A) -> C) {
    for (a, out) in a.iter().zip(out) {
        *out = call(a);
    }
}
