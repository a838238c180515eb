//! The paper's Algorithm 5: PAPC (Chen, Huang, Zhang 2013) for f₁(By) + ‖Ay − b‖²/2λ.
//!
//! ```text
//! y½ ← y − (γ/λ)Aᵀ(Ay − b)
//! x  ← (I − prox_{(γ/τ)f₁})(x + B(y½ − τBᵀx))
//! y  ← y½ − τBᵀx
//! ```

use super::system::System;
use crate::Status;
use crate::imaging::{Restoration, Watch};
use crate::linalg::{axpy, vectorised};
use crate::solve::{Limits, Progress};

/// τ, the reciprocal of a bound on ‖B‖₂².
const DUAL_STEP: f64 = 1.0 / 8.0;

/// Runs from y = b and x = 0, with γ = 1.999λ/L for a bound L on ‖A‖₂². `prox` is that of f₁.
pub(crate) fn run(
    method: String,
    system: &mut dyn System,
    lipschitz: f64,
    lambda: f64,
    prox: fn(&mut [f64], &mut [f64], f64),
    limits: Limits,
    mut watch: Watch,
) -> Restoration {
    let step = 1.999 / lipschitz;
    let mut y = system.start();
    let (mut half, mut next, mut x) = (y.clone(), y.clone(), vec![0.0; 2 * y.len()]);
    let differences = system.differences();
    let (status, iterations) = watch.iterate(limits, |iteration, watch| {
        half.copy_from_slice(&y);
        system.descend(step, &mut half);
        axpy(step, system.data(), &mut half);

        differences.add_adjoint(Some(&half), -DUAL_STEP, &x, &mut next);
        differences.each_run(&next, &mut x, |[u, v], [xu, xv]| {
            add_into_both(u, xu);
            add_into_both(v, xv);
            prox(u, v, step * lambda / DUAL_STEP);
            axpy(-1.0, u, xu);
            axpy(-1.0, v, xv);
        });
        differences.add_adjoint(Some(&half), -DUAL_STEP, &x, &mut next);

        std::mem::swap(&mut y, &mut next);
        if watch.see(iteration, system.image(&y)).is_break() {
            return Progress::End(Status::Stopped);
        }
        Progress::Change(system.change(&y, &next))
    });
    let image = system.image(&y).to_owned();
    Restoration { lambda: Some(lambda), ..Restoration::new(method, image, status, iterations) }
}

vectorised! {
    fn add_into_both(a: &mut [f64], b: &mut [f64]) {
        for (a, b) in a.iter_mut().zip(b) {
            *b += *a;
            *a = *b;
        }
    }
}
