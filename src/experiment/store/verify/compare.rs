//! Finds the cells in which two sets of rows differ.

use std::collections::HashMap;
use std::fmt;

use crate::experiment::rows::{Row, Value};
use crate::experiment::run::Results;

/// One cell, or one whole row, that is not what it should be.
pub(crate) struct Difference {
    pub(crate) experiment: String,
    pub(crate) method: String,
    /// The relative size of the change, and infinity where there is no such thing.
    pub(crate) size: f64,
    place: String,
    what: String,
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { experiment, method, place, what, .. } = self;
        write!(formatter, "{experiment}: {place}, method {method}: {what}")
    }
}

/// A set of rows, and the word for where they come from.
pub(super) type Side<'a> = (&'a str, Vec<&'a Row>);

/// Pairs the rows of each setting, trial and method in order, and lists the cells that do not `agree`.
pub(super) fn compare(
    results: &Results,
    (left_name, left): Side,
    (right_name, right): Side,
    agree: impl Fn(&str, &Value, &Value) -> bool,
) -> Vec<Difference> {
    let identity = |row: &Row| format!("{} {}", trial_of(results, row), row.method());
    let mut partners: HashMap<String, Vec<&Row>> = HashMap::new();
    for row in right.iter().rev() {
        partners.entry(identity(row)).or_default().push(row);
    }
    let mut differences = Vec::new();
    let mut note = |row: &Row, size, what| {
        let (experiment, method) = (results.spec.id.clone(), row.method().into());
        differences.push(Difference {
            experiment,
            method,
            size,
            place: place_of(results, row),
            what,
        });
    };
    for row in left {
        let Some(partner) = partners.get_mut(&identity(row)).and_then(Vec::pop) else {
            note(row, f64::INFINITY, format!("the row is {left_name}, but not {right_name}"));
            continue;
        };
        for (column, value) in row.cells() {
            let other = partner.get(column);
            if !agree(column, value, other) {
                let (a, b) = (shown(value), shown(other));
                note(
                    row,
                    relative_change(value, other),
                    format!("{column} is {a} {left_name}, but {b} {right_name}"),
                );
            }
        }
    }
    for row in &right {
        if let Some(unpaired) = partners.get_mut(&identity(row)).and_then(Vec::pop) {
            note(unpaired, f64::INFINITY, format!("the row is {right_name}, but not {left_name}"));
        }
    }
    differences
}

fn trial_of(results: &Results, row: &Row) -> String {
    format!("{}, trial {}", results.setting_of(row), row.get("trial"))
}

fn place_of(results: &Results, row: &Row) -> String {
    let swept = results.spec.axes().into_iter().filter(|axis| ["lambda", "rho"].contains(axis));
    let details =
        swept.chain(["start", "iteration"]).filter(|&column| *row.get(column) != Value::Null);
    details.fold(trial_of(results, row), |place, column| {
        format!("{place}, {column} {}", row.get(column))
    })
}

fn shown(value: &Value) -> String {
    if *value == Value::Null { "empty".into() } else { value.to_string() }
}

fn relative_change(a: &Value, b: &Value) -> f64 {
    let change = a.number().zip(b.number()).map(|(a, b)| (a - b).abs() / a.abs().max(b.abs()));
    change.filter(|change| change.is_finite()).unwrap_or(f64::INFINITY)
}
