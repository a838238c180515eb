//! The data of a recovery problem, checked once.

mod factors;
mod grouped;
mod stacking;

use std::fmt;
use std::sync::Arc;

use ndarray::{Array1, ArrayView1};
pub(crate) use stacking::Stacking;

use super::cache::Cache;
use crate::error::{all_finite, non_negative};
use crate::linalg::{Matrix, axpy, norm, peak};
use crate::operator::{self, IntoOperator, Operator};
use crate::penalty::Groups;
use crate::solve::Cancel;
use crate::{Error, Result};

/// A bound on the residual is this many times the norm that the noise is expected to have.
const SIGMA_FACTOR: f64 = 1.2;

/// An operator A, measurements b, and what is known about the noise and the signs of x.
///
/// Clones are cheap, and share the norm and the factorisations of A once a solver has needed them.
///
/// ```
/// use ratioprox::{ndarray::array, recovery::Problem};
///
/// let a = array![[1.0, 0.0, 1.0], [0.0, 1.0, 1.0]];
/// let problem = Problem::new(&a, array![2.0, 2.0])?.with_noise(0.01)?;
/// assert_eq!(problem.residual_norm(&array![0.0, 0.0, 2.0]), 0.0);
/// assert!(Problem::new(&a, array![2.0, f64::NAN]).is_err());
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone)]
pub struct Problem {
    a: Arc<dyn Operator>,
    pub(super) b: Arc<[f64]>,
    noise: Option<f64>,
    sigma: Option<f64>,
    nonnegative: bool,
    structure: Option<Arc<Structure>>,
    pub(super) cache: Arc<Cache>,
    pub(super) cancel: Cancel,
    /// Whether the rows are the contrasts that an intercept leaves of the measurements.
    pub(super) holds_contrasts: bool,
}

/// What lies behind a problem with groups, several vectors or complex numbers.
#[derive(Clone)]
struct Structure {
    real: Arc<dyn Operator>,
    imaginary: Option<Arc<dyn Operator>>,
    stacking: Stacking,
    groups: Groups,
}

impl Problem {
    /// Checks that the sizes agree, that all entries are finite and that A is not zero. An operator
    /// without stored entries must also pass a test of its adjoint.
    pub fn new(a: impl IntoOperator, b: impl Into<Array1<f64>>) -> Result<Self> {
        let a = a.into_operator();
        operator::check(a.as_ref())?;
        Self::of_checked(a, b)
    }

    fn of_checked(a: Arc<dyn Operator>, b: impl Into<Array1<f64>>) -> Result<Self> {
        let (noise, sigma, cache, cancel) = (None, None, Arc::default(), Cancel::new());
        Self {
            a,
            b: Arc::default(),
            noise,
            sigma,
            nonnegative: false,
            structure: None,
            cache,
            cancel,
            holds_contrasts: false,
        }
        .with_measurements(b)
    }

    /// The problem with other measurements. The two share their work on A.
    pub fn with_measurements(&self, b: impl Into<Array1<f64>>) -> Result<Self> {
        let (b, (m, n)) = (b.into(), self.shape());
        if b.len() != m {
            let hint = if b.len() == n { "; is A transposed?" } else { "" };
            return Err(Error::invalid(format!(
                "the sizes do not match: A is {m}×{n}, so b needs {m} entries, but it has {}{hint}",
                b.len()
            )));
        }
        all_finite("b", &b)?;
        Ok(Self { b: b.iter().copied().collect(), ..self.clone() })
    }

    /// Gives the standard deviation of one measurement. Zero says that the data are exact.
    pub fn with_noise(self, deviation: f64) -> Result<Self> {
        Ok(Self { noise: Some(non_negative("the noise level", deviation)?), ..self })
    }

    /// Gives the bound σ on ‖Ax − b‖₂ for the methods that have one.
    pub fn with_sigma(self, sigma: f64) -> Result<Self> {
        Ok(Self { sigma: Some(non_negative("the bound sigma", sigma)?), ..self })
    }

    /// Allows no negative entry in x.
    pub fn nonnegative(self) -> Self {
        Self { nonnegative: true, ..self }
    }

    /// The same problem with nothing computed yet, so that a timed solver pays for its own set-up.
    pub fn fresh(&self) -> Self {
        Self { cache: Arc::default(), ..self.clone() }
    }

    /// A.
    pub fn operator(&self) -> &Arc<dyn Operator> {
        &self.a
    }

    /// The measurements.
    pub fn b(&self) -> ArrayView1<'_, f64> {
        ArrayView1::from(&self.b[..])
    }

    /// (m, n): the lengths of b and of x.
    pub fn shape(&self) -> (usize, usize) {
        self.a.shape()
    }

    /// The standard deviation of one measurement, if it was given.
    pub fn noise(&self) -> Option<f64> {
        self.noise
    }

    /// The bound on ‖Ax − b‖₂: the one given, or else 1.2·√m times the noise level.
    pub fn sigma(&self) -> Option<f64> {
        let entries = (self.b.len() / self.stacking().parts()) as f64;
        self.sigma.or(self.noise.map(|noise| SIGMA_FACTOR * noise * entries.sqrt()))
    }

    /// Whether x may have no negative entry.
    pub fn is_nonnegative(&self) -> bool {
        self.nonnegative
    }

    /// ‖Ax − b‖₂, which is infinite for an x of the wrong length.
    pub fn residual_norm(&self, x: &Array1<f64>) -> f64 {
        if x.len() == self.shape().1 { self.misfit(&x.to_vec()) } else { f64::INFINITY }
    }

    /// Aᵀ(Ax − b), the gradient of ½‖Ax − b‖₂², for a solver of your own.
    pub fn gradient(&self, x: &Array1<f64>) -> Result<Array1<f64>> {
        self.check_length("x", x.len())?;
        let (mut residual, mut gradient) = (vec![0.0; self.b.len()], vec![0.0; x.len()]);
        self.residual(&x.to_vec(), &mut residual);
        self.a.adjoint(&residual, &mut gradient);
        Ok(gradient.into())
    }

    /// Whether the run on this problem should give up, for a solver of your own.
    pub fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }

    pub(super) fn check_cancelled(&self) -> Result<()> {
        self.cancel.check()
    }

    pub(super) fn cancelled_by(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    /// A new problem that is part of the same run, and so is cancelled with it.
    pub(super) fn derive(&self, a: impl IntoOperator, b: Vec<f64>) -> Result<Self> {
        self.check_cancelled()?;
        Ok(Self::new(a, b)?.cancelled_by(&self.cancel))
    }

    pub(super) fn check_length(&self, name: &str, length: usize) -> Result<()> {
        match self.shape().1 {
            n if n == length => Ok(()),
            n => Err(Error::invalid(format!("{name} has {length} entries, but A has {n} columns"))),
        }
    }

    /// out ← Ax − b.
    pub(super) fn residual(&self, x: &[f64], out: &mut [f64]) {
        self.a.apply(x, out);
        axpy(-1.0, &self.b, out);
    }

    /// ‖Ax − b‖₂.
    pub(super) fn misfit(&self, x: &[f64]) -> f64 {
        let mut residual = vec![0.0; self.b.len()];
        self.residual(x, &mut residual);
        norm(&residual)
    }

    /// The given columns of A.
    pub(crate) fn columns(&self, chosen: &[usize]) -> Matrix {
        Matrix::from_columns(self.b.len(), chosen.len(), |k, out| self.a.column(chosen[k], out))
    }

    /// max |bᵢ|.
    pub(super) fn peak(&self) -> f64 {
        peak(&self.b)
    }

    /// The problem with b and the noise in units of `unit`.
    pub(super) fn divided_by(&self, unit: f64) -> Self {
        let divide = |value: f64| value / unit;
        let (noise, sigma) = (self.noise.map(divide), self.sigma.map(divide));
        Self { b: self.b.iter().copied().map(divide).collect(), noise, sigma, ..self.clone() }
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Problem")
            .field("shape", &self.shape())
            .field("noise", &self.noise)
            .field("nonnegative", &self.nonnegative)
            .finish_non_exhaustive()
    }
}
