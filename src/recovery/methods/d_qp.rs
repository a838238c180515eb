//! D-QP (Jia, Prater-Bennette, Shen 2025): x ← argmin ‖x‖₁² − 2α⟨xᵏ, x⟩ subject to Ax = b, with
//! α = h₂(xᵏ).
//!
//! The objective sees x only through the two numbers ‖x‖₁ and ⟨xᵏ, x⟩. So its minimum lies between
//! two vertices, and a few linear programs find them: each minimises the objective's tangent at the
//! best point so far, and offers a new end for the segment.

use crate::linalg::{dot, norm1};
use crate::penalty::{H2, Penalty};
use crate::recovery::engines::rounds::rounds;
use crate::recovery::engines::simplex::{Program, Solved};
use crate::recovery::run::stoppable;
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::{Result, Stop};

const MOST_PROGRAMS: usize = 100;
/// The ratio can fall without end along the null space of A. An iterate with this many times the
/// ℓ1 norm of basis pursuit is on its way there.
const RUNAWAY: f64 = 4.0;

/// Minimises (ℓ1/ℓ2)² subject to Ax = b by a sequence of quadratic programs, each solved exactly.
///
/// By default it starts from basis pursuit, and stops at a change of 10⁻⁸ or after 40 rounds. If
/// the iterates run off along the null space of A, it ends as [`Stalled`](crate::Status::Stalled).
#[derive(Clone, Debug, Default)]
pub struct DQp {
    stop: Stop,
}

stoppable!(DQp);

impl Solver for DQp {
    fn name(&self) -> String {
        "d-qp".into()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        let point = Point { x: vec![0.0; problem.shape().1], norm: 0.0, pull: 0.0 };
        let mut points = [point.clone(), point.clone(), point];
        let mut least_norm = None;
        let round = |program: &mut Program, x: &[f64], next: &mut [f64]| {
            let least_norm = *least_norm.get_or_insert_with(|| norm1(&program.vertex()));
            match round(program, &mut points, x, next) {
                Solved::Optimal if norm1(next) > RUNAWAY * least_norm => Solved::Unbounded,
                solved => solved,
            }
        };
        rounds(&self.name(), problem, control, self.stop.or(1e-8, 40)?, &H2, round)
    }
}

/// A feasible x with ‖x‖₁ and α⟨xᵏ, x⟩.
#[derive(Clone)]
struct Point {
    x: Vec<f64>,
    norm: f64,
    pull: f64,
}

/// The best mixture of two points: the second's share, and the two numbers there.
struct Mixture {
    share: f64,
    norm: f64,
    pull: f64,
}

impl Mixture {
    fn best(from: &Point, to: &Point) -> Self {
        let (norm, pull) = (to.norm - from.norm, to.pull - from.pull);
        let descent = pull - from.norm * norm;
        let share = if descent > 0.0 { (descent / (norm * norm)).min(1.0) } else { 0.0 };
        Self { share, norm: from.norm + share * norm, pull: from.pull + share * pull }
    }

    fn objective(&self) -> f64 {
        self.norm * self.norm - 2.0 * self.pull
    }
}

/// Solves one quadratic program.
fn round(
    program: &mut Program,
    points: &mut [Point; 3],
    anchor: &[f64],
    next: &mut [f64],
) -> Solved {
    let alpha = H2.value(anchor);
    let measure = |point: &mut Point| {
        (point.norm, point.pull) = (norm1(&point.x), alpha * dot(anchor, &point.x))
    };
    let [near, far, offer] = points;
    if near.norm == 0.0 {
        near.x = program.vertex();
        far.x.copy_from_slice(&near.x);
    }
    // The last round's segment is feasible, and so it is this round's first.
    measure(near);
    measure(far);
    let mut best = Mixture::best(near, far);
    for _ in 0..MOST_PROGRAMS {
        if program.minimise(alpha / best.norm, anchor, &mut offer.x) == Solved::Limit {
            break;
        }
        measure(offer);
        let gap = (offer.pull - best.pull) - best.norm * (offer.norm - best.norm);
        // Mixing from the end of smaller norm keeps the digits when the other lies far out on a ray.
        let mix = |kept: &Point| match kept.norm <= offer.norm {
            true => Mixture::best(kept, offer),
            false => Mixture::best(offer, kept),
        };
        let (with_near, with_far) = (mix(near), mix(far));
        let improved = with_near.objective().min(with_far.objective()) < best.objective();
        if gap <= 1e-11 * best.norm * best.norm || !improved {
            for ((next, near), far) in next.iter_mut().zip(&near.x).zip(&far.x) {
                *next = (1.0 - best.share) * near + best.share * far;
            }
            return Solved::Optimal;
        }
        let keeps_near = with_near.objective() <= with_far.objective();
        std::mem::swap(if keeps_near { &mut *far } else { &mut *near }, offer);
        if near.norm > far.norm {
            std::mem::swap(near, far);
        }
        best = Mixture::best(near, far);
    }
    Solved::Limit
}
