//! Arrays as images. Which axes are pages and which are channels depends on who saved the array.

use std::io::{self, Write};

use ndarray::{ArrayBase, ArrayD, ArrayView3, Axis, IxDyn, RawData, ShapeBuilder};

use super::page::Page;
use super::stack::{Image, Origin};
use crate::io::arrays::{fits, npy};
use crate::io::base::element::{Element, Endian};
use crate::io::base::fault::{COMPLEX, bad};
use crate::io::base::limits::{self, MAX_PIXELS, MAX_VALUES, dimensions};
use crate::io::base::stored::{Array, Axes, Stored};
use crate::io::matrix::write_out;

pub(in crate::io) fn from_stored(stored: Stored, kept: Option<fits::Kept>) -> io::Result<Image> {
    let Stored { parts, element, axes, format, mut notes } = stored;
    let array = match parts.real {
        _ if parts.imaginary.is_some() => return Err(bad(COMPLEX)),
        Array::Dense(array) => array,
        Array::Sparse(matrix) => write_out(&matrix, MAX_PIXELS)?.into_dyn(),
    };
    let (shape, element) = (array.shape().to_vec(), element.writable());
    if array.is_empty() {
        return Err(bad(format!("it is empty: its size is {}", dimensions(&shape))));
    }
    if shape.len() < 2 {
        return Err(bad(format!("its shape is {shape:?}, and an image has rows and columns")));
    }
    if shape.len() > 2 {
        notes.push(format!(
            "its axes, {}, were taken as {}",
            dimensions(&shape),
            meaning(&shape, axes)
        ));
    }

    let array = arranged(array, axes);
    let (counts, picture) = array.shape().split_at(array.ndim() - 3);
    limits::pages(counts.iter().product::<usize>() as u64)?;
    limits::require((array.len() * element.size) as f64)?;
    let pages = ndarray::indices(counts).into_iter().map(|index| {
        let pixels = (0..counts.len())
            .fold(array.view(), |view, axis| view.index_axis_move(Axis(0), index[axis]));
        let pixels: ArrayView3<f64> = pixels.into_dimensionality().map_err(bad)?;
        let mut page = Page::new((picture[0], picture[1]), picture[2], element, MAX_VALUES)?;
        page.has_alpha = page.samples == 4 && axes == Axes::ChannelsLast;
        for (channel, plane) in pixels.axis_iter(Axis(2)).enumerate() {
            page.set_channel(channel, plane, 1.0);
        }
        Ok(page)
    });
    let pages = pages.collect::<io::Result<_>>()?;
    Ok(Image { notes, ..Image::new(pages, Origin::Array { format, shape, axes, fits: kept }) })
}

fn has_channels(shape: &[usize], axes: Axes) -> bool {
    match (axes, shape) {
        (Axes::ChannelsLast, [_, _, .., last]) => *last <= 4,
        (Axes::PagesLast, [_, _, third]) => *third == 3,
        (Axes::PagesLast, [_, _, third, ..]) => *third <= 4,
        _ => false,
    }
}

fn meaning(shape: &[usize], axes: Axes) -> String {
    let channels = has_channels(shape, axes);
    let picture = &["rows", "columns", "channels"][..2 + usize::from(channels)];
    let pages = &vec!["pages"; shape.len() - picture.len()][..];
    if axes == Axes::PagesLast { [picture, pages] } else { [pages, picture] }.concat().join(" × ")
}

/// The same array as any axes of pages, and then rows × columns × channels.
fn arranged<S: RawData>(mut array: ArrayBase<S, IxDyn>, axes: Axes) -> ArrayBase<S, IxDyn> {
    if !has_channels(array.shape(), axes) {
        array.insert_axis_inplace(Axis(if axes == Axes::PagesLast { 2 } else { array.ndim() }));
    }
    if axes != Axes::PagesLast {
        return array;
    }
    // MATLAB counts along its first axes first.
    let order: Vec<usize> = (3..array.ndim()).rev().chain(0..3).collect();
    array.permuted_axes(order)
}

/// The shape that the image came with, or else the one that is usual with these `axes`.
fn shape(image: &Image, axes: Axes) -> Vec<usize> {
    if let Origin::Array { shape, .. } = &image.origin {
        return shape.clone();
    }
    let (first, count) = (&image.pages[0], image.pages.len());
    let optional = |side: usize| (side > 1).then_some(side);
    let (pages, channels, rows, columns) =
        (optional(count), optional(first.samples), Some(first.size.0), Some(first.size.1));
    let sides = match axes {
        Axes::PagesLast => [rows, columns, channels, pages],
        _ => [pages, rows, columns, channels],
    };
    sides.into_iter().flatten().collect()
}

/// The image in the shape that it came with, or else with these `axes`. The pages must be alike and
/// upright.
pub(super) fn to_array(image: &Image, axes: Axes) -> io::Result<ArrayD<f64>> {
    let (shape, first) = (shape(image, axes), &image.pages[0]);
    let axes = if let Origin::Array { axes, .. } = image.origin { axes } else { axes };
    let (pages, (rows, columns), channels) = (image.pages.len(), first.size, first.samples);
    let mut values = limits::zeros(pages * rows * columns * channels)?;
    // How far apart pages, channels, rows and columns lie. MATLAB's array is filled by columns.
    let steps = match axes {
        Axes::ChannelsLast => [rows * columns * channels, 1, columns * channels, channels],
        Axes::PagesLast => [rows * columns * channels, rows * columns, 1, rows],
        Axes::PlanesFirst => [rows * columns * channels, rows * columns, columns, 1],
    };
    for (number, page) in image.pages.iter().enumerate() {
        for channel in 0..channels {
            for ((row, column), &value) in page.channel(channel).indexed_iter() {
                values
                    [number * steps[0] + channel * steps[1] + row * steps[2] + column * steps[3]] =
                    value;
            }
        }
    }
    ArrayD::from_shape_vec(IxDyn(&shape).set_f(axes == Axes::PagesLast), values).map_err(bad)
}

/// The pages must be alike, upright and stored pixel by pixel.
pub(super) fn write_npy(out: &mut dyn Write, image: &Image) -> io::Result<()> {
    let element = image.pages[0].element;
    npy::write_header(out, &shape(image, Axes::ChannelsLast), element, Endian::NATIVE)?;
    if let Origin::Array { axes: Axes::PagesLast, .. } = image.origin {
        return out.write_all(&element.encode(to_array(image, Axes::PagesLast)?.iter().copied()));
    }
    image.pages.iter().try_for_each(|page| out.write_all(&page.bytes))
}

/// Every channel of every page is a plane. The pages must be alike and upright.
pub(super) fn write_fits(out: &mut dyn Write, image: &Image) -> io::Result<()> {
    let first = &image.pages[0];
    let (shape, kept) = match &image.origin {
        Origin::Array { shape, fits: Some(kept), .. } => (shape.clone(), Some(kept)),
        _ => {
            let planes = [image.pages.len(), first.samples].into_iter().filter(|&side| side > 1);
            (planes.chain([first.size.0, first.size.1]).collect(), None)
        }
    };
    let planes = image.pages.iter().flat_map(|page| (0..page.samples).map(|k| page.channel(k)));
    // Shifting 64 bits by half their range would round small values away.
    let element = if first.element.size == 8 { Element::F64 } else { first.element };
    fits::write(out, &shape, element, planes.flatten(), kept)
}
