//! The problem with b and every column of length 1, so that no step depends on their units.

use std::sync::Arc;

use crate::linalg::{Matrix, norm};
use crate::operator::{DenseMatrix, Operator, SparseMatrix};
use crate::recovery::Problem;
use crate::recovery::adapters::recast::entries;
use crate::{Error, Result};

pub(super) struct Standardised {
    pub(super) problem: Problem,
    /// Whether a column of A can be had without a product.
    pub(super) has_columns: bool,
    /// ‖b‖₂.
    pub(super) size: f64,
    /// One over the length of each column, or 0 for a column of zeros.
    pub(super) scales: Vec<f64>,
}

impl Standardised {
    pub(super) fn new(given: &Problem) -> Result<Self> {
        let (a, (m, _), size) = (given.operator(), given.shape(), norm(&given.b));
        let has_columns = a.as_dense().is_some() || a.as_sparse().is_some();
        if given.is_small() && !has_columns {
            let written = given.recast(DenseMatrix(entries(a.as_ref())), given.b.to_vec())?;
            return Self::new(&written.signed_as(given));
        }
        let scales = unit_scales(given, size)?;
        let b: Vec<f64> = given.b.iter().map(|b| b / size).collect();
        let problem = given.derive(scaled_columns(given, &scales)?, b)?.signed_as(given);
        let noise = given.noise().or(given.sigma().map(|sigma| sigma / (m as f64).sqrt()));
        // Beyond ‖b‖₂ a level changes nothing, and its square could overflow.
        let noise = noise.map(|noise| (noise / size).min(1e3));
        Ok(Self {
            problem: noise.into_iter().try_fold(problem, Problem::with_noise)?,
            has_columns,
            size,
            scales,
        })
    }

    pub(super) fn remove(&self, x: &[f64]) -> Vec<f64> {
        let unitless =
            |(x, &gain): (&f64, &f64)| if gain > 0.0 { x / gain / self.size } else { 0.0 };
        x.iter().zip(&self.scales).map(unitless).collect()
    }

    pub(super) fn restore(&self, x: &[f64]) -> Vec<f64> {
        // Adding 0 turns −0 into 0.
        x.iter().zip(&self.scales).map(|(x, gain)| x * gain * self.size + 0.0).collect()
    }
}

/// A·diag(scales). A large dense matrix is not copied.
pub(super) fn scaled_columns(problem: &Problem, scales: &[f64]) -> Result<Arc<dyn Operator>> {
    let (a, (m, n)) = (problem.operator(), problem.shape());
    let scaled = Scaled { a: a.clone(), scales: scales.to_vec() };
    Ok(match a.as_sparse() {
        _ if problem.is_small() => {
            Arc::new(DenseMatrix(Matrix::from_columns(m, n, |j, out| scaled.column(j, out))))
        }
        Some(sparse) => {
            let triplets = sparse.triplets().map(|(i, j, value)| (i, j, value * scales[j]));
            Arc::new(SparseMatrix::from_triplets(m, n, triplets)?)
        }
        None => Arc::new(scaled),
    })
}

/// A·diag(scales), without a copy.
pub(super) struct Scaled {
    pub(super) a: Arc<dyn Operator>,
    pub(super) scales: Vec<f64>,
}

impl Operator for Scaled {
    fn shape(&self) -> (usize, usize) {
        self.a.shape()
    }

    fn apply(&self, x: &[f64], out: &mut [f64]) {
        let x: Vec<f64> = x.iter().zip(&self.scales).map(|(x, gain)| x * gain).collect();
        self.a.apply(&x, out);
    }

    fn adjoint(&self, y: &[f64], out: &mut [f64]) {
        self.a.adjoint(y, out);
        out.iter_mut().zip(&self.scales).for_each(|(out, gain)| *out *= gain);
    }

    fn column(&self, j: usize, out: &mut [f64]) {
        self.a.column(j, out);
        crate::linalg::scale(self.scales[j], out);
    }
}

/// The factors that give the columns length 1, and 0 for an empty one. `size` is the length of b.
pub(super) fn unit_scales(problem: &Problem, size: f64) -> Result<Vec<f64>> {
    let lengths = problem.column_lengths();
    if !(size.is_finite() && lengths.iter().all(|length| length.is_finite())) {
        return Err(Error::invalid("the length of b or of a column overflows; rescale the data"));
    }
    Ok(lengths.iter().map(|length| if length.is_normal() { 1.0 / length } else { 0.0 }).collect())
}
