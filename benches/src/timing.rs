//! Best-of-many timing. Noise only ever adds time, so the minimum is the steadiest figure.

use std::hint::black_box;
use std::time::{Duration, Instant};

const SAMPLE: Duration = Duration::from_micros(40);
const BUDGET: Duration = Duration::from_millis(300);
const RACE: Duration = Duration::from_secs(2);
/// Short, because the speed of a shared core changes several times a second.
const TURN: Duration = Duration::from_millis(5);
const FEWEST_SAMPLES: usize = 3;

/// Nanoseconds for one of the `items` that each call of `work` handles.
pub fn best(items: usize, work: impl FnMut()) -> f64 {
    Stopwatch::new(work).run(BUDGET, FEWEST_SAMPLES) / items as f64
}

/// [`best`] for two pieces of work, in alternating rounds so that both meet the same conditions.
pub fn race(items: usize, ours: impl FnMut(), peer: impl FnMut()) -> [f64; 2] {
    let (mut ours, mut peer) = (Stopwatch::new(ours), Stopwatch::new(peer));
    let (mut times, mut rounds, start) = ([f64::INFINITY; 2], 0, Instant::now());
    while rounds < FEWEST_SAMPLES || start.elapsed() < RACE {
        times = [times[0].min(ours.run(TURN, 1)), times[1].min(peer.run(TURN, 1))];
        rounds += 1;
    }
    times.map(|time| time / items as f64)
}

struct Stopwatch<W> {
    work: W,
    calls: u32,
}

impl<W: FnMut()> Stopwatch<W> {
    /// Warms up, and finds how many calls outlast the clock's own cost.
    fn new(work: W) -> Self {
        let mut stopwatch = Self { work, calls: 1 };
        if stopwatch.sample() < BUDGET {
            while stopwatch.sample() < SAMPLE {
                stopwatch.calls *= 2;
            }
        }
        stopwatch
    }

    fn sample(&mut self) -> Duration {
        let start = Instant::now();
        for _ in 0..self.calls {
            black_box(&mut self.work)();
        }
        start.elapsed()
    }

    fn run(&mut self, budget: Duration, fewest: usize) -> f64 {
        let (start, mut best, mut samples) = (Instant::now(), Duration::MAX, 0);
        while samples < fewest || start.elapsed() < budget {
            best = best.min(self.sample());
            samples += 1;
        }
        best.as_secs_f64() * 1e9 / f64::from(self.calls)
    }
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
