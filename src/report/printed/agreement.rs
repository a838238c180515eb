//! How many lines of a printed table agree with the rerun: in all, by method, by setting and by reading.

use super::table::{Agreement, Allowance, Counterpart, Printed};
use crate::metrics::format::{Format, plain};
use crate::metrics::median;
use crate::plot::Table;
use crate::report::query::names::{self, counted};

/// How many lines agree, are inconclusive and differ.
fn counts<'a>(lines: impl IntoIterator<Item = &'a Counterpart<'a>>) -> [usize; 3] {
    let mut counts = [0; 3];
    for agreement in lines.into_iter().filter_map(Counterpart::agreement) {
        counts[agreement as usize] += 1;
    }
    counts
}

impl Printed<'_> {
    /// For example `of 60 rows, 41 agree, 5 are inconclusive and 14 differ`, if any could be judged.
    pub(crate) fn tally(&self) -> Option<String> {
        let counts = counts(&self.counterparts());
        let words =
            [["agrees", "agree"], ["is inconclusive", "are inconclusive"], ["differs", "differ"]];
        let parts = counts.iter().zip(words).filter(|(count, _)| **count > 0);
        let parts = names::listed(
            parts.map(|(count, words)| format!("{count} {}", words[usize::from(*count > 1)])),
        );
        (!parts.is_empty()).then(|| format!("of {}, {parts}", counted(counts.iter().sum(), "row")))
    }

    /// Whether some line differs: of one of `methods`, if any are named.
    pub(crate) fn differs(&self, methods: &[String]) -> bool {
        let is_meant = |line: &Counterpart| {
            methods.is_empty() || methods.iter().any(|method| method == line.text("method"))
        };
        self.counterparts()
            .iter()
            .any(|line| is_meant(line) && line.agreement() == Some(Agreement::Differs))
    }

    /// What the marks in its tables mean.
    pub(crate) fn key(&self) -> String {
        match self.allowance {
            _ if self.tally().is_none() => "The run has too few trials to say which numbers agree.".into(),
            Allowance::Fixed(tolerance) => format!("† marks a value more than {} from the printed one.", plain(tolerance)),
            Allowance::Sampling(_) => "† marks a mean more than two standard errors from the printed one. ‡ marks \
                an inconclusive one: it is within two standard errors, but these exceed half the larger number."
                .into(),
        }
    }

    /// It is empty if no line could be judged.
    pub(crate) fn breakdown(&self) -> Table {
        let is_fixed = matches!(self.allowance, Allowance::Fixed(_));
        let (sign, format) =
            if is_fixed { ('−', Format::Decimals(3)) } else { ('÷', Format::Digits(3)) };
        let gap = |line: &&Counterpart| match line.numbers()? {
            (ours, printed) if is_fixed => Some(ours - printed),
            (ours, printed) => (printed != 0.0).then(|| ours / printed),
        };
        let label = self.judged.last().map_or("", |score| score.metric.label());
        let spread = ["least", "median", "greatest"]
            .map(|name| format!("{label}, rerun {sign} printed\n{name}"));
        let mut table = Table::new(
            ["rows of", "agree", "inconclusive", "differ"]
                .map(String::from)
                .into_iter()
                .chain(spread),
        );
        let mut add = |label: String, lines: Vec<&Counterpart>| {
            let mut gaps: Vec<f64> = lines.iter().filter_map(gap).collect();
            gaps.sort_by(f64::total_cmp);
            let spread =
                [gaps.first().copied(), gaps.first().map(|_| median(&gaps)), gaps.last().copied()];
            let [agree, inconclusive, differ] = counts(lines);
            if agree + inconclusive + differ > 0 {
                let counts = [
                    label.into(),
                    agree.into(),
                    (!is_fixed).then_some(inconclusive).into(),
                    differ.into(),
                ];
                table.push(counts.into_iter().chain(spread.map(|gap| format.cell(gap))));
            }
        };
        let lines = self.counterparts();
        for column in ["method"].into_iter().chain(self.by.iter().map(String::as_str)) {
            for value in names::distinct(lines.iter().map(|line| line.text(column))) {
                let label = match column {
                    "method" => value.into(),
                    _ => format!("every method, {} = {value}", self.rows.design.symbol(column)),
                };
                add(label, lines.iter().filter(|line| line.text(column) == value).collect());
            }
        }
        for reading in &self.readings {
            let lines =
                self.counterparts_by(|printed| reading.methods.get(printed).map(String::as_str));
            add(reading.name.clone(), lines.iter().collect());
        }
        table.without_empty_columns()
    }
}
