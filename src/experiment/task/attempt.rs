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
}

impl Attempt {
    pub(crate) fn new(
        answer: Option<Array1<f64>>,
        status: &'static str,
        seconds: Option<f64>,
        cells: Cells,
    ) -> Self {
        Self { answer, status, seconds, cells, history: Vec::new() }
    }

    pub(crate) fn failed(cause: &str) -> Self {
        Self::new(None, Status::Failed.as_str(), None, vec![("note", cause.into())])
    }

    /// Calls `run`, and turns its error or its panic into a failed attempt.
    pub(crate) fn guarded(run: impl FnOnce() -> Result<Self>) -> Self {
        match catch_unwind(AssertUnwindSafe(run)) {
            Ok(attempt) => attempt.unwrap_or_else(|error| Self::failed(&error.to_string())),
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                let text = text.or(panic.downcast_ref::<&str>().copied());
                Self::failed(&format!("panicked: {}", text.unwrap_or("no message")))
            }
        }
    }

    /// The cells that say how the run ended.
    pub(crate) fn ending(&self) -> Cells {
        [&self.cells[..], &[("status", self.status.into()), ("seconds", self.seconds.into())]]
            .concat()
    }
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
