//! One pivot: the row that leaves, the ratio test, and the updates.

use super::{Basic, Simplex};
use crate::linalg::{axpy, larger};

/// A value counts as feasible when a change of c by this share would make it so.
const FEASIBILITY: f64 = 1e-13;
/// A change of c by this share may make an infeasible problem feasible: b may be rounded.
const FORGIVEN: f64 = 1e-7;
/// Entries below this share of their row's norm are too uncertain to pivot on.
const SMALLEST_PIVOT: f64 = 1e-12;
/// The inverse is computed afresh once a row has drifted this far from what it stands for.
const DRIFT: f64 = 1e-11;

impl Simplex<'_> {
    /// The allowed value nearest to the row's.
    fn nearest(&self, basic: &Basic) -> f64 {
        let size = larger(basic.side * basic.value, 0.0);
        basic.side * if size > self.bound { self.bound } else { size }
    }

    /// The row with the steepest dual edge.
    pub(super) fn most_infeasible(&self) -> Option<usize> {
        let tolerance = FEASIBILITY * self.magnitude;
        let (mut best, mut steepest) = (None, tolerance * tolerance);
        for (row, (basic, weight)) in self.basis.iter().zip(&self.inverse.weights).enumerate() {
            let excess = basic.value - self.nearest(basic);
            if excess * excess > steepest * weight {
                (best, steepest) = (Some(row), excess * excess / weight);
            }
        }
        best
    }

    /// Makes the row feasible, and says whether that is possible.
    pub(super) fn pivot(&mut self, row: usize) -> bool {
        let (leaving, length) = (self.basis[row], self.inverse.weights[row].sqrt());
        let target = self.nearest(&leaving);
        let sign = (leaving.value - target).signum();
        self.inverse.row(row, sign, &mut self.rho);
        self.q.adjoint(&self.rho, &mut self.alpha);
        if (self.pivots - self.inverted_at) % 4 == 3 && self.drift(row, sign) > DRIFT * length {
            self.invert();
            self.refresh();
            return true;
        }
        self.basis[row] = Basic::artificial(leaving.value - target);
        leaving.column.iter().for_each(|&j| self.rest(j, target));
        loop {
            let excess = self.basis[row].value;
            let Some((j, side)) = self.prices.first_blocked(&self.alpha, SMALLEST_PIVOT * length)
            else {
                return self.forgive(row, length);
            };
            self.inverse.solve(self.q.column(j), &mut self.solved);
            let (change, across) = (excess / self.solved[row], self.bound.copysign(self.alpha[j]));
            // A variable too weak to mend the row crosses its whole box, and the search goes on.
            let enters = change.abs() <= self.bound * (1.0 + 1e-9);
            let change = if enters { change } else { across };
            self.basis
                .iter_mut()
                .zip(&self.solved)
                .for_each(|(basic, solved)| basic.value -= change * solved);
            if !enters {
                self.rest(j, self.resting[j] + across);
                continue;
            }
            let step = larger((side - self.prices.values[j]) / self.alpha[j], 0.0);
            axpy(step, &self.alpha, &mut self.prices.values);
            axpy(step, &self.rho, &mut self.y);
            let value = std::mem::take(&mut self.resting[j]) + change;
            self.basis[row] = Basic { column: Some(j), side, value };
            self.prices.release(j);
            self.inverse.replace(row, &mut self.solved);
            return true;
        }
    }

    /// How far the pivot row, on the basic columns, is from a unit vector.
    fn drift(&self, row: usize, sign: f64) -> f64 {
        self.basis.iter().enumerate().fold(0.0, |most, (i, basic)| {
            let expected = if i == row { sign } else { 0.0 };
            basic.column.map_or(most, |j| larger(most, (self.alpha[j] - expected).abs()))
        })
    }

    /// No variable can mend the row. If a tiny change of c does, makes it and says so.
    fn forgive(&mut self, row: usize, length: f64) -> bool {
        let distance = self.basis[row].value.abs() / length;
        axpy(-distance / length, &self.rho, &mut self.c);
        self.invert();
        self.refresh();
        distance <= FORGIVEN
    }
}
