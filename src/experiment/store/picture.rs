//! Sample pictures as PNG bytes.

use std::io::Cursor;

use ndarray::Array2;

use crate::{Error, Result};

pub(super) fn encode(pixels: &Array2<u8>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixels.ncols() as u32, pixels.nrows() as u32);
    encoder.set_color(png::ColorType::Grayscale);
    let levels: Vec<u8> = pixels.iter().copied().collect();
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(&levels)?;
        writer.finish()
    });
    written.map_err(|cause| Error::invalid(format!("cannot encode a picture: {cause}")))?;
    Ok(bytes)
}

/// None unless the bytes are an 8-bit grey PNG of at most 2²⁸ pixels.
pub(super) fn decode(bytes: &[u8]) -> Option<Array2<u8>> {
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().ok()?;
    let mut levels = vec![0; reader.output_buffer_size().filter(|&size| size <= 1 << 28)?];
    let frame = reader.next_frame(&mut levels).ok()?;
    Array2::from_shape_vec((frame.height as usize, frame.width as usize), levels).ok()
}
