//! What `recover` says and draws. Columns are counted from 1, as in its errors.

use std::borrow::Borrow;

use num_complex::Complex64;

use crate::cli::console::{say, warn};
use crate::cli::summary::{count, ending, short};
use crate::recovery::{Recovery, Solution};

/// Columns of b that are described one by one.
const MOST_PROBLEMS: usize = 8;
const MOST_CHOSEN: usize = 50;
const MOST_WARNINGS: usize = 10;

fn label(recovery: &Recovery, column: usize) -> String {
    match recovery.name(column) {
        Some(name) => format!("{name} (column {})", column + 1),
        None => format!("column {}", column + 1),
    }
}

fn number(recovery: &Recovery, value: Complex64) -> String {
    if !recovery.is_complex() {
        return short(value.re);
    }
    format!(
        "{}{}{}i",
        short(value.re),
        if value.im < 0.0 { '-' } else { '+' },
        short(value.im.abs())
    )
}

fn describe(recovery: &Recovery, solution: &Solution) -> String {
    let values = [
        ("residual", Some(solution.residual)),
        ("lambda", solution.lambda),
        ("estimated noise", solution.noise),
        ("held-out mean squared error", solution.cv_error),
    ];
    let mut text = ending(solution.status, solution.iterations, &values);
    if let Some(&[intercept]) = solution.intercepts().as_ref().and_then(|all| all.as_slice()) {
        text += &format!(", intercept {}", number(recovery, intercept));
    }
    text
}

pub(super) fn summary(recovery: &Recovery, b_names: Option<&[String]>) {
    let Recovery { whole, solutions, seconds, .. } = recovery;
    let method = &whole.method;
    if solutions.len() == 1 || recovery.is_joint {
        let joint = if recovery.is_joint {
            format!(" on {} joint vectors", solutions.len())
        } else {
            String::new()
        };
        say(format_args!("{method}{joint}: {} ({seconds:.2} s)", describe(recovery, whole)));
        details(recovery, whole);
    } else {
        say(format_args!("{method}: {} problems ({seconds:.2} s)", solutions.len()));
        for (index, solution) in solutions.iter().enumerate().take(MOST_PROBLEMS) {
            let name = b_names.map_or(String::new(), |names| format!(" ({})", names[index]));
            say(format_args!("column {} of b{name}: {}", index + 1, describe(recovery, solution)));
            details(recovery, solution);
        }
        if solutions.len() > MOST_PROBLEMS {
            say(format_args!(
                "and {} more; --json lists them all",
                solutions.len() - MOST_PROBLEMS
            ));
        }
    }
    // Those that concern all problems come last.
    let warnings = recovery.warnings();
    warnings[warnings.len().saturating_sub(MOST_WARNINGS)..].iter().for_each(warn);
    if warnings.len() > MOST_WARNINGS {
        warn(format_args!("and {} more; --json lists them all", warnings.len() - MOST_WARNINGS));
    }
}

fn details(recovery: &Recovery, solution: &Solution) {
    solution.notes.iter().for_each(|note| say(format_args!("  note: {note}")));
    if !solution.status.has_answer() {
        return;
    }
    let values = solution.stacking.unstack(&solution.sparse().to_vec());
    let size =
        |column: usize| values.row(column).fold(0.0, |norm: f64, value| norm.hypot(value.norm()));
    let mut chosen: Vec<usize> =
        solution.chosen().into_iter().map(|entry| entry % values.nrows()).collect();
    chosen.sort_unstable();
    chosen.dedup();
    let total = chosen.len();
    let shown =
        if total > MOST_CHOSEN { format!("; the {MOST_CHOSEN} largest") } else { String::new() };
    let owner = if solution.coefficients.is_some() { " of the basis" } else { "" };
    say(format_args!("  chose {total} of {}{owner}{shown}", count(values.nrows(), "column")));
    chosen.sort_by(|&i, &j| size(j).total_cmp(&size(i)));
    chosen.truncate(MOST_CHOSEN);
    chosen.sort_unstable();
    let widths = chosen.iter().map(|&column| label(recovery, column).chars().count());
    let width = widths.max().unwrap_or(0).min(60);
    for column in chosen {
        let value = match values.ncols() {
            1 => number(recovery, values[(column, 0)]),
            _ => format!("norm {}", short(size(column))),
        };
        say(format_args!(
            "    {:width$}  {value}{}",
            label(recovery, column),
            certainty(solution, column)
        ));
    }
    if let Some(labels) = recovery.chosen_groups(solution).filter(|labels| !labels.is_empty()) {
        say(format_args!("  in {}{}", count(labels.len(), "group"), listing(&labels)));
    }
    if let Some(rows) = &solution.outliers {
        let numbers: Vec<String> = rows.iter().map(|row| (row + 1).to_string()).collect();
        say(format_args!("  left out {} of b{}", count(rows.len(), "outlier"), listing(&numbers)));
    }
    for &(column, other) in solution.lookalikes.iter().take(MOST_CHOSEN) {
        let (column, other) = (label(recovery, column), label(recovery, other));
        say(format_args!("  {other} would fit about as well as {column}"));
    }
}

/// The first items after a colon, or nothing if there are none.
fn listing(items: &[impl Borrow<str>]) -> String {
    let (colon, more) = (
        if items.is_empty() { "" } else { ": " },
        if items.len() > MOST_CHOSEN { ", …" } else { "" },
    );
    format!("{colon}{}{more}", items[..items.len().min(MOST_CHOSEN)].join(", "))
}

/// An entry's standard error and probability, unless the data are exact.
fn certainty(solution: &Solution, column: usize) -> String {
    match (&solution.standard_errors, &solution.probabilities) {
        (Some(errors), Some(probabilities))
            if errors[column] > 0.0 && solution.noise != Some(0.0) =>
        {
            let error: f64 = format!("{:.1e}", errors[column]).parse().unwrap_or(errors[column]);
            format!(" ± {}, probability {:.2}", short(error), probabilities[column])
        }
        _ => String::new(),
    }
}
