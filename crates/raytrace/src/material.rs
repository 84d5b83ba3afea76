//! How a surface answers light.

use crate::color::Linear;
use crate::error::{length, share};
use crate::{Color, Error, Vec3, vec3};

/// A Blinn-Phong material, the same on both sides.
///
/// The default has no colour of its own: a mesh shows its vertex colours, a neuron the kinds of its
/// branches, and anything else a light blue.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Material {
    pub(crate) color: Option<Color>,
    pattern: Pattern,
    pub(crate) specular: f64,
    pub(crate) shininess: f64,
    pub(crate) reflectivity: f64,
    pub(crate) opacity: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Pattern {
    Plain,
    Gradient(Color),
    Checker(Color, f64),
}

impl Default for Material {
    fn default() -> Self {
        let pattern = Pattern::Plain;
        Self {
            color: None,
            pattern,
            specular: 0.3,
            shininess: 60.0,
            reflectivity: 0.0,
            opacity: 1.0,
        }
    }
}

impl From<Color> for Material {
    fn from(color: Color) -> Self {
        Self::new(color)
    }
}

impl Material {
    /// An opaque, slightly glossy material.
    pub fn new(color: Color) -> Self {
        Self { color: Some(color), ..Self::default() }
    }

    /// Sets the strength of highlights, from 0 to 1. It is 0.3 at first.
    ///
    /// # Errors
    /// It is not from 0 to 1.
    pub fn with_specular(self, specular: f64) -> Result<Self, Error> {
        Ok(Self { specular: share(specular, "the specular strength")?, ..self })
    }

    /// Sets the exponent of highlights; a larger one makes them smaller. It is 60 at first.
    ///
    /// # Errors
    /// It is not above zero, or is over 1e100.
    pub fn with_shininess(self, shininess: f64) -> Result<Self, Error> {
        Ok(Self { shininess: length(shininess, "the shininess")?, ..self })
    }

    /// Sets the share of light that is mirrored, from 0 to 1.
    ///
    /// # Errors
    /// It is not from 0 to 1.
    pub fn with_reflectivity(self, reflectivity: f64) -> Result<Self, Error> {
        Ok(Self { reflectivity: share(reflectivity, "the reflectivity")?, ..self })
    }

    /// Sets the share of light that it stops, from 0 to 1. Below 1 it casts no shadow.
    ///
    /// # Errors
    /// It is not from 0 to 1.
    pub fn with_opacity(self, opacity: f64) -> Result<Self, Error> {
        Ok(Self { opacity: share(opacity, "the opacity")?, ..self })
    }

    /// Fades to the colour `end` along a surface or a tube.
    #[must_use]
    pub fn with_gradient(self, end: Color) -> Self {
        Self { pattern: Pattern::Gradient(end), ..self }
    }

    /// Alternates with the colour `other` in cubes of this size.
    ///
    /// # Errors
    /// The size is not above zero, or is over 1e100.
    pub fn with_checker(self, other: Color, size: f64) -> Result<Self, Error> {
        Ok(Self { pattern: Pattern::Checker(other, length(size, "a checker's size")?), ..self })
    }

    /// The colour at `point`, which is the share `along` of the way over a figure of colour `own`.
    pub(crate) fn color_at(&self, own: Option<Color>, point: Vec3, along: f64) -> Linear {
        let base = self.color.or(own).map_or(Linear([0.33, 0.52, 0.8]), |color| color.0);
        match self.pattern {
            Pattern::Plain => base,
            Pattern::Gradient(end) => base.mix(end.0, along),
            Pattern::Checker(other, size) => {
                // The offset keeps a plane through whole coordinates off the cubes' faces.
                let cell = (point / size + vec3([1e-6; 3])).to_array().map(f64::floor);
                if cell.iter().sum::<f64>() % 2.0 == 0.0 { base } else { other.0 }
            }
        }
    }
}
