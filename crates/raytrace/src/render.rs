//! Pictures, and how they are sampled.

use rayon::prelude::*;

use crate::color::Linear;
use crate::error::{direction, require, share};
use crate::framing::{self, Subject};
use crate::part::{Purpose, parts};
use crate::shade::{Sample, Shader};
use crate::{Camera, Color, Error, Ray, Scene, Tracer, Vec3, limits};

/// Threads take bands of this many rows, and cross them in square tiles.
const TILE: usize = 8;

/// The size and the quality of a picture, and where it is seen from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    size: [u32; 2],
    samples: u32,
    pub(crate) bounces: u32,
    pub(crate) occlusion: f64,
    least_width: f64,
    view: Option<Vec3>,
    up: Option<Vec3>,
}

impl Settings {
    /// A picture of this many pixels, with 16 samples for each and up to 5 reflections.
    pub fn new(width: u32, height: u32) -> Result<Self, Error> {
        let size = [width, height];
        let fits = size.iter().all(|side| (1..=limits::IMAGE_SIDE).contains(side));
        require(fits, "a picture's width and height", "from 1 to 16384")?;
        Ok(Self {
            size,
            samples: 16,
            bounces: 5,
            occlusion: 0.0,
            least_width: 1.5,
            view: None,
            up: None,
        })
    }

    /// Sets the rays for each pixel. A single one goes through its centre.
    pub fn with_samples(self, samples: u32) -> Result<Self, Error> {
        require((1..=limits::SAMPLES).contains(&samples), "the samples", "from 1 to 4096")?;
        Ok(Self { samples, ..self })
    }

    /// Sets how many reflections a ray follows.
    pub fn with_bounces(self, bounces: u32) -> Result<Self, Error> {
        require(bounces <= limits::BOUNCES, "the bounces", "at most 64")?;
        Ok(Self { bounces, ..self })
    }

    /// Lets figures within this share of the scene's diameter block ambient light, from 0 to 1. It
    /// shades corners and contacts, and needs about 64 samples to be smooth.
    pub fn with_occlusion(self, reach: f64) -> Result<Self, Error> {
        Ok(Self { occlusion: share(reach, "the reach of occlusion")?, ..self })
    }

    /// Sets the width in pixels that the branches of neurons and the points of clouds are drawn
    /// with at least. It is 1.5 at first; 0 keeps every true radius.
    pub fn with_least_width(self, pixels: f64) -> Result<Self, Error> {
        require((0.0..=100.0).contains(&pixels), "the least width", "from 0 to 100 pixels")?;
        Ok(Self { least_width: pixels, ..self })
    }

    /// Frames the subject from this direction, even if the scene has a camera.
    pub fn with_view(self, from: [f64; 3]) -> Result<Self, Error> {
        Ok(Self { view: Some(direction(from, "the view's direction")?), ..self })
    }

    /// Sets the direction that automatic framing keeps upright, in place of z.
    pub fn with_up(self, up: [f64; 3]) -> Result<Self, Error> {
        Ok(Self { up: Some(direction(up, "the up direction")?), ..self })
    }

    pub(crate) fn camera(&self, scene: &Scene, subject: &Subject) -> Result<Camera, Error> {
        let aspect = f64::from(self.size[0]) / f64::from(self.size[1]);
        let given = scene.camera.filter(|_| self.view.is_none());
        given.map_or_else(|| subject.camera(scene, self.view, self.up, aspect), Ok)
    }
}

/// A picture in 8-bit sRGB.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    size: [u32; 2],
    pixels: Vec<[u8; 3]>,
}

impl Image {
    /// The pixels in a row.
    pub fn width(&self) -> u32 {
        self.size[0]
    }

    /// The rows.
    pub fn height(&self) -> u32 {
        self.size[1]
    }

    /// Red, green and blue, row by row from the top left.
    pub fn pixels(&self) -> &[[u8; 3]] {
        &self.pixels
    }
}

pub(crate) fn render(
    scene: &Scene,
    settings: &Settings,
    finished: &(dyn Fn(u32) + Sync),
) -> Result<Image, Error> {
    let subject = Subject::of(scene)?;
    let (camera, size) = (settings.camera(scene, &subject)?, settings.size);
    let least_radius = settings.least_width * camera.half_height / f64::from(size[1]);
    let parts = parts(scene, &subject, Purpose::Picture { camera: &camera, least_radius });
    let tracer = Tracer::new(parts, scene.intersector)?;
    let lights = if scene.lights.is_empty() {
        framing::lights(scene, &camera)
    } else {
        scene.lights.clone()
    };
    let shader = Shader {
        scene,
        tracer: &tracer,
        lights,
        camera,
        settings,
        size: 2.0 * subject.ball.radius,
    };

    let offsets = offsets(settings.samples);
    let pixel = |x: usize, y: usize| {
        let mut sum = Linear::default();
        for (index, [dx, dy]) in (0..).zip(&offsets) {
            let through = camera.through([x as f64 + dx, y as f64 + dy], size);
            let ray = Ray::from_unit(camera.eye, through * through.norm().recip());
            let light = shader.light_along(&ray, Sample::new([x as u32, y as u32], index));
            // One glint must not flood the pixel, or bright edges would be jagged.
            sum = sum + Linear(light.0.map(|channel| channel.min(1.0)));
        }
        Color(sum * f64::from(settings.samples).recip()).to_bytes()
    };
    let width = size[0] as usize;
    let mut pixels = vec![[0; 3]; width * size[1] as usize];
    pixels.par_chunks_mut(TILE * width).with_max_len(1).enumerate().for_each(|(band, rows)| {
        for left in (0..width).step_by(TILE) {
            for (y, row) in (band * TILE..).zip(rows.chunks_mut(width)) {
                for (x, value) in row.iter_mut().enumerate().skip(left).take(TILE) {
                    *value = pixel(x, y);
                }
            }
        }
        finished((rows.len() / width) as u32);
    });
    Ok(Image { size, pixels })
}

/// Places in a pixel, one in each of `count` rows and columns: the lattice whose points lie
/// furthest apart. Every pixel has the same, so edges are smooth and not grainy.
fn offsets(count: u32) -> Vec<[f64; 2]> {
    let is_coprime =
        |step: &u32| (2..=*step).all(|k| !(step.is_multiple_of(k) && count.is_multiple_of(k)));
    let gap = |step: u32| {
        let wrapped = |k: u32| (k % count).min(count - k % count).pow(2);
        (1..count.min(128)).map(|k| wrapped(k) + wrapped(k * step)).min()
    };
    let step = (1..count).filter(is_coprime).max_by_key(|&step| gap(step)).unwrap_or(1);
    let place = |k: u32| (f64::from(k % count) + 0.5) / f64::from(count);
    (0..count).map(|k| [place(k), place(k * step)]).collect()
}
