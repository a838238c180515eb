//! A table as CSV. It is written here because the `csv` crate comes only with the `files` feature.

use super::{Cell, Content, Table};
use crate::plot::text::printable;

const LOW: &str = " low";
const HIGH: &str = " high";
const ERROR: &str = " standard error";
const MARK: &str = " mark";

impl Table {
    /// The table as CSV, with every digit. An interval's ends, a standard error and a mark get
    /// columns of their own. Text that a spreadsheet would run as a formula gets a leading apostrophe.
    pub fn csv(&self) -> String {
        let suffixes: Vec<_> = (0..self.header.len()).map(|index| self.suffixes(index)).collect();
        let names = self.header.iter().zip(&suffixes).flat_map(|(name, suffixes)| {
            suffixes.iter().map(move |suffix| quote(&format!("{name}{suffix}")))
        });
        let mut csv = names.collect::<Vec<_>>().join(",") + "\n";
        for row in &self.rows {
            let fields = row.iter().zip(&suffixes).flat_map(|(cell, suffixes)| {
                suffixes.iter().map(|suffix| field(cell, suffix).unwrap_or_default())
            });
            csv += &(fields.collect::<Vec<_>>().join(",") + "\n");
        }
        csv
    }

    /// The endings of the names of the fields that one column takes.
    fn suffixes(&self, index: usize) -> Vec<&'static str> {
        let is_used =
            |suffix: &&str| self.rows.iter().any(|row| field(&row[index], suffix).is_some());
        [""].into_iter().chain([LOW, HIGH, ERROR, MARK].into_iter().filter(is_used)).collect()
    }
}

fn field(cell: &Cell, suffix: &str) -> Option<String> {
    match (&cell.content, suffix) {
        (_, MARK) => cell.mark.map(String::from),
        (Content::Text(text), "") => Some(quote(text)),
        (Content::Number(value, _) | Content::Mean(value, ..), "") => Some(number(*value)),
        (Content::Mean(_, error, _), ERROR) => Some(number(*error)),
        (Content::Estimate(interval, _), "") => Some(number(interval.estimate)),
        (Content::Estimate(interval, _), LOW) => Some(number(interval.low)),
        (Content::Estimate(interval, _), HIGH) => Some(number(interval.high)),
        _ => None,
    }
}

fn number(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").into()
}

fn quote(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    let text = format!("{guard}{}", printable(text));
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
