//! A matrix that stores only its nonzero entries. Its products are ours so that their bits are too.

use rayon::prelude::*;

use super::Operator;
use crate::{Error, Result};

/// Stored entries beyond which Aᵀy is worth splitting among threads.
const PARALLEL_ENTRIES: usize = 1 << 17;

/// A sparse matrix in compressed columns.
///
/// ```
/// use ratioprox::operator::{Operator, SparseMatrix};
///
/// let a = SparseMatrix::from_triplets(2, 3, [(0, 0, 1.0), (1, 2, 3.0)])?;
/// assert_eq!((a.shape(), a.stored()), ((2, 3), 2));
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SparseMatrix {
    height: usize,
    starts: Vec<usize>,
    rows: Vec<usize>,
    values: Vec<f64>,
}

impl SparseMatrix {
    /// From (row, column, value) in any order, counted from 0. Values for one place are added.
    pub fn from_triplets(
        rows: usize,
        cols: usize,
        triplets: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self> {
        let mut entries: Vec<_> = triplets.into_iter().collect();
        if let Some((i, j, _)) = entries.iter().find(|&&(i, j, _)| i >= rows || j >= cols) {
            return Err(Error::invalid(format!(
                "the entry at row {i}, column {j} (counted from 0) lies outside a {rows}×{cols} matrix"
            )));
        }
        entries.sort_by_key(|&(i, j, _)| (j, i));
        entries.dedup_by(|later, kept| {
            let repeated = (later.0, later.1) == (kept.0, kept.1);
            if repeated {
                kept.2 += later.2;
            }
            repeated
        });
        let starts = (0..=cols).map(|j| entries.partition_point(|entry| entry.1 < j)).collect();
        let (indices, values) = entries.into_iter().map(|(i, _, value)| (i, value)).unzip();
        Ok(Self { height: rows, starts, rows: indices, values })
    }

    /// From compressed columns: column j has its rows and values at `starts[j]..starts[j + 1]`.
    pub fn from_csc(
        rows: usize,
        cols: usize,
        starts: Vec<usize>,
        indices: Vec<usize>,
        values: Vec<f64>,
    ) -> Result<Self> {
        let spans_entries = starts.first() == Some(&0) && starts.last() == Some(&values.len());
        if !(spans_entries
            && starts.len() - 1 == cols
            && starts.is_sorted()
            && indices.len() == values.len())
        {
            return Err(Error::invalid(format!(
                "the column starts do not describe {cols} columns with {} row indices and {} values",
                indices.len(),
                values.len()
            )));
        }
        let matrix = Self { height: rows, starts, rows: indices, values };
        let in_order = |span: &[usize]| matrix.rows[span[0]..span[1]].is_sorted_by(|a, b| a < b);
        if matrix.starts.windows(2).all(in_order) && matrix.rows.iter().all(|&i| i < rows) {
            return Ok(matrix);
        }
        Self::from_triplets(rows, cols, matrix.triplets())
    }

    /// How many entries are stored.
    pub fn stored(&self) -> usize {
        self.values.len()
    }

    /// Every stored (row, column, value), column by column.
    pub fn triplets(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        (0..self.shape().1).flat_map(|j| self.entries(j).map(move |(i, value)| (i, j, value)))
    }

    /// The stored (row, value) of column j.
    pub(crate) fn entries(&self, j: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let span = self.starts[j]..self.starts[j + 1];
        self.rows[span.clone()].iter().copied().zip(self.values[span].iter().copied())
    }
}

impl Operator for SparseMatrix {
    fn shape(&self) -> (usize, usize) {
        (self.height, self.starts.len() - 1)
    }

    fn apply(&self, x: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        for (j, &weight) in x.iter().enumerate().filter(|&(_, &weight)| weight != 0.0) {
            self.entries(j).for_each(|(i, value)| out[i] += weight * value);
        }
    }

    fn adjoint(&self, y: &[f64], out: &mut [f64]) {
        let fill = |(j, out): (usize, &mut f64)| {
            *out = self.entries(j).fold(0.0, |sum, (i, value)| sum + value * y[i]);
        };
        if self.stored() < PARALLEL_ENTRIES {
            out.iter_mut().enumerate().for_each(fill);
        } else {
            out.par_iter_mut().enumerate().with_min_len(1024).for_each(fill);
        }
    }

    fn column(&self, j: usize, out: &mut [f64]) {
        out.fill(0.0);
        self.entries(j).for_each(|(i, value)| out[i] = value);
    }

    fn as_sparse(&self) -> Option<&SparseMatrix> {
        Some(self)
    }
}
