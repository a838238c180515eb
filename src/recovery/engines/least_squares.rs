//! Least squares, over all columns or over some.

use crate::linalg::{Qr, axpy, dot, norm, scale, xpay};
use crate::recovery::Problem;

/// Up to this m·k², the k columns are factorised. Beyond it conjugate gradients are cheaper.
const DIRECT_WORK: f64 = 2e9;
const MOST_ITERATIONS: usize = 2000;

/// A⁺b, the shortest of the best fits.
pub(crate) fn shortest_fit(problem: &Problem) -> Vec<f64> {
    let (m, n) = problem.shape();
    let mut x = vec![0.0; n];
    match problem.is_small().then(|| problem.row_space()) {
        Some(Ok(space)) if space.rank() == m => {
            space.rows.adjoint(&space.coordinates(&problem.b), &mut x);
        }
        _ => descend(problem, &vec![1.0; n], &mut x),
    }
    x
}

/// Changes the entries of x on `support` to fit b best. A dependent column keeps its entry.
pub(crate) fn fit_support(problem: &Problem, support: &[usize], x: &mut [f64]) {
    let (m, k) = (problem.b.len(), support.len());
    let mut column = vec![0.0; m];
    if m as f64 * (k * k) as f64 > DIRECT_WORK {
        // Columns of one length converge faster, and make the stop independent of their units.
        let mut weights = vec![0.0; x.len()];
        for &j in support {
            problem.operator().column(j, &mut column);
            weights[j] = Some(1.0 / norm(&column)).filter(|w| w.is_finite()).unwrap_or(0.0);
        }
        return descend(problem, &weights, x);
    }
    let qr = Qr::new(problem.columns(support));
    // The second pass removes what rounding left of a poor start.
    for _ in 0..2 {
        problem.residual(x, &mut column);
        support.iter().zip(qr.least_squares(&column)).for_each(|(&j, change)| x[j] -= change);
    }
}

/// Conjugate gradients on the normal equations of A·diag(weights), in the stable form CGLS.
fn descend(problem: &Problem, weights: &[f64], x: &mut [f64]) {
    let a = problem.operator();
    let (mut residual, mut image) = (problem.b.to_vec(), problem.b.to_vec());
    problem.residual(x, &mut residual);
    let unit = norm(&residual).max(f64::MIN_POSITIVE);
    scale(1.0 / unit, &mut residual);
    let floor = 1e-15 * norm(&problem.b) / unit;
    let (mut gradient, mut direction) = (vec![0.0; x.len()], vec![0.0; x.len()]);
    let weigh = |v: &mut [f64]| v.iter_mut().zip(weights).for_each(|(v, weight)| *v *= weight);
    let (mut squares, mut gain) = (f64::INFINITY, 0.0_f64);
    for _ in 0..MOST_ITERATIONS {
        a.adjoint(&residual, &mut gradient);
        weigh(&mut gradient);
        let previous = std::mem::replace(&mut squares, dot(&gradient, &gradient));
        let misfit = norm(&residual);
        if misfit <= floor || squares <= 1e-24 * gain * misfit * misfit || problem.is_cancelled() {
            break;
        }
        weigh(&mut gradient);
        xpay(&gradient, squares / previous, &mut direction);
        a.apply(&direction, &mut image);
        let step = squares / dot(&image, &image);
        if !step.is_normal() {
            break;
        }
        // An estimate from below of the squared norm of the operator.
        gain = gain.max(1.0 / step);
        axpy(-step * unit, &direction, x);
        axpy(-step, &image, &mut residual);
    }
}
