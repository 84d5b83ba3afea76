use core::fmt;

use super::is_float;
use super::polynomial::is_single;
use crate::{Element, Real, Scalar};

/// Writes `1 - 0.5 e12`, leaving out zeros. Format options apply to each number.
pub fn display<T: Real + fmt::Display, X: Element<T>>(
    x: &X,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut is_first = true;
    for (index, blade) in X::BLADES.iter().enumerate() {
        let value = x.component(index);
        if value == T::zero() {
            continue;
        }
        f.write_str(match (is_first, value < T::zero()) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        })?;
        number::<T, X>(value.abs(), f)?;
        if blade.grade() > 0 {
            write!(f, " {}", blade.name())?;
        }
        is_first = false;
    }
    if is_first { fmt::Display::fmt(&T::zero(), f) } else { Ok(()) }
}

/// Floats of these sizes are written in full. Others would be mostly zeros, and get an exponent.
const WRITTEN_IN_FULL: core::ops::Range<f64> = 1e-5..1e16;

/// Writes a positive number. One with a precision is written in full, so that it lines up.
fn number<T: Real + fmt::Display, X: Element<T>>(
    value: T,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let size = value.to_f64();
    if !is_float::<T>()
        || f.precision().is_some()
        || !size.is_finite()
        || WRITTEN_IN_FULL.contains(&size)
    {
        return fmt::Display::fmt(&value, f);
    }
    let mut text = Buffer::default();
    if is_single::<T>() {
        fmt::write(&mut text, format_args!("{:e}", size as f32))?;
    } else {
        fmt::write(&mut text, format_args!("{size:e}"))?;
    }
    let (digits, exponent) = text.as_str().split_once('e').ok_or(fmt::Error)?;
    // `1e23` would look like a multiple of the blade `e23`.
    let is_index = |digit| X::BLADES.iter().any(|blade| blade.name().contains(digit));
    let plus = if exponent.chars().all(is_index) { "+" } else { "" };
    let mut whole = Buffer::default();
    fmt::write(&mut whole, format_args!("{digits}e{plus}{exponent}"))?;
    f.pad_integral(true, "", whole.as_str())
}

/// Room for any float with an exponent.
#[derive(Default)]
struct Buffer {
    bytes: [u8; 32],
    length: usize,
}

impl Buffer {
    fn as_str(&self) -> &str {
        core::str::from_utf8(&self.bytes[..self.length]).unwrap_or_default()
    }
}

impl fmt::Write for Buffer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = self.length + text.len();
        self.bytes.get_mut(self.length..end).ok_or(fmt::Error)?.copy_from_slice(text.as_bytes());
        self.length = end;
        Ok(())
    }
}

/// Writes every coefficient under its blade's name.
pub fn debug<T: Scalar, X: Element<T>>(x: &X, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut fields = f.debug_struct(X::NAME);
    for (index, blade) in X::BLADES.iter().enumerate() {
        let name = if blade.grade() == 0 { "scalar" } else { blade.name() };
        fields.field(name, &x.component(index));
    }
    fields.finish()
}
