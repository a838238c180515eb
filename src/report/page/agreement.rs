//! How many rows of a printed table agree with the rerun: by method, by reading and by kind of problem.

use super::printed::{Counterpart, Printed};
use crate::metrics::median;
use crate::plot::{Format, Table};
use crate::report::names;
use crate::report::rows::Rows;

/// The endings of the names under which H2-APG and H2-ADMM run in another reading.
const READINGS: [(&str, &str); 3] = [
    ("-rescaled", "with b rescaled"),
    ("-from-l-a1", "from L-A1's answer"),
    ("-from-l1", "from the ℓ1 answer"),
];

/// How many of the lines agree, and how many could be judged.
pub(super) fn count<'a>(lines: impl IntoIterator<Item = &'a Counterpart<'a>>) -> (usize, usize) {
    let answers: Vec<bool> = lines.into_iter().filter_map(Counterpart::agrees).collect();
    (answers.iter().filter(|&&agrees| agrees).count(), answers.len())
}

/// The printed methods of which some row differs.
pub(super) fn differing(lines: &[Counterpart]) -> Vec<&'static str> {
    distinct(lines.iter().filter(|line| line.agrees() == Some(false)), "method")
}

/// It is empty if no line could be judged.
pub(super) fn table(printed: &'static Printed, lines: &[Counterpart], rows: &Rows) -> Table {
    let (gap, format) = match printed.is_of_images() {
        true => ("rerun − paper (dB)", Format::Decimals(3)),
        false => ("rerun ÷ paper", Format::Digits(3)),
    };
    let spread = ["least", "median", "greatest"].map(|name| format!("{gap}\n{name}"));
    let mut table =
        Table::new(["rows of", "agree", "out of"].map(String::from).into_iter().chain(spread));
    let mut add = |label: String, lines: Vec<&Counterpart>| {
        let mut gaps: Vec<f64> = lines.iter().filter_map(|line| line.gap()).collect();
        gaps.sort_by(f64::total_cmp);
        let spread =
            [gaps.first().copied(), gaps.first().map(|_| median(&gaps)), gaps.last().copied()];
        if let (agreeing, judged @ 1..) = count(lines) {
            let counts = [label.into(), agreeing.into(), judged.into()];
            table.push(counts.into_iter().chain(spread.map(|gap| format.cell(gap))));
        }
    };
    for column in ["method", "e", "image"] {
        for value in distinct(lines, column).into_iter().filter(|value| !value.is_empty()) {
            let label = match column {
                "method" => value.into(),
                _ => format!("every method, {} = {value}", names::symbol(column)),
            };
            add(label, lines.iter().filter(|line| line.text(column) == value).collect());
        }
    }
    for (suffix, reading) in READINGS {
        let renamed = |name: &str| name.starts_with("h2-").then(|| format!("{name}{suffix}"));
        add(
            format!("both H2 methods, {reading}"),
            printed.beside_method(rows, renamed).iter().collect(),
        );
    }
    table
}

fn distinct<'a>(
    lines: impl IntoIterator<Item = &'a Counterpart<'a>>,
    column: &str,
) -> Vec<&'static str> {
    let mut values = Vec::new();
    for value in lines.into_iter().map(|line| line.text(column)) {
        if !values.contains(&value) {
            values.push(value);
        }
    }
    values
}
