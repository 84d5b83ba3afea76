//! Medians of interleaved runs: the sides take short turns, so all meet the same conditions.

use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use bladesmith_benches::timing::samples;

/// Nanoseconds. A sample outlasts the clock's own cost a thousand times.
const SAMPLE: f64 = 40e3;
/// Nanoseconds. A turn is short, because the speed of a shared core changes several times a second.
const TURN: f64 = 3e6;
const RACE: Duration = Duration::from_millis(1500);
const FEWEST_ROUNDS: usize = 5;

/// What a race found, in nanoseconds for one item.
pub struct Times {
    pub ours: f64,
    /// The time of the peer's fastest variant.
    pub peer: f64,
    /// That variant's name, which is empty if it has none.
    pub variant: String,
    /// The limit of the machine that takes longest, with its time.
    pub limit: Option<(String, f64)>,
}

/// Gives the nanoseconds of some samples, from the calls in each and their count.
type Sampler<'a> = Box<dyn FnMut(u32, u32) -> Result<Vec<f64>> + 'a>;

/// One contestant.
pub struct Side<'a> {
    name: String,
    sampler: Sampler<'a>,
}

impl<'a> Side<'a> {
    pub fn new(sampler: impl FnMut(u32, u32) -> Result<Vec<f64>> + 'a) -> Self {
        Self { name: String::new(), sampler: Box::new(sampler) }
    }

    /// Work in this process.
    pub fn work(mut work: impl FnMut() + 'a) -> Self {
        Self::new(move |calls, count| Ok(samples(&mut work, calls, count)))
    }

    /// Work that reports its own nanoseconds, because only a part of it counts.
    pub fn self_timed(mut work: impl FnMut() -> Result<f64> + 'a) -> Self {
        Self::new(move |calls, count| {
            (0..count).map(|_| (0..calls).map(|_| work()).sum()).collect()
        })
    }

    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Warms up, and finds the calls in a sample and the samples in a turn.
    fn pace(&mut self) -> Result<(u32, u32)> {
        let (mut calls, mut time) = (1, median((self.sampler)(1, 1)?));
        while time < 10.0 * TURN {
            time = median((self.sampler)(calls, 3)?);
            if time >= SAMPLE {
                break;
            }
            calls = calls.checked_mul(2).context("the work takes no time")?;
        }
        Ok((calls, (TURN / time).ceil() as u32))
    }
}

/// Our side, the variants of a peer, and any limits of the machine, all on the same items.
pub struct Race<'a> {
    items: usize,
    ours: Side<'a>,
    peers: Vec<Side<'a>>,
    limits: Vec<Side<'a>>,
}

impl<'a> Race<'a> {
    /// Each call of each side handles `items` items.
    pub fn new(items: usize, ours: Side<'a>) -> Self {
        Self { items, ours, peers: Vec::new(), limits: Vec::new() }
    }

    /// Adds variants of the peer. The fastest counts.
    pub fn against(mut self, variants: impl IntoIterator<Item = Side<'a>>) -> Self {
        self.peers.extend(variants);
        self
    }

    /// Adds a side from [`crate::limits`]. The slowest counts, since no code can beat any of them.
    pub fn within(mut self, limit: Side<'a>) -> Self {
        self.limits.push(limit);
        self
    }

    pub fn run(self) -> Result<Times> {
        let peer_count = self.peers.len();
        let mut sides: Vec<_> =
            [self.ours].into_iter().chain(self.peers).chain(self.limits).collect();
        let paces = sides.iter_mut().map(Side::pace).collect::<Result<Vec<_>>>()?;
        let (mut turns, start) = (vec![Vec::new(); sides.len()], Instant::now());
        while turns[0].len() < FEWEST_ROUNDS || start.elapsed() < RACE {
            for ((side, &(calls, count)), turns) in sides.iter_mut().zip(&paces).zip(&mut turns) {
                turns.push(median((side.sampler)(calls, count)?) / f64::from(calls));
            }
        }
        let times = turns.into_iter().map(|turns| median(turns) / self.items as f64);
        let mut timed = sides.into_iter().map(|side| side.name).zip(times);
        let by_time = |a: &(String, f64), b: &(String, f64)| a.1.total_cmp(&b.1);
        let (_, ours) = timed.next().context("we did not run")?;
        let (variant, peer) = timed.by_ref().take(peer_count).min_by(by_time).context("no peer")?;
        Ok(Times { ours, peer, variant, limit: timed.max_by(by_time) })
    }
}

/// A race of two pieces of work in this process, each of which handles `items` items.
pub fn race(items: usize, ours: impl FnMut(), peer: impl FnMut()) -> Result<Times> {
    Race::new(items, Side::work(ours)).against([Side::work(peer)]).run()
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}
