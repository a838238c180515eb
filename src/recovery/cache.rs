//! What is computed from A alone, once for all problems that share it.

use std::sync::{Arc, Mutex, OnceLock};

use super::row_space::RowSpace;
use crate::linalg::Cholesky;

#[derive(Default)]
pub(super) struct Cache {
    pub(super) squared_norm: OnceLock<f64>,
    pub(super) row_space: OnceLock<RowSpace>,
    /// The latest ρ, with its factor.
    pub(super) gram: Mutex<Option<(f64, Arc<Cholesky>)>>,
}

/// Never waits: a thread that holds the cell may pick up, through rayon, another job that needs it.
pub(super) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}
