//! Selections of an experiment's rows, grouped by setting and paired by trial.

use std::collections::HashMap;

use super::names;
use super::quantity::Quantity;
use crate::experiment::{Method, Results, Row, Spec, Value};
use crate::metrics::{Interval, mean, median};
use crate::plot::{Cell, Format};

/// Some of an experiment's rows.
#[derive(Clone)]
pub(super) struct Rows<'a> {
    pub(super) results: &'a Results,
    rows: Vec<&'a Row>,
}

/// The values that a group of rows shares, by column.
pub(super) struct Setting<'a>(Vec<(&'static str, &'a Value)>);

impl Setting<'_> {
    /// For example `E = 10, D = 3`.
    pub(super) fn label(&self) -> String {
        let part = |&(column, value): &(&str, &Value)| match value {
            Value::Null => None,
            Value::Text(text) if column != "start" => Some(text.clone()),
            _ => Some(format!("{} = {}", names::symbol(column), names::value(value))),
        };
        self.0.iter().filter_map(part).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn cells(&self) -> Vec<Cell> {
        let cell = |&(_, value): &(&str, &Value)| match value.text() {
            Some(text) => text.into(),
            None => Format::Plain.cell(value.number()),
        };
        self.0.iter().map(cell).collect()
    }

    /// The value in the first column.
    pub(super) fn first(&self) -> &Value {
        self.0.first().map_or(&Value::Null, |(_, value)| value)
    }
}

impl<'a> Rows<'a> {
    pub(super) fn of(results: &'a Results) -> Self {
        Self { results, rows: results.rows().iter().collect() }
    }

    pub(super) fn spec(&self) -> &'a Spec {
        self.results.spec()
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &'a Row> {
        self.rows.iter().copied()
    }

    pub(super) fn count(&self, test: impl Fn(&Row) -> bool) -> usize {
        self.iter().filter(|row| test(row)).count()
    }

    pub(super) fn filter(&self, keep: impl Fn(&Row) -> bool) -> Self {
        Self { results: self.results, rows: self.iter().filter(|row| keep(row)).collect() }
    }

    pub(super) fn method(&self, name: &str) -> Self {
        self.filter(|row| row.method() == name)
    }

    /// The selection, unless it is empty.
    pub(super) fn present(self) -> Option<Self> {
        (!self.rows.is_empty()).then_some(self)
    }

    /// The spec's entries for the methods that have rows here, one for each name.
    pub(super) fn methods(&self) -> Vec<&'a Method> {
        let names = self.results.methods().into_iter();
        let present = names.filter(|name| self.iter().any(|row| row.method() == *name));
        present.filter_map(|name| self.spec().methods.iter().find(|m| m.name == name)).collect()
    }

    /// The groups of rows that agree in `columns`, in the order in which they first appear.
    pub(super) fn groups(&self, columns: &[&'static str]) -> Vec<(Setting<'a>, Self)> {
        let (mut groups, mut places) = (Vec::<(Setting, Self)>::new(), HashMap::new());
        for row in self.iter() {
            let setting = self.setting(row, columns);
            let place = *places.entry(key(&setting)).or_insert(groups.len());
            if place == groups.len() {
                groups.push((setting, Self { results: self.results, rows: Vec::new() }));
            }
            groups[place].1.rows.push(row);
        }
        groups
    }

    /// The groups of rows that met the same kind of problem.
    pub(super) fn settings(&self) -> Vec<(Setting<'a>, Self)> {
        let mut axes = self.spec().axes();
        axes.retain(|axis| !names::PARAMETERS.contains(axis));
        self.groups(&axes)
    }

    /// The rows of each method under its label, split by any parameter that it sweeps.
    pub(super) fn variants(&self) -> Vec<(String, Self)> {
        let mut variants = Vec::new();
        for method in self.methods() {
            for (swept, rows) in self.method(&method.name).groups(&names::PARAMETERS) {
                variants.push((
                    names::joined([names::label(self.spec(), method), swept.label()]),
                    rows,
                ));
            }
        }
        variants
    }

    /// A parameter is part of a row's setting only if its method sweeps it. Otherwise the row
    /// holds a fixed value, or one that the method chose for this trial.
    fn setting(&self, row: &'a Row, columns: &[&'static str]) -> Setting<'a> {
        let methods = || self.spec().methods.iter().filter(|method| method.name == row.method());
        let value = |column: &str| match column {
            "lambda" if methods().all(|method| method.values("lambda").len() < 2) => &Value::Null,
            "rho" if methods().all(|method| method.values("rho").len() < 2) => &Value::Null,
            _ => row.get(column),
        };
        Setting(columns.iter().map(|&column| (column, value(column))).collect())
    }

    pub(super) fn values(&self, quantity: Quantity) -> Vec<f64> {
        self.iter().filter_map(|row| quantity.of(row)).collect()
    }

    pub(super) fn mean(&self, quantity: Quantity) -> Option<f64> {
        self.summarise(quantity, mean)
    }

    pub(super) fn median(&self, quantity: Quantity) -> Option<f64> {
        self.summarise(quantity, median)
    }

    /// The mean with its interval: Wilson's for success, and otherwise the bootstrap's.
    pub(super) fn estimate(&self, quantity: Quantity) -> Option<Interval> {
        self.summarise(quantity, |values| match quantity {
            Quantity::SUCCESS => Interval::wilson(self.count(Row::succeeded), values.len()),
            _ => Interval::bootstrap(values, self.results.seed()),
        })
    }

    fn summarise<T>(&self, quantity: Quantity, summary: impl Fn(&[f64]) -> T) -> Option<T> {
        let values = self.values(quantity);
        (!values.is_empty()).then(|| summary(&values))
    }

    /// Each row here with the row of `other` that met the same trial.
    pub(super) fn matched(&self, other: &Self) -> Vec<(&'a Row, &'a Row)> {
        let columns = [self.spec().axes(), vec!["trial"]].concat();
        let columns: Vec<_> =
            columns.into_iter().filter(|c| !names::PARAMETERS.contains(c)).collect();
        let trial = |row: &'a Row| key(&self.setting(row, &columns));
        let partners: HashMap<String, &Row> = other.iter().map(|row| (trial(row), row)).collect();
        self.iter().filter_map(|row| Some((row, *partners.get(&trial(row))?))).collect()
    }

    pub(super) fn pairs(&self, other: &Self, quantity: Quantity) -> Vec<(f64, f64)> {
        let values = |(ours, theirs)| quantity.of(ours).zip(quantity.of(theirs));
        self.matched(other).into_iter().filter_map(values).collect()
    }

    /// The mean of these rows minus `other`, trial by trial.
    pub(super) fn minus(&self, other: &Self, quantity: Quantity) -> Option<Interval> {
        let pairs = self.pairs(other, quantity);
        (!pairs.is_empty()).then(|| Interval::paired(&pairs, self.results.seed()))
    }
}

fn key(setting: &Setting) -> String {
    setting.0.iter().flat_map(|(_, value)| [value.to_string(), "\n".into()]).collect()
}
