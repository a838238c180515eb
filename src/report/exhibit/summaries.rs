//! The tables that every experiment has: its scores, and how its runs ended.

use super::lines::{Line, table_of};
use crate::experiment::{Measure, Row};
use crate::metrics::Metric;
use crate::metrics::format::Format;
use crate::metrics::table::*;
use crate::plot::{Cell, Table};
use crate::recovery::NEGLIGIBLE_MOVE;
use crate::report::query::{Rows, has_no_answer, names};

/// Each method's scores in each setting.
pub(crate) fn by_setting(rows: &Rows) -> Table {
    scores(rows, rows.design.axes())
}

/// Each method's scores over all the settings.
pub(crate) fn pooled(rows: &Rows) -> Table {
    scores(rows, rows.design.swept())
}

/// The metrics that get an interval, and those that get a bare mean.
fn metrics(rows: &Rows) -> (Vec<Metric>, Vec<Metric>) {
    let main = rows.design.main_metric();
    let (leading, others): (&[&Metric], &[&Metric]) = match rows.spec().measure() {
        Measure::Convergence => (&[&RELATIVE_ERROR], &[&OBJECTIVE]),
        Measure::Mse => (&[&DISTANCE], &[]),
        Measure::Support if main == SUCCESS => {
            (&[&SUCCESS, &RELATIVE_ERROR], &[&MISSING, &MISIDENTIFIED])
        }
        Measure::Support => (&[&RELATIVE_ERROR], &[&MISSING, &MISIDENTIFIED]),
        _ => (&[], &[&PSNR, &SSIM, &RELATIVE_ERROR]),
    };
    let leading = names::distinct([main].into_iter().chain(leading.iter().copied().cloned()));
    let added = rows.design.added_metrics();
    let others = others.iter().copied().chain(&added).chain([&ITERATIONS, &SECONDS]);
    let others = names::distinct(others.filter(|metric| !leading.contains(metric)).cloned());
    (leading, others)
}

fn scores(rows: &Rows, mut axes: Vec<&'static str>) -> Table {
    axes.extend(rows.design.is_convergence().then_some("start"));
    let (rows, (leading, others)) = (rows.ends(), metrics(rows));
    let any_unanswered = rows.count(has_no_answer) > 0;
    let mut lines: Vec<Line> = Vec::new();
    for (setting, group) in rows.groups(&axes) {
        for method in group.methods() {
            let (own, mut line) = (group.method(&method.name), setting.cells());
            let mut add = |name: &str, cell: Cell| line.push((name.into(), cell));
            add("method", rows.design.method_label(&method.name).into());
            add("runs", own.len().into());
            for metric in &leading {
                add(metric.label(), metric.format.estimate(own.estimate(metric)));
            }
            if let Some(metric) = leading.iter().find(|metric| **metric != SUCCESS) {
                let median = own.median(metric).filter(|_| own.len() > 1);
                add(&format!("median {}", metric.label()), metric.format.cell(median));
            }
            for metric in &others {
                add(metric.label(), metric.format.cell(own.mean(metric)));
            }
            add("no answer", any_unanswered.then(|| own.count(has_no_answer)).into());
            lines.push(line);
        }
    }
    table_of(&lines, axes.len() + 1)
}

fn distance_from_start(row: &Row) -> Option<f64> {
    row.number("distance_from_start")
}

/// How each method's runs ended, and what they cost.
pub(crate) fn endings(rows: &Rows) -> Table {
    let rows = rows.ends();
    let statuses = names::distinct(rows.iter().map(Row::status));
    let mut header = vec!["method", "runs"];
    header.extend(&statuses);
    header.extend(["stayed at start", "median iterations", "mean seconds"]);
    let mut table = Table::new(header);
    for method in rows.methods() {
        let own = rows.method(&method.name);
        let has_start = own.iter().any(|row| distance_from_start(row).is_some());
        let stayed =
            own.count(|row| distance_from_start(row).is_some_and(|far| far < NEGLIGIBLE_MOVE));
        let mut cells: Vec<Cell> =
            vec![rows.design.method_label(&method.name).into(), own.len().into()];
        cells.extend(statuses.iter().map(|status| own.count(|row| row.status() == *status).into()));
        cells.extend([
            has_start.then_some(stayed).into(),
            Format::Plain.cell(own.median(&ITERATIONS)),
            SECONDS.format.cell(own.mean(&SECONDS)),
        ]);
        table.push(cells);
    }
    table.without_empty_columns()
}
