//! The lasso along falling values of λ. Each answer is exact, and starts from the one before.

use super::active_set::{ActiveSet, Step};
use crate::linalg::{axpy, clamp_negative, scale};
use crate::recovery::Problem;

/// Far more steps for each column that the support can hold than one value of λ has been seen to need.
const STEPS_PER_COLUMN: usize = 20;

pub(crate) struct LassoPath<'a> {
    problem: &'a Problem,
    set: ActiveSet<'a>,
}

impl<'a> LassoPath<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        Self { problem, set: ActiveSet::new(problem).along_a_path() }
    }

    /// The least λ whose answer is 0.
    pub(crate) fn largest_lambda(&self) -> f64 {
        self.set.largest_lambda
    }

    /// Moves to the answer at λ, and says whether it got there. A large support can prevent that.
    pub(crate) fn advance(&mut self, lambda: f64) -> bool {
        let (m, n) = self.problem.shape();
        for _ in 0..100 + STEPS_PER_COLUMN * m.min(n) {
            match self.set.step(lambda) {
                Step::Moved if !self.problem.is_cancelled() => {}
                ending => return ending == Step::Optimal,
            }
        }
        false
    }

    pub(crate) fn nonzeros(&self) -> usize {
        self.set.len()
    }

    /// The residual sum of squares of least squares on the support.
    pub(crate) fn refitted_rss(&self) -> f64 {
        self.set.misfit_terms.0 * self.set.misfit_terms.0
    }

    pub(crate) fn lasso(&self) -> Vec<f64> {
        let mut x = vec![0.0; self.problem.shape().1];
        self.set.write(&mut x);
        x
    }

    /// The relaxed lasso (Hastie, Tibshirani, Tibshirani 2020): γ times the lasso's answer, and 1 − γ
    /// times least squares on its support.
    pub(crate) fn relaxed(&self, gamma: f64) -> Vec<f64> {
        let mut x = self.lasso();
        if gamma < 1.0 {
            let mut refitted = vec![0.0; x.len()];
            self.set.write_least_squares(&mut refitted);
            scale(gamma, &mut x);
            axpy(1.0 - gamma, &refitted, &mut x);
            if self.problem.is_nonnegative() {
                clamp_negative(&mut x);
            }
        }
        x
    }
}

/// The x that fits b best, with the signs that the problem allows (Lawson and Hanson's method).
pub(crate) fn best_fit(problem: &Problem) -> Vec<f64> {
    let mut path = LassoPath::new(problem);
    path.advance(0.0);
    path.lasso()
}
