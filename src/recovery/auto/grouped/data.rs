//! A grouped problem without its units, as one real matrix and several vectors of measurements.

use std::sync::Arc;

use crate::Result;
use crate::linalg::{Matrix, Qr, norm, scale};
use crate::operator::Operator;
use crate::penalty::Groups;
use crate::recovery::Problem;
use crate::recovery::auto::criterion::EXACT;
use crate::recovery::auto::standardised::unit_scales;
use crate::recovery::problem::Stacking;

/// The most multiplications that one factorisation of the chosen columns may take.
const MOST_WORK: f64 = 1e10;
/// The most entries of the chosen columns.
const MOST_ENTRIES: usize = 1 << 25;
/// What a model pays for having a signal at all, whose variance it fits too. Without it, the best of
/// very many models often beats the empty one on pure noise.
const ANY_SIGNAL: f64 = 8.0;

pub(super) struct Data {
    /// The problem of the first vector, whose operator serves them all.
    pub(super) first: Problem,
    /// One over the length of each column, or 0 for a column of zeros.
    pub(super) scales: Vec<f64>,
    /// The columns of each group.
    pub(super) members: Vec<Vec<usize>>,
    /// The vectors of b over `size`, or fewer that have the same sums of squares.
    pub(super) vectors: Vec<Vec<f64>>,
    /// How many vectors b has.
    pub(super) count: usize,
    /// The real numbers in one entry: 2 if they are complex.
    pub(super) parts: usize,
    /// ‖b‖₂.
    pub(super) size: f64,
    /// The variance of the noise in one real number, if it was given.
    pub(super) variance: Option<f64>,
    /// The rank of A, or min(m, n) where that would be costly.
    pub(super) rank: usize,
    /// The most columns of a model.
    pub(super) most_columns: usize,
}

impl Data {
    pub(super) fn new(problem: &Problem, groups: &Groups) -> Result<Self> {
        let (count, size) = (problem.stacking().vectors, norm(&problem.b));
        let ((real, imaginary), m) = (problem.parts(), problem.b.len() / count);
        let a: Arc<dyn Operator> =
            Stacking { vectors: 1, ..problem.stacking() }.operator(real, imaginary);
        let (n, first) = (a.shape().1, problem.derive(a, problem.b[..m].to_vec())?);
        let scales = unit_scales(&first, size)?;
        let mut b = Matrix::from_columns(m, count, |vector, out| {
            out.iter_mut().zip(&problem.b[vector * m..]).for_each(|(out, b)| *out = b / size);
        });
        if count > m {
            b = b.times(&Qr::new(b.transposed()).q);
        }
        let vectors = (0..b.cols()).map(|vector| b.column(vector).to_vec()).collect();
        let noise = problem.noise().map(|noise| problem.noise_per_part(noise));
        let variance = noise.map(|noise| (noise / size).min(1e3)).map(|noise| noise * noise);
        let members = groups.members(n);
        let mut data = Self {
            first,
            scales,
            members,
            vectors,
            count,
            parts: problem.stacking().parts(),
            size,
            variance,
            rank: m.min(n),
            most_columns: 0,
        };
        if data.first.is_small() {
            data.rank = Qr::new(data.matrix()).rank();
        }
        // As many columns as there are independent rows would fit anything.
        let telling =
            if data.rank == n || 2 * data.rank <= m { data.rank.min(m - 1) } else { data.rank - 1 };
        data.most_columns =
            telling.min((MOST_WORK / m as f64).sqrt() as usize).min(MOST_ENTRIES / m);
        Ok(data)
    }

    pub(super) fn rows(&self) -> usize {
        self.first.b.len()
    }

    pub(super) fn column(&self, j: usize, out: &mut [f64]) {
        self.first.operator().column(j, out);
        scale(self.scales[j], out);
    }

    /// Every column, at length 1.
    pub(super) fn matrix(&self) -> Matrix {
        Matrix::from_columns(self.rows(), self.scales.len(), |j, out| self.column(j, out))
    }

    /// The mean square of each group's correlations with the residuals.
    pub(super) fn correlations(&self, residuals: &[Vec<f64>]) -> Vec<f64> {
        let (mut squares, mut image) = (vec![0.0; self.members.len()], self.scales.clone());
        for residual in residuals {
            self.first.operator().adjoint(residual, &mut image);
            image.iter_mut().zip(&self.scales).for_each(|(entry, scale)| *entry *= scale);
            for (sum, members) in squares.iter_mut().zip(&self.members) {
                *sum += members.iter().map(|&j| image[j] * image[j]).sum::<f64>()
                    / members.len() as f64;
            }
        }
        squares
    }

    /// The variance of the noise that a model with so many columns leaves.
    pub(super) fn leftover(&self, columns: usize, rss: f64) -> f64 {
        rss.max(EXACT * EXACT) / ((self.rows() - columns).max(1) * self.count) as f64
    }

    /// About −2·ln of a model's posterior probability, so less is better. It is the
    /// [criterion](crate::recovery::auto::criterion) of single entries, where all vectors pay for
    /// their entries and the groups are named once.
    pub(super) fn score(&self, groups: usize, columns: usize, rss: f64) -> f64 {
        let entries = (columns * self.count) as f64;
        let spare = (self.rows() * self.count) as f64 - entries;
        let variance = self.leftover(columns, rss).max(self.variance.unwrap_or(0.0));
        let slab = if columns > 0 { ((1.0 - rss) / entries).max(variance) } else { variance };
        let (all, chosen) = (self.members.len() as f64, groups as f64);
        let names =
            libm::lgamma(all + 1.0) - libm::lgamma(chosen + 1.0) - libm::lgamma(all - chosen + 1.0);
        let fit = spare * libm::log(variance) + rss.max(EXACT * EXACT) / variance;
        let sizes = if columns > 0 { entries * (1.0 + libm::log(slab)) + ANY_SIGNAL } else { 0.0 };
        fit + sizes + 2.0 * (names + libm::log(chosen + 1.0))
    }
}
