//! Numbers in text files.

use std::io::{self, Write};

use crate::error::quoted;
use crate::{Input, Place, Warnings};

const SIGNS: [char; 3] = ['-', '+', '\u{2212}'];
const SPACES: [char; 3] = [' ', '\u{A0}', '\u{202F}'];

/// Reads a number as programs and spreadsheets spell it. NaN and infinity are let through.
pub(crate) fn parse(word: &str) -> Option<f64> {
    // Respelling takes a copy, which is not worth making of a whole line.
    const LONGEST: usize = 1000;
    word.parse().ok().or_else(|| special(word)).or_else(|| {
        // A comma with no digit after it separates values; it is not a decimal comma.
        if word.len() > LONGEST
            || word.ends_with(',')
            || !word.contains(|c: char| c.is_ascii_digit())
        {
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

/// NaN and infinity as C libraries print them, such as `-nan(ind)` and `1.#QNAN`.
fn special(word: &str) -> Option<f64> {
    match word.find(['#', '(']).map(|at| word.split_at(at))? {
        (start, rest) if rest.starts_with('#') => windows_special(start, rest),
        (start, _) => start.parse().ok().filter(|x: &f64| x.is_nan() && word.ends_with(')')),
    }
}

/// The value of `1.#INF` and its relatives, given the text before and from the `#`.
pub(crate) fn windows_special(before: &str, rest: &str) -> Option<f64> {
    let infinity = if before.ends_with("-1.") { f64::NEG_INFINITY } else { f64::INFINITY };
    let names = [("#INF", infinity), ("#IND", f64::NAN), ("#QNAN", f64::NAN), ("#SNAN", f64::NAN)];
    let named = names.iter().find(|(name, _)| before.ends_with("1.") && rest.starts_with(name));
    named.map(|(_, value)| *value)
}

/// Whether a word is a number with spaces between its thousands, as in `1 234,5`.
pub(crate) fn is_grouped(word: &str) -> bool {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (whole, fraction) = word.split_once(['.', ',']).unwrap_or((word, ""));
    whole.split_once(SPACES).is_some_and(|(first, others)| {
        may_lead_groups(first)
            && is_digits(first.trim_start_matches(SIGNS))
            && others.split(SPACES).all(|group| group.len() == 3 && is_digits(group))
            && is_digits(fraction)
    })
}

/// Whether a separator of thousands could follow these digits.
fn may_lead_groups(whole: &str) -> bool {
    let digits = whole.trim_start_matches(SIGNS);
    (1..=3).contains(&digits.len()) && !digits.starts_with('0')
}

/// Reads the numbers of one file, which may use a decimal point or a decimal comma but not both:
/// where they mix, one of them groups thousands.
#[derive(Default)]
pub(crate) struct Numbers {
    saw_point: bool,
    saw_comma: bool,
    /// Some point or comma stood where no thousands separator could.
    mark_is_decimal: bool,
}

impl Numbers {
    /// Any number, NaN and infinity included.
    pub fn any(&mut self, word: &str) -> Result<f64, String> {
        let value = parse(word).ok_or_else(|| not_a_number(word))?;
        let mark = word.bytes().position(|byte| matches!(byte, b'.' | b','));
        if let Some(mark) = mark.filter(|_| value.is_finite()) {
            let is_point = word.as_bytes()[mark] == b'.';
            self.saw_point |= is_point;
            self.saw_comma |= !is_point;
            self.mark_is_decimal |= word.len() != mark + 4 || !may_lead_groups(&word[..mark]);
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
            _ => Err(not_finite(word)),
        }
    }

    /// A finite number, or one that is spelt as NaN or infinity because nothing was measured.
    pub fn reading(&mut self, word: &str) -> Result<f64, String> {
        match self.any(word)? {
            value if value.is_infinite() && !word.contains(['i', 'I']) => Err(not_finite(word)),
            value => Ok(value),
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

    /// The next `N` words as finite numbers. All are taken, even after one that is none.
    pub fn take<'a, const N: usize>(
        &mut self,
        words: &mut impl Iterator<Item = &'a str>,
    ) -> Result<[f64; N], String> {
        let mut values = [0.0; N];
        for (value, word) in values.iter_mut().zip([(); N].map(|()| words.next())) {
            *value = self.finite(word.unwrap_or_default())?;
        }
        Ok(values)
    }

    /// Exactly `N` finite numbers separated by spaces.
    pub fn exactly<const N: usize>(&mut self, words: &str) -> Result<[f64; N], String> {
        let is_comma_list = || {
            let mut parts = words.split(',');
            parts.clone().count() == N && parts.all(|part| parse(part.trim()).is_some())
        };
        let (values, count) = self.up_to(words).map_err(|cause| match is_comma_list() {
            true => format!("{} needs spaces between its numbers, not commas", quoted(words)),
            false => cause,
        })?;
        if count == N { Ok(values) } else { Err(wrong_count(N, words)) }
    }

    pub fn uses_comma(&self) -> bool {
        self.saw_comma
    }

    /// Warns if every comma could as well have grouped thousands, as in `1,250`.
    pub fn check_commas(&self, input: &Input, warnings: &mut Warnings) {
        if self.saw_comma && !self.mark_is_decimal {
            let message = "read the commas in numbers such as 1,250 as decimal commas";
            warnings.push(input.name(), Place::File, message);
        }
    }

    /// The same for points, in a file from a region where they group thousands.
    pub fn check_points(&self, input: &Input, warnings: &mut Warnings) {
        if self.saw_point && !self.mark_is_decimal {
            let message = "read the points in numbers such as 1.250 as decimal points";
            warnings.push(input.name(), Place::File, message);
        }
    }
}

pub(crate) fn not_finite(word: &str) -> String {
    format!("{} is not a finite number", quoted(word))
}

fn wrong_count(expected: usize, words: &str) -> String {
    format!("expected {expected} numbers, found {}", words.split_whitespace().count())
}

pub(crate) fn not_a_number(word: &str) -> String {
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
