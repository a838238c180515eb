//! A dense primal simplex for min ‖x‖₁ − ⟨g, x⟩ subject to Qx = c, which restarts from its last basis.
//!
//! A variable may take either sign, so there are n of them and not 2n, and one step passes through
//! as many sign changes as lower the objective (Barrodale, Roberts 1973). The steepest edge enters.
//! It is written by hand because its pivots must be the same on every processor.

mod polish;
mod program;
mod tableau;

pub(super) use program::{Program, Solved};
use tableau::{Costs, Pivot, Tableau};

use crate::linalg::{Matrix, argmax, axpy, norm};
use crate::random::Rng;

/// An edge along which the objective falls more slowly than this counts as level.
const OPTIMALITY: f64 = 1e-9;
/// Entries below this share of their column's norm are too uncertain to pivot on.
const SMALLEST_PIVOT: f64 = 1e-11;
/// A basic value this near 0 moves out to about `SHIFT`. Sparse answers are highly degenerate
/// vertices, and random shifts give every step a length, so that none repeats.
const DEGENERATE: f64 = 4e-15;
const SHIFT: f64 = 1e-12;
/// The tableau is rebuilt once a column has drifted this far from what it stands for.
const DRIFT: f64 = 1e-10;
const PIVOTS_BETWEEN_CHECKS: usize = 8;

/// How a call of [`Simplex::optimise`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Optimal,
    /// The objective falls without end as this variable moves.
    Unbounded(usize),
    Limit,
}

struct Simplex<'a> {
    q: &'a Matrix,
    tableau: Tableau,
    costs: Costs,
    /// The variable of each row. At first all are artificial, with no column in Q.
    basis: Vec<Option<usize>>,
    /// Never 0, so that each has a sign.
    values: Vec<f64>,
    /// The derivative of the objective in each basic variable.
    slopes: Vec<f64>,
    column: Vec<f64>,
    scratch: Vec<f64>,
    breakpoints: Vec<(f64, usize)>,
    rng: Rng,
    pivots: usize,
}

impl<'a> Simplex<'a> {
    /// Q has orthonormal rows, and c has norm 1.
    fn new(q: &'a Matrix, c: &[f64]) -> Self {
        Self {
            q,
            tableau: Tableau::new(q),
            costs: Costs::unit(q.cols()),
            basis: vec![None; c.len()],
            values: c.into(),
            slopes: c.into(),
            column: c.into(),
            scratch: c.into(),
            breakpoints: Vec::with_capacity(c.len()),
            rng: Rng::new(0),
            pivots: 0,
        }
    }

    /// What a unit of the row's variable costs when positive, and when negative.
    fn row_costs(&self, row: usize) -> (f64, f64) {
        // No multiplier of basis pursuit exceeds √n, so at this cost every artificial variable leaves.
        let artificial = 1.0 + (self.q.cols() as f64).sqrt();
        self.basis[row]
            .map_or((artificial, artificial), |j| (self.costs.positive[j], self.costs.negative[j]))
    }

    /// Pivots until the basis is optimal for the current costs, or the count of pivots is `limit`.
    fn optimise(&mut self, limit: usize) -> Outcome {
        self.reprice();
        let mut unchecked = 0;
        while let Some(entering) = self.tableau.steepest(OPTIMALITY) {
            if self.pivots >= limit {
                return Outcome::Limit;
            }
            self.tableau.column(entering, &mut self.column);
            unchecked += 1;
            if unchecked % PIVOTS_BETWEEN_CHECKS == 0 && self.has_drifted(entering) {
                self.rebuild();
                continue;
            }
            let direction = self.direction(entering);
            let Some((step, row)) = self.longest_step(entering, direction) else {
                return Outcome::Unbounded(entering);
            };
            axpy(-direction * step, &self.column, &mut self.values);
            (self.basis[row], self.values[row]) = (Some(entering), direction * step);
            self.pivot(row);
            self.pivots += 1;
        }
        Outcome::Optimal
    }

    /// The sign with which a variable should enter.
    fn direction(&self, entering: usize) -> f64 {
        if self.tableau.savings[entering] > self.costs.positive[entering] { 1.0 } else { -1.0 }
    }

    /// The length of step, and the row, at which the objective stops falling.
    fn longest_step(&mut self, entering: usize, direction: f64) -> Option<(f64, usize)> {
        let costs = if direction > 0.0 { &self.costs.positive } else { &self.costs.negative };
        let mut slope = costs[entering] - direction * self.tableau.savings[entering];
        let smallest = SMALLEST_PIVOT * norm(&self.column);
        self.breakpoints.clear();
        for (row, (&value, &entry)) in self.values.iter().zip(&self.column).enumerate() {
            if value.signum() * direction * entry > smallest {
                self.breakpoints.push(((value / entry).abs(), row));
            }
        }
        self.breakpoints.sort_unstable_by_key(|&(step, row)| (step.to_bits(), row));
        self.breakpoints.iter().copied().find(|&(_, row)| {
            let (positive, negative) = self.row_costs(row);
            slope += (positive + negative) * self.column[row].abs();
            slope >= -smallest
        })
    }

    /// Eliminates `self.column` on the row, and prices the new basis.
    fn pivot(&mut self, row: usize) {
        for i in 0..self.values.len() {
            let (positive, negative) = self.row_costs(i);
            let value = &mut self.values[i];
            let forbidden = *value <= 0.0 && negative.is_infinite();
            if forbidden || value.abs() < DEGENERATE {
                let shift = SHIFT * (1.0 + self.rng.uniform());
                *value = if forbidden { shift } else { shift.copysign(*value) };
            }
            self.slopes[i] = if *value > 0.0 { positive } else { -negative };
        }
        self.tableau.update(Pivot { row, column: &self.column }, &self.slopes, &self.costs);
    }

    /// A pivot that changes nothing but the prices.
    fn reprice(&mut self) {
        self.column.fill(0.0);
        self.column[0] = 1.0;
        self.pivot(0);
    }

    /// Whether the basic columns, mixed as `self.column` says, miss the entering one.
    fn has_drifted(&mut self, entering: usize) -> bool {
        self.scratch.copy_from_slice(self.q.column(entering));
        for (row, (variable, &weight)) in self.basis.iter().zip(&self.column).enumerate() {
            match *variable {
                Some(j) => axpy(-weight, self.q.column(j), &mut self.scratch),
                None => self.scratch[row] -= weight,
            }
        }
        norm(&self.scratch) > DRIFT * (1.0 + norm(&self.column))
    }

    /// Computes the tableau of the current basis afresh, by elimination with partial pivoting.
    fn rebuild(&mut self) {
        let (basis, values) = (self.basis.clone(), self.values.clone());
        let mut open: Vec<bool> = basis.iter().map(Option::is_some).collect();
        self.tableau.reset(self.q);
        for (variable, value) in basis.into_iter().zip(values) {
            let Some(j) = variable else { continue };
            self.tableau.column(j, &mut self.column);
            let sizes =
                self.column.iter().zip(&open).map(|(a, &open)| if open { a.abs() } else { -1.0 });
            let row = argmax(sizes);
            (open[row], self.basis[row], self.values[row]) = (false, variable, value);
            self.tableau.update(Pivot { row, column: &self.column }, &self.slopes, &self.costs);
        }
        self.reprice();
    }

    /// The current vertex.
    fn vertex(&self, x: &mut [f64]) {
        x.fill(0.0);
        for (variable, &value) in self.basis.iter().zip(&self.values) {
            variable.iter().for_each(|&j| x[j] = value);
        }
    }

    /// The point `step` along the edge on which `optimise` just found no end.
    fn along_ray(&self, entering: usize, step: f64, x: &mut [f64]) {
        let step = step * self.direction(entering);
        self.vertex(x);
        x[entering] = step;
        for (variable, entry) in self.basis.iter().zip(&self.column) {
            variable.iter().for_each(|&j| x[j] -= step * entry);
        }
    }
}
