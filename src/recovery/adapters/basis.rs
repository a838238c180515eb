//! Signals that are sparse in a transform: x = Ψc, where c has few nonzero entries.

use std::sync::Arc;

use super::recast::entries;
use crate::linalg::{clamp_negative, norm, peak, relative_change};
use crate::operator::{self, DenseMatrix, FnOperator, IntoOperator, Operator};
use crate::recovery::engines::least_squares::shortest_fit;
use crate::recovery::run::take_start;
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::solve::Basis;
use crate::transform::ChirpCosine;
use crate::{Error, Result, Status};

/// An atom whose image is below this share of the largest image was not measured at all.
const UNSEEN: f64 = 1e-13;
/// Clipping that changes x by less than this share only removes rounding.
const ROUNDING: f64 = 1e-9;

impl Basis {
    fn operator(&self, n: usize) -> Result<Arc<dyn Operator>> {
        if let Self::Wavelet(wavelet) = *self {
            let synthesise = move |c: &[f64], x: &mut [f64]| {
                x.copy_from_slice(c);
                wavelet.synthesise(x, (n, 1));
            };
            return Ok(Arc::new(FnOperator::new((n, n), synthesise, move |x, c| {
                c.copy_from_slice(x);
                wavelet.analyse(c, (n, 1));
            })));
        }
        let Self::Matrix(atoms) = self else {
            let cosine = Arc::new(ChirpCosine::new(n));
            let shared = cosine.clone();
            let synthesise = move |c: &[f64], x: &mut [f64]| shared.synthesise(c, x);
            return Ok(Arc::new(FnOperator::new((n, n), synthesise, move |x, c| {
                cosine.analyse(x, c)
            })));
        };
        let (rows, cols) = atoms.shape();
        if rows != n {
            let hint = if cols == n { "; is the basis transposed?" } else { "" };
            return Err(Error::invalid(format!(
                "the sizes do not match: A has {n} columns, so the basis needs {n} rows, but it is \
                 {rows}×{cols}{hint}"
            )));
        }
        operator::check(atoms.as_ref()).map_err(|fault| {
            Error::invalid(format!("the basis fails a check made of A: {fault}"))
        })?;
        Ok(atoms.clone())
    }
}

/// Runs a solver on AΨ. The answer is the signal Ψc, and c is in [`Solution::coefficients`].
///
/// In a nonnegative problem c may have any signs, and the negative entries of Ψc are set to 0.
#[derive(Clone, Debug)]
pub struct InBasis<S>(pub Basis, pub S);

impl<S: Solver> InBasis<S> {
    fn inner_problem(&self, problem: &Problem, psi: &Arc<dyn Operator>) -> Result<Problem> {
        let product =
            |part: &Arc<dyn Operator>| Ok(Product(part.clone(), psi.clone()).into_operator());
        let inner = problem.map_parts(product, problem.b.to_vec())?;
        if !inner.is_small() {
            return Ok(inner);
        }
        inner.map_parts(
            |part| Ok(self.written_out(part.as_ref()).into_operator()),
            problem.b.to_vec(),
        )
    }

    fn written_out(&self, product: &dyn Operator) -> DenseMatrix {
        let mut dense = entries(product);
        if !matches!(self.0, Basis::Matrix(_)) {
            let lengths: Vec<f64> = (0..dense.cols()).map(|j| norm(dense.column(j))).collect();
            let floor = UNSEEN * peak(&lengths);
            (0..lengths.len())
                .filter(|&j| lengths[j] < floor)
                .for_each(|j| dense.column_mut(j).fill(0.0));
        }
        DenseMatrix(dense)
    }

    fn coefficients_of(&self, x: Vec<f64>, psi: &Arc<dyn Operator>) -> Result<Vec<f64>> {
        if matches!(self.0, Basis::Matrix(_)) {
            return Ok(shortest_fit(&Problem::new(psi.clone(), x)?));
        }
        let mut c = x.clone();
        psi.adjoint(&x, &mut c);
        Ok(c)
    }
}

impl<S: Solver> Solver for InBasis<S> {
    fn name(&self) -> String {
        self.1.name()
    }

    fn solve_with(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        let atoms = self.0.operator(problem.matrix_shape().1)?;
        let psi = problem.stacking().operator(atoms.clone(), None);
        let start = take_start(problem, &mut control)?;
        let start = start.map(|x| self.coefficients_of(x, &psi)).transpose()?;
        let inner = self.inner_problem(problem, &atoms)?;
        let show = |_: &mut usize, c: &mut Vec<f64>| *c = synthesise(psi.as_ref(), c);
        let solution = control.relay(start, show, |own| self.1.solve_with(&inner, own))?;
        solution.map_answers(|solution| {
            inner.check_length("the answer", solution.x.len())?;
            let x = synthesise(psi.as_ref(), &solution.x.to_vec());
            Ok(with_signal(problem, solution, x))
        })
    }
}

fn synthesise(psi: &dyn Operator, c: &[f64]) -> Vec<f64> {
    let mut x = vec![0.0; psi.shape().0];
    psi.apply(c, &mut x);
    x
}

/// Turns the solution for the coefficients into that for their signal x.
fn with_signal(problem: &Problem, mut solution: Solution, mut x: Vec<f64>) -> Solution {
    if problem.is_nonnegative() {
        let unclipped = x.clone();
        clamp_negative(&mut x);
        if relative_change(&unclipped, &x) > ROUNDING {
            solution.status = match solution.status {
                Status::Certified | Status::Converged => Status::Approximate,
                other => other,
            };
            solution = solution.noting("The signal had negative entries, which were set to 0.");
        }
    }
    solution.residual = problem.misfit(&x);
    if solution.intercept.is_some() {
        solution = solution.with_offsets(problem.best_offsets(&x));
    }
    solution.coefficients = Some(std::mem::replace(&mut solution.x, x.into()));
    solution
}

/// AΨ.
struct Product(Arc<dyn Operator>, Arc<dyn Operator>);

impl Operator for Product {
    fn shape(&self) -> (usize, usize) {
        (self.0.shape().0, self.1.shape().1)
    }

    fn apply(&self, c: &[f64], out: &mut [f64]) {
        let mut x = vec![0.0; self.0.shape().1];
        self.1.apply(c, &mut x);
        self.0.apply(&x, out);
    }

    fn adjoint(&self, y: &[f64], out: &mut [f64]) {
        let mut x = vec![0.0; self.0.shape().1];
        self.0.adjoint(y, &mut x);
        self.1.adjoint(&x, out);
    }
}
