//! PNG pictures.

use std::io;

use bladesmith_raytrace::Image;

use crate::{Output, Result};

/// Writes a picture as an 8-bit PNG that is marked as sRGB.
pub fn write_png(image: &Image, output: &Output) -> Result<()> {
    write_png_row(std::slice::from_ref(image), output)
}

/// Writes one or more pictures of the same height side by side, as [`write_png`] writes one.
pub fn write_png_row(images: &[Image], output: &Output) -> Result<()> {
    let height = images.first().map(Image::height);
    let Some(height) = height.filter(|&height| images.iter().all(|image| image.height() == height))
    else {
        return Err(output.error("a row needs one or more pictures of the same height"));
    };
    let mut pixels = Vec::with_capacity(images.iter().map(|image| image.pixels().len()).sum());
    for row in 0..height as usize {
        for image in images {
            let width = image.width() as usize;
            pixels.extend_from_slice(&image.pixels()[row * width..][..width]);
        }
    }
    output.write(|out| {
        let mut encoder = png::Encoder::new(out, images.iter().map(Image::width).sum(), height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let encode = || {
            let mut writer = encoder.write_header()?;
            writer.write_image_data(pixels.as_flattened())?;
            writer.finish()
        };
        encode().map_err(|error| match error {
            png::EncodingError::IoError(error) => error,
            other => io::Error::other(other),
        })
    })
}
