//! A vector that starts on a cache line, so that no wide load straddles two.

use std::ops::{Deref, DerefMut};

use super::Matrix;

#[derive(Clone, Debug)]
pub(crate) struct Aligned(Matrix);

impl From<&[f64]> for Aligned {
    fn from(values: &[f64]) -> Self {
        Self(Matrix::from_columns(values.len(), 1, |_, column| column.copy_from_slice(values)))
    }
}

impl Deref for Aligned {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        self.0.column(0)
    }
}

impl DerefMut for Aligned {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f64] {
        self.0.column_mut(0)
    }
}
