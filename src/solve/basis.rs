//! The transform in which a signal is sparse.

use std::fmt;
use std::sync::Arc;

use crate::operator::{IntoOperator, Operator};
use crate::transform::Wavelet;

/// The Ψ of x = Ψc.
#[derive(Clone)]
#[non_exhaustive]
pub enum Basis {
    /// The cosines of the orthonormal DCT-II: c is `scipy.fft.dct(x, norm="ortho")`.
    Dct,
    /// Orthonormal wavelets, for signals that are smooth between jumps.
    Wavelet(Wavelet),
    /// One atom in each column, and as many rows as A has columns. Any number of atoms will do.
    Matrix(Arc<dyn Operator>),
}

impl Basis {
    /// The basis whose atoms are the columns of a matrix.
    pub fn matrix(atoms: impl IntoOperator) -> Self {
        Self::Matrix(atoms.into_operator())
    }
}

impl fmt::Debug for Basis {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dct => formatter.write_str("Dct"),
            Self::Wavelet(wavelet) => write!(formatter, "{wavelet:?}"),
            Self::Matrix(atoms) => write!(formatter, "Matrix{:?}", atoms.shape()),
        }
    }
}

/// Two matrices are equal only if one is a clone of the other.
impl PartialEq for Basis {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Matrix(a), Self::Matrix(b)) => Arc::ptr_eq(a, b),
            (Self::Wavelet(a), Self::Wavelet(b)) => a == b,
            _ => matches!((self, other), (Self::Dct, Self::Dct)),
        }
    }
}
