//! An array as a binary file holds it, before it is taken for a matrix or an image.

use std::io;

use ndarray::{ArrayD, IxDyn, ShapeBuilder};

use super::element::Element;
use super::fault::bad;
use super::limits;
use crate::operator::SparseMatrix;

pub(in crate::io) enum Stored {
    Dense(ArrayD<f64>, Element),
    Sparse(SparseMatrix),
}

impl Stored {
    pub(in crate::io) fn dense(
        shape: &[u64],
        column_major: bool,
        values: Vec<f64>,
        element: Element,
    ) -> io::Result<Self> {
        let shape = IxDyn(&limits::sides(shape)?).set_f(column_major);
        let array = ArrayD::from_shape_vec(shape, values);
        Ok(Self::Dense(array.map_err(|_| bad("its values do not match its size"))?, element))
    }

    /// Entries are counted from 0, and those that repeat a place are added.
    pub(in crate::io) fn sparse(
        shape: [u64; 2],
        entries: impl Iterator<Item = (usize, usize, f64)>,
    ) -> io::Result<Self> {
        let sides = limits::sides(&shape)?;
        SparseMatrix::from_triplets(sides[0], sides[1], entries).map(Self::Sparse).map_err(bad)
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
) -> io::Result<impl Iterator<Item = (usize, usize, usize)> + 'a> {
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
