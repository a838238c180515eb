//! Counts the stages of a run, and shows each to the caller's observer.

use super::standardised::Standardised;
use crate::recovery::Control;

pub(super) struct Stages<'a, 'observer> {
    data: &'a Standardised,
    control: &'a mut Control<'observer>,
    pub(super) count: usize,
    /// The caller's limit on the stages.
    pub(super) limit: Option<usize>,
    /// Whether that limit ended a search.
    pub(super) cut_short: bool,
    progress: f64,
}

impl<'a, 'observer> Stages<'a, 'observer> {
    pub(super) fn new(
        data: &'a Standardised,
        control: &'a mut Control<'observer>,
        limit: Option<usize>,
    ) -> Self {
        Self { data, control, count: 0, limit, cut_short: false, progress: 0.0 }
    }

    /// Whether the limit allows another stage. Ask only when one is wanted.
    pub(super) fn allows_more(&mut self) -> bool {
        self.cut_short |= self.limit.is_some_and(|limit| self.count >= limit);
        !self.cut_short && !self.data.problem.is_cancelled()
    }

    /// Ends a stage, with the best answer so far and the share of the run that is done.
    pub(super) fn finish_one(&mut self, x: &[f64], progress: f64) {
        self.count = (self.count + 1).min(self.limit.unwrap_or(usize::MAX));
        self.show(x, progress);
    }

    /// Shows an answer. Its objective is the norm of its residual.
    pub(super) fn show(&mut self, x: &[f64], progress: f64) {
        self.progress = self.progress.max(progress);
        self.control.set_progress(self.progress);
        if self.control.is_observed() {
            let Standardised { problem, size, .. } = self.data;
            self.control.report(self.count, &self.data.restore(x), || size * problem.misfit(x));
        }
    }
}
