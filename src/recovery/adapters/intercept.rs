//! An offset beside the sparse part: b ≈ Ax + c·1, with no penalty on c.
//!
//! A reflection takes the constant vector to the first axis, and the first row is then dropped.
//! Unlike centring alone, this leaves independent rows with white noise of the same level.

use std::sync::Arc;

use super::recast::entries;
use crate::linalg::{norm, peak};
use crate::operator::{DenseMatrix, IntoOperator, Operator};
use crate::random::Rng;
use crate::recovery::engines::rows::centre;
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
        let (m, n) = (problem.matrix_shape().0, problem.shape().1);
        if m < 2 {
            return Err(Error::invalid("an intercept needs at least two measurements"));
        }
        control.start = take_start(problem, &mut control)?;
        let (real, imaginary) = problem.parts();
        let varies = |part: Arc<dyn Operator>| Contrasts::new(part).varies.contains(&true);
        let solution = if varies(real) || imaginary.is_some_and(varies) {
            let contrasts = |part: &Arc<dyn Operator>| {
                let contrasts = Contrasts::new(part.clone());
                Ok(match problem.is_small() {
                    true if part.as_dense().is_some() => {
                        DenseMatrix::from_operator(&contrasts).into_operator()
                    }
                    true => DenseMatrix(entries(&contrasts)).into_operator(),
                    false => contrasts.into_operator(),
                })
            };
            let b = problem.b.chunks(m).flat_map(varying_contrasts).collect();
            let mut inner = problem.map_parts(contrasts, b)?;
            inner.holds_contrasts = true;
            self.0.solve_with(&inner.signed_as(problem), control)?
        } else {
            Solution::new(self.name(), problem, vec![0.0; n], Status::Converged, 0)
                .noting("Every column of A is constant, so the intercept is the whole fit.")
        };
        solution.map_answers(|solution| {
            problem.check_length("the answer", solution.x.len())?;
            let offsets = problem.best_offsets(&solution.x.to_vec());
            Ok(solution.with_offsets(offsets))
        })
    }
}

/// The m − 1 coordinates of v across the constant vector.
fn contrasts_of(v: &[f64]) -> Vec<f64> {
    let mut centred = v.to_vec();
    centre(&mut centred);
    let shift = centred[0] / (1.0 + (v.len() as f64).sqrt());
    centred[1..].iter().map(|v| v - shift).collect()
}

/// The contrasts, or zeros if they are mere rounding.
fn varying_contrasts(v: &[f64]) -> Vec<f64> {
    let mut contrasts = contrasts_of(v);
    if peak(&contrasts) <= CONSTANT * peak(v) {
        contrasts.fill(0.0);
    }
    contrasts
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

    fn column(&self, j: usize, out: &mut [f64]) {
        let mut column = vec![0.0; out.len() + 1];
        if self.varies[j] {
            self.a.column(j, &mut column);
        }
        out.copy_from_slice(&contrasts_of(&column));
    }
}
