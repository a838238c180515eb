//! The families of sensing matrices.

use std::f64::consts::{SQRT_2, TAU};
use std::fmt;
use std::sync::Arc;

use super::covariance::Covariance;
use crate::error::positive;
use crate::linalg::{Matrix, Qr};
use crate::operator::{DenseMatrix, Operator};
use crate::random::Rng;
use crate::{Error, Result};

/// The most entries of a generated matrix: 2 GiB.
const MOST_ENTRIES: usize = 1 << 28;

#[derive(Clone)]
pub(super) enum Family {
    Dct { coherence: f64 },
    Gaussian { correlation: f64 },
    Correlated { correlation: f64 },
    Orthonormal,
    Bernoulli,
    Fourier,
    Hadamard,
    Toeplitz,
    Given { matrix: Arc<dyn Operator>, name: String },
}

impl Family {
    pub(super) fn check(&self, (m, n): (usize, usize)) -> Result<()> {
        let fault = match *self {
            _ if m == 0 || n == 0 => {
                format!("a matrix needs at least one row and column, not {m}×{n}")
            }
            Self::Given { .. } => return Ok(()),
            _ if m.saturating_mul(n) > MOST_ENTRIES => {
                format!("a {m}×{n} matrix is beyond the limit of {MOST_ENTRIES} generated entries")
            }
            Self::Dct { coherence } => return positive("the coherence E", coherence).map(drop),
            Self::Gaussian { correlation } | Self::Correlated { correlation }
                if !(0.0..=1.0).contains(&correlation) =>
            {
                format!("the correlation must lie between 0 and 1, not {correlation}")
            }
            Self::Hadamard if !n.is_power_of_two() => {
                format!("a Hadamard matrix needs a power of 2 as its number of columns, not {n}")
            }
            Self::Orthonormal | Self::Fourier | Self::Hadamard if m > n => {
                format!("{m} rows of length {n} cannot be orthonormal")
            }
            _ => return Ok(()),
        };
        Err(Error::invalid(fault))
    }

    pub(super) fn draw(&self, (m, n): (usize, usize), rng: &mut Rng) -> Arc<dyn Operator> {
        let gain = 1.0 / (m as f64).sqrt();
        let entries = match *self {
            Self::Dct { coherence } => {
                let frequencies: Vec<f64> =
                    (0..m).map(|_| TAU * rng.uniform() / coherence).collect();
                Matrix::from_columns(m, n, |j, column| {
                    for (entry, frequency) in column.iter_mut().zip(&frequencies) {
                        *entry = gain * libm::cos((j + 1) as f64 * frequency);
                    }
                })
            }
            Self::Gaussian { correlation } => {
                let shared: Vec<f64> = (0..m).map(|_| correlation.sqrt() * rng.normal()).collect();
                let own = (1.0 - correlation).sqrt();
                Matrix::from_columns(m, n, |_, column| {
                    column
                        .iter_mut()
                        .zip(&shared)
                        .for_each(|(entry, shared)| *entry = shared + own * rng.normal());
                })
            }
            Self::Orthonormal => {
                Qr::new(Matrix::from_columns(n, m, |_, row| row.fill_with(|| rng.normal())))
                    .q
                    .transposed()
            }
            Self::Correlated { correlation } => {
                let (fresh, mut last) = ((1.0 - correlation * correlation).sqrt(), vec![0.0; m]);
                Matrix::from_columns(m, n, |j, column| {
                    let fresh = if j == 0 { 1.0 } else { fresh };
                    last.iter_mut()
                        .for_each(|entry| *entry = correlation * *entry + fresh * rng.normal());
                    column.copy_from_slice(&last);
                })
            }
            Self::Bernoulli => {
                Matrix::from_columns(m, n, |_, column| column.fill_with(|| gain * rng.sign()))
            }
            Self::Fourier => rows_of(rng.subset(n, m), n, |k, j| gain * fourier(k, j, n)),
            Self::Hadamard => rows_of(rng.subset(n, m), n, |k, j| {
                if (k & j).count_ones().is_multiple_of(2) { gain } else { -gain }
            }),
            Self::Toeplitz => {
                let diagonals: Vec<f64> = (1..m + n).map(|_| gain * rng.normal()).collect();
                rows_of((0..m).collect(), n, |i, j| diagonals[i + n - 1 - j])
            }
            Self::Given { ref matrix, .. } => return matrix.clone(),
        };
        Arc::new(DenseMatrix(entries))
    }

    /// The real and imaginary parts of a complex matrix: rows of the discrete Fourier transform, or
    /// else two draws. A given matrix stays real.
    pub(super) fn draw_complex(
        &self,
        (m, n): (usize, usize),
        rng: &mut Rng,
    ) -> (Arc<dyn Operator>, Option<Arc<dyn Operator>>) {
        match self {
            Self::Given { matrix, .. } => (matrix.clone(), None),
            Self::Fourier => {
                let (rows, gain) = (rng.subset(n, m), 1.0 / (m as f64).sqrt());
                let part = |wave: fn(f64) -> f64| -> Arc<dyn Operator> {
                    let entry = |k, j| gain * wave(-TAU * (k * j % n) as f64 / n as f64);
                    Arc::new(DenseMatrix(rows_of(rows.clone(), n, entry)))
                };
                (part(libm::cos), Some(part(libm::sin)))
            }
            _ => (self.draw((m, n), rng), Some(self.draw((m, n), rng))),
        }
    }

    /// The covariance of the rows of a matrix that has m of them, where it is simple.
    pub(super) fn covariance(&self, m: usize) -> Option<Covariance> {
        match *self {
            Self::Gaussian { correlation } => Some(Covariance::Equal(correlation)),
            Self::Correlated { correlation } => Some(Covariance::Decaying(correlation)),
            Self::Bernoulli | Self::Fourier | Self::Hadamard | Self::Toeplitz => {
                Some(Covariance::Scaled(1.0 / m as f64))
            }
            _ => None,
        }
    }
}

/// Some rows of the matrix with n columns whose entries `entry` gives.
fn rows_of(rows: Vec<usize>, n: usize, entry: impl Fn(usize, usize) -> f64) -> Matrix {
    Matrix::from_columns(rows.len(), n, |j, column| {
        column.iter_mut().zip(&rows).for_each(|(place, &row)| *place = entry(row, j));
    })
}

/// Entry j of row k of the real Fourier basis, whose rows have the norm √n. The rows up to n/2 are
/// cosines, and the rest sines.
fn fourier(k: usize, j: usize, n: usize) -> f64 {
    let angle = TAU * (k * j % n) as f64 / n as f64;
    match 2 * k {
        twice if twice == 0 || twice == n => libm::cos(angle),
        twice if twice < n => SQRT_2 * libm::cos(angle),
        _ => SQRT_2 * libm::sin(angle),
    }
}

/// Part of the text from which a trial's seed is hashed, so it must never change.
impl fmt::Display for Family {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dct { coherence } => write!(formatter, "matrix=dct e={coherence}"),
            Self::Gaussian { correlation } => {
                write!(formatter, "matrix=gaussian r={}", correlation + 0.0)
            }
            Self::Orthonormal => write!(formatter, "matrix=orthonormal"),
            Self::Correlated { correlation } => {
                write!(formatter, "matrix=correlated r={}", correlation + 0.0)
            }
            Self::Bernoulli => write!(formatter, "matrix=bernoulli"),
            Self::Fourier => write!(formatter, "matrix=fourier"),
            Self::Hadamard => write!(formatter, "matrix=hadamard"),
            Self::Toeplitz => write!(formatter, "matrix=toeplitz"),
            Self::Given { name, .. } => write!(formatter, "matrix={name}"),
        }
    }
}
