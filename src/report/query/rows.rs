//! Selections of an experiment's rows, grouped by setting and paired by trial.

use std::collections::{HashMap, HashSet};

use super::design::Design;
use super::names;
use crate::experiment::{Method, Results, Row, Spec, Value};
use crate::metrics::format::Format;
use crate::metrics::table::{RELATIVE_ERROR, SUCCESS};
use crate::metrics::{Interval, Metric, mean, median};
use crate::plot::Cell;
use crate::{Error, Result};

pub(crate) fn has_no_answer(row: &Row) -> bool {
    matches!(row.status(), "failed" | "infeasible" | "missing")
}

/// The number in a column. Success has no column of its own, and follows from the relative error.
pub(super) fn number(row: &Row, column: &str) -> Option<f64> {
    if column == SUCCESS.name() {
        let derived = || row.number(RELATIVE_ERROR.name()).map(|_| f64::from(row.succeeded()));
        return row.number(column).or_else(derived);
    }
    row.number(column)
}

/// Some of an experiment's rows.
#[derive(Clone)]
pub(crate) struct Rows<'a> {
    pub(crate) design: Design<'a>,
    rows: Vec<&'a Row>,
}

/// The values that a group of rows shares, by column.
pub(crate) struct Setting<'a> {
    design: Design<'a>,
    values: Vec<(&'static str, &'a Value)>,
}

impl<'a> Setting<'a> {
    /// For example `E = 10, D = 3`.
    pub(crate) fn label(&self) -> String {
        let part = |&(column, value): &(&str, &Value)| match value {
            Value::Null => String::new(),
            Value::Text(text) if column != "start" => text.clone(),
            _ => format!("{} = {}", self.design.symbol(column), names::value(value)),
        };
        names::joined(self.values.iter().map(part))
    }

    /// Each column's heading with its cell.
    pub(crate) fn cells(&self) -> Vec<(String, Cell)> {
        let cell = |&(column, value): &(&str, &Value)| {
            let cell = match value.text() {
                Some(method) if column == "method" => self.design.method_label(method).into(),
                Some(text) => text.into(),
                None => Format::Plain.cell(value.number()),
            };
            (self.design.symbol(column), cell)
        };
        self.values.iter().map(cell).collect()
    }

    /// The value in the first column.
    pub(crate) fn first(&self) -> &'a Value {
        self.values.first().map_or(&Value::Null, |(_, value)| value)
    }
}

impl<'a> Rows<'a> {
    pub(crate) fn new(design: Design<'a>) -> Self {
        Self { design, rows: design.results.iter().flat_map(|results| results.rows()).collect() }
    }

    /// The rows of an experiment that belongs to no study.
    pub(crate) fn of(results: &'a Results) -> Self {
        let spec = results.spec();
        Self::new(Design { spec, written: spec, results: Some(results), naming: None })
    }

    pub(crate) fn spec(&self) -> &'a Spec {
        self.design.spec
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &'a Row> {
        self.rows.iter().copied()
    }

    pub(crate) fn count(&self, test: impl Fn(&Row) -> bool) -> usize {
        self.iter().filter(|row| test(row)).count()
    }

    pub(crate) fn filter(&self, keep: impl Fn(&Row) -> bool) -> Self {
        Self { design: self.design, rows: self.iter().filter(|row| keep(row)).collect() }
    }

    /// Those of these rows that are among `kept`.
    pub(crate) fn among(&self, kept: impl IntoIterator<Item = &'a Row>) -> Self {
        let kept: HashSet<*const Row> = kept.into_iter().map(std::ptr::from_ref).collect();
        self.filter(|row| kept.contains(&std::ptr::from_ref(row)))
    }

    pub(crate) fn method(&self, name: &str) -> Self {
        self.filter(|row| row.method() == name)
    }

    /// Whether there are rows and none has an answer, so that their scores say nothing of a method.
    pub(crate) fn all_lack_answers(&self) -> bool {
        !self.is_empty() && self.iter().all(has_no_answer)
    }

    /// The selection, unless it is empty.
    pub(crate) fn present(self) -> Option<Self> {
        (!self.is_empty()).then_some(self)
    }

    /// One row for each run: a convergence experiment's last, and all of any other's.
    pub(crate) fn ends(&self) -> Self {
        if !self.design.is_convergence() {
            return self.clone();
        }
        let runs = self.groups(&[self.design.axes(), vec!["method", "start", "trial"]].concat());
        self.among(runs.iter().filter_map(|(_, run)| run.rows.last().copied()))
    }

    /// The spec's entries for the methods that have rows here, one for each name.
    pub(crate) fn methods(&self) -> Vec<&'a Method> {
        let present: HashSet<&str> = self.iter().map(Row::method).collect();
        let names = self.spec().method_names().into_iter().filter(|name| present.contains(name));
        names
            .filter_map(|name| self.spec().methods.iter().find(|method| method.name == name))
            .collect()
    }

    /// The groups of rows that agree in `columns`, in the order in which they first appear.
    pub(crate) fn groups(&self, columns: &[&'static str]) -> Vec<(Setting<'a>, Self)> {
        let (mut groups, mut places) = (Vec::<(Setting, Self)>::new(), HashMap::new());
        let (design, read) = (self.design, self.reader(columns));
        for row in self.iter() {
            let values = read(row);
            let place = *places.entry(key(&values)).or_insert(groups.len());
            if place == groups.len() {
                groups.push((Setting { design, values }, Self { design, rows: Vec::new() }));
            }
            groups[place].1.rows.push(row);
        }
        groups
    }

    /// Reads `columns` from a row. A parameter counts only if the row's method sweeps it: otherwise
    /// the row holds a fixed value, or one that was chosen for this trial.
    fn reader(
        &self,
        columns: &[&'static str],
    ) -> impl Fn(&'a Row) -> Vec<(&'static str, &'a Value)> + use<'a> {
        let swept = self.design.swept();
        let sweeping =
            |column: &'static str| swept.contains(&column).then(|| self.design.sweeping(column));
        let columns: Vec<_> = columns.iter().map(|&column| (column, sweeping(column))).collect();
        move |row| {
            let read = |(column, sweeping): &(&'static str, Option<Vec<&str>>)| match sweeping {
                Some(methods) if !methods.contains(&row.method()) => (*column, &Value::Null),
                _ => (*column, row.get(column)),
            };
            columns.iter().map(read).collect()
        }
    }

    /// The groups of rows that met the same kind of problem.
    pub(crate) fn settings(&self) -> Vec<(Setting<'a>, Self)> {
        self.groups(&self.design.varying())
    }

    /// The rows of each method under its label, split by any parameter that it sweeps.
    pub(crate) fn variants(&self) -> Vec<(String, Self)> {
        let mut variants = Vec::new();
        for method in self.methods() {
            for (swept, rows) in self.method(&method.name).groups(&self.design.swept()) {
                variants.push((
                    names::joined([self.design.method_label(&method.name), swept.label()]),
                    rows,
                ));
            }
        }
        variants
    }

    pub(crate) fn values(&self, metric: &Metric) -> Vec<f64> {
        self.iter().filter_map(|row| number(row, metric.name())).collect()
    }

    pub(crate) fn mean(&self, metric: &Metric) -> Option<f64> {
        self.summarise(metric, mean)
    }

    pub(crate) fn median(&self, metric: &Metric) -> Option<f64> {
        self.summarise(metric, median)
    }

    /// The mean with its interval: Wilson's for success, and otherwise the bootstrap's.
    pub(crate) fn estimate(&self, metric: &Metric) -> Option<Interval> {
        self.summarise(metric, |values| match *metric == SUCCESS {
            true => Interval::wilson(values.iter().sum::<f64>() as usize, values.len()),
            false => Interval::bootstrap(values, self.design.seed()),
        })
    }

    fn summarise<T>(&self, metric: &Metric, summary: impl Fn(&[f64]) -> T) -> Option<T> {
        let values = self.values(metric);
        (!values.is_empty()).then(|| summary(&values))
    }

    /// Each row here with the row of `other` that met the same trial.
    pub(crate) fn matched(&self, other: &Self) -> Vec<(&'a Row, &'a Row)> {
        let mut columns = [self.design.varying(), vec!["trial"]].concat();
        if self.design.is_convergence() && other.groups(&["start"]).len() > 1 {
            columns.push("start");
        }
        let read = self.reader(&columns);
        let partners: HashMap<String, &Row> =
            other.iter().map(|row| (key(&read(row)), row)).collect();
        self.iter().filter_map(|row| Some((row, *partners.get(&key(&read(row)))?))).collect()
    }

    pub(crate) fn pairs(&self, other: &Self, metric: &Metric) -> Vec<(f64, f64)> {
        let values =
            |(ours, theirs)| number(ours, metric.name()).zip(number(theirs, metric.name()));
        self.matched(other).into_iter().filter_map(values).collect()
    }

    /// The mean of these rows minus `other`, trial by trial.
    pub(crate) fn minus(&self, other: &Self, metric: &Metric) -> Option<Interval> {
        let pairs = self.pairs(other, metric);
        (!pairs.is_empty()).then(|| Interval::paired(&pairs, self.design.seed()))
    }

    /// Refuses to treat as one a method that sweeps a parameter, unless `fixed` says that it has one value.
    pub(crate) fn check_single(&self, method: &str, fixed: impl Fn(&str) -> bool) -> Result<()> {
        let is_open = |name: &&str| self.design.sweeping(name).contains(&method) && !fixed(name);
        match self.design.swept().into_iter().find(is_open) {
            None => Ok(()),
            Some(name) => Err(Error::invalid(format!(
                "`{method}` runs with several values of `{name}`; give `{name}` one value here, or let \
                 a [tune] table in the spec choose it"
            ))),
        }
    }
}

fn key(values: &[(&str, &Value)]) -> String {
    values.iter().flat_map(|(_, value)| [value.to_string(), "\n".into()]).collect()
}
