//! D-LPMM (Jia, Prater-Bennette, Shen 2025): the programs of D-QP by linearised proximal ADMM.
//! With orthonormal rows Q, so that β = ρ is allowed, and the scaled multiplier w:
//!
//! ```text
//! x ← prox_{‖·‖₁²/ρ}(x − Qᵀ(Qx − c + w) + (2α/ρ)xᵏ)
//! w ← w + Qx − c
//! ```

use crate::error::positive;
use crate::linalg::{
    add_scaled, axpy, clamp_negative, excess, norm, relative_change, shrink, xpay,
};
use crate::penalty::{H2, Penalty};
use crate::recovery::run::{from_start, paper_limits, stoppable};
use crate::recovery::{BasisPursuit, Control, Problem, Solution, Solver};
use crate::solve::Progress;
use crate::{Result, Status, Stop};

/// The paper gives none of these. On seeds that the report does not use, no other choice that was
/// tried (ρ from 10² to 10⁴, rounds of 20 to 500 steps) recovered more signals.
const RHO: f64 = 1000.0;
/// A round ends when its steps are this share of the last round's move, or when it has taken
/// `FIRST_ROUND` steps plus half of all earlier ones. Rounds of one length keep the steps circling.
const INNER_SHARE: f64 = 1e-2;
const FIRST_ROUND: usize = 100;

/// Minimises (ℓ1/ℓ2)² subject to Ax = b with first-order steps, starting from basis pursuit.
///
/// Its iterations are the inner steps, and it stops as [`Fbs`](crate::recovery::Fbs) does, once Ax = b holds
/// to the same tolerance.
#[derive(Clone, Debug, Default)]
pub struct DLpmm {
    rho: Option<f64>,
    stop: Stop,
}

impl DLpmm {
    /// Sets ρ, which belongs to the problem with orthonormal rows and has no unit.
    pub fn rho(self, rho: f64) -> Self {
        Self { rho: Some(rho), ..self }
    }
}

stoppable!(DLpmm);

impl Solver for DLpmm {
    fn name(&self) -> String {
        "d-lpmm".into()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        let (rho, limits) =
            (positive("rho", self.rho.unwrap_or(RHO))?, paper_limits(self.stop, problem)?);
        let mut first = Vec::new();
        if control.start.is_none() {
            let start = BasisPursuit::default().solve(problem)?;
            // The constraint is the same, so where basis pursuit has no answer, neither has this.
            if !start.status.has_answer() {
                return Ok(Solution { method: self.name(), ..start });
            }
            first = start.x.to_vec();
        }
        let own_start = |_: &Problem| Ok(first);
        from_start(&self.name(), problem, control, own_start, |x, control| {
            let space = problem.row_space()?;
            let (q, c) = (&space.rows, space.coordinates(&problem.b));
            let (mut anchor, mut next, mut alpha) = (x.clone(), x.clone(), H2.value(x));
            let (mut residual, mut w, mut sum) = (c.clone(), vec![0.0; c.len()], c.clone());
            q.apply(x, &mut residual);
            axpy(-1.0, &c, &mut residual);
            let (size, mut threshold) = (norm(&c), 0.0);
            let (mut inner_tolerance, mut deadline) = (INNER_SHARE * INNER_SHARE, FIRST_ROUND);
            control.report(0, x, || alpha);
            let (status, iterations) = control.iterate(limits, |k, control| {
                add_scaled(&residual, 1.0, &w, &mut sum);
                q.adjoint(&sum, &mut next);
                xpay(x, -1.0, &mut next);
                axpy(2.0 * alpha / rho, &anchor, &mut next);
                if problem.is_nonnegative() {
                    clamp_negative(&mut next);
                }
                prox_squared_l1(&mut next, 1.0 / rho, &mut threshold);
                std::mem::swap(x, &mut next);
                q.apply(x, &mut residual);
                axpy(-1.0, &c, &mut residual);
                axpy(1.0, &residual, &mut w);
                control.report(k, x, || H2.value(x));
                let change = relative_change(x, &next).max(norm(&residual) / size);
                if change >= inner_tolerance.max(limits.tolerance) && k < deadline {
                    return Progress::Change(f64::INFINITY);
                }
                let outer_change = relative_change(x, &anchor);
                anchor.copy_from_slice(x);
                alpha = H2.value(x);
                (inner_tolerance, deadline) = (INNER_SHARE * outer_change, k + FIRST_ROUND + k / 2);
                Progress::Change(change.max(outer_change))
            });
            // Qx = c leaves out the dependent rows, which b may contradict.
            let contradicted =
                c.len() < problem.b.len() && problem.misfit(x) > 1e-3 * norm(&problem.b);
            Ok((
                if status == Status::Converged && contradicted {
                    Status::Infeasible
                } else {
                    status
                },
                iterations,
            ))
        })
    }
}

/// The prox of t‖·‖₁² is the soft threshold at τ = 2t‖u‖₁. Newton's method finds τ from a guess,
/// which it replaces.
fn prox_squared_l1(x: &mut [f64], t: f64, threshold: &mut f64) {
    let mut kept = excess(x, 1.0, *threshold);
    for _ in 0..x.len() + 2 {
        let next = excess(x, 1.0, 2.0 * t * kept.total() / (1.0 + 2.0 * t * kept.count));
        if std::mem::replace(&mut kept, next).count == next.count {
            break;
        }
    }
    *threshold = kept.threshold;
    shrink(x, kept.threshold, 1.0);
}
