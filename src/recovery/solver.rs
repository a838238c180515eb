//! The trait of all recovery methods, and what a caller may add to one run.

use std::sync::Arc;

use ndarray::ArrayView1;

use super::{Problem, Solution};
use crate::solve::{Gauge, Limits, Progress, iterate};
use crate::{Result, Status};

/// A recovery method. It holds only settings, so one value serves any number of problems and threads.
///
/// ```
/// use ratioprox::ndarray::Array1;
/// use ratioprox::recovery::{Control, Problem, Solution, Solver};
/// use ratioprox::{Result, Status};
///
/// struct Landweber;
///
/// impl Solver for Landweber {
///     fn name(&self) -> String {
///         "landweber".into()
///     }
///
///     fn solve_with(&self, problem: &Problem, _: Control) -> Result<Solution> {
///         let mut x = Array1::zeros(problem.shape().1);
///         for _ in 0..100 {
///             let gradient = problem.gradient(&x)?;
///             x.scaled_add(-1.0 / problem.squared_norm(), &gradient);
///         }
///         Ok(Solution::new(self.name(), problem, x, Status::Limit, 100))
///     }
/// }
/// ```
pub trait Solver: Send + Sync {
    /// The name under which its results are reported.
    fn name(&self) -> String;

    /// Solves the problem from the start that `control` gives, if any, and reports to its observer.
    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution>;

    /// Solves the problem from the method's own start.
    fn solve(&self, problem: &Problem) -> Result<Solution> {
        self.solve_with(problem, Control::new())
    }

    /// Solves the problem from the given start.
    fn solve_from(&self, problem: &Problem, start: ArrayView1<f64>) -> Result<Solution> {
        self.solve_with(problem, Control::new().start(start))
    }

    /// Solves the problem, and keeps each iterate's objective in [`Solution::history`].
    fn solve_with_history(&self, problem: &Problem) -> Result<Solution> {
        let mut history = Vec::new();
        let mut keep = |iterate: Iterate| history.push(iterate.objective);
        let solution = self.solve_with(problem, Control::new().observe(&mut keep))?;
        Ok(Solution { history, ..solution })
    }
}

macro_rules! solver_behind_pointer {
    ($($pointer:ident),*) => {$(
        impl<S: Solver + ?Sized> Solver for $pointer<S> {
            fn name(&self) -> String {
                (**self).name()
            }

            fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
                (**self).solve_with(problem, control)
            }
        }
    )*};
}

solver_behind_pointer!(Box, Arc);

/// What an observer sees of one iteration.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Iterate<'a> {
    /// 0 for the start, then 1, 2, …
    pub iteration: usize,
    /// The current answer.
    pub x: &'a [f64],
    /// What the method minimises, at x.
    pub objective: f64,
    /// An estimate of the share of the run that is done, from 0 to 1.
    pub progress: f64,
}

/// An optional start and an optional observer, for one run.
#[derive(Default)]
pub struct Control<'a> {
    pub(super) start: Option<Vec<f64>>,
    observer: Option<&'a mut dyn FnMut(Iterate)>,
    progress: f64,
}

impl Control<'_> {
    /// The method's own start, and no observer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts from x. The convex methods need no start, and ignore it.
    pub fn start(self, x: ArrayView1<f64>) -> Self {
        Self { start: Some(x.to_vec()), ..self }
    }

    /// Shows `observer` the start and each iterate.
    pub fn observe(self, observer: &mut dyn FnMut(Iterate)) -> Control<'_> {
        Control { start: self.start, observer: Some(observer), progress: 0.0 }
    }

    /// The start that the caller gave, for a solver of your own.
    pub fn given_start(&self) -> Option<&[f64]> {
        self.start.as_deref()
    }

    /// Whether there is an observer, for a method whose iterates are costly to put together.
    pub fn is_observed(&self) -> bool {
        self.observer.is_some()
    }

    /// Shows the observer an iterate. Without one, `objective` is never called.
    pub fn report(&mut self, iteration: usize, x: &[f64], objective: impl FnOnce() -> f64) {
        if let Some(observer) = &mut self.observer {
            observer(Iterate { iteration, x, objective: objective(), progress: self.progress });
        }
    }

    /// Sets the [`Iterate::progress`] of later reports.
    pub fn set_progress(&mut self, share: f64) {
        self.progress = share.clamp(0.0, 1.0);
    }

    /// The shared loop, with an estimate of the progress for an observer.
    pub(super) fn iterate(
        &mut self,
        limits: Limits,
        mut step: impl FnMut(usize, &mut Self) -> Progress,
    ) -> (Status, usize) {
        let mut gauge = Gauge::default();
        iterate(limits, |k| {
            let progress = step(k, self);
            if self.is_observed() {
                self.set_progress(gauge.share(limits, k, progress).max(self.progress));
            }
            progress
        })
    }
}
