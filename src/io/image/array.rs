//! Arrays as images: rows × columns, with channels last or pages first.

use std::io::{self, Write};

use ndarray::{Array4, ArrayD, Axis, Ix4};

use super::page::Page;
use super::stack::{Image, Origin};
use crate::io::arrays::npy;
use crate::io::base::element::{Element, Endian};
use crate::io::base::fault::bad;
use crate::io::base::limits::{MAX_PIXELS, MAX_VALUES, dimensions};
use crate::io::base::stored::Stored;
use crate::io::matrix::{Matrix, Values, write_out};

pub(in crate::io) fn from_table(table: Matrix) -> io::Result<Image> {
    let stored = match table.values {
        Values::Dense(array) => Stored::Dense(array.into_dyn(), Element::F64),
        Values::Sparse(matrix) => Stored::Sparse(matrix),
    };
    Ok(Image { notes: table.notes, ..from_stored(stored, table.format)? })
}

pub(in crate::io) fn from_stored(stored: Stored, format: String) -> io::Result<Image> {
    let (array, element) = match stored {
        Stored::Dense(array, element) => (array, element.writable()),
        Stored::Sparse(matrix) => (write_out(&matrix, MAX_PIXELS)?.into_dyn(), Element::F64),
    };
    let shape = array.shape().to_vec();
    let array = match shape[..] {
        _ if array.is_empty() => {
            return Err(bad(format!("it is empty: its size is {}", dimensions(&shape))));
        }
        [_, _] => array.insert_axis(Axis(2)).insert_axis(Axis(0)),
        // MATLAB stacks along the last axis, however deep the stack.
        [_, _, last] if last <= 4 || format.starts_with("MATLAB") => array.insert_axis(Axis(0)),
        [_, _, _] => array.insert_axis(Axis(3)),
        [_, _, _, 1..=4] => array,
        _ => {
            return Err(bad(format!(
                "its shape is {shape:?}. An image is rows × columns, with up to 4 channels after \
                 those or pages before them"
            )));
        }
    };
    let array = array.into_dimensionality::<Ix4>().map_err(bad)?;
    let pages = array.outer_iter().map(|pixels| {
        let (rows, columns, samples) = pixels.dim();
        let mut page = Page::new((rows, columns), samples, element, MAX_VALUES)?;
        page.has_alpha = samples == 4 && !format.starts_with("MATLAB");
        for (channel, plane) in pixels.axis_iter(Axis(2)).enumerate() {
            crate::operator::check_pixels("the image", plane).map_err(bad)?;
            page.set_channel(channel, plane, 1.0);
        }
        Ok(page)
    });
    Ok(Image::new(pages.collect::<io::Result<_>>()?, Origin::Array { format, shape }))
}

/// The shape that the image came with, or else the usual one.
pub(super) fn shape(image: &Image) -> Vec<usize> {
    if let Origin::Array { shape, .. } = &image.origin {
        return shape.clone();
    }
    let (first, count) = (&image.pages[0], image.pages.len());
    let optional = |side: usize| (side > 1).then_some(side);
    [optional(count), Some(first.size.0), Some(first.size.1), optional(first.samples)]
        .into_iter()
        .flatten()
        .collect()
}

/// The pages must be alike, upright and stored pixel by pixel.
pub(super) fn write_npy(out: &mut dyn Write, image: &Image) -> io::Result<()> {
    npy::write_header(out, &shape(image), image.pages[0].element, Endian::NATIVE)?;
    image.pages.iter().try_for_each(|page| out.write_all(&page.bytes))
}

/// The pages must be alike and upright.
pub(super) fn to_array(image: &Image) -> ArrayD<f64> {
    let first = &image.pages[0];
    let mut array = Array4::zeros((image.pages.len(), first.size.0, first.size.1, first.samples));
    for (mut pixels, page) in array.outer_iter_mut().zip(&image.pages) {
        for (channel, mut plane) in pixels.axis_iter_mut(Axis(2)).enumerate() {
            plane.assign(&page.channel(channel));
        }
    }
    array.into_shape_with_order(shape(image)).expect("only axes of length 1 differ")
}
