//! The phrases that the summaries of `recover` and `deblur` share.

use std::path::Path;

use super::console::{say, warn};
use crate::Status;

/// Says how a file was read.
pub(in crate::cli) fn file(role: &str, source: &Path, description: &str, notes: &[String]) {
    say(format_args!("{role}: {} ({description})", source.display()));
    notes.iter().for_each(|note| say(format_args!("  note: {note}")));
}

/// Such as `1 page` or `3 pages`.
pub(in crate::cli) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Six digits at most, in a spelling that can be pasted into a command.
pub(in crate::cli) fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

/// How a run ended, with those of its named `values` that it has.
pub(in crate::cli) fn ending(
    status: Status,
    iterations: usize,
    values: &[(&str, Option<f64>)],
) -> String {
    let values =
        values.iter().filter_map(|&(name, value)| Some(format!(", {name} {}", short(value?))));
    format!("{status} after {}{}", count(iterations, "iteration"), values.collect::<String>())
}

/// Warns of a run that left an answer without meeting its stopping rule.
pub(in crate::cli) fn warn_if_unfinished(status: Status) {
    status.warning().into_iter().for_each(warn);
}
