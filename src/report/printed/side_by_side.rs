//! A printed table beside the rerun.

use super::table::{Agreement, Allowance, Counterpart, Printed, Score};
use crate::metrics::Metric;
use crate::metrics::format::Format;
use crate::metrics::table::ITERATIONS;
use crate::plot::{Cell, Table};
use crate::report::exhibit::lines::{Line, table_of};
use crate::report::query::names;

impl Printed<'_> {
    /// For each score that is judged: its column, its metric, and a table with one line for each
    /// setting, in which each method's printed number stands beside its rerun.
    pub(crate) fn side_by_side(&self) -> Vec<(&str, &Metric, Table)> {
        let lines = self.counterparts();
        let settings = names::distinct(lines.iter().map(|line| self.setting(line)));
        let table = |score: &Score| {
            let line = |setting: &Line| {
                let methods: Vec<&Counterpart> =
                    lines.iter().filter(|line| self.setting(line) == *setting).collect();
                [setting.clone(), self.compared(&methods, score)].concat()
            };
            table_of(&settings.iter().map(line).collect::<Vec<_>>(), self.keys.len())
        };
        self.judged
            .iter()
            .map(|score| (score.column.as_str(), &score.metric, table(score)))
            .collect()
    }

    fn compared(&self, methods: &[&Counterpart], score: &Score) -> Line {
        let metric = &score.metric;
        let format = match self.allowance {
            Allowance::Fixed(_) => methods[0].format(&score.column),
            _ if metric.is_logarithmic => Format::Exponent(1),
            _ => metric.format,
        };
        let mut cells = Line::new();
        let mut add =
            |method: &str, name: &str, cell: Cell| cells.push((format!("{method}\n{name}"), cell));
        for line in methods {
            let (method, mark) = (line.text("method"), line.agreement_in(score).and_then(mark));
            add(method, "printed", line.cell(&score.column));
            add(method, "rerun", format.cell(line.ours.mean(metric)).marked(mark));
            if metric.is_logarithmic {
                add(method, "median", format.cell(line.ours.median(metric)));
            }
        }
        for method in &self.beside {
            let mean = methods[0].in_setting(method).mean(metric);
            add(&self.rows.design.method_label(method), "mean", format.cell(mean));
        }
        cells
    }

    fn setting(&self, line: &Counterpart) -> Line {
        self.keys.iter().map(|key| (self.rows.design.symbol(key), line.cell(key))).collect()
    }

    /// One line for each printed one, with all that is known of it.
    pub(crate) fn line_by_line(&self) -> Table {
        let scores = || self.judged.iter().chain(&self.shown);
        let is_other = |name: &&String| {
            !self.keys.contains(name) && scores().all(|score| score.column != **name)
        };
        let details = |line: &Counterpart| {
            let mut cells = self.setting(line);
            cells.extend(
                self.header
                    .iter()
                    .filter(is_other)
                    .map(|name| (self.rows.design.symbol(name), line.cell(name))),
            );
            let mut add = |name: String, cell: Cell| cells.push((name, cell));
            let has_trials = line.ours.len() > 1;
            for Score { column, metric } in scores() {
                add(format!("{}\nprinted", metric.label()), line.cell(column));
                add(
                    format!("{}\nrerun", metric.label()),
                    metric.format.estimate(line.ours.estimate(metric)),
                );
                let median = line.ours.median(metric).filter(|_| has_trials);
                add(format!("{}\nmedian", metric.label()), metric.format.cell(median));
            }
            add(
                "iterations".into(),
                Format::Plain.cell(line.ours.mean(&ITERATIONS).filter(|_| !has_trials)),
            );
            add(
                "agrees".into(),
                line.agreement()
                    .map(|agreement| ["yes", "inconclusive", "no"][agreement as usize])
                    .into(),
            );
            cells
        };
        table_of(&self.counterparts().iter().map(details).collect::<Vec<_>>(), self.keys.len() + 1)
    }
}

fn mark(agreement: Agreement) -> Option<char> {
    match agreement {
        Agreement::Agrees => None,
        Agreement::Inconclusive => Some('‡'),
        Agreement::Differs => Some('†'),
    }
}
