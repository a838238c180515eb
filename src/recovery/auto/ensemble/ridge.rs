//! Ridge regression at every λ from one Krylov space, since AᵀA + λI has the same one for all.

use crate::linalg::{Matrix, axpy, clamp_negative, dot, norm, scale};
use crate::recovery::Problem;

const MOST_STEPS: usize = 48;
/// The space is large enough once least squares in it leaves this share of the first gradient.
const SETTLED: f64 = 1e-6;
/// For columns of length 1, λ falls from the first of these by the second, down to the third.
const LAMBDAS: (f64, f64, f64) = (300.0, 0.5, 1e-7);

/// Lanczos's basis V, and the tridiagonal VᵀAᵀAV.
pub(super) struct RidgePath {
    basis: Matrix,
    diagonal: Vec<f64>,
    /// Between each vector and the one before. The first is ‖Aᵀb‖₂.
    couplings: Vec<f64>,
    nonnegative: bool,
}

impl RidgePath {
    pub(super) fn new(problem: &Problem) -> Self {
        let (a, (m, n)) = (problem.operator(), problem.shape());
        let (mut image, mut next, mut inside) = (vec![0.0; m], vec![0.0; n], vec![0.0; n]);
        let (mut basis, mut diagonal, mut couplings) =
            (Matrix::zeros(n, 0), Vec::new(), Vec::new());
        a.adjoint(&problem.b, &mut next);
        let (mut pivot, mut gradient) = (f64::INFINITY, 1.0);
        for step in 0..MOST_STEPS.min(m).min(n) {
            let coupling = norm(&next);
            if step > 0 {
                gradient *= coupling / pivot;
            }
            if !(gradient > SETTLED && coupling.is_normal()) {
                break;
            }
            scale(1.0 / coupling, &mut next);
            basis.resize_columns(step + 1);
            basis.column_mut(step).copy_from_slice(&next);
            a.apply(&next, &mut image);
            a.adjoint(&image, &mut next);
            diagonal.push(dot(&image, &image));
            couplings.push(coupling);
            pivot = diagonal[step] - coupling * coupling / pivot;
            // Twice against the whole basis, or rounding would bring the large directions back.
            let mut coordinates = vec![0.0; step + 1];
            for _ in 0..2 {
                basis.adjoint(&next, &mut coordinates);
                basis.apply(&coordinates, &mut inside);
                axpy(-1.0, &inside, &mut next);
            }
        }
        Self { basis, diagonal, couplings, nonnegative: problem.is_nonnegative() }
    }

    /// The answer at each λ, without the entries whose sign is not allowed.
    pub(super) fn fits(&self) -> impl Iterator<Item = Vec<f64>> {
        let (first, factor, last) = LAMBDAS;
        let lambdas = std::iter::successors(Some(first), move |lambda| Some(lambda * factor));
        lambdas.take_while(move |&lambda| lambda >= last).map(|lambda| {
            let mut x = vec![0.0; self.basis.rows()];
            self.basis.apply(&self.coordinates(lambda), &mut x);
            if self.nonnegative {
                clamp_negative(&mut x);
            }
            x
        })
    }

    /// Solves the shifted tridiagonal system by elimination.
    fn coordinates(&self, lambda: f64) -> Vec<f64> {
        let mut pivots: Vec<f64> = self.diagonal.iter().map(|entry| entry + lambda).collect();
        let mut y = self.couplings.clone();
        for i in 1..y.len() {
            let multiple = self.couplings[i] / pivots[i - 1];
            pivots[i] -= multiple * self.couplings[i];
            y[i] = -multiple * y[i - 1];
        }
        for i in (0..y.len()).rev() {
            let later = y.get(i + 1).map_or(0.0, |later| later * self.couplings[i + 1]);
            y[i] = (y[i] - later) / pivots[i];
        }
        y
    }
}
