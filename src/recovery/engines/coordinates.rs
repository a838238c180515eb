//! Cyclic coordinate descent on the lasso, which finds most of a large support in a few cheap passes.

use crate::linalg::{Matrix, axpy, dot};
use crate::recovery::Problem;

const MOST_PASSES: usize = 40;

/// Improves x until a pass changes no sign.
pub(crate) fn descend(problem: &Problem, a: &Matrix, lambda: f64, x: &mut [f64]) {
    let squares: Vec<f64> = (0..a.cols()).map(|j| dot(a.column(j), a.column(j))).collect();
    let mut residual = vec![0.0; a.rows()];
    problem.residual(x, &mut residual);
    let lowest = if problem.is_nonnegative() { f64::NEG_INFINITY } else { -lambda };
    for _ in 0..MOST_PASSES {
        let mut settled = true;
        for (j, entry) in x.iter_mut().enumerate().filter(|&(j, _)| squares[j].is_normal()) {
            let pull = *entry * squares[j] - dot(a.column(j), &residual);
            let next = (pull - pull.clamp(lowest, lambda)) / squares[j];
            if next != *entry {
                axpy(next - *entry, a.column(j), &mut residual);
                settled &= next * *entry > 0.0;
                *entry = next;
            }
        }
        if settled {
            return;
        }
    }
}
