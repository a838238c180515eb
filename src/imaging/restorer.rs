//! The trait of all deblurring methods.

use std::ops::ControlFlow;

use ndarray::ArrayView2;

use super::{ImageProblem, Restoration};
use crate::Result;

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
    /// [`Status::Stopped`](crate::Status::Stopped) if that asks it to.
    fn restore_with(&self, problem: &ImageProblem, watch: Watch) -> Result<Restoration>;

    /// Restores the image.
    fn restore(&self, problem: &ImageProblem) -> Result<Restoration> {
        self.restore_with(problem, Watch::none())
    }
}

type Callback<'a> = &'a mut dyn FnMut(usize, ArrayView2<f64>) -> ControlFlow<()>;

/// An optional callback that sees each iteration's number, from 1, and image, and may end the run.
#[derive(Default)]
pub struct Watch<'a>(Option<Callback<'a>>);

impl<'a> Watch<'a> {
    /// Nobody is watching.
    pub fn none() -> Self {
        Self(None)
    }

    /// Calls `callback` after each iteration. It ends the run by returning `ControlFlow::Break(())`.
    pub fn new(callback: &'a mut dyn FnMut(usize, ArrayView2<f64>) -> ControlFlow<()>) -> Self {
        Self(Some(callback))
    }

    /// Whether there is a callback, for a method whose iterates are costly to put together.
    pub fn is_active(&self) -> bool {
        self.0.is_some()
    }

    /// Shows the callback an iterate, and returns what it decided.
    pub fn see(&mut self, iteration: usize, image: ArrayView2<f64>) -> ControlFlow<()> {
        self.0.as_mut().map_or(ControlFlow::Continue(()), |callback| callback(iteration, image))
    }
}
