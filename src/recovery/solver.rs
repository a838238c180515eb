//! The trait of all recovery methods, and what a caller may add to one run.

use std::ops::Range;
use std::sync::Arc;

use ndarray::ArrayView1;

use super::{Problem, Solution};
use crate::solve::{Gauge, Iterate, Limits, Observer, Progress, iterate};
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

    /// Solves the problem, from `start` if there is one, unless the observer cancels the run, which
    /// is an [error](crate::Error::Cancelled).
    fn solve_observed(
        &self,
        problem: &Problem,
        start: Option<ArrayView1<f64>>,
        observer: Observer,
    ) -> Result<Solution> {
        // The problem carries the switch to every inner run, on whichever thread.
        let cancel = observer.cancellation();
        let control = Control { start: start.map(|x| x.to_vec()), observer };
        let outcome = self.solve_with(&problem.clone().cancelled_by(&cancel), control);
        cancel.check().and(outcome)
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

/// An optional start and an [`Observer`], for one run.
#[derive(Default)]
pub struct Control<'a> {
    pub(super) start: Option<Vec<f64>>,
    pub(super) observer: Observer<'a>,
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
        Control { start: self.start, observer: Observer::default().on_iterate(observer) }
    }

    /// The start that the caller gave, for a solver of your own.
    pub fn given_start(&self) -> Option<&[f64]> {
        self.start.as_deref()
    }

    /// Whether iterates are wanted, for a method whose iterates are costly to put together.
    pub fn is_observed(&self) -> bool {
        self.observer.wants_iterates()
    }

    /// Shows the observer an iterate. Without one, `objective` is never called.
    pub fn report(&mut self, iteration: usize, x: &[f64], objective: impl FnOnce() -> f64) {
        self.observer.show(iteration, x, objective);
    }

    /// Says what share of the work is done, from 0 to 1.
    pub fn set_progress(&mut self, share: f64) {
        self.observer.report(share);
    }

    /// Hands an inner run its start, and an observer that reports to this one through `translate`.
    pub(super) fn relay<T>(
        &mut self,
        start: Option<Vec<f64>>,
        translate: impl FnMut(&mut usize, &mut Vec<f64>),
        run: impl FnOnce(Control) -> T,
    ) -> T {
        self.observer.relay(translate, |observer| run(Control { start, observer }))
    }

    /// Hands the start to a part of the run that makes up this `span` of its progress.
    pub(super) fn during<T>(&mut self, span: Range<f64>, run: impl FnOnce(Control) -> T) -> T {
        let start = self.start.clone();
        self.observer.during(span, |observer| run(Control { start, observer }))
    }

    /// The shared loop, with a report of the progress after each step.
    pub(super) fn iterate(
        &mut self,
        limits: Limits,
        mut step: impl FnMut(usize, &mut Self) -> Progress,
    ) -> (Status, usize) {
        let mut gauge = Gauge::default();
        iterate(limits, |k| {
            let progress = step(k, self);
            self.observer.end_step(&mut gauge, limits, k, progress)
        })
    }
}
