//! The figure of a whole run of `recover`.

use super::signals::fit_charts;
use super::{Chart, Figure, paths::paths};
use crate::recovery::Recovery;

/// The vectors of b that are drawn.
const MOST_VECTORS: usize = 8;

/// The run's [`paths`] if it has any, and otherwise x and the fit for each of the first 8 vectors of
/// b, which `b_names` may name. Columns and rows are counted from 1.
pub fn recovery(recovery: &Recovery, b_names: Option<&[String]>) -> Figure {
    if !recovery.paths.is_empty() {
        let names =
            recovery.column_names.as_deref().filter(|_| recovery.whole.coefficients.is_none());
        return paths(&recovery.paths, names);
    }
    let runs = recovery.problems.iter().zip(&recovery.solutions).take(MOST_VECTORS);
    let charts = runs.enumerate().flat_map(|(index, (problem, solution))| {
        let name = b_names.and_then(|names| names.get(index));
        let prefix = match name.filter(|name| !name.is_empty()) {
            _ if recovery.solutions.len() == 1 => String::new(),
            // The title must fit above half the figure.
            Some(name) => format!("b {} ({name:.16}) · ", index + 1),
            None => format!("Column {} of b · ", index + 1),
        };
        fit_charts(problem, solution, 1.0, &prefix)
    });
    Chart::panels(&charts.collect::<Vec<_>>(), 2)
}
