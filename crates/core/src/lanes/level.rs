//! Which instruction set the lanes use.

use core::fmt;
use core::str::FromStr;
use core::sync::atomic::{AtomicU8, Ordering};

/// An instruction set for lanes. Later ones are wider or faster.
///
/// It parses from `baseline` and `avx2`, and prints as those.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SimdLevel {
    /// What every CPU of the target has: SSE2, NEON, WebAssembly SIMD or plain scalars.
    Baseline = 1,
    /// AVX2 with FMA. A CPU that has AVX-512 runs this too.
    Avx2 = 2,
}

/// The level in use, or 0 before the first call has chosen it.
static IN_USE: AtomicU8 = AtomicU8::new(0);

impl SimdLevel {
    /// The environment variable that caps the level. It is read once, at the first use of lanes.
    pub const VARIABLE: &'static str = "BLADESMITH_SIMD";

    /// The level that [`map`](super::map), [`dispatch`](super::dispatch) and every batch call use.
    #[inline]
    pub fn in_use() -> Self {
        match IN_USE.load(Ordering::Relaxed) {
            2 => Self::Avx2,
            1 => Self::Baseline,
            _ => Self::choose(),
        }
    }

    /// Every level that this CPU can run, from the lowest up.
    pub fn available() -> &'static [Self] {
        #[cfg(target_arch = "x86_64")]
        if super::avx2::is_supported() {
            return &[Self::Baseline, Self::Avx2];
        }
        &[Self::Baseline]
    }

    /// Makes all threads use the best available level up to `cap`, and returns that level.
    ///
    /// It replaces any earlier cap, the environment's included. `Baseline` gives the same digits on
    /// every CPU of a target.
    ///
    /// ```
    /// use bladesmith::lanes::SimdLevel;
    ///
    /// SimdLevel::set_cap(SimdLevel::Baseline);
    /// assert_eq!(SimdLevel::in_use(), SimdLevel::Baseline);
    /// ```
    pub fn set_cap(cap: Self) -> Self {
        let level = Self::best().min(cap);
        IN_USE.store(level as u8, Ordering::Relaxed);
        level
    }

    /// The cap that [`Self::VARIABLE`] asks for, unless it is unset or empty.
    ///
    /// # Errors
    /// If it names no level. Lanes ignore such a value, so call this to report it.
    #[cfg(feature = "std")]
    pub fn cap_from_environment() -> Result<Option<Self>, UnknownSimdLevel> {
        extern crate std;
        let text = std::env::var_os(Self::VARIABLE).unwrap_or_default();
        let text = text.to_str().ok_or(UnknownSimdLevel)?.trim();
        if text.is_empty() { Ok(None) } else { text.parse().map(Some) }
    }

    fn best() -> Self {
        Self::available().last().copied().unwrap_or(Self::Baseline)
    }

    #[cold]
    fn choose() -> Self {
        let level = Self::best();
        #[cfg(feature = "std")]
        let level = Self::cap_from_environment().ok().flatten().map_or(level, |cap| level.min(cap));
        // A cap that another thread has set meanwhile stays.
        #[cfg(target_has_atomic = "8")]
        let _ = IN_USE.compare_exchange(0, level as u8, Ordering::Relaxed, Ordering::Relaxed);
        level
    }
}

impl fmt::Display for SimdLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Baseline => "baseline",
            Self::Avx2 => "avx2",
        })
    }
}

impl FromStr for SimdLevel {
    type Err = UnknownSimdLevel;

    /// Ignores case. `sse2`, `neon` and `simd128` are the baseline, and `avx512` is the highest level.
    fn from_str(text: &str) -> Result<Self, UnknownSimdLevel> {
        let is_among = |names: &[&str]| names.iter().any(|name| text.eq_ignore_ascii_case(name));
        if is_among(&["baseline", "sse2", "neon", "simd128"]) {
            Ok(Self::Baseline)
        } else if is_among(&["avx2", "avx512"]) {
            Ok(Self::Avx2)
        } else {
            Err(UnknownSimdLevel)
        }
    }
}

/// The error for text that names no [`SimdLevel`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownSimdLevel;

impl fmt::Display for UnknownSimdLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("not a SIMD level; expected `baseline` or `avx2`")
    }
}

impl core::error::Error for UnknownSimdLevel {}
