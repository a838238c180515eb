//! Tikhonov's filter: minimise ‖Ay − b‖² + λ‖By‖².

use crate::imaging::calibration::Calibration;
use crate::imaging::solve::Effort;
use crate::imaging::solve::{Model, System};
use crate::imaging::{ImageProblem, Restoration, Restorer, Watch, checked};
use crate::operator::Weights;
use crate::{Result, Stop};

/// The linear baseline. With the weight λρ it is the first iterate of [`ImageAdmm`](super::ImageAdmm).
///
/// ```
/// use ratioprox::imaging::{ImageProblem, Restorer, Tikhonov};
/// use ratioprox::trial::Scene;
///
/// let problem = ImageProblem::new(Scene::Leaves.draw((32, 32), 1), "gaussian:5:0.5".parse()?)?;
/// let restoration = Tikhonov::default().restore(&problem)?;
/// assert!(restoration.lambda.is_some() && restoration.noise.is_some());
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Tikhonov {
    pub(crate) lambda: Option<f64>,
    pub(crate) stop: Stop,
}

impl Tikhonov {
    /// Sets the weight, which otherwise comes from generalised cross-validation.
    pub fn lambda(self, lambda: f64) -> Self {
        Self { lambda: Some(lambda), ..self }
    }

    /// Sets when conjugate gradients stop, for the kernels and boundaries that need them.
    pub fn stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }
}

impl Restorer for Tikhonov {
    fn name(&self) -> String {
        "tikhonov".into()
    }

    fn restore_with(&self, problem: &ImageProblem, _: Watch) -> Result<Restoration> {
        let full = Effort::FULL;
        let limits = self.stop.or(full.limits.tolerance, full.limits.max_iterations)?;
        let given = checked("lambda", self.lambda)?;
        let mut model = Model::new(problem)?;
        let (lambda, calibration) = given.map_or_else(
            || {
                let data = Calibration::new(problem, &mut model);
                (data.weight, Some(data))
            },
            |lambda| (lambda, None),
        );
        let (mut y, start) = (model.data.clone(), model.start());
        let (status, iterations) =
            model.solve(Weights::on_gradient(lambda), &mut y, &start, Effort { limits, ..full });
        let mut restoration =
            Restoration::new(self.name(), model.image(&y).to_owned(), status, iterations);
        restoration.lambda = Some(lambda);
        if let Some(data) = calibration {
            data.finish(&[("λ", lambda)], problem, &mut restoration);
        }
        Ok(restoration)
    }
}
