//! Numbers in text files.

use std::io::{self, Write};

use crate::error::quoted;

/// Reads a number as programs and spreadsheets spell it. NaN and infinity are let through.
pub(crate) fn parse(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| {
        // A comma with no digit after it separates values; it is not a decimal comma.
        if word.ends_with(',') || !word.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let respell = |character| match character {
            ',' => '.',
            '\u{2212}' => '-',
            'd' | 'D' => 'e',
            other => other,
        };
        word.chars().map(respell).collect::<String>().parse().ok()
    })
}

/// Reads the numbers of one file, which may use a decimal point or a decimal comma but not both:
/// where they mix, one of them groups thousands.
#[derive(Default)]
pub(crate) struct Numbers {
    saw_point: bool,
    saw_comma: bool,
    /// Some comma stood where no thousands separator could.
    comma_is_decimal: bool,
}

impl Numbers {
    /// Any number, NaN and infinity included.
    pub fn any(&mut self, word: &str) -> Result<f64, String> {
        let value = parse(word).ok_or_else(|| not_a_number(word))?;
        if word.contains('.') {
            self.saw_point = true;
        } else if let Some((whole, fraction)) = word.split_once(',') {
            let digits = whole.trim_start_matches(['-', '+', '\u{2212}']);
            let may_group = (1..=3).contains(&digits.len()) && !digits.starts_with('0');
            self.comma_is_decimal |= !(may_group && fraction.len() == 3);
            self.saw_comma = true;
        }
        if self.saw_point && self.saw_comma {
            return Err(format!(
                "{} is ambiguous, because the file has numbers with points and numbers with \
                 commas; save it with one decimal mark and no thousands separators",
                quoted(word)
            ));
        }
        Ok(value)
    }

    pub fn finite(&mut self, word: &str) -> Result<f64, String> {
        match self.any(word)? {
            value if value.is_finite() => Ok(value),
            _ => Err(format!("{} is not a finite number", quoted(word))),
        }
    }

    /// Up to `N` finite numbers separated by spaces, padded with zeros, and how many there were.
    pub fn up_to<const N: usize>(&mut self, words: &str) -> Result<([f64; N], usize), String> {
        let (mut values, mut count) = ([0.0; N], 0);
        for word in words.split_whitespace() {
            let slot = values.get_mut(count).ok_or_else(|| wrong_count(N, words))?;
            *slot = self.finite(word)?;
            count += 1;
        }
        Ok((values, count))
    }

    /// Exactly `N` finite numbers separated by spaces.
    pub fn exactly<const N: usize>(&mut self, words: &str) -> Result<[f64; N], String> {
        let (values, count) = self.up_to(words)?;
        if count == N { Ok(values) } else { Err(wrong_count(N, words)) }
    }

    pub fn uses_comma(&self) -> bool {
        self.saw_comma
    }

    /// Whether every comma so far could as well have grouped thousands, as in `1,250`.
    pub fn comma_is_ambiguous(&self) -> bool {
        self.saw_comma && !self.comma_is_decimal
    }
}

fn wrong_count(expected: usize, words: &str) -> String {
    format!("expected {expected} numbers, found {}", words.split_whitespace().count())
}

fn not_a_number(word: &str) -> String {
    let separators = [',', '.', ' ', '\'', '\u{A0}', '\u{202F}'];
    if word.is_empty() {
        "a number is missing".to_owned()
    } else if !word.ends_with(',') && word.replace(separators, "").parse::<i64>().is_ok() {
        format!("{} is not a number; save the file without thousands separators", quoted(word))
    } else {
        format!("{} is not a number", quoted(word))
    }
}

/// Writes the shortest text that reads back as the same `f64`.
pub(crate) fn write(out: &mut dyn Write, value: f64) -> io::Result<()> {
    // Adding zero turns -0 into 0.
    out.write_all(zmij::Buffer::new().format(value + 0.0).as_bytes())
}

/// Writes a line of a keyword and numbers.
pub(crate) fn write_line(out: &mut dyn Write, keyword: &str, values: &[f64]) -> io::Result<()> {
    out.write_all(keyword.as_bytes())?;
    for &value in values {
        out.write_all(b" ")?;
        write(out, value)?;
    }
    out.write_all(b"\n")
}
