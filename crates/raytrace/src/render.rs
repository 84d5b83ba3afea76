//! Pictures, and how they are sampled.

use rayon::prelude::*;

use crate::color::Linear;

use crate::framing::{self, Subject};
use crate::packet::PACKET;
use crate::part::{Purpose, parts};
use crate::shade::{Sample, Shader};
use crate::{Color, Error, Ray, Scene, Settings, Tracer};

/// Threads take bands of this many rows, and cross them in square tiles.
const TILE: usize = PACKET.isqrt();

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
    let width = size[0] as usize;
    let mut pixels = vec![[0; 3]; width * size[1] as usize];
    pixels.par_chunks_mut(TILE * width).with_max_len(1).enumerate().for_each(|(band, rows)| {
        let (top, mut tile) = (band * TILE, Vec::with_capacity(PACKET));
        for left in (0..width).step_by(TILE) {
            let row = |y: usize| (left..width.min(left + TILE)).map(move |x| [x, y]);
            tile.clear();
            tile.extend((top..top + rows.len() / width).flat_map(row));
            for (&[x, y], sum) in tile.iter().zip(light_on(&tile, &offsets, &shader)) {
                rows[(y - top) * width + x] =
                    Color(sum * f64::from(settings.samples).recip()).to_bytes();
            }
        }
        finished((rows.len() / width) as u32);
    });
    Ok(Image { size, pixels })
}

/// The sum of the samples of each pixel of a tile. The rays through one offset make a packet.
fn light_on(tile: &[[usize; 2]], offsets: &[[f64; 2]], shader: &Shader<'_>) -> [Linear; PACKET] {
    let (camera, size) = (&shader.camera, shader.settings.size);
    let mut rays = [Ray::from_unit(camera.eye, camera.axes[1]); PACKET];
    let (mut hits, mut sums) = ([None; PACKET], [Linear::default(); PACKET]);
    for (index, [dx, dy]) in (0..).zip(offsets) {
        for (ray, &[x, y]) in rays.iter_mut().zip(tile) {
            let through = camera.through([x as f64 + dx, y as f64 + dy], size);
            ray.direction = through * through.norm().recip();
        }
        shader.tracer.trace_packets(&rays[..tile.len()], &mut hits[..tile.len()]);
        for (place, &[x, y]) in tile.iter().enumerate() {
            let sample = Sample::new([x as u32, y as u32], index);
            let light = shader.light_along(&rays[place], hits[place], sample);
            // One glint must not flood the pixel, or bright edges would be jagged.
            sums[place] = sums[place] + Linear(light.0.map(|channel| channel.min(1.0)));
        }
    }
    sums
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
