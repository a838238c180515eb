//! What one run of a method leaves behind.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ndarray::Array1;

use crate::experiment::rows::Cells;
use crate::metrics::relative_error;
use crate::{Result, Status};

/// A run before it is scored.
#[derive(Clone)]
pub(crate) struct Attempt {
    /// The entries, row by row. None if the run left nothing that can be used.
    pub(crate) answer: Option<Array1<f64>>,
    pub(crate) status: &'static str,
    pub(crate) seconds: Option<f64>,
    /// What else the method reported.
    pub(crate) cells: Cells,
    /// The cells of each iteration that is to have a row of its own.
    pub(crate) history: Vec<Cells>,
    pub(crate) arrival: Option<Arrival>,
}

impl Attempt {
    pub(crate) fn new(
        answer: Option<Array1<f64>>,
        status: &'static str,
        seconds: Option<f64>,
        cells: Cells,
    ) -> Self {
        Self { answer, status, seconds, cells, history: Vec::new(), arrival: None }
    }

    pub(crate) fn failed(cause: &str) -> Self {
        Self::new(None, Status::Failed.as_str(), None, vec![("note", cause.into())])
    }

    /// Counts its end as the arrival at `tolerance`, if it is within that and no iterate was.
    pub(crate) fn arrive_at_end(&mut self, truth: &Array1<f64>, tolerance: f64) {
        let is_within = self.answer.as_ref().is_some_and(|x| relative_error(x, truth) <= tolerance);
        if is_within && self.arrival.is_none() {
            let iterations = self.cells.iter().find(|(name, _)| *name == "iterations");
            let iteration = iterations.and_then(|(_, count)| count.count());
            self.arrival = Some(Arrival { iteration, seconds: self.seconds });
        }
    }

    /// The same run, charged for a start that took so many seconds.
    pub(crate) fn after(self, start: f64) -> Self {
        let later = |seconds: Option<f64>| seconds.map(|own| start + own);
        let arrival = self.arrival.map(|at| Arrival { seconds: later(at.seconds), ..at });
        Self { seconds: later(self.seconds), arrival, ..self }
    }

    /// The cells that say how the run ended.
    pub(crate) fn ending(&self) -> Cells {
        let mut cells = self.cells.clone();
        cells.extend([("status", self.status.into()), ("seconds", self.seconds.into())]);
        if let Some(Arrival { iteration, seconds }) = self.arrival {
            cells.push(("iterations_to_tolerance", iteration.into()));
            cells.push(("seconds_to_tolerance", seconds.into()));
        }
        cells
    }
}

/// When a run first came within a tolerance of the truth.
#[derive(Clone, Copy)]
pub(crate) struct Arrival {
    pub(crate) iteration: Option<usize>,
    pub(crate) seconds: Option<f64>,
}

/// Calls `run`, and turns its panic into an error.
pub(crate) fn guarded<T>(run: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        Err(crate::Error::no_result(format!("panicked: {}", text.unwrap_or("no message"))))
    })
}

/// ‖x − start‖₂ over the larger of the two norms.
pub(crate) fn relative_distance(x: &Array1<f64>, start: &Array1<f64>) -> f64 {
    relative_error(x, start).min(relative_error(start, x))
}

/// Refuses an answer that cannot be scored.
pub(crate) fn check_answer<D: ndarray::Dimension>(
    answer: &ndarray::Array<f64, D>,
    shape: &[usize],
) -> Result<()> {
    if answer.shape() != shape {
        let found = answer.shape();
        return Err(crate::Error::invalid(format!(
            "the answer's shape is {found:?}, not {shape:?}"
        )));
    }
    crate::error::all_finite("the answer", answer)
}
