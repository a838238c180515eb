//! Whether an operator can serve as the A of a problem.

use super::Operator;
use crate::linalg::{dot, norm, norm1};
use crate::random::Rng;
use crate::{Error, Result};

/// Loose enough for closures that compute in single precision.
const ADJOINT_TOLERANCE: f64 = 1e-5;

pub(crate) fn check(a: &dyn Operator) -> Result<()> {
    if checked_size(a)? == 0.0 {
        return Err(Error::invalid("every entry of A is 0, so b says nothing about x"));
    }
    Ok(())
}

/// All of [`check`] but that A is not zero. It returns a measure of the size of the entries.
pub(crate) fn checked_size(a: &dyn Operator) -> Result<f64> {
    let (m, n) = a.shape();
    if m == 0 || n == 0 {
        return Err(Error::invalid(format!("A is {m}×{n}; it needs at least one row and column")));
    }
    Ok(match (a.as_dense(), a.as_sparse()) {
        (Some(dense), _) => match (0..n).map(|j| norm1(dense.0.column(j))).sum() {
            size if f64::is_finite(size) => size,
            _ => {
                let column = |j| dense.0.column(j).iter().enumerate().map(move |(i, &a)| (i, j, a));
                largest_entry((0..n).flat_map(column))?
            }
        },
        (_, Some(sparse)) => largest_entry(sparse.triplets())?,
        _ => test_adjoint(a)?,
    })
}

fn largest_entry(mut entries: impl Iterator<Item = (usize, usize, f64)>) -> Result<f64> {
    entries.try_fold(0.0, |largest: f64, (i, j, value)| match value.is_finite() {
        true => Ok(largest.max(value.abs())),
        false => Err(Error::invalid(format!(
            "the entry of A in row {}, column {} is {value}; every entry must be a finite number",
            i + 1,
            j + 1
        ))),
    })
}

/// Compares ⟨Ax, y⟩ with ⟨x, Aᵀy⟩ for one random pair, and returns their scale.
fn test_adjoint(a: &dyn Operator) -> Result<f64> {
    let ((m, n), mut rng) = (a.shape(), Rng::new(0));
    let mut draw = |length| (0..length).map(|_| rng.uniform() - 0.5).collect::<Vec<_>>();
    let (x, y, mut ax, mut aty) = (draw(n), draw(m), vec![0.0; m], vec![0.0; n]);
    a.apply(&x, &mut ax);
    a.adjoint(&y, &mut aty);
    let (size, left, right) = (norm(&ax) + norm(&aty), dot(&ax, &y), dot(&x, &aty));
    if !size.is_finite() {
        return Err(Error::invalid("the operator A turns finite numbers into NaN or infinity"));
    }
    if (left - right).abs() > ADJOINT_TOLERANCE * size {
        return Err(Error::invalid(format!(
            "the operator's adjoint is not its transpose: ⟨Ax, y⟩ = {left:e} but ⟨x, Aᵀy⟩ = {right:e}"
        )));
    }
    Ok(size)
}
