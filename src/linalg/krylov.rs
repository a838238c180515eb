//! Methods for a symmetric, positive semidefinite map that is known only by its products.

use super::{axpy, dot, norm, scale};

/// The largest eigenvalue, by Lanczos steps from `start` until it settles to nine digits.
pub(crate) fn largest_eigenvalue(
    mut apply: impl FnMut(&[f64], &mut [f64]),
    start: Vec<f64>,
) -> f64 {
    const MOST_STEPS: usize = 120;
    const STEPS_BETWEEN_CHECKS: usize = 4;
    let (mut previous, mut next) = (vec![0.0; start.len()], vec![0.0; start.len()]);
    let mut current = start;
    scale(1.0 / norm(&current), &mut current);
    // The diagonal entry and the coupling to the row above, for each row of the tridiagonal matrix.
    let mut rows = Vec::new();
    let (mut coupling, mut estimate) = (0.0, 0.0);
    for step in 1..=MOST_STEPS {
        apply(&current, &mut next);
        axpy(-coupling, &previous, &mut next);
        let diagonal = dot(&current, &next);
        axpy(-diagonal, &current, &mut next);
        rows.push((diagonal, coupling));
        coupling = norm(&next);
        if !coupling.is_finite() {
            return f64::NAN;
        }
        let exhausted = coupling <= 1e-12 * rows[0].0;
        if exhausted || step % STEPS_BETWEEN_CHECKS == 0 {
            let before = std::mem::replace(&mut estimate, largest_of_tridiagonal(&rows));
            if exhausted || estimate - before <= 1e-9 * estimate {
                break;
            }
        }
        scale(1.0 / coupling, &mut next);
        std::mem::swap(&mut previous, &mut current);
        std::mem::swap(&mut current, &mut next);
    }
    estimate
}

/// Bisects on the shift s: T − sI has only negative pivots exactly when s is above every eigenvalue.
fn largest_of_tridiagonal(rows: &[(f64, f64)]) -> f64 {
    let mut low = rows.iter().fold(0.0, |most: f64, row| most.max(row.0).max(row.1));
    let mut high = 3.0 * low;
    for _ in 0..52 {
        let shift = 0.5 * (low + high);
        let mut pivot = -1.0;
        let above = rows.iter().all(|&(diagonal, coupling)| {
            pivot = diagonal - shift - coupling * (coupling / pivot);
            pivot < 0.0
        });
        *(if above { &mut high } else { &mut low }) = shift;
    }
    high
}
