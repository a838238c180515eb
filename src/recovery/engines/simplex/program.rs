//! A problem's linear programs, which differ only in their costs.

use super::Simplex;
use super::polish::polish;
use crate::linalg::{norm, peak, scale};
use crate::recovery::engines::lasso_path::best_fit;
use crate::recovery::row_space::RowSpace;
use crate::recovery::{Problem, Solution};
use crate::{Result, Status};

/// Ax = b counts as met up to this share of ‖b‖₂, which allows for data stored in single precision.
const FEASIBILITY: f64 = 1e-6;
/// Far more pivots for each row than any program has been seen to need.
const PIVOTS_PER_ROW: usize = 200;
/// The first box, as a multiple of the largest entry of basis pursuit. A tight one saves pivots.
const FIRST_BOX: f64 = 2.0;
/// A program whose answer still touches a box this large counts as unbounded. Here ‖x‖₂ is near 1.
const LAST_BOX: f64 = 1e4;

/// What [`Program::minimise`] found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Solved {
    Optimal,
    /// There is no minimum. The point is the best one in a very large box.
    Unbounded,
    /// The pivots ran out or the run was cancelled, so the point means nothing.
    Limit,
}

/// min ‖x‖₁ − ⟨g, x⟩ subject to Ax = b, for one g after another. Points are in units of `self.unit`.
pub(crate) struct Program<'a> {
    problem: &'a Problem,
    space: &'a RowSpace,
    simplex: Simplex<'a>,
    first_box: f64,
    pub(crate) unit: f64,
    /// How basis pursuit ended.
    pub(crate) status: Status,
}

impl<'a> Program<'a> {
    /// Solves basis pursuit, within `limit` pivots if one is given. b must not be 0.
    pub(crate) fn new(problem: &'a Problem, limit: Option<usize>) -> Result<Self> {
        let space = problem.row_space()?;
        let program = Self::with_coordinates(problem, space.coordinates(&problem.b), limit)?;
        let is_lost = program.status == Status::Infeasible
            || (program.status == Status::Limit && limit.is_none());
        if !(is_lost && problem.is_nonnegative()) {
            return Ok(program);
        }
        // Along nearly dependent rows the rounding of b grows until no nonnegative x has Qx = c.
        // An x that fits b itself gives a c that can be met.
        let (x, mut c) = (best_fit(problem), vec![0.0; space.rank()]);
        if !program.fits(&x) {
            return Ok(program);
        }
        space.rows.apply(&x, &mut c);
        Self::with_coordinates(problem, c, limit)
    }

    fn with_coordinates(
        problem: &'a Problem,
        mut c: Vec<f64>,
        limit: Option<usize>,
    ) -> Result<Self> {
        let space = problem.row_space()?;
        let unit = norm(&c).max(f64::MIN_POSITIVE);
        c.iter_mut().for_each(|c| *c /= unit);
        let mut shortest = vec![0.0; space.rows.cols()];
        space.rows.adjoint(&c, &mut shortest);
        scale(unit, &mut shortest);
        let rank = c.len();
        let simplex = Simplex::new(&space.rows, c, problem.is_nonnegative());
        let mut program =
            Self { problem, space, simplex, first_box: 0.0, unit, status: Status::Infeasible };
        // Independent rows can always be met.
        if rank > 0 && (rank == problem.b.len() || program.fits(&shortest)) {
            let limit = limit.unwrap_or(program.budget());
            program.status = program.simplex.optimise(limit, &problem.cancel);
            problem.check_cancelled()?;
            program.first_box = FIRST_BOX * peak(&program.vertex());
        }
        Ok(program)
    }

    fn budget(&self) -> usize {
        PIVOTS_PER_ROW * self.simplex.basis.len()
    }

    fn fits(&self, x: &[f64]) -> bool {
        self.problem.misfit(x) <= FEASIBILITY * norm(&self.problem.b)
    }

    /// Minimises ‖x‖₁ − weight·⟨g, x⟩ from the last basis, and writes the point into x.
    pub(crate) fn minimise(&mut self, weight: f64, g: &[f64], x: &mut [f64]) -> Solved {
        let limit = self.simplex.pivots + self.budget();
        self.simplex.restart(weight, g, self.first_box);
        loop {
            let status = self.simplex.optimise(limit, &self.problem.cancel);
            self.simplex.vertex(x);
            match (status, peak(&self.simplex.resting) > 0.0) {
                (Status::Converged, false) => {
                    self.first_box = self.first_box.max(FIRST_BOX * peak(x));
                    return Solved::Optimal;
                }
                (Status::Converged, true) if self.simplex.bound >= LAST_BOX => {
                    return Solved::Unbounded;
                }
                (Status::Converged, true) => self.simplex.resize_box(30.0 * self.simplex.bound),
                _ => return Solved::Limit,
            }
        }
    }

    /// The vertex of the last basis.
    pub(crate) fn vertex(&self) -> Vec<f64> {
        let mut x = vec![0.0; self.problem.shape().1];
        self.simplex.vertex(&mut x);
        x
    }

    pub(crate) fn pivots(&self) -> usize {
        self.simplex.pivots
    }

    /// A feasible point in the problem's own units, exact to rounding and with exact zeros.
    pub(crate) fn finish(&self, mut x: Vec<f64>) -> Vec<f64> {
        scale(self.unit, &mut x);
        polish(self.problem, &self.space.lengths, &mut x);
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
