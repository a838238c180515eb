//! ADMM for ½‖Ay − b‖² + λφ(x) subject to x = By, where φ sums a penalty over pairs of differences.
//!
//! With the scaled multiplier s = z/w, one iteration is
//!
//! ```text
//! x ← prox_{(λ/w)φ}(By − s)
//! y ← (AᵀA + wBᵀB)⁻¹(Aᵀb + wBᵀ(x + s))
//! s ← (s + x − By)/σ,   w ← σw
//! ```
//!
//! Only t = x + s is stored, so the last line and the next prox share one pass over the image.

use super::conjugate::Effort;
use super::model::Model;
use crate::Status;
use crate::imaging::{Restoration, Watch};
use crate::linalg::vectorised;
use crate::operator::RUN;
use crate::solve::{Limits, Progress};

/// w grows no further. By then the prox moves nothing, and rounding would take over.
const HEAVIEST: f64 = 1e8;

pub(crate) struct Splitting {
    pub(crate) lambda: f64,
    /// The first w.
    pub(crate) weight: f64,
    /// σ, and the w at which the growth ends.
    pub(crate) growth: f64,
    pub(crate) final_weight: f64,
    /// 1 for plain ADMM. Values toward 2 speed up a convex problem (Eckstein, Bertsekas 1992).
    pub(crate) relaxation: f64,
    /// How far each solve after the first cuts its residual, where it needs conjugate gradients.
    pub(crate) reduction: f64,
    pub(crate) limits: Limits,
}

impl Splitting {
    /// Runs from y = 0 and z = 0, so the first iterate is the Tikhonov answer for the first w.
    pub(crate) fn run(
        &self,
        method: String,
        model: &mut Model,
        prox: impl Fn(&mut [f64], &mut [f64], f64) + Sync,
        mut watch: Watch,
    ) -> Restoration {
        let (mut y, mut next) = (model.start(), model.data.clone());
        let mut t = vec![0.0; 2 * y.len()];
        let mut weight = self.weight;
        let (status, iterations) = watch.iterate(self.limits, |iteration, watch| {
            let mut effort = Effort::FULL;
            if iteration > 1 {
                let grown = (self.growth * weight).min(self.final_weight.min(HEAVIEST)).max(weight);
                let shrink = std::mem::replace(&mut weight, grown) / grown;
                model.differences.each_run(&y, &mut t, |[u, v], [tu, tv]| {
                    let (mut xu, mut xv) = ([0.0; RUN], [0.0; RUN]);
                    let (xu, xv) = (&mut xu[..u.len()], &mut xv[..v.len()]);
                    before_prox(u, tu, shrink, xu);
                    before_prox(v, tv, shrink, xv);
                    prox(xu, xv, self.lambda / weight);
                    after_prox(u, xu, shrink, self.relaxation, tu);
                    after_prox(v, xv, shrink, self.relaxation, tv);
                });
                model.differences.add_adjoint(Some(&model.data), weight, &t, &mut next);
                effort = Effort::partial(self.reduction);
            }
            let (solved, _) = model.solve(weight, &mut next, &y, effort);
            std::mem::swap(&mut y, &mut next);
            if solved == Status::Failed {
                Progress::End(solved)
            } else if watch.see(iteration, model.image(&y)).is_break() {
                Progress::End(Status::Stopped)
            } else if iteration == 1 {
                Progress::Change(f64::INFINITY)
            } else {
                Progress::Change(model.change(&y, &next))
            }
        });
        let image = model.image(&y).to_owned();
        Restoration {
            lambda: Some(self.lambda),
            ..Restoration::new(method, image, status, iterations)
        }
    }
}

vectorised! {
    /// x ← By − s, where s = shrink·(t − By).
    fn before_prox(slopes: &[f64], t: &[f64], shrink: f64, x: &mut [f64]) {
        for (x, (slope, t)) in x.iter_mut().zip(slopes.iter().zip(t)) {
            *x = slope - shrink * (t - slope);
        }
    }

    /// t ← s + By + relaxation·(x − By).
    fn after_prox(slopes: &[f64], x: &[f64], shrink: f64, relaxation: f64, t: &mut [f64]) {
        for (t, (slope, x)) in t.iter_mut().zip(slopes.iter().zip(x)) {
            *t = shrink * (*t - slope) + (1.0 - relaxation) * slope + relaxation * x;
        }
    }
}
