//! A small model: the few columns that come closest to a method's whole fit.
//!
//! Fitting that fit and not b itself keeps the noise out of the choice. This is the projection of
//! Piironen, Paasiniemi and Vehtari (2020).

use crate::metrics::format::significant;
use crate::metrics::support;
use crate::recovery::auto::criterion::Criterion;
use crate::recovery::auto::least_squares::{by_size, scatter, unit_variances};
use crate::recovery::auto::small::{LinearModel, best_subset};
use crate::recovery::auto::standardised::Standardised;
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::{Error, Result, Status};

/// The search sees this many columns beyond four times the limit, if their entries are at most so many.
const SPARE_COLUMNS: usize = 2000;
const MOST_ENTRIES: usize = 1 << 25;
/// The backward search starts from this many columns beyond twice the limit.
const SPARE_IN_START: usize = 60;

/// Runs a solver, and gives the model of at most so many columns whose fit is closest to its own.
///
/// [`Solution::error_increase`] says what that costs. An [`Intercept`](crate::recovery::Intercept) goes outside.
#[derive(Clone, Debug)]
pub struct MaxNonzeros<S>(pub usize, pub S);

impl<S: Solver> Solver for MaxNonzeros<S> {
    fn name(&self) -> String {
        self.1.name()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        if problem.is_grouped() {
            return Err(Error::invalid(
                "a limit on the nonzeros takes no complex data, groups or joint vectors",
            ));
        }
        let whole = self.1.solve_with(problem, control)?;
        whole.map_answers(|whole| project(problem, whole, self.0))
    }
}

fn project(problem: &Problem, whole: Solution, limit: usize) -> Result<Solution> {
    let (m, n) = problem.shape();
    problem.check_length("the answer", whole.x.len())?;
    if !whole.status.has_answer() || support(&whole.x).len() <= limit {
        return Ok(Solution { error_increase: Some(0.0), averaged: false, ..whole });
    }
    let width = (4 * limit + SPARE_COLUMNS).min(MOST_ENTRIES / m).min(n);
    if width < limit {
        return Err(Error::invalid(format!(
            "with {m} rows, the search for a small model holds at most {width} columns, not {limit}"
        )));
    }
    let mut fit = vec![0.0; m];
    problem.operator().apply(&whole.x.to_vec(), &mut fit);
    let target = problem.with_measurements(fit)?;
    let data = Standardised::new(&target)?;
    let mut start = by_size(&data.remove(&whole.x.to_vec()));
    start.truncate((2 * limit + SPARE_IN_START).min(width));
    let (zero, criterion) = (vec![0.0; n], Criterion::new(&data.problem, m));
    let columns = data.problem.most_promising(&zero, &start, width);
    let model = LinearModel::working_set(&data.problem, columns, (&zero, 0.0), criterion);
    let subset = best_subset(&model.with_at_most(start.len() + 4), &start, limit);

    let (x, chosen) = (data.restore(&subset.x), by_size(&subset.x));
    let (residual, gap) = (problem.misfit(&x), target.misfit(&x));
    let deviation = residual / data.size / (m.saturating_sub(chosen.len()).max(1) as f64).sqrt();
    let errors: Vec<f64> = unit_variances(&data, &chosen)?
        .iter()
        .map(|variance| deviation * variance.sqrt())
        .collect();
    let increase = gap * gap / m as f64;
    let share = match whole.noise.or(problem.noise()) {
        Some(noise) if noise > 0.0 => {
            format!(", which is {:.1}% of the noise's variance", 100.0 * increase / (noise * noise))
        }
        _ => String::new(),
    };
    let note = format!(
        "Keeping {} of the {} nonzero entries adds about {} to the mean squared error{share}.",
        chosen.len(),
        whole.nonzeros(),
        significant(increase, 3)
    );
    Ok(Solution {
        x: x.into(),
        residual,
        status: if whole.status == Status::Limit { Status::Limit } else { Status::Approximate },
        standard_errors: Some(data.restore(&scatter(n, &chosen, &errors)).into()),
        averaged: false,
        error_increase: Some(increase),
        lookalikes: whole.lookalikes.iter().copied().filter(|(j, _)| chosen.contains(j)).collect(),
        notes: vec![note],
        ..whole
    })
}
