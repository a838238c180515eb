//! Which columns join a support together. They must not all be after the same part of the residual.

use super::support::Support;
use crate::linalg::{axpy, dot, peak};
use crate::recovery::auto::least_squares::by_size;
use crate::recovery::auto::standardised::Standardised;

/// A column that gains less than this share of what the best one does can wait.
const URGENT: f64 = 0.1;
/// A column must keep this share of its correlation once those before it have taken theirs.
const OWN_SHARE: f64 = 0.6;

/// At most `size` of the columns that gain more than `bar`, from the best down.
pub(super) fn batch(data: &Standardised, support: &Support, bar: f64, size: usize) -> Vec<usize> {
    let gains = &support.gains;
    let bar = bar.max(URGENT * peak(gains));
    // Neighbours are often alike, and that can be allowed for without a look at them.
    let leads = |j: usize| peak(&gains[j.saturating_sub(1)..gains.len().min(j + 2)]) == gains[j];
    let wanted = |j: usize| if gains[j] > bar && leads(j) { gains[j] } else { 0.0 };
    let mut batch = by_size(&(0..gains.len()).map(wanted).collect::<Vec<_>>());
    batch.truncate(size);
    if data.has_columns {
        let (mut rest, mut column) = (support.residual.clone(), support.residual.clone());
        batch.retain(|&j| {
            data.problem.operator().column(j, &mut column);
            let correlation = dot(&column, &rest);
            let is_new = correlation / dot(&column, &support.residual) >= OWN_SHARE;
            if is_new {
                axpy(-correlation, &column, &mut rest);
            }
            is_new
        });
    }
    batch
}
