//! Tables of paired differences.

use super::findings::{difference_format, ranking};
use super::lines::{Line, table_of};
use crate::metrics::format::Format;
use crate::metrics::table::SECONDS;
use crate::metrics::{Better, Metric, median};
use crate::plot::{Cell, Table};
use crate::report::query::Rows;

/// Every other method against each of `references`, trial by trial over all the settings.
pub(crate) fn paired(rows: &Rows, metric: &Metric, references: &[&str]) -> Table {
    let difference = format!("difference in {}", metric.label());
    let (sign, ahead, behind) = match metric.better() {
        Some(Better::Higher) => (1.0, "better", "worse"),
        Some(Better::Lower) => (-1.0, "better", "worse"),
        None => (1.0, "higher", "lower"),
    };
    let mut table =
        Table::new(["method", "minus", "pairs", &difference, "median ratio", ahead, behind]);
    for (index, reference) in references.iter().enumerate() {
        let others = rows.filter(|row| !references[..=index].contains(&row.method())).variants();
        for (reference, theirs) in rows.method(reference).variants() {
            for (label, own) in &others {
                let pairs = own.pairs(&theirs, metric);
                let ratios: Vec<f64> =
                    pairs.iter().map(|&(a, b)| if a == b { 1.0 } else { a / b }).collect();
                let leads = |sign: f64| -> Cell {
                    pairs
                        .iter()
                        .filter(|(a, b)| sign * (a - b) > 1e-9 * (1.0 + b.abs()))
                        .count()
                        .into()
                };
                table.push([
                    label.as_str().into(),
                    reference.as_str().into(),
                    pairs.len().into(),
                    difference_format(metric).estimate(own.minus(&theirs, metric)),
                    Format::Digits(3).cell(metric.is_logarithmic.then(|| median(&ratios))),
                    leads(sign),
                    leads(-sign),
                ]);
            }
        }
    }
    table.without_empty_columns()
}

/// Each variant's score and time, and how they differ from those of the method `whole`.
pub(crate) fn ablation(rows: &Rows, metric: &Metric, whole: &str) -> Table {
    let (name, reference) = (rows.design.method_name(whole), rows.method(whole));
    let (minus, share) = (format!("minus {name}'s"), format!("time ÷ {name}'s"));
    let mut table = Table::new(["method", "what it is", metric.label(), &minus, "seconds", &share]);
    for method in rows.methods() {
        for (label, own) in rows.method(&method.name).variants() {
            let seconds = own.mean(&SECONDS);
            let difference = own.minus(&reference, metric).filter(|_| method.name != whole);
            table.push([
                label.into(),
                Some(method.note.as_str()).filter(|note| !note.is_empty()).into(),
                metric.format.cell(own.mean(metric)),
                difference_format(metric).estimate(difference),
                SECONDS.format.cell(seconds),
                Format::Decimals(2)
                    .cell(seconds.zip(reference.mean(&SECONDS)).map(|(own, whole)| own / whole)),
            ]);
        }
    }
    table.without_empty_columns()
}

/// The best of the methods that are neither `method` nor among the author's own.
pub(crate) fn best_rival<'a>(
    rows: &Rows<'a>,
    metric: &Metric,
    method: &str,
) -> Option<(String, Rows<'a>)> {
    let rivals = rows.filter(|row| row.method() != method && !rows.design.is_ours(row.method()));
    ranking(&rivals, metric).into_iter().next().map(|(label, rows, _)| (label, rows))
}

/// One method beside the best other, in each of several experiments.
pub(crate) fn standings(experiments: &[Rows], method: &str) -> Table {
    let line = |rows: &Rows| -> Option<Line> {
        let (metric, own) = (rows.design.main_metric(), rows.method(method).present()?);
        let (name, (label, rival)) =
            (rows.design.method_label(method), best_rival(rows, &metric, method)?);
        let mean = |rows: &Rows, metric: &Metric| metric.format.cell(rows.mean(metric));
        Some(vec![
            ("experiment".into(), rows.spec().id().into()),
            ("mean of".into(), metric.label().into()),
            (format!("{name}\nscore"), mean(&own, &metric)),
            (format!("{name}\nseconds"), mean(&own, &SECONDS)),
            ("the best other method\nname".into(), label.into()),
            ("the best other method\nscore".into(), mean(&rival, &metric)),
            ("the best other method\nseconds".into(), mean(&rival, &SECONDS)),
            ("difference".into(), difference_format(&metric).estimate(own.minus(&rival, &metric))),
        ])
    };
    table_of(&experiments.iter().filter_map(line).collect::<Vec<_>>(), 1)
}
