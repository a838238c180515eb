//! K-fold cross-validation: which rows are held out, and the problems that the others pose.

use std::sync::Arc;

use rayon::prelude::*;

use super::gram::{Reduced, augmented_gram};
use super::rows::{RowView, centre, dense_rows, gather, mean, select};
use crate::linalg::{Matrix, axpy, dot};
use crate::operator::{DenseMatrix, Operator};
use crate::random::Rng;
use crate::recovery::Problem;
use crate::{Error, Result};

/// The usual number of folds.
pub(crate) const USUAL_FOLDS: usize = 10;
/// The Gram matrices of all folds may hold this many entries.
const MOST_GRAM_ENTRIES: usize = 1 << 24;

/// A seeded partition of the rows into folds whose sizes differ by at most one.
pub(crate) struct Folds {
    fold_of_row: Vec<usize>,
    count: usize,
}

/// One fold, ready for a method that needs only sums of squares on the training rows.
pub(crate) struct Split {
    /// The training rows, or fewer rows that say the same.
    pub(crate) training: Problem,
    /// The number of training rows.
    pub(crate) rows: usize,
    /// The sum of squares of the training rows that no x reaches, and that `training` leaves out.
    pub(crate) unreachable: f64,
    held_out: Option<(Arc<dyn Operator>, Vec<f64>)>,
    /// With an intercept, the means of the columns and of b over the training rows.
    means: Option<(Vec<f64>, f64)>,
}

impl Folds {
    pub(crate) fn new(rows: usize, count: usize) -> Result<Self> {
        if !(2..=rows).contains(&count) {
            return Err(Error::invalid(format!(
                "cross-validation needs at least 2 folds and a row for each, but {count} folds \
                 of {rows} rows were asked for"
            )));
        }
        let (mut fold_of_row, mut rng): (Vec<_>, _) =
            ((0..rows).map(|row| row % count).collect(), Rng::new(0));
        (1..rows).rev().for_each(|row| fold_of_row.swap(row, rng.below(row + 1)));
        Ok(Self { fold_of_row, count })
    }

    /// Adds a last fold that holds out no row, and so poses the whole problem.
    pub(crate) fn and_none(self) -> Self {
        Self { count: self.count + 1, ..self }
    }

    /// Whether so many folds of this problem are split into square ones.
    pub(crate) fn reduces(problem: &Problem, count: usize) -> bool {
        let (m, n) = problem.shape();
        problem.operator().as_dense().is_some() && m > 2 * n && n * n * count <= MOST_GRAM_ENTRIES
    }

    pub(crate) fn len(&self) -> usize {
        self.count
    }

    pub(crate) fn held_out(&self, fold: usize) -> Vec<usize> {
        (0..self.fold_of_row.len()).filter(|&row| self.fold_of_row[row] == fold).collect()
    }

    pub(crate) fn training(&self, fold: usize) -> Vec<usize> {
        (0..self.fold_of_row.len()).filter(|&row| self.fold_of_row[row] != fold).collect()
    }

    /// Every fold of the problem. With `intercept`, each is centred on its own training rows.
    pub(crate) fn split(&self, problem: &Problem, intercept: bool) -> Result<Vec<Split>> {
        let (a, mut reduced) = (problem.operator(), self.reduce(problem, intercept).into_iter());
        let split = |fold: usize| {
            let (rows, held_out) = (self.training(fold), self.held_out(fold));
            let mut b = gather(&problem.b, &rows);
            let means = intercept.then(|| (column_means(a, &rows), mean(&b)));
            let count = rows.len();
            let (training, unreachable) = match reduced.next() {
                Some(Reduced { a, b, unreachable }) => {
                    (problem.recast(DenseMatrix(a), b)?, unreachable)
                }
                None => {
                    if intercept {
                        centre(&mut b);
                    }
                    (problem.recast(RowView { a: a.clone(), rows, centred: intercept }, b)?, 0.0)
                }
            };
            let held_out = match held_out.is_empty() {
                true => None,
                false => Some((select(a, &held_out)?, gather(&problem.b, &held_out))),
            };
            Ok(Split {
                training: training.signed_as(problem),
                rows: count,
                unreachable,
                held_out,
                means,
            })
        };
        (0..self.len()).map(split).collect()
    }

    /// For a tall, dense A, each fold's training rows as a square problem. One pass over A serves all.
    fn reduce(&self, problem: &Problem, intercept: bool) -> Vec<Reduced> {
        let (m, n) = problem.shape();
        let Some(a) = problem.operator().as_dense().filter(|_| Self::reduces(problem, self.count))
        else {
            return Vec::new();
        };
        let columns = || (0..n).map(|j| a.0.column(j)).chain([&problem.b[..]]);
        let means: Vec<f64> =
            columns().map(|column| if intercept { mean(column) } else { 0.0 }).collect();
        // Of the held-out rows about the overall means: the Gram matrix, the sums and the count.
        let moments = |fold: usize| {
            let rows = self.held_out(fold);
            let (mut block, mut b) = (dense_rows(&a.0, &rows), gather(&problem.b, &rows));
            let shift = |column: &mut [f64], mean: f64| {
                column.iter_mut().for_each(|value| *value -= mean);
                column.iter().sum::<f64>()
            };
            let mut sums: Vec<f64> = (0..n).map(|j| shift(block.column_mut(j), means[j])).collect();
            sums.push(shift(&mut b, means[n]));
            (augmented_gram(block, &b), sums, rows.len())
        };
        let parts: Vec<_> = (0..self.count).into_par_iter().map(moments).collect();
        let total = Matrix::from_columns(n + 1, n + 1, |j, out| {
            parts.iter().for_each(|(gram, ..)| axpy(1.0, gram.column(j), out));
        });
        let training = |(gram, sums, count): (Matrix, Vec<f64>, usize)| {
            Reduced::from_gram(Matrix::from_columns(n + 1, n + 1, |j, out| {
                out.copy_from_slice(total.column(j));
                axpy(-1.0, gram.column(j), out);
                if intercept {
                    axpy(-sums[j] / (m - count) as f64, &sums, out);
                }
                // A column that lives in the held-out rows leaves only rounding here.
                if out[j] <= 1e-13 * total.column(j)[j] {
                    out[j] = 0.0;
                }
            }))
        };
        parts.into_par_iter().map(training).collect()
    }
}

impl Split {
    /// Ax − b on the held-out rows, with the intercept that the training rows give x.
    pub(crate) fn held_out_residuals(&self, x: &[f64]) -> Vec<f64> {
        let Some((a, b)) = &self.held_out else { return Vec::new() };
        let offset = self.means.as_ref().map_or(0.0, |(columns, b)| b - dot(columns, x));
        let mut residuals = b.clone();
        a.apply(x, &mut residuals);
        residuals.iter_mut().zip(b).for_each(|(residual, b)| *residual += offset - b);
        residuals
    }
}

fn column_means(a: &Arc<dyn Operator>, rows: &[usize]) -> Vec<f64> {
    let (m, n) = a.shape();
    let (mut weights, mut means) = (vec![0.0; m], vec![0.0; n]);
    rows.iter().for_each(|&i| weights[i] = 1.0 / rows.len() as f64);
    a.adjoint(&weights, &mut means);
    means
}
