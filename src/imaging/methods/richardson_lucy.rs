//! Richardson (1972) and Lucy (1974): y ← y · Aᵀ(b/Ay) / Aᵀ1, which raises the likelihood of counts.

use ndarray::{ArrayView2, s};

use crate::imaging::regions::white_noise;
use crate::imaging::{ImageProblem, Restoration, Restorer};
use crate::linalg::relative_change;
use crate::operator::{Blur, Boundary, Operator};
use crate::solve::{Observer, Progress};
use crate::transform::surround;
use crate::{Error, Result, Status, Stop};

const TOLERANCE: f64 = 1e-4;
const MOST_ITERATIONS: usize = 200;
/// A pixel beyond the border that sends less than this share of its light into the picture barely moves.
const UNSEEN: f64 = 1e-3;

/// The baseline of astronomy and microscopy. It has no penalty, and relies on stopping early.
///
/// Without an iteration limit it stops once the residual is as small as the noise. The boundary is
/// unknown unless the problem states it, and negative pixels count as 0.
///
/// ```
/// use ratioprox::imaging::{ImageProblem, Restorer, RichardsonLucy};
/// use ratioprox::trial::Scene;
///
/// let problem = ImageProblem::new(Scene::Leaves.draw((32, 32), 1), "gaussian:5:0.5".parse()?)?;
/// let restoration = RichardsonLucy::default().restore(&problem)?;
/// assert!(restoration.image.iter().all(|&pixel| pixel >= 0.0));
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct RichardsonLucy {
    stop: Stop,
}

impl RichardsonLucy {
    /// Sets when to stop. With an iteration limit the noise plays no part.
    pub fn stop(self, stop: Stop) -> Self {
        Self { stop }
    }
}

impl Restorer for RichardsonLucy {
    fn name(&self) -> String {
        "richardson-lucy".into()
    }

    fn restore_with(&self, problem: &ImageProblem, mut observer: Observer) -> Result<Restoration> {
        let (limits, kernel) = (self.stop.or(TOLERANCE, MOST_ITERATIONS)?, problem.kernel());
        let counts = problem.blurred().mapv(|pixel| pixel.max(0.0));
        if problem.blurred().sum() < 0.5 * counts.sum()
            || kernel.weights().mapv(f64::abs).sum() > 1.5
        {
            return Err(Error::invalid(
                "richardson-lucy needs an image and a kernel that are not negative",
            ));
        }
        let boundary = problem.boundary().unwrap_or(Boundary::Unknown);
        let spare = if boundary == Boundary::Unknown { kernel.shape() } else { (1, 1) };
        let (rows, columns) = problem.shape();
        let shape = (rows + spare.0 - 1, columns + spare.1 - 1);
        let blur = Blur::new(kernel, shape, boundary)?;
        let (top, left) = blur.picture_origin();
        let shown = s![top..top + rows, left..left + columns];

        let noise = problem.noise().unwrap_or_else(|| white_noise(problem.blurred()));
        let enough = if self.stop.max_iterations.is_some() {
            0.0
        } else {
            noise * noise * counts.len() as f64
        };
        let dimmest = 1e-9 * counts.mean().unwrap_or(0.0) + f64::MIN_POSITIVE;
        let mut scene = surround(counts.view(), shape, (top, left));
        scene.iter_mut().for_each(|pixel| *pixel = pixel.max(dimmest));
        let (mut seen, mut next, mut ratios) =
            (scene.clone(), scene.clone(), vec![1.0; counts.len()]);
        blur.adjoint(&ratios, &mut seen);

        let (status, iterations) = observer.iterate(limits, |iteration, observer| {
            blur.apply(&scene, &mut ratios);
            let misfit: f64 = ratios
                .iter()
                .zip(&counts)
                .map(|(expected, count)| (expected - count).powi(2))
                .sum();
            if misfit <= enough {
                return Progress::End(Status::Converged);
            }
            ratios
                .iter_mut()
                .zip(&counts)
                .for_each(|(expected, count)| *expected = count / expected.max(dimmest) - 1.0);
            blur.adjoint(&ratios, &mut next);
            for ((next, pixel), seen) in next.iter_mut().zip(&scene).zip(&seen) {
                *next = (pixel * (1.0 + *next / seen.max(UNSEEN))).max(0.0);
            }
            std::mem::swap(&mut scene, &mut next);
            let image = ArrayView2::from_shape(shape, &scene).expect("the scene's shape");
            match observer.see(iteration, image.slice(shown)).is_break() {
                true => Progress::End(Status::Stopped),
                false => Progress::Change(relative_change(&scene, &next)),
            }
        });
        let image = ArrayView2::from_shape(shape, &scene).expect("the scene's shape");
        let mut restoration =
            Restoration::new(self.name(), image.slice(shown).to_owned(), status, iterations);
        if problem.noise().is_none() && self.stop.max_iterations.is_none() {
            restoration.record_noise(noise);
        }
        Ok(restoration)
    }
}
