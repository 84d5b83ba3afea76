//! PNG pictures.

use std::io::{self, Write};

use bladesmith_raytrace::Image;

use crate::{Output, Result};

/// Pictures as an 8-bit PNG that is marked as sRGB.
#[derive(Clone, Copy, Debug)]
pub struct PngFile<'a> {
    images: &'a [Image],
}

impl<'a> PngFile<'a> {
    /// A file of one picture.
    pub fn new(image: &'a Image) -> Self {
        Self::side_by_side(std::slice::from_ref(image))
    }

    /// A file of pictures of one height, from left to right.
    pub fn side_by_side(images: &'a [Image]) -> Self {
        Self { images }
    }

    /// Writes the PNG.
    ///
    /// # Errors
    /// There are no pictures or their heights differ, the name asks for another format, or the
    /// write fails.
    pub fn write(&self, output: &Output) -> Result<()> {
        output.expect_format("png")?;
        let is_common = |height: &u32| self.images.iter().all(|image| image.height() == *height);
        let Some(height) = self.images.first().map(Image::height).filter(is_common) else {
            return Err(output.error("a row needs one or more pictures of the same height"));
        };
        output.write(|out| {
            self.encode(height, out).map_err(|error| match error {
                png::EncodingError::IoError(error) => error,
                other => io::Error::other(other),
            })
        })
    }

    fn encode(&self, height: u32, out: &mut dyn Write) -> Result<(), png::EncodingError> {
        let mut encoder =
            png::Encoder::new(out, self.images.iter().map(Image::width).sum(), height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let mut writer = encoder.write_header()?;
        if let [image] = self.images {
            writer.write_image_data(image.pixels().as_flattened())?;
        } else {
            let mut pixels = Vec::new();
            for row in 0..height as usize {
                for image in self.images {
                    let width = image.width() as usize;
                    pixels.extend_from_slice(&image.pixels()[row * width..][..width]);
                }
            }
            writer.write_image_data(pixels.as_flattened())?;
        }
        writer.finish()
    }
}
