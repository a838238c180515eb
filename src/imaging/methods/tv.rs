//! Total variation: minimise ½‖Ay − b‖² + λ Σᵢ ‖Bᵢy‖.

use crate::imaging::calibration::Calibration;
use crate::imaging::solve::Model;
use crate::imaging::solve::Splitting;
use crate::imaging::solve::papc;
use crate::imaging::{ImageProblem, Restoration, Restorer, Watch, checked};
use crate::linalg::{larger, shrink, vectorised};
use crate::{Result, Stop};

/// λ over noise²/detail, where it comes from the data.
const LAMBDA_FACTOR: f64 = 1.4;

/// Deblurring by total variation, isotropic unless asked otherwise.
///
/// ```
/// use ratioprox::Status;
/// use ratioprox::imaging::{ImageProblem, Restorer, TotalVariation};
/// use ratioprox::trial::Scene;
///
/// let problem = ImageProblem::new(Scene::Leaves.draw((32, 32), 1), "gaussian:5:0.5".parse()?)?;
/// let restoration = TotalVariation::default().lambda(0.5).restore(&problem)?;
/// assert_eq!(restoration.status, Status::Converged);
/// # Ok::<(), ratioprox::Error>(())
/// ```
///
/// The default method is over-relaxed ADMM, which reaches the minimum in tens of iterations. It ends
/// once ‖yᵏ − yᵏ⁻¹‖/‖yᵏ‖ < 2e-5, or after 2,000 iterations.
#[derive(Clone, Copy, Debug, Default)]
pub struct TotalVariation {
    by_papc: bool,
    anisotropic: bool,
    pub(crate) lambda: Option<f64>,
    stop: Stop,
}

impl TotalVariation {
    /// The paper's baseline, TV-PAPC. It ends once ‖yᵏ − yᵏ⁻¹‖/‖yᵏ‖ < 5e-7 or after 500 iterations,
    /// which for a small λ is far short of the minimum.
    pub fn papc() -> Self {
        Self { by_papc: true, ..Self::default() }
    }

    /// Measures each pair of differences by its ℓ1 norm and not its length.
    pub fn anisotropic(self) -> Self {
        Self { anisotropic: true, ..self }
    }

    /// Sets the weight of the penalty, which otherwise comes from the data.
    pub fn lambda(self, lambda: f64) -> Self {
        Self { lambda: Some(lambda), ..self }
    }

    /// Sets when to stop.
    pub fn stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }
}

impl Restorer for TotalVariation {
    fn name(&self) -> String {
        let method = if self.by_papc { "tv-papc" } else { "tv" };
        format!("{method}{}", if self.anisotropic { "-anisotropic" } else { "" })
    }

    fn restore_with(&self, problem: &ImageProblem, watch: Watch) -> Result<Restoration> {
        let limits = if self.by_papc { self.stop.or(5e-7, 500) } else { self.stop.or(2e-5, 2000) }?;
        let given = checked("lambda", self.lambda)?;
        let model = &mut Model::new(problem)?;
        // A pair's ℓ1 norm is on average 4/π times its length.
        let norm_ratio = if self.anisotropic { std::f64::consts::FRAC_PI_4 } else { 1.0 };
        let (lambda, detail, data) = match given {
            Some(lambda) => (lambda, Calibration::rough_detail(problem, model), None),
            None => {
                let data = Calibration::new(problem, model);
                (
                    LAMBDA_FACTOR * norm_ratio * data.weight * data.detail(),
                    data.detail(),
                    Some(data),
                )
            }
        };
        let prox = if self.anisotropic { shrink_entries } else { shrink_lengths };
        let mut restoration = if self.by_papc {
            let lipschitz = model.lipschitz()?;
            papc::run(self.name(), model, lipschitz, lambda, prox, limits, watch)
        } else {
            // A light weight is quick to find the edges, and a heavier one to settle flat areas.
            let weight = lambda / detail;
            let splitting = Splitting {
                lambda,
                weight: 0.8 * weight,
                growth: 1.12,
                final_weight: 3.0 * weight,
                relaxation: 1.8,
                reduction: 0.3,
                limits,
            };
            splitting.run(self.name(), model, prox, watch)
        };
        if let Some(data) = data {
            data.finish(&[("λ", lambda)], problem, &mut restoration);
        }
        Ok(restoration)
    }
}

vectorised! {
    /// The prox of t‖·‖₂ on each pair.
    fn shrink_lengths(first: &mut [f64], second: &mut [f64], t: f64) {
        for (u, v) in first.iter_mut().zip(second) {
            let kept = 1.0 - t / larger((*u * *u + *v * *v).sqrt(), t);
            (*u, *v) = (kept * *u, kept * *v);
        }
    }
}

/// The prox of t‖·‖₁ on each pair.
fn shrink_entries(first: &mut [f64], second: &mut [f64], t: f64) {
    shrink(first, t, 1.0);
    shrink(second, t, 1.0);
}
