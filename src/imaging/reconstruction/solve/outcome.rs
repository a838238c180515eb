//! What the user asks of a solve, and what it finds.

use crate::imaging::solve::staged::Prior;
use crate::solve::Limits;
use crate::{Result, Status, Stop};

/// What is `None` is to be chosen.
#[derive(Clone, Copy)]
pub(crate) struct Request {
    pub(crate) prior: Option<Prior>,
    pub(crate) lambda: Option<f64>,
    pub(crate) stop: Stop,
}

impl Request {
    /// The limits of a run to the minimum.
    pub(super) fn limits(&self, prior: Prior) -> Result<Limits> {
        if prior.is_convex() { self.stop.or(3e-5, 2000) } else { self.stop.or(2e-4, 1200) }
    }
}

pub(crate) struct Outcome {
    pub(crate) image: Vec<f64>,
    pub(crate) status: Status,
    pub(crate) prior: Option<Prior>,
    pub(crate) lambda: Option<f64>,
    pub(crate) held_out_error: Option<f64>,
    pub(crate) notes: Vec<String>,
}

impl Outcome {
    pub(crate) fn new(image: Vec<f64>, status: Status) -> Self {
        Self { image, status, prior: None, lambda: None, held_out_error: None, notes: Vec::new() }
    }

    pub(super) fn of(prior: Prior, lambda: f64, image: Vec<f64>, status: Status) -> Self {
        Self { prior: Some(prior), lambda: Some(lambda), ..Self::new(image, status) }
    }

    pub(super) fn noting(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }
}
