//! A problem's linear programs, which differ only in their costs.

use super::polish::polish;
use super::{Outcome, Simplex};
use crate::linalg::{norm, scale};
use crate::recovery::cache::RowSpace;
use crate::recovery::{Problem, Solution};
use crate::{Result, Status};

/// Ax = b counts as met up to this share of ‖b‖₂, which allows for data stored in single precision.
const FEASIBILITY: f64 = 1e-6;
/// Far more pivots for each row than any program has been seen to need.
const PIVOTS_PER_ROW: usize = 200;
/// How far out a point stands in for a ray. Vertices have a norm near 1.
const FAR: f64 = 1e7;

/// What [`Program::minimise`] found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Solved {
    Optimal,
    /// There is no minimum. The point lies far out on a ray along which the objective falls.
    Unbounded,
    /// The pivots ran out. The point is feasible.
    Limit,
}

/// min ‖x‖₁ − ⟨g, x⟩ subject to Ax = b, for one g after another. Points are in units of `self.unit`.
pub(crate) struct Program<'a> {
    problem: &'a Problem,
    space: &'a RowSpace,
    simplex: Simplex<'a>,
    pub(crate) unit: f64,
    /// How basis pursuit ended.
    pub(crate) status: Status,
}

impl<'a> Program<'a> {
    /// Solves basis pursuit, within `limit` pivots if one is given. b must not be 0.
    pub(crate) fn new(problem: &'a Problem, limit: Option<usize>) -> Result<Self> {
        let space = problem.row_space()?;
        let mut c = space.qr.transposed_coordinates(&problem.b);
        let unit = norm(&c).max(f64::MIN_POSITIVE);
        c.iter_mut().for_each(|c| *c /= unit);
        let mut shortest = vec![0.0; space.rows.cols()];
        space.rows.adjoint(&c, &mut shortest);
        scale(unit, &mut shortest);
        let simplex = Simplex::new(&space.rows, &c);
        let mut program = Self { problem, space, simplex, unit, status: Status::Infeasible };
        // Independent rows can always be met.
        if !c.is_empty() && (c.len() == problem.b.len() || program.fits(&shortest)) {
            program.status = program.basis_pursuit(limit.unwrap_or(3 * program.budget()));
        }
        Ok(program)
    }

    fn budget(&self) -> usize {
        PIVOTS_PER_ROW * self.simplex.basis.len()
    }

    fn fits(&self, x: &[f64]) -> bool {
        self.problem.misfit(x) <= FEASIBILITY * norm(&self.problem.b)
    }

    fn basis_pursuit(&mut self, limit: usize) -> Status {
        let simplex = &mut self.simplex;
        let mut outcome = simplex.optimise(limit);
        if self.problem.is_nonnegative() && outcome == Outcome::Optimal {
            let deficit =
                |simplex: &Simplex| simplex.values.iter().map(|x| (-x).max(0.0)).sum::<f64>();
            // Charge for the negative entries alone until they are gone, and then forbid them.
            if deficit(simplex) > 1e-9 {
                simplex.costs.positive.fill(0.0);
                outcome = simplex.optimise(limit);
            }
            if outcome == Outcome::Optimal {
                if deficit(simplex) > FEASIBILITY {
                    return Status::Infeasible;
                }
                simplex.costs.positive.fill(1.0);
                simplex.costs.negative.fill(f64::INFINITY);
                outcome = simplex.optimise(limit);
            }
        }
        match outcome {
            Outcome::Optimal => Status::Converged,
            Outcome::Limit => Status::Limit,
            Outcome::Unbounded(_) => Status::Failed,
        }
    }

    /// Minimises ‖x‖₁ − weight·⟨g, x⟩ from the last basis, and writes the point into x.
    pub(crate) fn minimise(&mut self, weight: f64, g: &[f64], x: &mut [f64]) -> Solved {
        let costs = &mut self.simplex.costs;
        for ((positive, negative), g) in costs.positive.iter_mut().zip(&mut costs.negative).zip(g) {
            *positive = 1.0 - weight * g;
            if negative.is_finite() {
                *negative = 1.0 + weight * g;
            }
        }
        let outcome = self.simplex.optimise(self.simplex.pivots + self.budget());
        self.simplex.vertex(x);
        match outcome {
            Outcome::Optimal => Solved::Optimal,
            Outcome::Limit => Solved::Limit,
            Outcome::Unbounded(entering) => {
                self.simplex.along_ray(entering, FAR, x);
                Solved::Unbounded
            }
        }
    }

    /// The vertex of the last basis.
    pub(crate) fn vertex(&self) -> Vec<f64> {
        let mut x = vec![0.0; self.problem.shape().1];
        self.simplex.vertex(&mut x);
        x
    }

    pub(crate) fn write_vertex(&self, x: &mut [f64]) {
        self.simplex.vertex(x);
    }

    pub(crate) fn pivots(&self) -> usize {
        self.simplex.pivots
    }

    /// A feasible point in the problem's own units, exact to rounding and with exact zeros.
    pub(crate) fn finish(&self, mut x: Vec<f64>) -> Vec<f64> {
        scale(self.unit, &mut x);
        polish(self.problem, self.space.qr.lengths(), &mut x);
        x
    }

    /// The solution at the point x. It counts as converged only if it does fit b.
    pub(crate) fn solution(
        &self,
        name: &str,
        x: Vec<f64>,
        (status, iterations): (Status, usize),
    ) -> Solution {
        if status == Status::Infeasible {
            let which = if self.problem.is_nonnegative() { "nonnegative x" } else { "x" };
            let solution =
                Solution::new(name, self.problem, vec![0.0; x.len()], status, iterations);
            return solution.noting(format!(
                "No {which} gives Ax = b, which this method demands. For noisy data use auto, \
                 spgl1 with the noise level, or a method with a λ."
            ));
        }
        let x = self.finish(x);
        let status =
            if status == Status::Converged && !self.fits(&x) { Status::Stalled } else { status };
        Solution::new(name, self.problem, x, status, iterations)
    }
}
