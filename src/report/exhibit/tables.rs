//! The table that a study asks for: means or medians by setting and method, the best in bold.

use serde::Deserialize;

use super::lines::{Line, table_of};
use crate::metrics::format::Format;
use crate::metrics::{Better, Metric, mean, median};
use crate::plot::Table;
use crate::report::query::statistics::{median_error, rounding, standard_error};
use crate::report::query::{Rows, names};

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Statistic {
    #[default]
    Mean,
    Median,
}

impl Statistic {
    /// Its value and its standard error.
    pub(crate) fn of(self, values: &[f64]) -> Option<(f64, Option<f64>)> {
        (!values.is_empty()).then(|| match self {
            Self::Mean => (mean(values), standard_error(values)),
            Self::Median => (median(values), median_error(values)),
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Mean => "mean",
            Self::Median => "median",
        }
    }
}

struct Entry {
    line: usize,
    heading: String,
    /// Entries with the same words here compete for the bold type. One that sees the truth has none.
    contest: Option<String>,
    value: f64,
    error: Option<f64>,
}

/// One line for each value of `keys`. Methods and swept parameters that are not among these make
/// the columns, and all other settings are pooled.
pub(crate) fn of(
    rows: &Rows,
    keys: &[&'static str],
    metrics: &[Metric],
    statistic: Statistic,
) -> Table {
    let design = rows.design;
    let mut across = [vec!["method"], design.swept()].concat();
    across.extend((rows.groups(&["start"]).len() > 1).then_some("start"));
    across.retain(|column| !keys.contains(column));
    let setting: Vec<_> = keys.iter().copied().filter(|key| *key != "method").collect();
    let groups = rows.groups(keys);
    let mut lines: Vec<Line> = groups.iter().map(|(setting, _)| setting.cells()).collect();
    for metric in metrics {
        let mut entries = Vec::new();
        for (line, (_, group)) in groups.iter().enumerate() {
            for (_, own) in group.groups(&across) {
                let Some((value, error)) = statistic.of(&own.values(metric)) else { continue };
                let Some(method) = own.methods().pop() else { continue };
                let label = |columns: &[&'static str]| own.groups(columns)[0].0.label();
                let name = match across.split_first() {
                    Some((&"method", rest)) => {
                        names::joined([design.method_label(&method.name), label(rest)])
                    }
                    _ => label(&across),
                };
                let heading = match (name.is_empty(), metrics.len()) {
                    (true, _) => metric.label().into(),
                    (_, 1) => name,
                    _ => format!("{}\n{name}", metric.label()),
                };
                let contest = (!design.spec.sees_truth(&method.name)).then(|| label(&setting));
                entries.push(Entry { line, heading, contest, value, error });
            }
        }
        let format = common_format(metric, &entries);
        for entry in &entries {
            let cell = format.mean(entry.value, entry.error).best(is_best(entry, &entries, metric));
            lines[entry.line].push((entry.heading.clone(), cell));
        }
    }
    table_of(&lines, keys.len())
}

fn is_best(entry: &Entry, entries: &[Entry], metric: &Metric) -> bool {
    let rivals: Vec<&Entry> =
        entries.iter().filter(|other| other.contest == entry.contest).collect();
    let is_unbeaten = match metric.better() {
        Some(Better::Higher) => rivals.iter().all(|other| other.value <= entry.value),
        Some(Better::Lower) => rivals.iter().all(|other| other.value >= entry.value),
        None => false,
    };
    entry.contest.is_some() && rivals.len() > 1 && is_unbeaten
}

/// The metric's own rounding if its digits line up, and otherwise that of the middle entry.
fn common_format(metric: &Metric, entries: &[Entry]) -> Format {
    let sizes: Vec<f64> = entries.iter().map(|entry| entry.value.abs()).collect();
    match metric.format {
        Format::Decimals(places) if metric.is_logarithmic => {
            let two_digits = 10f64.powi(1 - places as i32);
            let loses_digits = sizes.iter().any(|&size| size > 0.0 && size < two_digits);
            return if loses_digits { Format::Exponent(2) } else { metric.format };
        }
        Format::Digits(_) => {}
        format => return format,
    }
    let errors: Vec<f64> = entries.iter().filter_map(|entry| entry.error).collect();
    match rounding(median(&sizes), Some(median(&errors))) {
        Format::Decimals(places) if !metric.is_logarithmic => Format::Decimals(places),
        _ => Format::Exponent(2),
    }
}
