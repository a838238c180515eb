//! What `recover` says and draws. Columns are counted from 1, as in its errors.

use ndarray::Array1;
use serde_json::{Value, json};

use super::Outcome;
use crate::Status;
use crate::cli::console::{say, warn};
use crate::cli::summary::{count, ending, short, warn_if_unfinished};
use crate::metrics::support;
use crate::plot::{Chart, Figure, fit_charts};
use crate::recovery::{NEGLIGIBLE_MOVE, Solution};

/// Columns of b that are described and drawn one by one.
const MOST_PROBLEMS: usize = 8;
const MOST_CHOSEN: usize = 50;

impl Outcome {
    fn name(&self, column: usize) -> Option<&str> {
        Some(self.a_names.as_ref()?.get(column)?.as_str()).filter(|name| !name.is_empty())
    }

    fn label(&self, column: usize) -> String {
        match self.name(column) {
            Some(name) => format!("{name} (column {})", column + 1),
            None => format!("column {}", column + 1),
        }
    }
}

/// The vector that is sparse: x, or its coefficients in a basis.
fn sparse(solution: &Solution) -> &Array1<f64> {
    solution.coefficients.as_ref().unwrap_or(&solution.x)
}

fn chosen(solution: &Solution) -> Vec<(usize, f64)> {
    let values = sparse(solution);
    support(values).into_iter().map(|column| (column, values[column])).collect()
}

pub(super) fn summary(outcome: &Outcome) {
    let (method, seconds) = (&outcome.solutions[0].method, outcome.time.as_secs_f64());
    let describe = |solution: &Solution| {
        let values = [
            ("residual", Some(solution.residual)),
            ("lambda", solution.lambda),
            ("estimated noise", solution.noise),
            ("intercept", solution.intercept),
        ];
        ending(solution.status, solution.iterations, &values)
    };
    if let [only] = &outcome.solutions[..] {
        say(format_args!("{method}: {} ({seconds:.2} s)", describe(only)));
        details(outcome, only);
    } else {
        say(format_args!("{method}: {} problems ({seconds:.2} s)", outcome.solutions.len()));
        for (index, solution) in outcome.solutions.iter().enumerate().take(MOST_PROBLEMS) {
            let name = outcome
                .b_names
                .as_ref()
                .map_or(String::new(), |names| format!(" ({})", names[index]));
            say(format_args!("column {} of b{name}: {}", index + 1, describe(solution)));
            details(outcome, solution);
        }
        if outcome.solutions.len() > MOST_PROBLEMS {
            say(format_args!(
                "and {} more; --json lists them all",
                outcome.solutions.len() - MOST_PROBLEMS
            ));
        }
    }
    warn_if_unfinished(outcome.status());
    warn_if_unmoved(outcome);
}

fn details(outcome: &Outcome, solution: &Solution) {
    solution.notes.iter().for_each(|note| say(format_args!("  note: {note}")));
    if !solution.status.has_answer() {
        return;
    }
    let mut chosen = chosen(solution);
    let total = chosen.len();
    let shown =
        if total > MOST_CHOSEN { format!("; the {MOST_CHOSEN} largest") } else { String::new() };
    let columns = count(sparse(solution).len(), "column");
    let owner = if solution.coefficients.is_some() { " of the basis" } else { "" };
    say(format_args!("  chose {total} of {columns}{owner}{shown}"));
    chosen.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    chosen.truncate(MOST_CHOSEN);
    chosen.sort_by_key(|&(column, _)| column);
    let width = chosen
        .iter()
        .map(|&(column, _)| outcome.label(column).chars().count())
        .max()
        .unwrap_or(0)
        .min(60);
    for (column, value) in chosen {
        say(format_args!("    {:width$}  {}", outcome.label(column), short(value)));
    }
    for &(column, other) in solution.lookalikes.iter().take(MOST_CHOSEN) {
        say(format_args!(
            "  {} would fit about as well as {}",
            outcome.label(other),
            outcome.label(column)
        ));
    }
}

/// A certified answer needs no warning, wherever it came from.
fn warn_if_unmoved(outcome: &Outcome) {
    let is_in_doubt =
        |solution: &&Solution| solution.status.has_answer() && solution.status != Status::Certified;
    let distances = outcome
        .solutions
        .iter()
        .filter(is_in_doubt)
        .filter_map(|solution| solution.distance_from_start);
    let unmoved = distances.filter(|&distance| distance < NEGLIGIBLE_MOVE).count();
    let (method, all) = (&outcome.solutions[0].method, outcome.solutions.len());
    let share = if all > 1 { format!(" in {unmoved} of {all} problems") } else { String::new() };
    if unmoved > 0 {
        warn(format_args!(
            "{method} stopped where it started{share}, so its answer is no better than that start"
        ));
    }
}

pub(super) fn json(outcome: &Outcome) -> Value {
    let all = || outcome.solutions.iter();
    let mut object = match &outcome.solutions[..] {
        [only] => json_of_one(outcome, only),
        _ => json!({
            "status": outcome.status().as_str(),
            "iterations": all().map(|solution| solution.iterations).max(),
            "residual": all().map(|solution| solution.residual).fold(0.0, f64::hypot),
            "nonzeros": all().map(Solution::nonzeros).sum::<usize>(),
            "distance_from_start": all().filter_map(|solution| solution.distance_from_start).reduce(f64::min),
            "problems": all().map(|solution| json_of_one(outcome, solution)).collect::<Value>(),
        }),
    };
    object["method"] = json!(outcome.solutions[0].method);
    object["seconds"] = json!(outcome.time.as_secs_f64());
    match outcome.intercepts().as_deref() {
        Some([only]) => object["intercept"] = json!(only),
        Some(several) => object["intercept"] = json!(several),
        None => {}
    }
    object
}

fn json_of_one(outcome: &Outcome, solution: &Solution) -> Value {
    let entry = |(column, value): (usize, f64)| json!({ "column": column + 1, "name": outcome.name(column), "value": value });
    let pair =
        |&(column, other): &(usize, usize)| json!({ "chosen": column + 1, "other": other + 1 });
    json!({
        "status": solution.status.as_str(),
        "iterations": solution.iterations,
        "residual": solution.residual,
        "nonzeros": solution.nonzeros(),
        "distance_from_start": solution.distance_from_start,
        "lambda": solution.lambda,
        "noise": solution.noise,
        "notes": solution.notes,
        "chosen": chosen(solution).into_iter().map(entry).collect::<Value>(),
        "lookalikes": solution.lookalikes.iter().map(pair).collect::<Value>(),
    })
}

pub(super) fn figure(outcome: &Outcome) -> Figure {
    let runs = outcome.problems.iter().zip(&outcome.solutions).take(MOST_PROBLEMS);
    let charts = runs.enumerate().flat_map(|(index, (problem, solution))| {
        let name = outcome.b_names.as_ref().and_then(|names| names.get(index));
        let prefix = match name.filter(|name| !name.is_empty()) {
            _ if outcome.solutions.len() == 1 => String::new(),
            // The title must fit above half the figure.
            Some(name) => format!("b {} ({name:.16}) · ", index + 1),
            None => format!("Column {} of b · ", index + 1),
        };
        fit_charts(problem, solution, 1.0, &prefix)
    });
    Chart::panels(&charts.collect::<Vec<_>>(), 2)
}
