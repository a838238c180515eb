//! What every method does before its first iteration and after its last.

use super::{Control, Problem, Solution};
use crate::error::all_finite;
use crate::linalg::{axpy, clamp_negative, norm};
use crate::solve::Limits;
use crate::{Error, Result, Status, Stop};

/// How a run ended, and after how many iterations.
pub(super) type Ending = (Status, usize);

/// The paper's rule: a relative change below 10⁻⁶, or 5n iterations. Small problems get 1,000.
pub(super) fn paper_limits(stop: Stop, problem: &Problem) -> Result<Limits> {
    stop.or(1e-6, (5 * problem.shape().1).max(1000))
}

/// Takes the caller's start out of `control`, checked, and without the signs that are not allowed.
pub(super) fn take_start(problem: &Problem, control: &mut Control) -> Result<Option<Vec<f64>>> {
    if problem.is_nonnegative() && problem.stacking().complex {
        return Err(Error::invalid("complex data give a complex x, which cannot be nonnegative"));
    }
    let Some(mut start) = control.start.take() else { return Ok(None) };
    problem.check_length("the start", start.len())?;
    all_finite("the start", &start)?;
    if problem.is_nonnegative() {
        clamp_negative(&mut start);
    }
    Ok(Some(start))
}

/// Runs `method`, which is handed the caller's start if there is one. For b = 0 the answer is 0.
pub(super) fn unless_zero(
    name: &str,
    problem: &Problem,
    control: &mut Control,
    method: impl FnOnce(Option<Vec<f64>>, &mut Control) -> Result<Solution>,
) -> Result<Solution> {
    let start = take_start(problem, control)?;
    if problem.peak() == 0.0 {
        let zero = vec![0.0; problem.shape().1];
        control.report(0, &zero, || 0.0);
        return Ok(Solution::new(name, problem, zero, Status::Converged, 0));
    }
    problem.check_cancelled()?;
    control.observer = std::mem::take(&mut control.observer).cancelled_by(&problem.cancel);
    let outcome = method(start, control);
    problem.check_cancelled().and(outcome)
}

/// Runs a method that improves x in place, from the caller's start or else from `own_start`.
pub(super) fn from_start(
    name: &str,
    problem: &Problem,
    mut control: Control,
    own_start: impl FnOnce(&Problem) -> Result<Vec<f64>>,
    improve: impl FnOnce(&mut Vec<f64>, &mut Control) -> Result<Ending>,
) -> Result<Solution> {
    unless_zero(name, problem, &mut control, |given, control| {
        let start = given.map_or_else(|| own_start(problem), Ok)?;
        let mut x = start.clone();
        let (status, iterations) = improve(&mut x, control)?;
        Ok(Solution::new(name, problem, x, status, iterations).started_at(start))
    })
}

impl Solution {
    /// Records how far the answer lies from its start.
    pub(super) fn started_at(self, mut start: Vec<f64>) -> Self {
        let x = self.x.to_vec();
        let size = norm(&x).max(norm(&start)).max(f64::MIN_POSITIVE);
        axpy(-1.0, &x, &mut start);
        Self { distance_from_start: Some(norm(&start) / size), ..self }
    }
}

/// Gives a solver with a field `stop` the method that sets it.
macro_rules! stoppable {
    ($solver:ty) => {
        impl $solver {
            /// Sets the tolerance and the iteration limit.
            pub fn stop(mut self, stop: $crate::Stop) -> Self {
                self.stop = stop;
                self
            }
        }
    };
}

pub(super) use stoppable;
