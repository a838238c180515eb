//! Brings the simplex's state back in line with its basis, after rounding or a change of costs.

use super::{Basic, Inverse, Simplex};
use crate::linalg::{argmax, axpy, dot, norm, norm1};

/// A price may lie this far outside its interval.
const OPTIMALITY: f64 = 1e-9;

impl Simplex<'_> {
    /// Changes the costs to those of g = weight·`direction`, and the box to `bound`.
    pub(super) fn restart(&mut self, weight: f64, direction: &[f64], bound: f64) {
        self.g.iter_mut().zip(direction).for_each(|(g, direction)| *g = weight * direction);
        let y = self.y.clone();
        self.correct_prices();
        let outside = (0..self.g.len()).filter(|&j| self.prices.is_outside(j, OPTIMALITY));
        // After a large change the old multipliers are a better start than the old basis.
        if outside.count() > 3 * self.basis.len() {
            for basic in std::mem::replace(&mut self.basis, vec![Basic::artificial(0.0); y.len()]) {
                basic.column.iter().for_each(|&j| self.rest(j, 0.0));
            }
            (self.inverse, self.y) = (Inverse::identity(y.len()), y);
        }
        self.resize_box(bound);
    }

    pub(super) fn resize_box(&mut self, bound: f64) {
        self.bound = bound;
        self.resting.iter_mut().filter(|x| **x != 0.0).for_each(|x| *x = bound.copysign(*x));
        self.refresh();
    }

    /// Recomputes the prices, rests each variable where its price demands, and recomputes the values.
    pub(super) fn refresh(&mut self) {
        self.correct_prices();
        for j in 0..self.g.len() {
            if self.bound.is_finite() && self.prices.is_outside(j, OPTIMALITY) {
                let price = self.prices.values[j];
                let inside = (self.prices.floor..=1.0).contains(&price);
                self.rest(j, if inside { 0.0 } else { self.bound.copysign(price) });
            }
        }
        // Iterative refinement: each pass gains the digits that the inverse has.
        for _ in 0..3 {
            let mut x = std::mem::take(&mut self.alpha);
            self.vertex(&mut x);
            self.magnitude = norm(&x).max(1.0).max(0.1 * norm1(&x));
            self.q.apply(&x, &mut self.rho);
            self.alpha = x;
            axpy(-1.0, &self.c, &mut self.rho);
            self.inverse.solve(&self.rho, &mut self.solved);
            // An artificial variable holds only what the real ones leave of c.
            for (basic, correction) in self.basis.iter_mut().zip(&self.solved) {
                basic.value = basic.column.map_or(0.0, |_| basic.value) - correction;
            }
            if norm(&self.rho) <= 1e-15 * self.magnitude {
                break;
            }
        }
    }

    /// Moves y until each basic variable's price is its side.
    fn correct_prices(&mut self) {
        for _ in 0..2 {
            for (gap, basic) in self.rho.iter_mut().zip(&self.basis) {
                let price = |j| dot(self.q.column(j), &self.y) + self.g[j];
                *gap = basic.column.map_or(0.0, |j| basic.side - price(j));
            }
            self.inverse.solve_transposed(&self.rho, &mut self.solved);
            axpy(1.0, &self.solved, &mut self.y);
        }
        self.q.adjoint(&self.y, &mut self.prices.values);
        axpy(1.0, &self.g, &mut self.prices.values);
    }

    /// Computes the inverse afresh, by elimination with partial pivoting.
    pub(super) fn invert(&mut self) {
        let size = self.basis.len();
        self.inverse = Inverse::identity(size);
        for basic in std::mem::replace(&mut self.basis, vec![Basic::artificial(0.0); size]) {
            let Some(j) = basic.column else { continue };
            self.inverse.solve(self.q.column(j), &mut self.solved);
            let open = self.solved.iter().zip(&self.basis);
            let row = argmax(open.map(|(entry, basic)| basic.column.map_or(entry.abs(), |_| -1.0)));
            if self.solved[row].abs() > 1e-14 * norm(self.q.column(j)) {
                self.basis[row] = basic;
                self.inverse.replace(row, &mut self.solved);
            } else {
                self.rest(j, 0.0);
            }
        }
        self.inverted_at = self.pivots;
    }
}
