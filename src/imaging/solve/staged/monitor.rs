//! One count of iterations, and one report of progress, across all stages of a run.

use ndarray::ArrayView2;

use crate::solve::Observer;

pub(crate) struct Monitor<'a> {
    observer: Observer<'a>,
    pub(crate) iterations: usize,
    /// A run does not know its length, so its progress nears 1 at the pace of a typical one.
    typical: usize,
    /// Once the observer ends the run, no later stage starts.
    pub(crate) is_stopped: bool,
}

impl<'a> Monitor<'a> {
    pub(crate) fn new(observer: Observer<'a>, typical: usize) -> Self {
        Self { is_stopped: observer.is_cancelled(), observer, iterations: 0, typical }
    }

    pub(super) fn count(&mut self, image: ArrayView2<f64>) {
        self.iterations += 1;
        self.is_stopped |= self.observer.see(self.iterations, image).is_break();
        self.observer.report(libm::tanh(1.2 * self.iterations as f64 / self.typical as f64));
    }
}
