//! The memory that a solve takes beyond its data, from the measured peaks of the methods.

use super::available::require;
use crate::Result;

const NUMBER_BYTES: f64 = 8.0;

/// The vectors, as long as x or b, that a solver holds. The methods were measured at 35 to 58.
const VECTORS: f64 = 35.0;
/// The entries of the largest Gram matrix or factor that a solver keeps for a dense A.
const FACTOR_ENTRIES: f64 = (1 << 24) as f64;
/// The copies of a plane, with its border, that `auto` holds, and that the other methods do.
const AUTO_PLANES: f64 = 11.0;
const PLANES: f64 = 17.0;

/// Refuses to solve `problems` columns of b with `method`, if that cannot fit.
pub(crate) fn check_recovery(
    method: &str,
    (rows, columns): (usize, usize),
    is_dense: bool,
    problems: usize,
) -> Result<()> {
    let (sides, rank) = ((rows + columns) as f64, rows.min(columns) as f64);
    let factor = if is_dense { (rank * rank).min(FACTOR_ENTRIES) } else { 0.0 };
    let at_once = problems.min(rayon::current_num_threads()) as f64;
    let answers = 2.0 * sides * problems as f64;
    let task = format!("solving this {rows}×{columns} problem with `{method}`");
    require(task, NUMBER_BYTES * (factor + VECTORS * sides * at_once + answers))
}

/// Refuses to restore a plane with `method`, if that cannot fit.
pub(crate) fn check_imaging(
    method: &str,
    (rows, columns): (usize, usize),
    kernel: (usize, usize),
) -> Result<()> {
    let pixels = (rows + kernel.0) as f64 * (columns + kernel.1) as f64;
    let planes = if method == "auto" { AUTO_PLANES } else { PLANES };
    let task = format!("restoring {rows}×{columns} pixels with `{method}`");
    require(task, NUMBER_BYTES * planes * pixels)
}
