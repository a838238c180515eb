//! The contents of an input, and what the manifest says of it.

use std::path::PathBuf;
use std::sync::Arc;

use ndarray::Array2;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::operator::Operator;

/// A matrix, an image or a script that an experiment read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Input {
    /// Its name in the spec.
    pub name: String,
    /// Where it was read, unless it was given in memory.
    pub path: Option<PathBuf>,
    /// The SHA-256 digest of the file, or of the values if there was none.
    pub sha256: String,
}

#[derive(Clone)]
pub(crate) enum Data {
    Matrix(Arc<dyn Operator>),
    /// An image or a kernel.
    Pixels(Arc<Array2<f64>>),
}

/// The digest of the shape and the entries, column by column.
pub(super) fn digest_of(data: &Data) -> String {
    let mut hash = Sha256::new();
    let mut add = |values: &[f64]| values.iter().for_each(|value| hash.update(value.to_le_bytes()));
    match data {
        Data::Pixels(pixels) => {
            add(&[pixels.nrows() as f64, pixels.ncols() as f64]);
            pixels.columns().into_iter().for_each(|column| add(&column.to_vec()));
        }
        Data::Matrix(matrix) => {
            let (m, n) = matrix.shape();
            let mut column = vec![0.0; m];
            add(&[m as f64, n as f64]);
            for j in 0..n {
                matrix.column(j, &mut column);
                add(&column);
            }
        }
    }
    format!("{:x}", hash.finalize())
}
