//! The moving-balls approximation (Zeng, Yu, Pong 2021). With q(x) = ‖Ax − b‖² − σ², each step
//!
//! ```text
//! minimises   ‖x‖₁ − (h₁(xᵗ)/‖xᵗ‖₂)⟨xᵗ, x⟩ + ½‖x − xᵗ‖²
//! over        q(xᵗ) + ⟨∇q(xᵗ), x − xᵗ⟩ + (l/2)‖x − xᵗ‖² ≤ 0,
//! ```
//!
//! where l starts at the Barzilai–Borwein value and doubles until q(x) ≤ 0.

use std::mem::swap;

use super::start::l1_start;
use crate::linalg::{
    add_scaled, clamp_negative, dot, norm, norms, relative_change, scale, shrink, sums, vectorised,
};
use crate::penalty::{H1, Penalty};
use crate::recovery::run::{from_start, stoppable};
use crate::recovery::{Control, Problem, Solution, Solver, feasible_start};
use crate::solve::Progress;
use crate::{Error, Result, Status, Stop};

const CURVATURES: (f64, f64) = (1e-8, 1e8);
const MOST_DOUBLINGS: usize = 200;

/// Minimises ℓ1/ℓ2 subject to ‖Ax − b‖₂ ≤ [σ](Problem::sigma), with every iterate feasible.
///
/// By default it starts from [`Spgl1`](crate::recovery::Spgl1), and stops at a change of 10⁻⁸ or after 20n
/// iterations (at least 10,000).
#[derive(Clone, Debug, Default)]
pub struct Mba {
    stop: Stop,
}

stoppable!(Mba);

impl Solver for Mba {
    fn name(&self) -> String {
        "mba".into()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        problem.refuse_groups(&self.name())?;
        let limits = self.stop.or(1e-8, (20 * problem.shape().1).max(10_000))?;
        from_start(&self.name(), problem, control, l1_start, |x, control| {
            let Some(sigma) = problem.sigma().filter(|&sigma| sigma > 0.0) else {
                return Err(Error::invalid(
                    "mba needs a positive noise level; for exact data use l-a1",
                ));
            };
            *x = feasible_start(problem, &x.clone().into()).to_vec();
            if sigma >= norm(&problem.b) || (problem.is_nonnegative() && x.iter().any(|&x| x < 0.0))
            {
                *x = l1_start(problem)?;
            }
            control.report(0, x, || H1.value(x));
            match (problem.misfit(x) <= sigma, norm(x) > 0.0) {
                (false, _) => return Ok((Status::Infeasible, 0)),
                (true, false) => return Ok((Status::Converged, 0)),
                (true, true) => {}
            }
            let mut state = State::new(problem, sigma, x);
            Ok(control.iterate(limits, |t, control| {
                if !state.step(x) {
                    return Progress::End(Status::Stalled);
                }
                swap(x, &mut state.next);
                control.report(t, x, || H1.value(x));
                Progress::Change(relative_change(x, &state.next))
            }))
        })
    }
}

struct State<'a> {
    problem: &'a Problem,
    sigma: f64,
    curvature: f64,
    /// The last ball's θ, as a guess for the next.
    theta: f64,
    residual: Vec<f64>,
    next_residual: Vec<f64>,
    /// ½∇q.
    gradient: Vec<f64>,
    centre: Vec<f64>,
    pull: Vec<f64>,
    next: Vec<f64>,
}

impl<'a> State<'a> {
    fn new(problem: &'a Problem, sigma: f64, x: &[f64]) -> Self {
        let mut residual = problem.b.to_vec();
        problem.residual(x, &mut residual);
        let [gradient, centre, pull, next] = [(); 4].map(|()| x.to_vec());
        let next_residual = residual.clone();
        Self {
            problem,
            sigma,
            curvature: 1.0,
            theta: 1.0,
            residual,
            next_residual,
            gradient,
            centre,
            pull,
            next,
        }
    }

    /// Writes the next iterate, and says whether there is one.
    fn step(&mut self, x: &[f64]) -> bool {
        self.problem.operator().adjoint(&self.residual, &mut self.gradient);
        let (misfit, (l1, l2)) = (norm(&self.residual), norms(x));
        let (slack, steepness) =
            ((self.sigma - misfit) * (self.sigma + misfit), dot(&self.gradient, &self.gradient));
        for _ in 0..MOST_DOUBLINGS {
            let reach = 2.0 / self.curvature;
            add_scaled(x, -reach, &self.gradient, &mut self.centre);
            add_scaled(&self.gradient, l1 / l2 / l2 / reach, x, &mut self.pull);
            scale(reach, &mut self.pull);
            self.minimise_in_ball(reach * (reach * steepness + slack));
            self.problem.residual(&self.next, &mut self.next_residual);
            if norm(&self.next_residual) <= self.sigma {
                let gap = |a: &[f64], b: &[f64]| relative_change(a, b) * norm(a);
                let gain = gap(&self.next_residual, &self.residual) / gap(&self.next, x);
                let spectral = 2.0 * gain * gain;
                if spectral.is_finite() {
                    self.curvature = spectral.clamp(CURVATURES.0, CURVATURES.1);
                }
                swap(&mut self.residual, &mut self.next_residual);
                return true;
            }
            self.curvature *= 2.0;
        }
        false
    }

    /// The answer is soft(centre + θ·pull, θ) for the largest θ ≤ 1 that stays in the ball. While
    /// the same entries survive, its squared distance from the centre is a + bθ².
    fn minimise_in_ball(&mut self, squared_radius: f64) {
        let lowest = if self.problem.is_nonnegative() { f64::NEG_INFINITY } else { -1.0 };
        let (mut low, mut high, mut theta) = (0.0, f64::INFINITY, self.theta);
        for _ in 0..100 {
            let [fixed, growing] = distance_terms(&self.centre, &self.pull, theta, lowest);
            let root = ((squared_radius - fixed) / growing).sqrt();
            let inside = fixed + growing * theta * theta <= squared_radius;
            if (root - theta).abs() <= 1e-14 * theta || (inside && theta == 1.0) {
                low = theta;
                break;
            }
            *(if inside { &mut low } else { &mut high }) = theta;
            if high - low <= 1e-14 * low {
                break;
            }
            theta = if low < root && root < high { root } else { 0.5 * (low + high) }.min(1.0);
        }
        self.theta = if low > 0.0 { low } else { 1.0 };
        add_scaled(&self.centre, low, &self.pull, &mut self.next);
        if self.problem.is_nonnegative() {
            clamp_negative(&mut self.next);
        }
        shrink(&mut self.next, low, 1.0);
    }
}

vectorised! {
    /// [a, b]. An entry survives above θ, or below `lowest`·θ.
    fn distance_terms(centre: &[f64], pull: &[f64], theta: f64, lowest: f64) -> [f64; 2] {
        sums(centre, pull, |centre, pull| {
            let point = centre + theta * pull;
            let rate = pull - 1.0_f64.copysign(point);
            let survives = (point > theta) | (point < lowest * theta);
            [if survives { 0.0 } else { centre * centre }, if survives { rate * rate } else { 0.0 }]
        })
    }
}
