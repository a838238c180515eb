//! What is noted of a run's iterates: the rows of a convergence experiment, and the time to a tolerance.

use std::time::{Duration, Instant};

use ndarray::Array1;

use crate::experiment::rows::Cells;
use crate::experiment::spec::{Measure, Spec};
use crate::experiment::task::attempt::Arrival;
use crate::metrics::relative_error;
use crate::recovery::Iterate;

/// Every iteration up to this one gets a row. After it, each is 2% later than the last.
const DENSE_UNTIL: usize = 100;

/// Scores the iterates that are kept, and knows how long that took.
pub(super) struct History<'a> {
    truth: &'a Array1<f64>,
    has_rows: bool,
    tolerance: Option<f64>,
    began: Instant,
    pub(super) arrival: Option<Arrival>,
    rows: Vec<Cells>,
    next: usize,
    /// The latest iteration and its objective, if it has no row.
    skipped: Option<(usize, f64)>,
    pub(super) spent: Duration,
}

impl<'a> History<'a> {
    pub(super) fn new(spec: &Spec, truth: &'a Array1<f64>) -> Self {
        Self {
            truth,
            has_rows: spec.measure() == Measure::Convergence,
            tolerance: spec.timed_tolerance(),
            began: Instant::now(),
            arrival: None,
            rows: Vec::new(),
            next: 0,
            skipped: None,
            spent: Duration::ZERO,
        }
    }

    pub(super) fn is_wanted(&self) -> bool {
        self.has_rows || self.tolerance.is_some()
    }

    pub(super) fn observe(&mut self, Iterate { iteration, x, objective, .. }: Iterate) {
        if let (Some(tolerance), None) = (self.tolerance, self.arrival) {
            let (clock, seconds) =
                (Instant::now(), self.began.elapsed().saturating_sub(self.spent));
            if relative_error(&x.iter().copied().collect(), self.truth) <= tolerance {
                let seconds = Some(seconds.as_secs_f64());
                self.arrival = Some(Arrival { iteration: Some(iteration), seconds });
            }
            self.spent += clock.elapsed();
        }
        if !self.has_rows {
            return;
        }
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
