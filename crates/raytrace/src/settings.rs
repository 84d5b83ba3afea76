//! How a picture is taken.

use crate::error::{direction, require, share};
use crate::framing::Subject;
use crate::{Camera, Error, Scene, limits};

/// The size and the quality of a picture, and where it is seen from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Settings {
    pub(crate) size: [u32; 2],
    pub(crate) samples: u32,
    pub(crate) bounces: u32,
    pub(crate) occlusion: f64,
    pub(crate) min_width: f64,
    view: Option<[f64; 3]>,
    up: Option<[f64; 3]>,
}

impl Settings {
    /// A picture of this many pixels, with 16 samples for each and up to 5 reflections.
    pub fn new(width: u32, height: u32) -> Self {
        let size = [width, height];
        Self { size, samples: 16, bounces: 5, occlusion: 0.0, min_width: 1.5, view: None, up: None }
    }

    /// Sets the rays for each pixel. A single one goes through its centre.
    pub fn with_samples(self, samples: u32) -> Self {
        Self { samples, ..self }
    }

    /// Sets how many reflections a ray follows.
    pub fn with_bounces(self, bounces: u32) -> Self {
        Self { bounces, ..self }
    }

    /// Lets figures within this share of the scene's diameter block ambient light, from 0 to 1. It
    /// shades corners and contacts, and needs about 64 samples to be smooth.
    pub fn with_occlusion(self, reach: f64) -> Self {
        Self { occlusion: reach, ..self }
    }

    /// Sets the width in pixels that the branches of neurons and the points of clouds are drawn
    /// with at least. It is 1.5 at first; 0 keeps every true radius.
    pub fn with_min_width(self, pixels: f64) -> Self {
        Self { min_width: pixels, ..self }
    }

    /// Frames the subject from this direction, even if the scene has a camera.
    pub fn with_view(self, from: [f64; 3]) -> Self {
        Self { view: Some(from), ..self }
    }

    /// Sets the direction that automatic framing keeps upright, in place of z.
    pub fn with_up(self, up: [f64; 3]) -> Self {
        Self { up: Some(up), ..self }
    }

    /// Checks the numbers ahead of [`Scene::render`], which does so too.
    ///
    /// # Errors
    /// `OutOfRange`, which names the setting and its range; see [`limits`].
    pub fn check(&self) -> Result<(), Error> {
        let fits = self.size.iter().all(|side| (1..=limits::IMAGE_SIDE).contains(side));
        require(fits, "a picture's width and height", "from 1 to 16384")?;
        require((1..=limits::SAMPLES).contains(&self.samples), "the samples", "from 1 to 4096")?;
        require(self.bounces <= limits::BOUNCES, "the bounces", "at most 64")?;
        share(self.occlusion, "the reach of occlusion")?;
        require(
            (0.0..=100.0).contains(&self.min_width),
            "the least width",
            "from 0 to 100 pixels",
        )?;
        self.directions().map(drop)
    }

    fn directions(&self) -> Result<[Option<crate::Vec3>; 2], Error> {
        let unit =
            |given: Option<[f64; 3]>, name| given.map(|xyz| direction(xyz, name)).transpose();
        Ok([unit(self.view, "the view's direction")?, unit(self.up, "the up direction")?])
    }

    pub(crate) fn camera(&self, scene: &Scene, subject: &Subject) -> Result<Camera, Error> {
        self.check()?;
        let [view, up] = self.directions()?;
        let aspect = f64::from(self.size[0]) / f64::from(self.size[1]);
        let given = scene.camera.filter(|_| view.is_none());
        given.map_or_else(|| subject.camera(scene, view, up, aspect), Ok)
    }
}
