//! Pictures, and how they are sampled.

use rayon::prelude::*;

use crate::color::Linear;

use crate::framing::{self, Subject};
use crate::part::{Purpose, parts};
use crate::shade::{Sample, Shader};
use crate::{Color, Error, Ray, Scene, Settings, Tracer};

/// Threads take bands of this many rows, and cross them in square tiles.
const TILE: usize = 8;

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
    let least_radius = settings.min_width * camera.half_height / f64::from(size[1]);
    let parts = parts(scene, &subject, Purpose::Picture { camera: &camera, least_radius })?;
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
