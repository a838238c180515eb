//! The rows of a convergence experiment.

use std::time::{Duration, Instant};

use ndarray::Array1;

use crate::experiment::rows::Cells;
use crate::metrics::relative_error;
use crate::recovery::Iterate;

/// Every iteration up to this one gets a row. After it, each is 2% later than the last.
const DENSE_UNTIL: usize = 100;

/// Scores the iterates that are kept, and knows how long that took.
pub(super) struct History<'a> {
    truth: &'a Array1<f64>,
    rows: Vec<Cells>,
    next: usize,
    /// The latest iteration and its objective, if it has no row.
    skipped: Option<(usize, f64)>,
    pub(super) spent: Duration,
}

impl<'a> History<'a> {
    pub(super) fn new(truth: &'a Array1<f64>) -> Self {
        Self { truth, rows: Vec::new(), next: 0, skipped: None, spent: Duration::ZERO }
    }

    pub(super) fn observe(&mut self, Iterate { iteration, x, objective, .. }: Iterate) {
        self.skipped = Some((iteration, objective));
        if iteration >= self.next {
            let clock = Instant::now();
            self.next = iteration + if iteration < DENSE_UNTIL { 1 } else { iteration / 50 };
            self.keep(&x.iter().copied().collect());
            self.spent += clock.elapsed();
        }
    }

    fn keep(&mut self, x: &Array1<f64>) {
        if let Some((iteration, objective)) = self.skipped.take() {
            self.rows.push(vec![
                ("iteration", iteration.into()),
                ("objective", objective.into()),
                ("relative_error", relative_error(x, self.truth).into()),
            ]);
        }
    }

    /// The kept iterations, and always the last, whose iterate is `answer`.
    pub(super) fn finish(mut self, answer: &Array1<f64>) -> Vec<Cells> {
        self.keep(answer);
        self.rows
    }
}
