//! An offset beside the sparse part: b ≈ Ax + c·1, with no penalty on c.
//!
//! A reflection takes the constant vector to the first axis, and the first row is then dropped.
//! Unlike centring alone, this leaves independent rows with white noise of the same level.

use std::sync::Arc;

use super::recast::entries;
use crate::linalg::{norm, peak};
use crate::operator::{DenseMatrix, Operator};
use crate::random::Rng;
use crate::recovery::run::take_start;
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::{Error, Result, Status};

/// A vector that varies by less than this share of its size is constant but for rounding.
const CONSTANT: f64 = 1e-13;
/// Random contrasts, of which a column that varies is all but sure to meet one.
const PROBES: usize = 3;

/// Runs a solver with an offset added to Ax, which comes back in [`Solution::intercept`].
///
/// The offset may have either sign. A constant column of A is left at 0.
#[derive(Clone, Debug)]
pub struct Intercept<S>(pub S);

impl<S: Solver> Solver for Intercept<S> {
    fn name(&self) -> String {
        self.0.name()
    }

    fn solve_with(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        let (m, n) = problem.shape();
        if m < 2 {
            return Err(Error::invalid("an intercept needs at least two measurements"));
        }
        control.start = take_start(problem, &mut control)?;
        let contrasts = Contrasts::new(problem.operator().clone());
        let solution = if contrasts.varies.contains(&true) {
            let mut b = contrasts_of(&problem.b);
            if peak(&b) <= CONSTANT * peak(&problem.b) {
                b.fill(0.0);
            }
            let inner = match problem.is_small() {
                true => problem.recast(DenseMatrix(entries(&contrasts)), b)?,
                false => problem.recast(contrasts, b)?,
            };
            self.0.solve_with(&inner.signed_as(problem), control)?
        } else {
            Solution::new(self.name(), problem, vec![0.0; n], Status::Converged, 0)
                .noting("Every column of A is constant, so the intercept is the whole fit.")
        };
        problem.check_length("the answer", solution.x.len())?;
        let (offset, residual) = problem.best_offset(&solution.x.to_vec());
        Ok(Solution { intercept: Some(offset), residual, ..solution })
    }
}

fn centre(v: &mut [f64]) {
    let mean = v.iter().sum::<f64>() / v.len() as f64;
    v.iter_mut().for_each(|v| *v -= mean);
}

/// The m − 1 coordinates of v across the constant vector.
fn contrasts_of(v: &[f64]) -> Vec<f64> {
    let mut centred = v.to_vec();
    centre(&mut centred);
    let shift = centred[0] / (1.0 + (v.len() as f64).sqrt());
    centred[1..].iter().map(|v| v - shift).collect()
}

/// The vector of mean 0 that has the given contrasts.
fn from_contrasts(y: &[f64]) -> Vec<f64> {
    let first = -y.iter().sum::<f64>() / (1.0 + ((y.len() + 1) as f64).sqrt());
    let mut v = [&[first], y].concat();
    centre(&mut v);
    v
}

/// The contrasts of each column of A.
struct Contrasts {
    a: Arc<dyn Operator>,
    /// False for a constant column, whose contrasts are rounding that must not be fitted.
    varies: Vec<bool>,
}

impl Contrasts {
    fn new(a: Arc<dyn Operator>) -> Self {
        let ((m, n), mut rng) = (a.shape(), Rng::new(0));
        let (mut sums, mut image, mut varies) = (vec![0.0; n], vec![0.0; n], vec![false; n]);
        a.adjoint(&vec![1.0; m], &mut sums);
        for _ in 0..PROBES {
            let probe = from_contrasts(&(1..m).map(|_| rng.normal()).collect::<Vec<_>>());
            a.adjoint(&probe, &mut image);
            let floor = CONSTANT * norm(&probe) / m as f64;
            (0..n).for_each(|j| varies[j] |= image[j].abs() > floor * sums[j].abs());
        }
        Self { a, varies }
    }

    fn mask(&self, x: &mut [f64]) {
        x.iter_mut().zip(&self.varies).filter(|(_, varies)| !**varies).for_each(|(x, _)| *x = 0.0);
    }
}

impl Operator for Contrasts {
    fn shape(&self) -> (usize, usize) {
        (self.a.shape().0 - 1, self.varies.len())
    }

    fn apply(&self, x: &[f64], out: &mut [f64]) {
        let (mut x, mut image) = (x.to_vec(), vec![0.0; out.len() + 1]);
        self.mask(&mut x);
        self.a.apply(&x, &mut image);
        out.copy_from_slice(&contrasts_of(&image));
    }

    fn adjoint(&self, y: &[f64], out: &mut [f64]) {
        self.a.adjoint(&from_contrasts(y), out);
        self.mask(out);
    }
}
