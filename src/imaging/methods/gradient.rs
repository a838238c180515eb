//! A ratio of the whole gradient (Wang, Tao, Nagy, Lou 2021): minimise ½‖Ay − b‖² + λh(By).

use crate::imaging::calibration::Calibration;
use crate::imaging::solve::staged::{
    Constraints, Engine, Monitor, Prior, Shrinkage, Stage, Strength, extremes,
};
use crate::imaging::solve::{Effort, Model, System};
use crate::imaging::{ImageProblem, Restoration, Restorer, checked};
use crate::linalg::dot;
use crate::operator::Weights;
use crate::solve::{Observer, Parameters};
use crate::{Result, Status, Stop};

/// The ℓ1 weight over noise²/detail, where λ comes from the data.
const LAMBDA_FACTOR: f64 = 1.1;
/// Iterations of total variation, from whose answer the ratio starts.
const START: usize = 15;

/// Deblurring with h₁ or h₂ of all the image's differences as one vector.
///
/// It flattens what total variation flattens, but takes less contrast from the edges, which suits
/// images of few flat regions. Each pixel is kept near its neighbours in total variation's answer.
/// The run ends once ‖yᵏ − yᵏ⁻¹‖/‖yᵏ‖ < 5e-5, or after 1,000 iterations.
///
/// ```
/// use ratioprox::imaging::{GradientRatio, ImageProblem, Restorer};
/// use ratioprox::trial::Scene;
///
/// let problem = ImageProblem::new(Scene::Leaves.draw((32, 32), 1), "gaussian:5:0.5".parse()?)?;
/// assert_eq!(GradientRatio::h1().restore(&problem)?.method, "h1-gradient");
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct GradientRatio {
    prior: Prior,
    lambda: Option<f64>,
    stop: Stop,
}

impl GradientRatio {
    /// With h₁ = ℓ1/ℓ2.
    pub fn h1() -> Self {
        Self { prior: Prior::on_gradient(Shrinkage::H1), lambda: None, stop: Stop::default() }
    }

    /// With h₂ = (ℓ1/ℓ2)².
    pub fn h2() -> Self {
        Self { prior: Prior::on_gradient(Shrinkage::H2), ..Self::h1() }
    }

    /// Sets the weight of the penalty, which otherwise comes from the data.
    pub fn lambda(self, lambda: f64) -> Self {
        Self { lambda: Some(lambda), ..self }
    }

    /// Sets when to stop.
    pub fn stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }

    pub(crate) fn with(self, given: &Parameters) -> Box<dyn Restorer> {
        Box::new(Self { lambda: given.lambda, stop: given.stop(), ..self })
    }
}

impl Restorer for GradientRatio {
    fn name(&self) -> String {
        self.prior.name().into()
    }

    fn restore_with(&self, problem: &ImageProblem, observer: Observer) -> Result<Restoration> {
        let mut limits = self.stop.or(5e-5, 1000)?;
        let given = checked("lambda", self.lambda)?;
        // A ratio would blow the rounding errors of a flat picture up into ripples.
        let (darkest, brightest) = extremes(problem.blurred());
        if darkest == brightest {
            let image = problem.blurred().to_owned();
            return Ok(Restoration::new(self.name(), image, Status::Converged, 0));
        }
        let model = &mut Model::new(problem)?;
        let data = Calibration::new(problem, model);
        let l1_weight = Strength::L1(LAMBDA_FACTOR * data.weight * data.detail());

        let (mut start, guess) = (model.data().to_vec(), model.start());
        model.solve(Weights::on_gradient(data.weight), &mut start, &guess, Effort::FULL);
        let (low, high) = extremes(&start);
        let kernel: Vec<f64> = problem.kernel().weights().iter().copied().collect();
        let free = Constraints::within(start.len(), (f64::NEG_INFINITY, f64::INFINITY));
        let range = (high - low).max(data.detail());
        let mut engine = Engine::new(model, start, free, range, dot(&kernel, &kernel));

        let mut monitor = Monitor::new(observer, 100);
        let first = START.min(limits.max_iterations / 2);
        engine.run(model, Stage::settle(Prior::TV, first), l1_weight, &mut monitor);
        engine.constraints = local_range(&engine.image(), model.differences().image_shape());
        engine.is_constrained = true;
        limits.max_iterations -= first;
        let strength = given.map_or(l1_weight, Strength::Lambda);
        let status =
            engine.run(model, Stage::settle(self.prior, 0).until(limits), strength, &mut monitor);

        let image = model.image(&engine.image()).to_owned();
        let lambda = engine.lambda(model, self.prior, strength);
        let mut restoration = Restoration::new(self.name(), image, status, monitor.iterations);
        restoration.lambda = Some(lambda);
        if given.is_none() {
            data.finish(&[("λ", lambda)], problem, &mut restoration);
        }
        Ok(restoration)
    }
}

/// Bounds that let an edge sharpen, but not overshoot. Within the blur's null space a ratio would
/// otherwise grow ripples as large as the image's range.
fn local_range(image: &[f64], shape: (usize, usize)) -> Constraints {
    let image = ndarray::ArrayView2::from_shape(shape, image).expect("the scene's shape");
    let near = |index: usize, length: usize| index.saturating_sub(1)..(index + 2).min(length);
    let bounds = image.indexed_iter().map(|((row, column), _)| {
        extremes(image.slice(ndarray::s![near(row, shape.0), near(column, shape.1)]))
    });
    let (lower, upper) = bounds.unzip();
    Constraints { lower, upper, levels: Vec::new() }
}
