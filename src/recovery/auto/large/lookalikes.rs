//! Columns that would fit about as well as a chosen one, found among those near the chosen ones' span.

use super::support::{LOOSE, PROBES};
use crate::Result;
use crate::linalg::{axpy, dot};
use crate::random::Rng;
use crate::recovery::auto::least_squares::{LeastSquares, by_size};
use crate::recovery::auto::standardised::Standardised;

/// A suspect has less than this of its squared length outside the span.
const NEAR: f64 = 0.1;
const MOST_SUSPECTS: usize = 200;

/// The pairs whose swap, with the other entries held, adds at most `allowance` to the sum of squares.
pub(crate) fn lookalikes(
    data: &Standardised,
    support: &[usize],
    x: &[f64],
    allowance: f64,
) -> Result<Vec<(usize, usize)>> {
    let (problem, fit) = (&data.problem, LeastSquares::new(data, support)?);
    let outside = fit.geometry(PROBES, LOOSE, &mut Rng::new(0)).outside;
    let mut nearness: Vec<f64> = outside.iter().map(|outside| (NEAR - outside).max(0.0)).collect();
    let unseen = (0..x.len()).filter(|&j| data.scales[j] == 0.0);
    support.iter().copied().chain(unseen).for_each(|j| nearness[j] = 0.0);
    let (mut residual, mut overlaps, mut pairs) = (problem.b.to_vec(), x.to_vec(), Vec::new());
    problem.residual(x, &mut residual);
    for other in by_size(&nearness).into_iter().take(MOST_SUSPECTS) {
        let suspect = problem.columns(&[other]);
        problem.operator().adjoint(suspect.column(0), &mut overlaps);
        let by_overlap =
            |&&i: &&usize, &&j: &&usize| overlaps[i].abs().total_cmp(&overlaps[j].abs());
        let Some(&chosen) = support.iter().max_by(by_overlap) else { break };
        let mut swapped = residual.clone();
        axpy(-x[chosen], problem.columns(&[chosen]).column(0), &mut swapped);
        let entry = -dot(suspect.column(0), &swapped) / overlaps[other];
        axpy(entry, suspect.column(0), &mut swapped);
        let allowed = entry > 0.0 || !problem.is_nonnegative();
        if allowed && dot(&swapped, &swapped) <= dot(&residual, &residual) + allowance {
            pairs.push((chosen, other));
        }
    }
    pairs.sort_unstable();
    Ok(pairs)
}
