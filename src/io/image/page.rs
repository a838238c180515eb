//! One picture, kept in its file's own type, since a stack would be several times larger as `f64`.

use std::io;

use ndarray::{Array2, ArrayBase, ArrayView2, Axis, Ix2, RawData};

use super::tags::Tags;
use crate::io::base::element::{Element, Endian, Kind};
use crate::io::base::limits::{self, MAX_PIXELS};

#[derive(Clone, Debug)]
pub(super) struct Page {
    /// The samples, in this machine's byte order.
    pub(super) bytes: Vec<u8>,
    pub(super) element: Element,
    /// (rows, columns) as stored.
    pub(super) size: (usize, usize),
    /// Samples in a pixel, with alpha.
    pub(super) samples: usize,
    /// Whether the last sample is alpha.
    pub(super) has_alpha: bool,
    /// Whether the samples are stored channel by channel, not pixel by pixel.
    pub(super) is_planar: bool,
    /// How a viewer turns the stored picture: 1 to 8, as in Exif and TIFF.
    pub(super) orientation: u8,
    pub(super) tags: Tags,
}

impl Page {
    /// A black page, if it has at most `limit` samples.
    pub(super) fn new(
        size: (usize, usize),
        samples: usize,
        element: Element,
        limit: usize,
    ) -> io::Result<Self> {
        let (rows, columns) = (size.0 as u64, size.1 as u64);
        limits::count(&[rows, columns], limit.min(MAX_PIXELS))?;
        let count = limits::count(&[rows, columns, samples as u64], limit)?;
        let (bytes, tags) = (limits::zeros(count * element.size)?, Tags::default());
        Ok(Self {
            bytes,
            element,
            size,
            samples,
            has_alpha: false,
            is_planar: false,
            orientation: 1,
            tags,
        })
    }

    /// The channels other than alpha.
    pub(super) fn colours(&self) -> usize {
        self.samples - usize::from(self.has_alpha)
    }

    /// (rows, columns) as shown.
    pub(super) fn shape(&self) -> (usize, usize) {
        if self.orientation >= 5 { (self.size.1, self.size.0) } else { self.size }
    }

    /// The sample at which a channel starts in a row, and the step between its samples.
    fn place(&self, channel: usize, row: usize) -> (usize, usize) {
        match self.is_planar {
            true => ((channel * self.size.0 + row) * self.size.1, 1),
            false => (row * self.size.1 * self.samples + channel, self.samples),
        }
    }

    /// One channel, upright.
    pub(super) fn channel(&self, channel: usize) -> Array2<f64> {
        let ((rows, columns), width) = (self.size, self.element.size);
        let (mut values, mut line) = (Vec::with_capacity(rows * columns), Vec::new());
        for row in 0..rows {
            let (start, step) = self.place(channel, row);
            let bytes = &self.bytes[start * width..][..((columns - 1) * step + 1) * width];
            line.clear();
            self.element.decode(bytes, Endian::NATIVE, &mut line);
            values.extend(line.iter().step_by(step));
        }
        let mut plane = Array2::from_shape_vec(self.size, values).expect("every row was decoded");
        self.flip(&mut plane);
        if self.orientation >= 5 {
            plane.swap_axes(0, 1);
        }
        if plane.is_standard_layout() { plane } else { plane.as_standard_layout().into_owned() }
    }

    /// Stores an upright channel times `scale`, and counts the values that had to be clipped.
    pub(super) fn set_channel(
        &mut self,
        channel: usize,
        mut plane: ArrayView2<f64>,
        scale: f64,
    ) -> usize {
        if self.orientation >= 5 {
            plane.swap_axes(0, 1);
        }
        self.flip(&mut plane);
        let ((least, most), width) = (self.element.range(), self.element.size);
        let mut clipped = 0;
        for (row, values) in plane.outer_iter().enumerate() {
            let encoded = self.element.encode(values.iter().map(|value| {
                let value = value * scale;
                clipped += usize::from(value < least - 0.5 || value > most + 0.5);
                // An infinity is kept, to be refused where the image is checked.
                if value.is_finite() { value.clamp(least, most) } else { value }
            }));
            let (start, step) = self.place(channel, row);
            let slots = self.bytes[start * width..].chunks_mut(width).step_by(step);
            slots
                .zip(encoded.chunks(width))
                .for_each(|(slot, sample)| slot.copy_from_slice(sample));
        }
        clipped
    }

    /// Reverses those of the stored axes that a viewer reverses.
    fn flip<S: RawData>(&self, plane: &mut ArrayBase<S, Ix2>) {
        if matches!(self.orientation, 3 | 4 | 6 | 7) {
            plane.invert_axis(Axis(0));
        }
        if matches!(self.orientation, 2 | 3 | 7 | 8) {
            plane.invert_axis(Axis(1));
        }
    }

    /// The value of white, if the type fixes it.
    pub(super) fn white(&self) -> Option<f64> {
        (self.element.kind != Kind::Float && self.element.size <= 2).then(|| self.element.range().1)
    }
}
