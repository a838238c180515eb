//! ℓ1 − ℓ2 least squares by ADMM (Lou, Yan 2018).

use std::f64::consts::SQRT_2;

use super::admm::admm;
use crate::error::positive;
use crate::penalty::L1MinusL2;
use crate::recovery::engines::model::Term;
use crate::recovery::run::{from_start, stoppable};
use crate::recovery::{Control, Lasso, Problem, Solution, Solver};
use crate::{Result, Stop};

/// Minimises ½‖Ax − b‖₂² + λ(‖x‖₁ − ‖x‖₂), starting from the lasso with the same λ.
///
/// By default ρ = √2·‖A‖₂², the tolerance is 10⁻⁶ and the limit is 2n iterations (at least 1,000).
#[derive(Clone, Debug)]
pub struct L1L2 {
    term: Term,
    rho: Option<f64>,
    stop: Stop,
}

impl L1L2 {
    /// The method with weight λ.
    pub fn new(lambda: f64) -> Self {
        Self { term: Term::new(L1MinusL2, lambda), rho: None, stop: Stop::default() }
    }

    /// Sets ρ.
    pub fn rho(self, rho: f64) -> Self {
        Self { rho: Some(rho), ..self }
    }
}

stoppable!(L1L2);

impl Solver for L1L2 {
    fn name(&self) -> String {
        "l1-l2".into()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        let model = self.term.model(problem)?;
        let limits = self.stop.or(1e-6, (2 * problem.shape().1).max(1000))?;
        let rho = positive("rho", self.rho.unwrap_or_else(|| SQRT_2 * problem.squared_norm()))?;
        let lasso = |problem: &Problem| Ok(Lasso::new(self.term.lambda).solve(problem)?.x.to_vec());
        let improve =
            |x: &mut Vec<f64>, control: &mut Control| Ok(admm(model, rho, limits, x, control));
        let solution = from_start(&self.name(), problem, control, lasso, improve)?;
        Ok(solution.with_lambda(self.term.lambda))
    }
}
