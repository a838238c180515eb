//! Clarabel's answers to the convex programs, with x split into its positive and negative parts.

use clarabel::algebra::CscMatrix;
use clarabel::solver::SupportedConeT::{NonnegativeConeT, SecondOrderConeT, ZeroConeT};
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus};
use ratioprox::ndarray::{Array1, Array2, Axis, concatenate, s};
use ratioprox::recovery::Problem;

use crate::{entries, l2};

#[derive(Clone, Copy, Default)]
pub(crate) struct Objective<'a> {
    /// ‖x‖₁² in place of ‖x‖₁.
    pub(crate) squared: bool,
    /// The g of a term −⟨g, x⟩.
    pub(crate) tilt: Option<&'a Array1<f64>>,
}

/// The minimiser subject to ‖Ax − b‖₂ ≤ σ and the problem's signs, if there is one.
pub(crate) fn minimise(problem: &Problem, objective: Objective, sigma: f64) -> Option<Array1<f64>> {
    let (mut a, mut b) = (entries(problem), problem.b().to_owned());
    if sigma == 0.0 {
        orthonormalise(&mut a, &mut b);
    }
    let ((m, n), unit) = (a.dim(), l2(&b));
    let negative = if problem.is_nonnegative() { Array2::zeros((m, n)) } else { -&a };
    // The variables are x⁺, x⁻ and their sum t.
    let count = 2 * n + 1;
    let fit = concatenate![Axis(1), a, negative, Array2::zeros((m, 1))];
    let mut triplets: Vec<_> = (0..2 * n).flat_map(|j| [(0, j, 1.0), (1 + j, j, -1.0)]).collect();
    triplets.push((0, 2 * n, -1.0));
    let first = count + usize::from(sigma > 0.0);
    triplets.extend(fit.indexed_iter().map(|((i, j), &value)| (first + i, j, value)));
    let mut right = vec![0.0; count];
    right.extend((sigma > 0.0).then_some(sigma / unit));
    right.extend(&b / unit);
    let last = if sigma > 0.0 { SecondOrderConeT(m + 1) } else { ZeroConeT(m) };

    let mut linear = vec![0.0; count];
    for (j, g) in objective.tilt.into_iter().flatten().enumerate() {
        let g = if objective.squared { g / unit } else { *g };
        (linear[j], linear[n + j]) = (-g, if problem.is_nonnegative() { 0.0 } else { g });
    }
    linear[2 * n] = if objective.squared { 0.0 } else { 1.0 };
    let quadratic = Vec::from_iter(objective.squared.then_some((2 * n, 2 * n, 2.0)));
    let settings = DefaultSettings {
        verbose: false,
        tol_gap_abs: 1e-11,
        tol_gap_rel: 1e-11,
        tol_feas: 1e-11,
        ..DefaultSettings::default()
    };
    let (quadratic, constraints) =
        (sparse(count, count, quadratic), sparse(right.len(), count, triplets));
    let cones = [ZeroConeT(1), NonnegativeConeT(2 * n), last];
    let mut solver =
        DefaultSolver::new(&quadratic, &linear, &constraints, &right, &cones, settings).unwrap();
    solver.solve();
    let parts = Array1::from(solver.solution.x) * unit;
    matches!(solver.solution.status, SolverStatus::Solved | SolverStatus::AlmostSolved)
        .then(|| &parts.slice(s![..n]) - &parts.slice(s![n..2 * n]))
}

fn sparse(rows: usize, cols: usize, triplets: Vec<(usize, usize, f64)>) -> CscMatrix<f64> {
    let (i, (j, values)): (Vec<_>, (Vec<_>, Vec<_>)) =
        triplets.into_iter().map(|(i, j, v)| (i, (j, v))).unzip();
    CscMatrix::new_from_triplets(rows, cols, i, j, values)
}

/// Gram–Schmidt on the rows, twice over: on coherent rows an interior-point method loses its digits.
fn orthonormalise(a: &mut Array2<f64>, b: &mut Array1<f64>) {
    for i in 0..a.nrows() {
        for k in (0..i).chain(0..i) {
            let (earlier, overlap) = (a.row(k).to_owned(), a.row(k).dot(&a.row(i)));
            a.row_mut(i).scaled_add(-overlap, &earlier);
            b[i] -= overlap * b[k];
        }
        let length = a.row(i).dot(&a.row(i)).sqrt();
        a.row_mut(i).mapv_inplace(|entry| entry / length);
        b[i] /= length;
    }
}
