//! Reads a sum of multiples of blades.

use core::fmt;
use core::str::FromStr;

use super::blades::{Spelled, named};
use crate::{Element, Real};

/// Why a text is not an element of an algebra.
///
/// ```
/// use bladesmith::pga::Multivector;
///
/// let error = "1 + 2 e15".parse::<Multivector<f64>>().unwrap_err();
/// assert_eq!(error.to_string(), "at byte 6: this is not the name of a blade");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParseElementError {
    offset: usize,
    cause: &'static str,
}

impl ParseElementError {
    /// Where the mistake starts, in bytes from the start of the text.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl fmt::Display for ParseElementError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at byte {}: {}", self.offset, self.cause)
    }
}

impl core::error::Error for ParseElementError {}

struct Cursor<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    fn error<X>(&self, cause: &'static str) -> Result<X, ParseElementError> {
        Err(ParseElementError { offset: self.text.len() - self.rest.len(), cause })
    }

    fn skip(&mut self, length: usize) {
        self.rest = self.rest[length..].trim_start();
    }

    fn take(&mut self, symbols: &[char]) -> bool {
        let symbol = self.rest.chars().next().filter(|next| symbols.contains(next));
        self.skip(symbol.map_or(0, char::len_utf8));
        symbol.is_some()
    }

    /// Whether the signs that come next negate a term, if there are any.
    fn signs(&mut self) -> Option<bool> {
        let mut is_negative = None;
        loop {
            let is_minus = self.take(&['-', '\u{2212}']);
            if !is_minus && !self.take(&['+']) {
                return is_negative;
            }
            is_negative = Some(is_negative.unwrap_or(false) != is_minus);
        }
    }

    fn number<T: Real + FromStr, X: Element<T> + Spelled>(
        &mut self,
    ) -> Result<Option<T>, ParseElementError> {
        let digits = leading(self.rest, |c| c.is_ascii_digit() || c == '.').len();
        let after = &self.rest[digits..];
        let length = match (digits, word(self.rest)) {
            (0, special @ ("NaN" | "inf")) => special.len(),
            (0, _) => return Ok(None),
            _ if named::<T, X>(word(after)).is_none() => digits + exponent(after),
            // In `2e1 e2` the blade is the second word.
            _ if !word(after[word(after).len()..].trim_start()).is_empty() => {
                digits + exponent(after)
            }
            _ if exponent(after) == word(after).len() => {
                return self
                    .error("this could be a power of ten or a blade: write `2e+1` or `2 e1`");
            }
            _ => digits,
        };
        let Ok(value) = self.rest[..length].parse::<T>() else {
            return self.error("this is not a number");
        };
        if digits > 0 && !value.is_finite() {
            return self.error("this number is too large");
        }
        self.skip(length);
        Ok(Some(value))
    }
}

fn leading(text: &str, is_part: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !is_part(c)).unwrap_or(text.len())]
}

/// The name that `text` starts with, if any.
fn word(text: &str) -> &str {
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return "";
    }
    leading(text, |c| c.is_alphanumeric() || c == '_')
}

/// The length of the exponent that `text` starts with, if any.
fn exponent(text: &str) -> usize {
    let Some(signed) = text.strip_prefix(['e', 'E']) else { return 0 };
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    match leading(unsigned, |c| c.is_ascii_digit()).len() {
        0 => 0,
        digits => text.len() - unsigned.len() + digits,
    }
}

/// The sum that `text` spells.
pub fn parse<T: Real + FromStr, X: Element<T> + Spelled>(
    text: &str,
) -> Result<X, ParseElementError> {
    let mut cursor = Cursor { text, rest: text.trim_start() };
    let (mut sum, mut is_negative) = (X::filled(T::zero()), cursor.signs().unwrap_or(false));
    loop {
        let number = cursor.number::<T, X>()?;
        let needs_blade = number.is_none() || cursor.take(&['*']);
        let name = word(cursor.rest);
        let (slot, is_flipped) = match named::<T, X>(if name.is_empty() { "1" } else { name }) {
            _ if name.is_empty() && number.is_none() => {
                return cursor.error("expected a number or a blade");
            }
            _ if name.is_empty() && needs_blade => return cursor.error("expected a blade"),
            Some(found) => found,
            None => return cursor.error("this is not the name of a blade"),
        };
        let (value, before) = (number.unwrap_or(T::one()), sum.component(slot));
        *sum.component_mut(slot) += if is_negative == is_flipped { value } else { -value };
        if before.is_finite() && value.is_finite() && !sum.component(slot).is_finite() {
            return cursor.error("the multiples of this blade add up to too large a number");
        }
        cursor.skip(name.len());
        if cursor.rest.is_empty() {
            return Ok(sum);
        }
        let Some(sign) = cursor.signs() else {
            return cursor.error("expected `+`, `-` or the end");
        };
        is_negative = sign;
    }
}
