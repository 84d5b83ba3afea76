//! Colours, held as linear light and given as sRGB.

use std::array::from_fn;
use std::ops::{Add, Mul};
use std::str::FromStr;

use crate::Error;
use crate::error::share;

/// A colour. It is given and read in sRGB, as on the web, and mixed as linear light.
///
/// ```
/// use bladesmith::raytrace::Color;
///
/// assert_eq!("#ff8000".parse::<Color>()?.to_bytes(), [255, 128, 0]);
/// # Ok::<(), bladesmith::raytrace::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Color(pub(crate) Linear);

/// An amount of red, green and blue light.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Linear(pub [f64; 3]);

const LABELS: [u32; 10] = [
    0x4da3ff, 0xff9440, 0x4fd18b, 0xff5d73, 0xb48cff, 0xf5d547, 0x45d6dc, 0xff8fd0, 0xa9d64c,
    0xc99a72,
];

impl Color {
    /// White.
    pub const WHITE: Self = Self(Linear([1.0; 3]));
    /// Black.
    pub const BLACK: Self = Self(Linear([0.0; 3]));

    /// From sRGB red, green and blue, each from 0 to 1.
    ///
    /// # Errors
    /// A channel is not from 0 to 1.
    pub fn new(srgb: [f64; 3]) -> Result<Self, Error> {
        for channel in srgb {
            share(channel, "each of a colour's red, green and blue")?;
        }
        Ok(Self(Linear(srgb.map(decode))))
    }

    /// From sRGB written as `0xRRGGBB`.
    pub fn hex(rgb: u32) -> Self {
        let [_, bytes @ ..] = rgb.to_be_bytes();
        Self(Linear(bytes.map(|byte| decode(f64::from(byte) / 255.0))))
    }

    /// A colour for each cluster or class. The first ten are easy to tell apart; later ones are
    /// mixtures of those.
    pub fn label(label: usize) -> Self {
        let (index, round) = (label % LABELS.len(), label / LABELS.len());
        let other = LABELS[(index + 1 + round % (LABELS.len() - 1)) % LABELS.len()];
        let amount = (round as f64 * 0.382).fract();
        Self(Self::hex(LABELS[index]).0.mix(Self::hex(other).0, amount))
    }

    /// sRGB red, green and blue, each from 0 to 1.
    pub fn to_srgb(self) -> [f64; 3] {
        self.0.0.map(|light| encode(light.clamp(0.0, 1.0)))
    }

    /// Red, green and blue as linear light, each from 0 to 1.
    pub fn to_linear(self) -> [f64; 3] {
        self.0.0
    }

    /// sRGB red, green and blue as bytes.
    pub fn to_bytes(self) -> [u8; 3] {
        self.to_srgb().map(|channel| (channel * 255.0 + 0.5) as u8)
    }
}

impl FromStr for Color {
    type Err = Error;

    /// Reads `#rrggbb` or `#rgb`, with or without the `#`, or `white` or `black`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim().to_ascii_lowercase();
        let digits: String = match text.strip_prefix('#').unwrap_or(&text) {
            "white" => "ffffff".into(),
            "black" => "000000".into(),
            short if short.len() == 3 => short.chars().flat_map(|digit| [digit; 2]).collect(),
            full => full.into(),
        };
        let is_hex = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        let value = u32::from_str_radix(&digits, 16).ok().filter(|_| is_hex);
        let expected = "`#rrggbb`, `#rgb`, `white` or `black`";
        value.map(Self::hex).ok_or(Error::OutOfRange { name: "a colour", expected })
    }
}

fn decode(value: f64) -> f64 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

fn encode(light: f64) -> f64 {
    if light <= 0.0031308 { light * 12.92 } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 }
}

impl Linear {
    pub fn mix(self, other: Self, amount: f64) -> Self {
        self * (1.0 - amount) + other * amount
    }
}

impl Add for Linear {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(from_fn(|k| self.0[k] + other.0[k]))
    }
}

impl Mul for Linear {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(from_fn(|k| self.0[k] * other.0[k]))
    }
}

impl Mul<f64> for Linear {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|light| light * factor))
    }
}
