//! The memory that a solve takes beyond its data, from the measured peaks of the methods.

use super::available::require;
use crate::Result;
use crate::operator::Operator;

const NUMBER_BYTES: f64 = 8.0;

/// Refuses to solve `problems` columns of b with `method`, if that cannot fit.
pub(crate) fn check_recovery(method: &str, a: &dyn Operator, problems: usize) -> Result<()> {
    let (rows, columns) = a.shape();
    let sides = (rows + columns) as f64;
    let at_once = problems.min(rayon::current_num_threads()) as f64;
    let numbers = 12.0 * sides * at_once + 2.0 * sides * problems as f64;
    require(
        format!("solving this {rows}×{columns} problem with `{method}`"),
        NUMBER_BYTES * numbers,
    )
}

/// Refuses to restore a plane with `method`, if that cannot fit.
pub(crate) fn check_imaging(
    method: &str,
    (rows, columns): (usize, usize),
    kernel: (usize, usize),
) -> Result<()> {
    let pixels = (rows + kernel.0) as f64 * (columns + kernel.1) as f64;
    let planes = if method == "tikhonov" { 8.0 } else { 14.0 };
    require(
        format!("restoring {rows}×{columns} pixels with `{method}`"),
        NUMBER_BYTES * planes * pixels,
    )
}
