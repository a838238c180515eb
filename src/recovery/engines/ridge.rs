//! ADMM's linear solve, as the new multiplier u⁺ = Aᵀ(ρI + AAᵀ)⁻¹(A(x + u) − b).

use std::sync::Arc;

use super::screen::Screen;
use crate::linalg::{Cholesky, add_scaled, axpy, conjugate_gradients, xpay};
use crate::recovery::Problem;

/// The relative residual and the iteration limit of conjugate gradients.
const ACCURACY: (f64, usize) = (1e-10, 500);

pub(crate) struct Ridge<'a> {
    problem: &'a Problem,
    rho: f64,
    /// Of the smaller Gram matrix. A large problem has none, and uses conjugate gradients.
    factor: Option<Arc<Cholesky>>,
    /// Au, which follows from the previous solve without a product.
    image: Vec<f64>,
    /// (ρI + AAᵀ)⁻¹(A(x + u) − b).
    w: Vec<f64>,
    previous_w: Vec<f64>,
    /// Aᵀb for a tall matrix, and otherwise room for a vector of that length.
    long: Vec<f64>,
    scratch: Vec<f64>,
}

impl<'a> Ridge<'a> {
    pub(crate) fn new(problem: &'a Problem, rho: f64) -> Self {
        let (m, n) = problem.shape();
        let factor = problem.is_small().then(|| problem.gram_factor(rho)).flatten();
        let mut long = vec![0.0; n];
        problem.operator().adjoint(&problem.b, &mut long);
        let (image, w, scratch) = (vec![0.0; m], vec![0.0; m], vec![0.0; 3 * m]);
        Self { problem, rho, factor, image, previous_w: w.clone(), w, long, scratch }
    }

    /// The w of the last call and of the one before it, if u is Aᵀw. It is not for a small, tall A.
    pub(crate) fn weights(&self) -> Option<[&[f64]; 2]> {
        let (m, n) = self.problem.shape();
        (m <= n || self.factor.is_none()).then_some([&self.w, &self.previous_w])
    }

    /// Writes u⁺, given the residual Ax − b and the u that the last call wrote, or 0 at first.
    pub(crate) fn next_multiplier(
        &mut self,
        screen: &Screen,
        x: &[f64],
        residual: &[f64],
        u: &[f64],
        out: &mut [f64],
    ) {
        self.previous_w.copy_from_slice(&self.w);
        let Self { problem, rho, image, w, long, scratch, .. } = self;
        let (a, (m, n)) = (problem.operator(), problem.shape());
        axpy(1.0, residual, image);
        match &self.factor {
            Some(factor) if m > n => {
                // u⁺ = p − (ρI + AᵀA)⁻¹(Aᵀb + ρp) with p = x + u.
                let (p, scratch) = scratch[..2 * n].split_at_mut(n);
                add_scaled(x, 1.0, u, p);
                add_scaled(long, *rho, p, out);
                factor.solve(out, scratch);
                return xpay(p, -1.0, out);
            }
            Some(factor) => {
                w.copy_from_slice(image);
                factor.solve(w, &mut scratch[..m]);
            }
            None => {
                let shifted_gram = |y: &[f64], out: &mut [f64]| {
                    if problem.is_cancelled() {
                        return out.fill(f64::NAN);
                    }
                    a.adjoint(y, long);
                    a.apply(long, out);
                    axpy(*rho, y, out);
                };
                conjugate_gradients(shifted_gram, image, w, ACCURACY, scratch);
            }
        }
        screen.adjoint(w, out);
        axpy(-*rho, w, image);
    }
}
