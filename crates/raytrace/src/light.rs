//! Sources of light.

use crate::color::Linear;
use crate::error::{direction, length, position, require, share};
use crate::{Color, Error, Vec3};

/// A white light of intensity 1 that casts sharp shadows, until told otherwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    pub(crate) source: Source,
    color: Color,
    intensity: f64,
    range: f64,
    pub(crate) softness: f64,
    pub(crate) casts_shadows: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Source {
    At(Vec3),
    /// The unit direction to the light.
    Toward(Vec3),
}

impl Light {
    pub(crate) fn new(source: Source, color: Color, intensity: f64) -> Self {
        Self { source, color, intensity, range: f64::INFINITY, softness: 0.0, casts_shadows: true }
    }

    /// A lamp at a position.
    ///
    /// # Errors
    /// A coordinate is not finite, or is over 1e100.
    pub fn point(position: [f64; 3]) -> Result<Self, Error> {
        Ok(Self::new(
            Source::At(self::position(position, "a light's position")?),
            Color::WHITE,
            1.0,
        ))
    }

    /// A distant light whose rays travel along `direction`.
    ///
    /// # Errors
    /// The direction is zero or not finite.
    pub fn directional(direction: [f64; 3]) -> Result<Self, Error> {
        let toward = -self::direction(direction, "a light's direction")?;
        Ok(Self::new(Source::Toward(toward), Color::WHITE, 1.0))
    }

    /// Sets its colour.
    #[must_use]
    pub fn with_color(self, color: Color) -> Self {
        Self { color, ..self }
    }

    /// Sets its strength. At 1, a surface that faces it shows its full colour.
    ///
    /// # Errors
    /// It is not from 0 to 1e12.
    pub fn with_intensity(self, intensity: f64) -> Result<Self, Error> {
        require((0.0..=1e12).contains(&intensity), "a light's intensity", "from 0 to 1e12")?;
        Ok(Self { intensity, ..self })
    }

    /// Makes a lamp fade with distance, as `1 / (1 + (distance / range)²)`.
    ///
    /// # Errors
    /// The range is not above zero, or is over 1e100.
    pub fn with_range(self, range: f64) -> Result<Self, Error> {
        Ok(Self { range: length(range, "a light's range")?, ..self })
    }

    /// Blurs its shadows as if it were a disc of this radius at distance 1, from 0 to 1.
    ///
    /// # Errors
    /// It is not from 0 to 1.
    pub fn with_softness(self, softness: f64) -> Result<Self, Error> {
        Ok(Self { softness: share(softness, "a light's softness")?, ..self })
    }

    /// Says whether it casts shadows.
    #[must_use]
    pub fn with_shadows(self, casts_shadows: bool) -> Self {
        Self { casts_shadows, ..self }
    }

    /// The unit direction and the distance to it from `point`, and the light that arrives.
    pub(crate) fn seen_from(&self, point: Vec3) -> (Vec3, f64, Linear) {
        let full = self.color.0 * self.intensity;
        match self.source {
            Source::Toward(direction) => (direction, f64::INFINITY, full),
            Source::At(position) => {
                let distance = (position - point).norm().max(f64::MIN_POSITIVE);
                let fade = (1.0 + (distance / self.range).powi(2)).recip();
                ((position - point) / distance, distance, full * fade)
            }
        }
    }
}
