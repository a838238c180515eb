//! An array as a binary file holds it, before it is taken for a matrix or an image.

use std::io;

use ndarray::{ArrayD, IxDyn, ShapeBuilder};

use super::element::Element;
use super::fault::bad;
use super::limits;
use crate::operator::SparseMatrix;

/// What sorting an entry into a sparse matrix takes at its peak.
const SPARSE_ENTRY_BYTES: usize = 64;

/// A real thing, or the real and imaginary parts of a complex one.
#[derive(Clone, Debug, Default)]
pub(in crate::io) struct Parts<T> {
    pub(in crate::io) real: T,
    pub(in crate::io) imaginary: Option<T>,
}

impl<T> From<T> for Parts<T> {
    fn from(real: T) -> Self {
        Self { real, imaginary: None }
    }
}

impl<T> Parts<T> {
    pub(in crate::io) fn try_map<U, E>(
        self,
        mut change: impl FnMut(T) -> Result<U, E>,
    ) -> Result<Parts<U>, E> {
        Ok(Parts { real: change(self.real)?, imaginary: self.imaginary.map(change).transpose()? })
    }

    pub(in crate::io) fn iter(&self) -> impl Iterator<Item = &T> {
        [&self.real].into_iter().chain(&self.imaginary)
    }

    pub(in crate::io) fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        [&mut self.real].into_iter().chain(&mut self.imaginary)
    }
}

/// A list of numbers, in the order of its file.
pub(in crate::io) type Numbers = Parts<Vec<f64>>;

impl Numbers {
    /// From real and imaginary parts that take turns.
    pub(in crate::io) fn from_pairs(mut pairs: Vec<f64>) -> io::Result<Self> {
        let count = pairs.len() / 2;
        let mut imaginary = limits::with_capacity(count)?;
        for k in 0..count {
            imaginary.push(pairs[2 * k + 1]);
            pairs[k] = pairs[2 * k];
        }
        pairs.truncate(count);
        pairs.shrink_to_fit();
        Ok(Self { real: pairs, imaginary: Some(imaginary) })
    }

    pub(in crate::io) fn len(&self) -> usize {
        self.iter().map(Vec::len).min().unwrap_or(0)
    }

    /// Appends a number. The first that has an imaginary part makes them all complex.
    #[inline]
    pub(in crate::io) fn push(&mut self, number: Parts<f64>) -> io::Result<()> {
        if number.imaginary.is_some() && self.imaginary.is_none() {
            self.imaginary = Some(limits::zeros(self.real.len())?);
        }
        for (list, value) in self.iter_mut().zip([number.real, number.imaginary.unwrap_or(0.0)]) {
            limits::reserve(list, 1)?;
            list.push(value);
        }
        Ok(())
    }

    pub(in crate::io) fn truncate(&mut self, length: usize) {
        self.iter_mut().for_each(|list| list.truncate(length));
    }
}

pub(in crate::io) enum Array {
    Dense(ArrayD<f64>),
    Sparse(SparseMatrix),
}

/// Where the program that saved a stack of pictures puts its pages and channels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::io) enum Axes {
    /// Pages × rows × columns × channels, as in NumPy.
    ChannelsLast,
    /// Rows × columns × channels × pages, as in MATLAB.
    PagesLast,
    /// Planes × rows × columns, as in FITS.
    PlanesFirst,
}

pub(in crate::io) struct Stored {
    pub(in crate::io) parts: Parts<Array>,
    /// The type of the file's numbers, or of each part of them.
    pub(in crate::io) element: Element,
    pub(in crate::io) axes: Axes,
    /// The name of the format, and of the array in it.
    pub(in crate::io) format: String,
    pub(in crate::io) notes: Vec<String>,
}

impl Stored {
    pub(in crate::io) fn new(parts: Parts<Array>, element: Element) -> Self {
        Self { parts, element, axes: Axes::ChannelsLast, format: String::new(), notes: Vec::new() }
    }

    pub(in crate::io) fn dense(
        shape: &[u64],
        column_major: bool,
        values: Numbers,
        element: Element,
    ) -> io::Result<Self> {
        let sides = limits::sides(shape)?;
        let parts = values.try_map(|values| {
            let array = ArrayD::from_shape_vec(IxDyn(&sides).set_f(column_major), values);
            array.map(Array::Dense).map_err(|_| bad("its values do not match its size"))
        })?;
        Ok(Self::new(parts, element))
    }

    /// Each of the `places` is a row, a column and a position among the `values`, counted from 0.
    /// Entries that repeat a place are added.
    pub(in crate::io) fn sparse(
        shape: [u64; 2],
        places: impl Iterator<Item = (usize, usize, usize)> + Clone,
        values: Numbers,
    ) -> io::Result<Self> {
        let sides = limits::sides(&shape)?;
        let parts = values.try_map(|values| {
            limits::require((SPARSE_ENTRY_BYTES * values.len() + 8 * sides[1]) as f64)?;
            let entries = places.clone().map(|(i, j, k)| (i, j, values[k]));
            SparseMatrix::from_triplets(sides[0], sides[1], entries).map(Array::Sparse).map_err(bad)
        })?;
        Ok(Self::new(parts, Element::F64))
    }

    pub(in crate::io) fn named(self, format: impl Into<String>) -> Self {
        Self { format: format.into(), ..self }
    }

    pub(in crate::io) fn with_axes(self, axes: Axes) -> Self {
        Self { axes, ..self }
    }
}

/// An index that a file stores as a number. Any other number lies outside every matrix.
pub(in crate::io) fn index(number: f64) -> usize {
    if number >= 0.0 && number.fract() == 0.0 { number as usize } else { limits::MAX_SIDE }
}

/// Expands compressed rows or columns into (line, place along it, position among the values).
pub(in crate::io) fn expand<'a>(
    starts: &'a [f64],
    places: &'a [f64],
    lines: u64,
    values: usize,
) -> io::Result<impl Iterator<Item = (usize, usize, usize)> + Clone + 'a> {
    let is_sound = starts.len() as u64 == lines.saturating_add(1)
        && starts[0] == 0.0
        && starts.is_sorted()
        && starts[starts.len() - 1] <= places.len().min(values) as f64;
    if !is_sound {
        return Err(bad("the index of the sparse matrix is damaged"));
    }
    Ok(starts.windows(2).enumerate().flat_map(move |(line, ends)| {
        (ends[0] as usize..ends[1] as usize).map(move |k| (line, index(places[k]), k))
    }))
}
