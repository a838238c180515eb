//! How far a method's rows moved, in a few lines.

use std::fmt;

use serde::Serialize;

use super::compare::{Comparison, Pair};
use crate::experiment::rows::Row;

/// What moved in the rows of one method of one experiment.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Movement {
    /// The experiment's id.
    pub experiment: String,
    /// The method's label.
    pub method: String,
    /// The code behind the rows that has changed, each piece with both its revisions or digests.
    pub changes: Vec<String>,
    /// How many rows both sides have.
    pub paired: usize,
    /// How many of those moved.
    pub moved: usize,
    /// How many rows only the first side has.
    pub removed: usize,
    /// How many rows only the second side has.
    pub added: usize,
    /// The columns in which a paired row moved.
    pub columns: Vec<ColumnChange>,
}

/// How one column of a method's paired rows moved.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ColumnChange {
    /// The column's name.
    pub column: String,
    /// In how many rows it moved.
    pub rows: usize,
    /// The largest change of a number, up or down.
    pub largest: Option<f64>,
    /// Its mean over all the paired rows of the first side.
    pub mean_before: Option<f64>,
    /// The same on the second side.
    pub mean_after: Option<f64>,
}

/// One movement for each method with a difference. `changes` gives those behind a label.
pub(super) fn movements(
    comparison: &Comparison,
    changes: impl Fn(&str) -> Vec<String>,
) -> Vec<Movement> {
    let mut movements = Vec::<Movement>::new();
    for first in comparison.pairs.iter().filter_map(|pair| pair.differences.first()) {
        if movements.iter().any(|known| known.method == first.method) {
            continue;
        }
        let is_its =
            |pair: &&Pair| pair.rows.iter().flatten().any(|row| row.method() == first.method);
        let (paired, single): (Vec<_>, Vec<_>) = comparison
            .pairs
            .iter()
            .filter(is_its)
            .partition(|pair| pair.rows.iter().all(Option::is_some));
        let removed = single.iter().filter(|pair| pair.rows[0].is_some()).count();
        movements.push(Movement {
            experiment: first.experiment.clone(),
            method: first.method.clone(),
            changes: changes(&first.method),
            paired: paired.len(),
            moved: paired.iter().filter(|pair| !pair.differences.is_empty()).count(),
            removed,
            added: single.len() - removed,
            columns: column_changes(&paired),
        });
    }
    movements
}

fn column_changes(paired: &[&Pair]) -> Vec<ColumnChange> {
    let mean = |side: usize, column: &str| {
        let number = |row: &Row| row.number(column);
        let values: Vec<_> = paired.iter().filter_map(|pair| number(pair.rows[side]?)).collect();
        (!values.is_empty()).then(|| crate::metrics::mean(&values))
    };
    let mut changes = Vec::<ColumnChange>::new();
    for difference in paired.iter().flat_map(|pair| &pair.differences) {
        let Some(column) = &difference.column else { continue };
        let place = changes.iter().position(|known| known.column == *column).unwrap_or_else(|| {
            let (mean_before, mean_after) = (mean(0, column), mean(1, column));
            changes.push(ColumnChange {
                column: column.clone(),
                rows: 0,
                largest: None,
                mean_before,
                mean_after,
            });
            changes.len() - 1
        });
        let change = &mut changes[place];
        change.rows += 1;
        if let Some((before, after)) = difference.before.number().zip(difference.after.number()) {
            change.largest = Some(change.largest.unwrap_or(0.0).max((after - before).abs()));
        }
    }
    changes
}

/// One line for the method, and one for each column.
impl fmt::Display for Movement {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { experiment, method, paired, moved, removed, added, .. } = self;
        let parts = [
            (*moved, format!("{moved} of {paired} rows moved")),
            (*removed, format!("{removed} rows are gone")),
            (*added, format!("{added} rows are new")),
        ];
        let parts: Vec<_> =
            parts.into_iter().filter(|part| part.0 > 0).map(|part| part.1).collect();
        write!(formatter, "{experiment}, {method}: {}", parts.join(", "))?;
        for change in &self.changes {
            write!(formatter, "\n  {change}")?;
        }
        for ColumnChange { column, rows, largest, mean_before, mean_after } in &self.columns {
            write!(formatter, "\n  {column} moved in {rows}")?;
            if let (Some(largest), Some(before), Some(after)) = (largest, mean_before, mean_after) {
                let [largest, before, after] = [largest, before, after].map(|value| short(*value));
                write!(
                    formatter,
                    ", by at most {largest}; its mean went from {before} to {after}"
                )?;
            }
        }
        Ok(())
    }
}

/// Five significant digits.
fn short(value: f64) -> crate::experiment::rows::Value {
    format!("{value:.4e}").parse().unwrap_or(value).into()
}
