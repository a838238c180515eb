//! The families of sensing matrices.

use std::f64::consts::TAU;
use std::fmt;
use std::sync::Arc;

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
    Orthonormal,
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
            Self::Gaussian { correlation } if !(0.0..=1.0).contains(&correlation) => {
                format!("the correlation must lie between 0 and 1, not {correlation}")
            }
            Self::Orthonormal if m > n => format!("{m} rows of length {n} cannot be orthonormal"),
            _ => return Ok(()),
        };
        Err(Error::invalid(fault))
    }

    pub(super) fn draw(&self, (m, n): (usize, usize), rng: &mut Rng) -> Arc<dyn Operator> {
        let entries = match *self {
            Self::Dct { coherence } => {
                let frequencies: Vec<f64> =
                    (0..m).map(|_| TAU * rng.uniform() / coherence).collect();
                let gain = 1.0 / (m as f64).sqrt();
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
            Self::Given { ref matrix, .. } => return matrix.clone(),
        };
        Arc::new(DenseMatrix(entries))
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
            Self::Given { name, .. } => write!(formatter, "matrix={name}"),
        }
    }
}
