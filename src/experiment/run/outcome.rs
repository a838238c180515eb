//! What one run of a method leaves behind, before it is laid out as rows.

use std::sync::Arc;

use ndarray::{Array1, Array2};

use crate::Status;
use crate::experiment::rows::Cells;

#[derive(Clone, Default)]
pub(crate) struct Outcome {
    /// The cells of one row, or of one for each kept iteration. The plan adds setting and method.
    pub(crate) rows: Vec<Cells>,
    /// What the user's scorer gave.
    pub(crate) own_scores: Cells,
    /// The picture, if the setting is a sample.
    pub(crate) pixels: Option<Array2<u8>>,
    /// The answer, if there is one and the spec keeps them.
    pub(crate) answer: Option<Arc<Array1<f64>>>,
    /// The digest of a trial that the user's generator drew, if it is known.
    pub(crate) trial: Option<String>,
}

impl Outcome {
    pub(crate) fn has_failed(&self) -> bool {
        let status = self.rows.first().and_then(|row| row.iter().rfind(|cell| cell.0 == "status"));
        status.is_some_and(|(_, status)| status.text() == Some(Status::Failed.as_str()))
    }

    /// Marks its rows as failed, unless they already have a cause.
    pub(super) fn fail(&mut self, cause: &str) {
        if self.has_failed() {
            return;
        }
        if self.rows.is_empty() {
            self.rows.push(Cells::new());
        }
        for row in &mut self.rows {
            row.extend([("status", Status::Failed.as_str().into()), ("note", cause.into())]);
        }
    }
}
