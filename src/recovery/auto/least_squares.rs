//! Least squares on some columns of A: by a factorisation where that is cheap, or else by products.

use std::sync::Arc;

use super::standardised::Standardised;
use crate::Result;
use crate::linalg::{Cholesky, Qr, axpy, dot, xpay};
use crate::operator::{DenseMatrix, FnOperator, Operator, SparseMatrix};
use crate::random::Rng;
use crate::recovery::Problem;

/// The gradient, as a share of the residual, at which conjugate gradients have done all they can.
pub(super) const TIGHT: f64 = 1e-9;
const MOST_ITERATIONS: usize = 400;
/// Up to this m·k², a factorisation costs about as little as conjugate gradients do.
const CHEAP_QR: f64 = 3e7;
/// Up to this m·k² the variances are exact. Beyond it so many random vectors estimate them.
const CHEAP_GRAM: f64 = 2e9;
const MOST_ENTRIES: usize = 1 << 24;
const PROBES: usize = 16;

pub(super) struct LeastSquares {
    a: Arc<dyn Operator>,
    columns: Arc<dyn Operator>,
    qr: Option<Qr>,
}

/// What random vectors show of a support, as means of squares over the vectors.
pub(super) struct Geometry {
    /// For each column of A, its squared length outside the span of the support.
    pub(super) outside: Vec<f64>,
    /// For each column of the support, the variance of its entry under noise of variance 1.
    pub(super) variances: Vec<f64>,
}

impl LeastSquares {
    pub(super) fn new(data: &Standardised, support: &[usize]) -> Result<Self> {
        let (problem, a) = (&data.problem, data.problem.operator().clone());
        let ((m, n), k) = (a.shape(), support.len());
        let factorise = k == 0 || (data.has_columns && m as f64 * (k * k) as f64 <= CHEAP_QR);
        let columns: Arc<dyn Operator> = match a.as_sparse() {
            Some(sparse) => {
                let column =
                    |place: usize| sparse.entries(support[place]).map(move |(i, a)| (i, place, a));
                Arc::new(SparseMatrix::from_triplets(m, k, (0..k).flat_map(column))?)
            }
            None if data.has_columns => Arc::new(DenseMatrix(problem.columns(support))),
            None => {
                let [(a, support), (at, places)] = [(); 2].map(|()| (a.clone(), support.to_vec()));
                let apply =
                    move |x: &[f64], out: &mut [f64]| a.apply(&scatter(n, &support, x), out);
                Arc::new(FnOperator::new((m, k), apply, move |y, out| {
                    let mut all = vec![0.0; n];
                    at.adjoint(y, &mut all);
                    out.iter_mut().zip(&places).for_each(|(out, &j)| *out = all[j]);
                }))
            }
        };
        Ok(Self { a, columns, qr: factorise.then(|| Qr::new(problem.columns(support))) })
    }

    /// Moves x to the best fit of `target`, and returns the residual.
    pub(super) fn improve(&self, target: &[f64], x: &mut [f64], tolerance: f64) -> Vec<f64> {
        let Some(qr) = &self.qr else {
            self.descend(target, x, tolerance);
            return self.residual(target, x);
        };
        // The second pass removes what rounding left in the first.
        for _ in 0..2 {
            axpy(1.0, &qr.least_squares(&self.residual(target, x)), x);
        }
        self.residual(target, x)
    }

    fn residual(&self, target: &[f64], x: &[f64]) -> Vec<f64> {
        let mut residual = target.to_vec();
        self.columns.apply(x, &mut residual);
        xpay(target, -1.0, &mut residual);
        residual
    }

    /// Conjugate gradients on the normal equations, in the stable form CGLS.
    fn descend(&self, target: &[f64], x: &mut [f64], tolerance: f64) {
        let mut residual = self.residual(target, x);
        let (mut gradient, mut direction) = (x.to_vec(), vec![0.0; x.len()]);
        let (mut image, mut squares) = (residual.clone(), f64::INFINITY);
        let floor = 1e-33 * dot(target, target);
        for _ in 0..MOST_ITERATIONS {
            self.columns.adjoint(&residual, &mut gradient);
            let previous = std::mem::replace(&mut squares, dot(&gradient, &gradient));
            if squares <= floor.max(tolerance * tolerance * dot(&residual, &residual)) {
                return;
            }
            xpay(&gradient, squares / previous, &mut direction);
            self.columns.apply(&direction, &mut image);
            let step = squares / dot(&image, &image);
            if !step.is_normal() {
                return;
            }
            axpy(step, &direction, x);
            axpy(-step, &image, &mut residual);
        }
    }

    /// The places of the columns that depend on others: a fit of a mixture loses their weights.
    pub(super) fn dependent(&self) -> Vec<usize> {
        let ((m, k), mut rng) = (self.columns.shape(), Rng::new(0));
        let weights: Vec<f64> = (0..k).map(|_| rng.normal()).collect();
        let (mut mixture, mut found) = (vec![0.0; m], vec![0.0; k]);
        self.columns.apply(&weights, &mut mixture);
        self.improve(&mixture, &mut found, TIGHT);
        (0..k).filter(|&place| (weights[place] - found[place]).abs() > 1e-6).collect()
    }

    /// Fits `probes` standard normal vectors.
    pub(super) fn geometry(&self, probes: usize, tolerance: f64, rng: &mut Rng) -> Geometry {
        let ((m, n), k) = (self.a.shape(), self.columns.shape().1);
        let (mut outside, mut variances, mut image) = (vec![0.0; n], vec![0.0; k], vec![0.0; n]);
        let tally = |means: &mut [f64], values: &[f64]| {
            means
                .iter_mut()
                .zip(values)
                .for_each(|(mean, value)| *mean += value * value / probes as f64);
        };
        for _ in 0..probes {
            let (probe, mut x) = ((0..m).map(|_| rng.normal()).collect::<Vec<_>>(), vec![0.0; k]);
            self.a.adjoint(&self.improve(&probe, &mut x, tolerance), &mut image);
            tally(&mut outside, &image);
            tally(&mut variances, &x);
        }
        Geometry { outside, variances }
    }
}

/// The variance of each entry under noise of variance 1: the diagonal of (AᵀA)⁻¹ on the support.
pub(super) fn unit_variances(data: &Standardised, support: &[usize]) -> Result<Vec<f64>> {
    let (m, k) = (data.problem.b.len(), support.len());
    let is_cheap =
        data.has_columns && m as f64 * (k * k) as f64 <= CHEAP_GRAM && m * k <= MOST_ENTRIES;
    let gram = (is_cheap && k > 0).then(|| data.problem.columns(support).transposed().row_gram());
    if let Some(Cholesky { inverse_factor }) = gram.and_then(|gram| Cholesky::new(gram, 0.0)) {
        return Ok((0..k)
            .map(|j| dot(inverse_factor.column(j), inverse_factor.column(j)))
            .collect());
    }
    Ok(LeastSquares::new(data, support)?.geometry(PROBES, 1e-2, &mut Rng::new(0)).variances)
}

/// The vector of length n with these entries in these places.
pub(super) fn scatter(n: usize, places: &[usize], entries: &[f64]) -> Vec<f64> {
    let mut x = vec![0.0; n];
    places.iter().zip(entries).for_each(|(&j, &entry)| x[j] = entry);
    x
}

/// The places of the nonzero entries, from the largest entry down.
pub(super) fn by_size(x: &[f64]) -> Vec<usize> {
    let mut places: Vec<usize> = (0..x.len()).filter(|&j| x[j] != 0.0).collect();
    places.sort_by(|&i, &j| x[j].abs().total_cmp(&x[i].abs()));
    places
}

impl Problem {
    /// In order, the `required` columns and those most correlated with the residual of x: `count` in all.
    pub(super) fn most_promising(&self, x: &[f64], required: &[usize], count: usize) -> Vec<usize> {
        let (mut residual, mut merits) = (self.b.to_vec(), x.to_vec());
        self.residual(x, &mut residual);
        self.operator().adjoint(&residual, &mut merits);
        let sign = |slope: f64| if self.is_nonnegative() { -slope } else { slope.abs() };
        merits.iter_mut().for_each(|merit| *merit = sign(*merit));
        required.iter().for_each(|&j| merits[j] = f64::INFINITY);
        let count = count.max(merits.iter().filter(|merit| merit.is_infinite()).count());
        let mut columns: Vec<usize> = (0..x.len()).collect();
        if count < columns.len() {
            columns.select_nth_unstable_by(count, |&i, &j| {
                merits[j].total_cmp(&merits[i]).then(i.cmp(&j))
            });
            columns.truncate(count);
            columns.sort_unstable();
        }
        columns
    }

    /// Ax − b.
    pub(super) fn residuals_of(&self, x: &[f64]) -> Vec<f64> {
        let mut residuals = self.b.to_vec();
        self.residual(x, &mut residuals);
        residuals
    }
}
