//! A dense dual simplex for min ‖x‖₁ − ⟨g, x⟩ subject to Qx = c and |xⱼ| ≤ U.
//!
//! A variable may take either sign, so there are n of them and not 2n. Sparse answers are highly
//! degenerate vertices, on which a primal simplex stalls and a dual one does not. The box makes any
//! basis dual feasible, so the method restarts from its last one when g changes. A pivot costs one
//! product with Qᵀ. It is written by hand because its pivots must be the same on every processor.

mod inverse;
mod pivot;
mod polish;
mod prices;
mod program;
mod refresh;

use inverse::Inverse;
use prices::Prices;
pub(crate) use program::{Program, Solved};

use crate::Status;
use crate::linalg::Matrix;
use crate::solve::Cancel;

/// A row of the basis.
#[derive(Clone, Copy)]
struct Basic {
    /// An artificial variable, which must end at 0, has none.
    column: Option<usize>,
    /// The sign that the value must have, and the variable's price.
    side: f64,
    value: f64,
}

impl Basic {
    fn artificial(value: f64) -> Self {
        Self { column: None, side: 0.0, value }
    }
}

struct Simplex<'a> {
    q: &'a Matrix,
    c: Vec<f64>,
    g: Vec<f64>,
    /// U.
    bound: f64,
    basis: Vec<Basic>,
    inverse: Inverse,
    /// The variables outside the basis, each at 0 or ±U.
    resting: Vec<f64>,
    /// The size of the terms of Qx since the last refresh, which sets that of their rounding.
    magnitude: f64,
    y: Vec<f64>,
    prices: Prices,
    /// A row of B⁻¹, its product with Q, and a column of B⁻¹Q.
    rho: Vec<f64>,
    alpha: Vec<f64>,
    solved: Vec<f64>,
    pivots: usize,
    /// The count of pivots when the inverse was last computed afresh.
    inverted_at: usize,
}

impl<'a> Simplex<'a> {
    /// Basis pursuit, from a basis of artificial variables. Q has orthonormal rows, and ‖c‖₂ = 1.
    fn new(q: &'a Matrix, c: Vec<f64>, nonnegative: bool) -> Self {
        let [g, resting, alpha] = [(); 3].map(|()| vec![0.0; q.cols()]);
        let [y, rho, solved] = [(); 3].map(|()| vec![0.0; q.rows()]);
        let basis = c.iter().copied().map(Basic::artificial).collect();
        let (inverse, prices) = (Inverse::identity(q.rows()), Prices::new(q.cols(), nonnegative));
        let (bound, magnitude, pivots, inverted_at) = (f64::INFINITY, 1.0, 0, 0);
        Self {
            q,
            c,
            g,
            bound,
            basis,
            inverse,
            resting,
            magnitude,
            y,
            prices,
            rho,
            alpha,
            solved,
            pivots,
            inverted_at,
        }
    }

    /// Pivots until freshly computed values are feasible, or the count of pivots is `limit`.
    fn optimise(&mut self, limit: usize, cancel: &Cancel) -> Status {
        let mut refreshed_at = self.pivots;
        loop {
            match self.most_infeasible() {
                None if refreshed_at == self.pivots => return Status::Converged,
                None => {
                    self.refresh();
                    refreshed_at = self.pivots;
                }
                Some(_) if self.pivots >= limit => return Status::Limit,
                Some(_) if cancel.is_cancelled() => return Status::Stopped,
                Some(row) if self.pivot(row) => self.pivots += 1,
                Some(_) => return Status::Infeasible,
            }
        }
    }

    fn vertex(&self, x: &mut [f64]) {
        x.copy_from_slice(&self.resting);
        for basic in &self.basis {
            basic.column.iter().for_each(|&j| x[j] = basic.value);
        }
    }

    /// Lets a variable outside the basis rest at the value.
    fn rest(&mut self, j: usize, value: f64) {
        self.resting[j] = value;
        self.prices.confine(j, value);
    }
}
