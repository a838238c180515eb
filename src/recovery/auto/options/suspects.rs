//! The rows that a first fit, which outliers cannot spoil, takes to be grossly wrong.

use std::sync::Arc;

use crate::linalg::{Matrix, Qr, axpy, peak, scale};
use crate::operator::{DenseMatrix, FnOperator, Operator};
use crate::recovery::auto::Auto;
use crate::recovery::auto::diagnosis::outliers::{largest_by_chance, median, robust_deviation};
use crate::recovery::auto::least_squares::by_size;
use crate::recovery::auto::steps::Steps;
use crate::recovery::engines::gram::{Reduced, augmented_gram};
use crate::recovery::{Control, Intercept, Problem, Solution, Solver};
use crate::{Result, Status};

/// A residual is gross if it is this many standard deviations beyond the largest that noise would give.
const MARGIN: f64 = 0.7;
/// Or never, if it is below this share of a typical entry of b.
const ROUNDING: f64 = 1e-8;
const FEWEST_ROWS: usize = 4;
/// With this many rows for each column, the first fit needs no sparsity. It costs m·n² a round.
const TALL: usize = 5;
const MOST_WORK: f64 = 2e10;
const MOST_REWEIGHTINGS: usize = 40;

/// Gives only [`Solution::outliers`]. It is a solver so that adapters can restate its problem.
pub(super) struct Suspects;

impl Solver for Suspects {
    fn name(&self) -> String {
        "suspects".into()
    }

    fn solve_with(&self, problem: &Problem, _: Control) -> Result<Solution> {
        let (m, n) = problem.matrix_shape();
        let is_dense = problem.operator().as_dense().is_some();
        let is_affordable =
            problem.is_small() || is_dense && m as f64 * (n * n) as f64 <= MOST_WORK;
        let rows = if m < FEWEST_ROWS || peak(&problem.b) == 0.0 {
            Vec::new()
        } else if m >= TALL * (n + 1) && is_affordable && problem.stacking().blocks() == 1 {
            by_reweighting(problem)
        } else {
            by_sparse_errors(problem)?
        };
        let zero = vec![0.0; problem.shape().1];
        let solution = Solution::new(self.name(), problem, zero, Status::Converged, 0);
        Ok(Solution { outliers: Some(rows), ..solution })
    }
}

/// The rows, in order, whose residuals noise of this deviation would not give.
pub(super) fn gross(problem: &Problem, residuals: &[f64], deviation: f64) -> Vec<usize> {
    let m = problem.matrix_shape().0;
    if m < FEWEST_ROWS || peak(&problem.b) == 0.0 {
        return Vec::new();
    }
    let typical = median(problem.b.iter().map(|b| b.abs()).filter(|&size| size > 0.0));
    let bar = ((largest_by_chance(residuals.len()) + MARGIN) * deviation).max(ROUNDING * typical);
    let beyond = |&residual: &f64| if residual.abs() > bar { residual } else { 0.0 };
    worst_rows(&residuals.iter().map(beyond).collect::<Vec<_>>(), m)
}

/// In order, the rows with an error that is not 0 in any block of m, or the worst if they are half or more.
fn worst_rows(errors: &[f64], m: usize) -> Vec<usize> {
    let largest =
        |row: usize| errors[row..].iter().step_by(m).fold(0.0, |most, e| e.abs().max(most));
    let mut rows = by_size(&(0..m).map(largest).collect::<Vec<_>>());
    rows.truncate((m - 1) / 2);
    rows.sort_unstable();
    rows
}

/// Huber's regression on all columns and an offset, by reweighted least squares.
fn by_reweighting(problem: &Problem) -> Vec<usize> {
    let ((m, n), lengths) = (problem.shape(), problem.column_lengths());
    let a = Matrix::from_columns(m, n + 1, |j, out| match lengths.get(j) {
        Some(length) if length.is_normal() => {
            problem.operator().column(j, out);
            scale(1.0 / length, out);
        }
        Some(_) => {}
        None => out.fill(1.0 / (m as f64).sqrt()),
    });
    let (unit, centre) = (peak(&problem.b), median(problem.b.iter().copied()));
    let mut residuals: Vec<f64> = problem.b.iter().map(|b| b / unit - centre / unit).collect();
    let mut change = vec![0.0; m];
    for _ in 0..MOST_REWEIGHTINGS {
        let knee = median(residuals.iter().map(|residual| residual.abs())).max(1e-16);
        let roots: Vec<f64> =
            residuals.iter().map(|residual| (knee / residual.abs().max(knee)).sqrt()).collect();
        let weigh =
            |values: &[f64], out: &mut [f64]| (0..m).for_each(|i| out[i] = values[i] * roots[i]);
        weigh(&residuals, &mut change);
        let weighted = Matrix::from_columns(m, n + 1, |j, out| weigh(a.column(j), out));
        let reduced = Reduced::from_gram(augmented_gram(weighted, &change));
        a.apply(&Qr::new(reduced.a).least_squares(&reduced.b), &mut change);
        axpy(-1.0, &change, &mut residuals);
        if peak(&change) <= 0.1 * knee || problem.is_cancelled() {
            break;
        }
    }
    scale(unit, &mut residuals);
    gross(
        problem,
        &residuals,
        robust_deviation(&residuals) / (1.0 - 2.0 * n as f64 / m as f64).sqrt(),
    )
}

/// The rows whose errors e are not 0 in the sparsest explanation b ≈ Ax + e + c (Wright, Ma 2010).
fn by_sparse_errors(problem: &Problem) -> Result<Vec<usize>> {
    let ((m, n), (real, imaginary)) = (problem.matrix_shape(), problem.parts());
    let (b, stacking, is_small) = (problem.b.to_vec(), problem.stacking(), problem.is_small());
    let widened = if stacking.blocks() == 1 {
        let signs: &[f64] = if problem.is_nonnegative() { &[1.0, -1.0] } else { &[1.0] };
        problem.recast(beside_identities(&real, signs, is_small), b)?.signed_as(problem)
    } else {
        let imaginary = imaginary.map(|part| beside_identities(&part, &[0.0], is_small));
        Problem::stacked(beside_identities(&real, &[1.0], is_small), imaginary, b, stacking)?
            .cancelled_by(&problem.cancel)
    };
    let search = Auto::default().steps(Steps { averaging: false, ..Steps::ALL });
    let solution = Intercept(search).solve(&widened)?;
    let (width, sizes) = (widened.matrix_shape().1, widened.sizes(&solution.x.to_vec()));
    let mut errors = vec![0.0; width];
    match solution.averaged {
        true => solution.chosen().iter().for_each(|j| errors[j % width] = sizes[j % width]),
        false => errors = sizes,
    }
    Ok(worst_rows(&errors[n..], m))
}

/// A, followed by the identity times each sign.
fn beside_identities(
    a: &Arc<dyn Operator>,
    signs: &'static [f64],
    is_small: bool,
) -> Arc<dyn Operator> {
    let (m, n) = a.shape();
    let width = n + signs.len() * m;
    if is_small && m * width <= 1 << 24 {
        return Arc::new(DenseMatrix(Matrix::from_columns(m, width, |j, out| {
            match j.checked_sub(n) {
                None => a.column(j, out),
                Some(place) => out[place % m] = signs[place / m],
            }
        })));
    }
    let [a, at] = [(); 2].map(|()| a.clone());
    let apply = move |x: &[f64], out: &mut [f64]| {
        a.apply(&x[..n], out);
        signs.iter().zip(x[n..].chunks(m)).for_each(|(&sign, errors)| axpy(sign, errors, out));
    };
    Arc::new(FnOperator::new((m, width), apply, move |y, out| {
        at.adjoint(y, &mut out[..n]);
        out[n..].fill(0.0);
        signs.iter().zip(out[n..].chunks_mut(m)).for_each(|(&sign, out)| axpy(sign, y, out));
    }))
}
