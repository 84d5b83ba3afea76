//! What a comparison is.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::race::Times;

pub struct Row {
    pub name: &'static str,
    pub peer: &'static str,
    /// The least speed wanted: the peer's time over ours.
    pub target: Option<f64>,
    /// Checks both sides' results against each other, and races them.
    pub run: fn() -> Result<Times>,
}

/// The error for a peer that is not installed. Its row has no figure, and the run still succeeds.
#[derive(Debug)]
pub struct Missing(pub String);

impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Missing {}

/// Fails unless both lists have the same length and agree within `tolerance`.
pub fn agree<T: Into<f64> + Copy, const N: usize>(
    ours: impl IntoIterator<Item = [T; N]>,
    peer: impl IntoIterator<Item = [T; N]>,
    tolerance: f64,
) -> Result<()> {
    let (ours, peer): (Vec<f64>, Vec<f64>) = (
        ours.into_iter().flatten().map(Into::into).collect(),
        peer.into_iter().flatten().map(Into::into).collect(),
    );
    ensure!(
        !ours.is_empty() && ours.len() == peer.len(),
        "{} results against the peer's {}",
        ours.len(),
        peer.len()
    );
    for (k, (a, b)) in ours.iter().zip(&peer).enumerate() {
        ensure!((a - b).abs() <= tolerance, "result {} differs: {a} against the peer's {b}", k / N);
    }
    Ok(())
}

/// The folder of this package.
pub fn package() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Where peers are installed and built.
pub fn scratch(name: &str) -> PathBuf {
    package().join("../target/peers").join(name)
}
