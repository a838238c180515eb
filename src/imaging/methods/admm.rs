//! The paper's Algorithm 4: ADMM for ½‖Ay − b‖² + λ Σᵢ h(Bᵢy), with a ρ that doubles each iteration.

use std::fmt;
use std::sync::Arc;

use crate::error::positive;
use crate::imaging::calibration::Calibration;
use crate::imaging::solve::Model;
use crate::imaging::solve::Splitting;
use crate::imaging::{ImageProblem, Restoration, Restorer, Watch, checked};
use crate::penalty::Penalty;
use crate::{Result, Stop};

/// λ over the noise variance, and λρ over the best Tikhonov weight, where they come from the data.
const LAMBDA_FACTOR: f64 = 0.4;
const WEIGHT_FACTOR: f64 = 2.0;

/// h₁-ADMM or h₂-ADMM: a penalty on each pixel's pair of differences.
///
/// λ and ρ mean what they do in the paper's tables: the linear solve uses AᵀA + λρ·BᵀB, and the prox
/// index is 1/ρ. The run ends once ‖yᵏ − yᵏ⁻¹‖/‖yᵏ‖ < 5e-7, or after 200 iterations.
///
/// ```
/// use ratioprox::imaging::{ImageAdmm, ImageProblem, Restorer};
/// use ratioprox::penalty::H2;
/// use ratioprox::trial::Scene;
///
/// let problem = ImageProblem::new(Scene::Leaves.draw((32, 32), 1), "gaussian:5:0.5".parse()?)?;
/// let restoration = ImageAdmm::new(H2).lambda(0.1).rho(0.01).restore(&problem)?;
/// assert_eq!(restoration.method, "h2-admm");
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone)]
pub struct ImageAdmm {
    penalty: Arc<dyn Penalty>,
    pub(crate) lambda: Option<f64>,
    pub(crate) rho: Option<f64>,
    stop: Stop,
}

impl ImageAdmm {
    /// The method for `penalty`. It chooses λ and ρ from the data, by rules made for h₁ and h₂.
    pub fn new(penalty: impl Penalty + 'static) -> Self {
        Self { penalty: Arc::new(penalty), lambda: None, rho: None, stop: Stop::default() }
    }

    /// Sets the weight of the penalty.
    pub fn lambda(self, lambda: f64) -> Self {
        Self { lambda: Some(lambda), ..self }
    }

    /// Sets the first ρ.
    pub fn rho(self, rho: f64) -> Self {
        Self { rho: Some(rho), ..self }
    }

    /// Sets when to stop.
    pub fn stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }
}

impl Restorer for ImageAdmm {
    fn name(&self) -> String {
        format!("{}-admm", self.penalty.name())
    }

    fn restore_with(&self, problem: &ImageProblem, watch: Watch) -> Result<Restoration> {
        let limits = self.stop.or(5e-7, 200)?;
        let given = (checked("lambda", self.lambda)?, checked("rho", self.rho)?);
        let model = &mut Model::new(problem)?;
        let (lambda, rho, calibration) = match given {
            (Some(lambda), Some(rho)) => (lambda, rho, None),
            (lambda, rho) => {
                let data = Calibration::new(problem, model);
                let weight = WEIGHT_FACTOR * data.weight;
                let lambda = lambda.or(rho.map(|rho| weight / rho));
                let lambda = lambda.unwrap_or(LAMBDA_FACTOR * data.noise * data.noise);
                (lambda, rho.unwrap_or(weight / lambda), Some(data))
            }
        };
        let splitting = Splitting {
            lambda,
            weight: positive("lambda times rho", lambda * rho)?,
            growth: 2.0,
            final_weight: f64::INFINITY,
            relaxation: 1.0,
            reduction: 0.03,
            limits,
        };
        let prox = |u: &mut [f64], v: &mut [f64], index| self.penalty.prox_pairs(u, v, index);
        let mut restoration = splitting.run(self.name(), model, prox, watch);
        restoration.rho = Some(rho);
        if let Some(data) = calibration {
            let chosen = [
                given.0.is_none().then_some(("λ", lambda)),
                given.1.is_none().then_some(("ρ", rho)),
            ];
            data.finish(
                &chosen.into_iter().flatten().collect::<Vec<_>>(),
                problem,
                &mut restoration,
            );
        }
        Ok(restoration)
    }
}

impl fmt::Debug for ImageAdmm {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("ImageAdmm"))
            .field("penalty", &self.penalty.name())
            .field("lambda", &self.lambda)
            .field("rho", &self.rho)
            .field("stop", &self.stop)
            .finish()
    }
}
