//! From a vertex that carries the simplex's rounding to one that fits b itself.

use crate::linalg::{GrowingQr, axpy, clamp_negative, dot, norm, peak};
use crate::recovery::Problem;

/// Entries below this share of the largest may be mere rounding.
const DOUBTFUL: f64 = 1e-6;
/// A residual below this share of ‖b‖₂ is rounding.
const EXACT: f64 = 1e-14;

/// Refits the entries of x from the largest down, and zeroes the doubtful ones that b does not need.
/// Rows are divided by their `lengths`, so that their units do not matter.
pub(super) fn polish(problem: &Problem, lengths: &[f64], x: &mut [f64]) {
    let balance = |v: &mut [f64]| {
        v.iter_mut()
            .zip(lengths)
            .for_each(|(v, &length)| *v = if length > 0.0 { *v / length } else { 0.0 });
    };
    let mut order: Vec<usize> = (0..x.len()).filter(|&j| x[j] != 0.0).collect();
    order.sort_by(|&i, &j| x[j].abs().total_cmp(&x[i].abs()));
    let (mut target, mut column) = (problem.b.to_vec(), problem.b.to_vec());
    balance(&mut target);
    let (doubtful, exact) = (DOUBTFUL * peak(x), EXACT * norm(&target));
    let (mut qr, mut fitted, mut rest) = (GrowingQr::new(target.len()), Vec::new(), target.clone());
    let mut polished = vec![0.0; x.len()];
    for j in order {
        if x[j].abs() < doubtful && norm(&rest) <= exact {
            break;
        }
        problem.operator().column(j, &mut column);
        balance(&mut column);
        if qr.push(&column) {
            let newest = qr.q().column(fitted.len());
            axpy(-dot(newest, &rest), newest, &mut rest);
            fitted.push(j);
        } else {
            // Between two vertices one column is dependent, and its entry says where the point lies.
            polished[j] = x[j];
            axpy(-x[j], &column, &mut target);
        }
    }
    let mut entries = qr.split(&target).0;
    qr.solve(&mut entries);
    fitted.iter().zip(entries).for_each(|(&j, entry)| polished[j] = entry);
    // On nearly dependent columns, rounding in b can move the refit far along their null space.
    let moved =
        x.iter().zip(&polished).fold(0.0_f64, |most, (old, new)| most.max((old - new).abs()));
    if moved <= 100.0 * doubtful {
        x.copy_from_slice(&polished);
    }
    if problem.is_nonnegative() {
        clamp_negative(x);
    }
}
