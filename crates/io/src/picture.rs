//! PNG pictures.

use std::io;

use bladesmith_raytrace::Image;

use crate::{Output, Result};

/// Writes a picture as an 8-bit PNG that is marked as sRGB.
pub fn write_png(image: &Image, output: &Output) -> Result<()> {
    output.write(|out| {
        let mut encoder = png::Encoder::new(out, image.width(), image.height());
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let encode = || {
            let mut writer = encoder.write_header()?;
            writer.write_image_data(image.pixels().as_flattened())?;
            writer.finish()
        };
        encode().map_err(|error| match error {
            png::EncodingError::IoError(error) => error,
            other => io::Error::other(other),
        })
    })
}
