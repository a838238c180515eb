//! The answer to a problem with several vectors or complex numbers, whose x is stacked.

use ndarray::{Array1, Array2, s};
use num_complex::Complex64;

use super::Solution;
use crate::Status;
use crate::linalg::norm;
use crate::operator::Operator;
use crate::recovery::problem::{Problem, Stacking};

impl Solution {
    /// x with one column for each vector of a [joint](Problem::joint) problem. Of complex numbers it
    /// has the real parts.
    pub fn vectors(&self) -> Array2<f64> {
        self.complex_vectors().mapv(|entry| entry.re)
    }

    /// x with one column for each vector of a [complex](Problem::complex) problem.
    pub fn complex_vectors(&self) -> Array2<Complex64> {
        self.stacking.unstack(&self.x.to_vec())
    }

    /// The offset of each vector, if offsets were fitted.
    pub fn intercepts(&self) -> Option<Array1<Complex64>> {
        self.intercept.map(|_| self.stacking.unstack(&self.offsets()).row(0).to_owned())
    }

    /// The vector that is sparse: x, or its coefficients in a basis.
    pub(crate) fn sparse(&self) -> &Array1<f64> {
        self.coefficients.as_ref().unwrap_or(&self.x)
    }

    /// The sparse vector, with moduli in the place of complex numbers.
    pub(crate) fn sizes(&self) -> Array1<f64> {
        match self.stacking.complex {
            true => self.stacking.moduli(&self.sparse().to_vec()).into(),
            false => self.sparse().clone(),
        }
    }

    /// The offset of each block, or nothing.
    pub(crate) fn offsets(&self) -> Vec<f64> {
        self.intercept.iter().chain(&self.further_offsets).copied().collect()
    }

    pub(crate) fn with_offsets(self, (offsets, residual): (Vec<f64>, f64)) -> Self {
        Self {
            intercept: Some(offsets[0]),
            further_offsets: offsets[1..].to_vec(),
            residual,
            ..self
        }
    }

    /// Ax with any offsets, for an operator that is stacked as x is.
    pub(crate) fn predict(&self, a: &dyn Operator) -> Vec<f64> {
        let mut fitted = vec![0.0; a.shape().0];
        a.apply(&self.x.to_vec(), &mut fitted);
        let rows = fitted.len() / self.stacking.blocks();
        for (block, offset) in fitted.chunks_mut(rows.max(1)).zip(self.offsets()) {
            block.iter_mut().for_each(|value| *value += offset);
        }
        fitted
    }

    /// What a joint answer says of one of its vectors, whose own problem is given.
    pub(crate) fn of_vector(&self, vector: usize, problem: &Problem) -> Self {
        let Stacking { vectors, .. } = self.stacking;
        let part = |all: &Array1<f64>| {
            let length = all.len() / vectors;
            all.slice(s![vector * length..(vector + 1) * length]).to_owned()
        };
        let offsets = part(&self.offsets().into()).to_vec();
        let mut own = Self {
            x: part(&self.x),
            path: Vec::new(),
            coefficients: self.coefficients.as_ref().map(part),
            probabilities: self.probabilities.as_ref().map(part),
            standard_errors: self.standard_errors.as_ref().map(part),
            intercept: offsets.first().copied(),
            further_offsets: offsets.into_iter().skip(1).collect(),
            stacking: problem.stacking(),
            ..self.clone()
        };
        let fitted = Array1::from(own.predict(problem.operator().as_ref()));
        own.residual = norm(&(fitted - problem.b()).to_vec());
        own
    }

    /// The answers to the vectors of a problem, which were solved one by one, as one answer.
    pub(crate) fn of_all_vectors(problem: &Problem, solutions: &[Self]) -> Self {
        let all = || solutions.iter();
        let joined = |part: fn(&Self) -> Option<&Array1<f64>>| {
            let parts: Option<Vec<_>> = all().map(part).collect();
            parts.map(|parts| parts.into_iter().flatten().copied().collect::<Array1<f64>>())
        };
        let status = Status::worst(all().map(|solution| solution.status));
        let iterations = all().map(|solution| solution.iterations).max().unwrap_or(0);
        let x = joined(|solution| Some(&solution.x)).unwrap_or_default();
        let offsets: Vec<f64> = all().flat_map(Self::offsets).collect();
        let cv_errors: Option<f64> = all().map(|solution| solution.cv_error).sum();
        Self {
            residual: all().map(|solution| solution.residual).fold(0.0, libm::hypot),
            distance_from_start: all()
                .filter_map(|solution| solution.distance_from_start)
                .reduce(f64::min),
            coefficients: joined(|solution| solution.coefficients.as_ref()),
            intercept: offsets.first().copied(),
            further_offsets: offsets.into_iter().skip(1).collect(),
            cv_error: cv_errors.map(|sum| sum / solutions.len() as f64),
            ..Self::new(&solutions[0].method, problem, x, status, iterations)
        }
    }
}
