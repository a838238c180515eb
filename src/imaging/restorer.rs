//! The trait of all deblurring methods.

use super::{ImageProblem, Restoration};
use crate::Result;
use crate::solve::Observer;

/// A deblurring method. It holds only settings, so one value serves any number of images and threads.
///
/// ```
/// use ratioprox::imaging::{ImageProblem, Restoration, Restorer};
/// use ratioprox::solve::Observer;
/// use ratioprox::{Result, Status};
///
/// struct DoNothing;
///
/// impl Restorer for DoNothing {
///     fn name(&self) -> String {
///         "do-nothing".into()
///     }
///
///     fn restore_with(&self, problem: &ImageProblem, _: Observer) -> Result<Restoration> {
///         Ok(Restoration::new(self.name(), problem.blurred().to_owned(), Status::Converged, 0))
///     }
/// }
/// ```
pub trait Restorer: Send + Sync {
    /// The name under which its results are reported.
    fn name(&self) -> String;

    /// Restores the image. An iterative method shows `observer` each iterate, and ends with
    /// [`Status::Stopped`](crate::Status::Stopped) if that asks it to.
    fn restore_with(&self, problem: &ImageProblem, observer: Observer) -> Result<Restoration>;

    /// Restores the image.
    fn restore(&self, problem: &ImageProblem) -> Result<Restoration> {
        self.restore_with(problem, Observer::default())
    }

    /// Restores the image, unless the observer cancels the run, which is an
    /// [error](crate::Error::Cancelled).
    fn restore_observed(&self, problem: &ImageProblem, observer: Observer) -> Result<Restoration> {
        let cancel = observer.cancellation();
        let outcome = self.restore_with(problem, observer);
        cancel.check().and(outcome)
    }

    /// Restores the channels of one picture, and returns them in the same order. [`Auto`](super::Auto)
    /// restores three colours jointly, and other methods take them one by one. The observer hears of
    /// the progress and can cancel, but sees no iterates.
    fn restore_channels(
        &self,
        channels: &[ImageProblem],
        observer: Observer,
    ) -> Result<Vec<Restoration>> {
        in_turn(channels.len(), observer, |index, part| self.restore_with(&channels[index], part))
    }
}

/// Runs `count` parts of a job, each with an observer of its own share.
pub(super) fn in_turn<T>(
    count: usize,
    mut observer: Observer,
    mut run: impl FnMut(usize, Observer) -> Result<T>,
) -> Result<Vec<T>> {
    let cancel = observer.cancellation();
    let part = |index: usize| {
        let mut report = |done: f64| observer.report((index as f64 + done) / count as f64);
        let outcome =
            run(index, Observer::default().on_progress(&mut report).cancelled_by(&cancel));
        cancel.check().and(outcome)
    };
    (0..count).map(part).collect()
}
