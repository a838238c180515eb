//! D-LPMM (Jia, Prater-Bennette, Shen 2025): the programs of D-QP by linearised proximal ADMM.
//! With orthonormal rows Q, so that β = ρ is allowed, and the scaled multiplier w:
//!
//! ```text
//! x ← prox_{‖·‖₁²/ρ}(x − Qᵀ(Qx − c + w) + (2α/ρ)xᵏ)
//! w ← w + Qx − c
//! ```

use crate::error::positive;
use crate::linalg::{
    Aligned, Matrix, add_scaled, axpy, clamp_negative, excess, norm, relative_change, shrink,
    vectorised,
};
use crate::penalty::{H2, Penalty};
use crate::recovery::engines::screen::{Screen, Step};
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
        problem.refuse_groups(&self.name())?;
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
            let mut state = State::new(problem, &space.rows, space.coordinates(&problem.b), rho, x);
            let (mut inner_tolerance, mut deadline) = (INNER_SHARE * INNER_SHARE, FIRST_ROUND);
            control.report(0, x, || state.alpha);
            let (status, iterations) = control.iterate(limits, |k, control| {
                let change = state.step();
                control.report(k, &state.x, || H2.value(&state.x));
                if change >= inner_tolerance.max(limits.tolerance) && k < deadline {
                    return Progress::Change(f64::INFINITY);
                }
                let outer_change = state.next_round();
                (inner_tolerance, deadline) = (INNER_SHARE * outer_change, k + FIRST_ROUND + k / 2);
                Progress::Change(change.max(outer_change))
            });
            x.copy_from_slice(&state.x);
            // Qx = c leaves out the dependent rows, which b may contradict.
            let contradicted =
                space.rank() < problem.b.len() && problem.misfit(x) > 1e-3 * norm(&problem.b);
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

struct State<'a> {
    q: &'a Matrix,
    c: Vec<f64>,
    c_norm: f64,
    screen: Screen<'a>,
    nonnegative: bool,
    rho: f64,
    x: Aligned,
    next: Aligned,
    /// xᵏ, the answer of the last round, and α = h₂(xᵏ).
    anchor: Aligned,
    alpha: f64,
    /// Qx − c, w, and their sum.
    residual: Vec<f64>,
    w: Vec<f64>,
    sum: Vec<f64>,
    /// That of the last prox, from which the next is sought.
    threshold: f64,
}

impl<'a> State<'a> {
    fn new(problem: &'a Problem, q: &'a Matrix, c: Vec<f64>, rho: f64, start: &[f64]) -> Self {
        let mut residual = c.clone();
        q.apply(start, &mut residual);
        axpy(-1.0, &c, &mut residual);
        Self {
            q,
            c_norm: norm(&c),
            screen: Screen::new(problem, Some(q)),
            nonnegative: problem.is_nonnegative(),
            rho,
            x: start.into(),
            next: start.into(),
            anchor: start.into(),
            alpha: H2.value(start),
            residual,
            w: vec![0.0; c.len()],
            sum: c.clone(),
            c,
            threshold: 0.0,
        }
    }

    /// Returns the larger of x's relative change and the relative residual.
    fn step(&mut self) -> f64 {
        add_scaled(&self.residual, 1.0, &self.w, &mut self.sum);
        let mut search = self.forward();
        let step = Step {
            residuals: &[&self.sum],
            gain: 1.0,
            iterates: &[&self.x, &self.anchor],
            argument: &self.next,
            dead_zone: search.lowest,
        };
        if self.screen.review(&step) {
            search = self.forward();
        }
        self.threshold = search.threshold;
        shrink(&mut self.next, self.threshold, 1.0);
        std::mem::swap(&mut self.x, &mut self.next);
        self.q.apply(&self.x, &mut self.residual);
        axpy(-1.0, &self.c, &mut self.residual);
        axpy(1.0, &self.residual, &mut self.w);
        relative_change(&self.x, &self.next).max(norm(&self.residual) / self.c_norm)
    }

    /// Writes the prox's argument into `next`, and finds its threshold.
    fn forward(&mut self) -> Search {
        self.screen.adjoint(&self.sum, &mut self.next);
        descend(&self.x, 2.0 * self.alpha / self.rho, &self.anchor, &mut self.next);
        if self.nonnegative {
            clamp_negative(&mut self.next);
        }
        squared_l1_threshold(&self.next, 1.0 / self.rho, self.threshold)
    }

    /// Moves the anchor to x, and returns its relative change.
    fn next_round(&mut self) -> f64 {
        let change = relative_change(&self.x, &self.anchor);
        self.anchor.copy_from_slice(&self.x);
        self.alpha = H2.value(&self.x);
        change
    }
}

/// A threshold, and the lowest one that was tried on the way to it.
struct Search {
    threshold: f64,
    lowest: f64,
}

/// The prox of t‖·‖₁² is the soft threshold at τ = 2t‖u‖₁. Newton's method finds τ from a guess.
fn squared_l1_threshold(x: &[f64], t: f64, guess: f64) -> Search {
    let (mut kept, mut lowest) = (excess(x, 1.0, guess), guess);
    for _ in 0..x.len() + 2 {
        let next = excess(x, 1.0, 2.0 * t * kept.total() / (1.0 + 2.0 * t * kept.count));
        lowest = lowest.min(next.threshold);
        if std::mem::replace(&mut kept, next).count == next.count {
            break;
        }
    }
    Search { threshold: kept.threshold, lowest }
}

vectorised! {
    /// gradient ← x − gradient + pull·anchor.
    fn descend(x: &[f64], pull: f64, anchor: &[f64], gradient: &mut [f64]) {
        for ((gradient, x), anchor) in gradient.iter_mut().zip(x).zip(anchor) {
            *gradient = (x - *gradient) + pull * anchor;
        }
    }
}
