//! What a run leaves.

mod vectors;

use std::fmt;

use ndarray::Array1;

use super::problem::{Problem, Stacking};
use crate::metrics::support;
use crate::{Result, Status};

/// Below this [`Solution::distance_from_start`], an answer is its start.
pub(crate) const NEGLIGIBLE_MOVE: f64 = 1e-4;

/// An answer, and how it was reached.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The method's name.
    pub method: String,
    /// The answer. It is always finite, but means nothing unless [`Status::has_answer`].
    pub x: Array1<f64>,
    /// How the run ended.
    pub status: Status,
    /// The method's own iterations, without those that found its start.
    pub iterations: usize,
    /// ‖Ax − b‖₂, with any intercept added to Ax.
    pub residual: f64,
    /// The objective at each iterate, if [asked for](super::Solver::solve_with_history).
    pub history: Vec<f64>,
    /// ‖x − x⁰‖₂ over the larger of the two norms, for a method with a start x⁰.
    pub distance_from_start: Option<f64>,
    /// The penalty's weight, whether it was given or chosen from the data.
    pub lambda: Option<f64>,
    /// The standard deviation of the noise, if the method estimated it.
    pub noise: Option<f64>,
    /// The offset, if one was fitted.
    pub intercept: Option<f64>,
    /// The sparse c of x = Ψc, if there was a [`Basis`](super::Basis). Columns then mean its atoms.
    pub coefficients: Option<Array1<f64>>,
    /// Sentences that the user should read beside the answer.
    pub notes: Vec<String>,
    /// Pairs (a chosen column, another that would fit about as well), counted from 0.
    pub lookalikes: Vec<(usize, usize)>,
    /// Sentences that say why the answer may not be what was wanted.
    pub warnings: Vec<String>,
    /// For each column, the posterior probability that its entry is not 0. [`Auto`](super::Auto) gives it.
    pub probabilities: Option<Array1<f64>>,
    /// For each column, the standard error of its entry. [`Auto`](super::Auto) gives it.
    pub standard_errors: Option<Array1<f64>>,
    /// Whether x is an average over many supports, so that not every nonzero entry is [chosen](Self::chosen).
    pub averaged: bool,
    /// The entries of b that a robust fit left out, counted from 0.
    pub outliers: Option<Vec<usize>>,
    /// What a limit on the nonzeros adds to the mean squared error of a prediction.
    pub error_increase: Option<f64>,
    /// The mean squared error on held-out rows, if the run was cross-validated.
    pub cv_error: Option<f64>,
    /// If held-out rows chose λ, each value that was tried, with its error.
    pub cv_curve: Vec<(f64, f64)>,
    /// The answer at each λ, if several were asked for.
    pub path: Vec<Solution>,
    pub(crate) stacking: Stacking,
    /// The offsets of the blocks after the first, whose own is `intercept`.
    pub(crate) further_offsets: Vec<f64>,
}

impl Solution {
    /// Measures the residual of x. An x that is not finite, or has the wrong length, becomes 0 with
    /// [`Status::Failed`].
    pub fn new(
        method: impl Into<String>,
        problem: &Problem,
        x: impl Into<Array1<f64>>,
        status: Status,
        iterations: usize,
    ) -> Self {
        let (x, n) = (x.into(), problem.shape().1);
        let residual = problem.residual_norm(&x);
        let sound = residual.is_finite() && x.iter().all(|x| x.is_finite());
        if !sound && x != Array1::<f64>::zeros(n) {
            let failed = Self::new(method, problem, vec![0.0; n], Status::Failed, iterations);
            return failed.noting(format!("The method did not give {n} finite numbers."));
        }
        Self {
            method: method.into(),
            x,
            status,
            iterations,
            residual,
            history: Vec::new(),
            distance_from_start: None,
            lambda: None,
            noise: None,
            intercept: None,
            coefficients: None,
            notes: Vec::new(),
            lookalikes: Vec::new(),
            warnings: Vec::new(),
            probabilities: None,
            standard_errors: None,
            averaged: false,
            outliers: None,
            error_increase: None,
            cv_error: None,
            cv_curve: Vec::new(),
            path: Vec::new(),
            stacking: problem.stacking(),
            further_offsets: Vec::new(),
        }
    }

    /// The number of entries above 10⁻⁹ of the largest, among the coefficients if there are any.
    pub fn nonzeros(&self) -> usize {
        support(&self.sizes()).len()
    }

    /// The columns to report: those with a nonzero entry, and of an average only those that are more
    /// likely in than out.
    pub fn chosen(&self) -> Vec<usize> {
        let mut columns = support(&self.sizes());
        if let Some(probabilities) = self.probabilities.as_ref().filter(|_| self.averaged) {
            columns.retain(|&j| probabilities.get(j).is_some_and(|&probability| probability > 0.5));
        }
        columns
    }

    /// Applies what an adapter does to an answer to this one and to each point of its path.
    pub(super) fn map_answers(mut self, change: impl Fn(Self) -> Result<Self>) -> Result<Self> {
        let path =
            std::mem::take(&mut self.path).into_iter().map(&change).collect::<Result<_>>()?;
        Ok(Self { path, ..change(self)? })
    }

    pub(super) fn warning(mut self, warning: impl Into<String>) -> Self {
        self.warnings.push(warning.into());
        self
    }

    pub(super) fn noting(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Records the λ of a penalised method.
    pub(super) fn with_lambda(self, lambda: f64) -> Self {
        let solution = Self { lambda: Some(lambda), ..self };
        if solution.status.has_answer() && solution.residual > 0.0 && solution.nonzeros() == 0 {
            return solution.noting("The answer is 0; a smaller λ would keep some entries.");
        }
        solution
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { method, status, iterations, residual, .. } = self;
        let nonzeros = self.nonzeros();
        write!(
            formatter,
            "{method}: {status} at iteration {iterations}, {nonzeros} nonzeros, residual {residual:.2e}"
        )
    }
}
