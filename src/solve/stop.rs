//! When an iterative method stops, and the one loop that decides it.

use std::fmt;

use crate::error::non_negative;
use crate::{Error, Result};

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The method met its stopping rule. For a nonconvex model that marks a stationary point, which
    /// need not be the best one.
    Converged,
    /// The answer fits b to rounding with far fewer columns than the rank of A.
    Certified,
    /// The answer fits the data, but the signal seems to be only roughly sparse.
    Approximate,
    /// A rule outside the method ended the run, such as the paper's "PSNR drops".
    Stopped,
    /// The iteration limit came first.
    Limit,
    /// The method could make no further progress before it met its stopping rule.
    Stalled,
    /// No vector meets the method's constraint on the residual.
    Infeasible,
    /// The method broke down, so the answer means nothing.
    Failed,
}

impl Status {
    /// The lower-case word used in result files and by `--json`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Converged => "converged",
            Self::Certified => "certified",
            Self::Approximate => "approximate",
            Self::Stopped => "stopped",
            Self::Limit => "limit",
            Self::Stalled => "stalled",
            Self::Infeasible => "infeasible",
            Self::Failed => "failed",
        }
    }

    /// Whether the run left an answer that can be used.
    pub fn has_answer(self) -> bool {
        !matches!(self, Self::Infeasible | Self::Failed)
    }

    /// The status that most needs the user's attention.
    pub fn worst(statuses: impl IntoIterator<Item = Self>) -> Self {
        use Status::*;
        const ORDER: [Status; 8] =
            [Certified, Converged, Stopped, Approximate, Stalled, Limit, Infeasible, Failed];
        let rank = |status: &Status| ORDER.iter().position(|known| known == status);
        statuses.into_iter().max_by_key(rank).unwrap_or(Converged)
    }

    /// What to tell the user of a run that left an answer without meeting its stopping rule.
    pub fn warning(self) -> Option<&'static str> {
        match self {
            Self::Limit => {
                Some("the iteration limit came before convergence; --max-iter raises it")
            }
            Self::Stalled => Some("the method stalled before it met its stopping rule"),
            _ => None,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

/// A tolerance and an iteration limit. What is left unset takes the method's own default.
///
/// ```
/// use ratioprox::Stop;
///
/// let exactly_100_iterations = Stop::default().tolerance(0.0).max_iterations(100);
/// assert_eq!(exactly_100_iterations.max_iterations, Some(100));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stop {
    /// The run ends once its measure of progress, usually ‖xᵏ − xᵏ⁻¹‖/‖xᵏ‖, is below this. Zero runs
    /// to the limit.
    pub tolerance: Option<f64>,
    /// The largest number of iterations.
    pub max_iterations: Option<usize>,
}

impl Stop {
    /// Sets the tolerance.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Sets the iteration limit.
    pub fn max_iterations(self, limit: usize) -> Self {
        Self { max_iterations: Some(limit), ..self }
    }

    /// Checks the settings, and fills those left unset with a method's defaults.
    pub(crate) fn or(self, tolerance: f64, max_iterations: usize) -> Result<Limits> {
        if self.max_iterations == Some(0) {
            return Err(Error::invalid("the iteration limit must be at least 1"));
        }
        Ok(Limits {
            tolerance: non_negative("the tolerance", self.tolerance.unwrap_or(tolerance))?,
            max_iterations: self.max_iterations.unwrap_or(max_iterations),
        })
    }
}

/// A [`Stop`] with its defaults filled in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) tolerance: f64,
    pub(crate) max_iterations: usize,
}

/// What one iteration reports to the loop.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Progress {
    /// The quantity to compare with the tolerance. NaN means a breakdown.
    Change(f64),
    /// The method itself knows that the run is over.
    End(Status),
}

/// Calls `step` with 1, 2, … until the run ends, and returns how it ended and after how many calls.
pub(crate) fn iterate(limits: Limits, mut step: impl FnMut(usize) -> Progress) -> (Status, usize) {
    for iteration in 1..=limits.max_iterations {
        match step(iteration) {
            Progress::End(status) => return (status, iteration),
            Progress::Change(change) if change.is_nan() => return (Status::Failed, iteration),
            Progress::Change(change) if change < limits.tolerance => {
                return (Status::Converged, iteration);
            }
            Progress::Change(_) => {}
        }
    }
    (Status::Limit, limits.max_iterations)
}

/// Estimates how far a run has come: the share of the limit that is used or, if that is more, of the
/// digits between the first change and the tolerance.
#[derive(Default)]
pub(crate) struct Gauge {
    first: Option<f64>,
    share: f64,
}

impl Gauge {
    pub(crate) fn share(&mut self, limits: Limits, iteration: usize, progress: Progress) -> f64 {
        self.share = self.share.max(iteration as f64 / limits.max_iterations as f64);
        if let Progress::Change(change) = progress
            && change.is_normal()
        {
            let first = *self.first.get_or_insert(change);
            let digits = libm::log(change / first) / libm::log(limits.tolerance / first);
            self.share = self.share.max(digits);
        }
        self.share.min(1.0)
    }
}
