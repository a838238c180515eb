//! The trait of all deblurring methods.

use std::ops::ControlFlow;

use ndarray::ArrayView2;

use super::{ImageProblem, Restoration};
use crate::solve::{Gauge, Limits, Progress, iterate};
use crate::{Result, Status};

/// A deblurring method. It holds only settings, so one value serves any number of images and threads.
///
/// ```
/// use ratioprox::imaging::{ImageProblem, Restoration, Restorer, Watch};
/// use ratioprox::{Result, Status};
///
/// struct DoNothing;
///
/// impl Restorer for DoNothing {
///     fn name(&self) -> String {
///         "do-nothing".into()
///     }
///
///     fn restore_with(&self, problem: &ImageProblem, _: Watch) -> Result<Restoration> {
///         Ok(Restoration::new(self.name(), problem.blurred().to_owned(), Status::Converged, 0))
///     }
/// }
/// ```
pub trait Restorer: Send + Sync {
    /// The name under which its results are reported.
    fn name(&self) -> String;

    /// Restores the image. An iterative method shows `watch` each iterate, and ends with
    /// [`Status::Stopped`] if that asks it to.
    fn restore_with(&self, problem: &ImageProblem, watch: Watch) -> Result<Restoration>;

    /// Restores the image.
    fn restore(&self, problem: &ImageProblem) -> Result<Restoration> {
        self.restore_with(problem, Watch::none())
    }
}

type Callback<'a> = &'a mut dyn FnMut(usize, ArrayView2<f64>) -> ControlFlow<()>;

/// What follows a run: nothing, a callback that sees each iterate, or one that hears of the progress.
#[derive(Default)]
pub struct Watch<'a> {
    see: Option<Callback<'a>>,
    report: Option<&'a mut dyn FnMut(f64)>,
}

impl<'a> Watch<'a> {
    /// Nobody is watching.
    pub fn none() -> Self {
        Self::default()
    }

    /// Calls `callback` with each iteration's number, from 1, and image. It ends the run by returning
    /// `ControlFlow::Break(())`.
    pub fn new(callback: &'a mut dyn FnMut(usize, ArrayView2<f64>) -> ControlFlow<()>) -> Self {
        Self { see: Some(callback), report: None }
    }

    /// Calls `callback` now and then with an estimate of the share of the work that is done.
    pub fn progress(callback: &'a mut dyn FnMut(f64)) -> Self {
        Self { see: None, report: Some(callback) }
    }

    /// Whether iterates are wanted, for a method whose iterates are costly to put together.
    pub fn is_active(&self) -> bool {
        self.see.is_some()
    }

    /// Shows the callback an iterate, and returns what it decided.
    pub fn see(&mut self, iteration: usize, image: ArrayView2<f64>) -> ControlFlow<()> {
        self.see.as_mut().map_or(ControlFlow::Continue(()), |callback| callback(iteration, image))
    }

    /// Says what share of the work is done, from 0 to 1.
    pub fn report(&mut self, share: f64) {
        if let Some(callback) = &mut self.report {
            callback(share.clamp(0.0, 1.0));
        }
    }

    /// The shared loop, with a report after each step.
    pub(super) fn iterate(
        &mut self,
        limits: Limits,
        mut step: impl FnMut(usize, &mut Self) -> Progress,
    ) -> (Status, usize) {
        let mut gauge = Gauge::default();
        iterate(limits, |iteration| {
            let progress = step(iteration, self);
            self.report(gauge.share(limits, iteration, progress));
            progress
        })
    }
}
