//! The columns of an experiment's rows, and the metrics that they hold.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::definition::Spec;
use super::method::Source;
use crate::experiment::rows::Kind::{self, Float, Int, Text};
use crate::experiment::rows::{Column, Value};
use crate::experiment::support::intern;
use crate::metrics::{Metric, SUCCESS_THRESHOLD};

const METHOD: &[(&str, Kind)] =
    &[("trial", Int), ("method", Text), ("lambda", Float), ("rho", Float)];

const ENDING: &[(&str, Kind)] = &[
    ("distance_from_start", Float),
    ("iterations", Int),
    ("status", Text),
    ("seconds", Float),
    ("note", Text),
];

const TO_TOLERANCE: [&str; 2] = ["seconds_to_tolerance", "iterations_to_tolerance"];

impl Spec {
    /// The setting, then the method with its parameters, its scores and how it ended. Those of the
    /// user's scorer join them after the run.
    pub(crate) fn columns(&self) -> Arc<[Column]> {
        let setting = self.grid.keys().map(|key| (key, self.grid.kind(key)));
        let rest = [METHOD, &self.parameter_columns(), &self.score_columns(), ENDING].concat();
        setting.chain(rest).map(|(name, kind)| Column { name: name.into(), kind }).collect()
    }

    /// The columns that neither the grid nor a parameter gives.
    pub(super) fn fixed_columns(&self) -> Vec<(&'static str, Kind)> {
        [METHOD, &self.score_columns(), ENDING].concat()
    }

    /// The parameters of the user's methods, and those that a built-in method sweeps.
    fn parameter_columns(&self) -> Vec<(&'static str, Kind)> {
        let (mut all, mut shown) = (BTreeMap::<&str, Vec<&Value>>::new(), Vec::new());
        for method in &self.methods {
            for (name, values) in method.given() {
                all.entry(name).or_default().extend(values);
                shown
                    .extend((values.len() > 1 || method.source != Source::Builtin).then_some(name));
            }
        }
        for (name, value) in self.tables.values().flatten().flat_map(|case| &case.parameters) {
            all.entry(intern(name)).or_default().push(value);
        }
        let fixed = self.fixed_columns();
        all.retain(|name, _| shown.contains(name) && fixed.iter().all(|column| column.0 != *name));
        all.into_iter().map(|(name, values)| (name, Kind::of(values))).collect()
    }

    /// The built-in scores of an answer: the usual ones, and those that the spec asks for.
    pub(crate) fn score_columns(&self) -> Vec<(&'static str, Kind)> {
        let mut columns = self.measure().scores();
        for name in &self.scores {
            if columns.iter().all(|(known, _)| known != name) {
                columns.push((intern(name), Float));
            }
        }
        columns.extend(self.success_threshold.map(|_| ("success", Int)));
        columns
    }

    /// The names of the columns that are known before the run.
    pub(crate) fn column_names(&self) -> Vec<String> {
        self.columns().iter().map(|column| column.name.clone()).collect()
    }

    /// The largest relative error that counts as a success.
    pub(crate) fn success_threshold(&self) -> f64 {
        self.success_threshold.unwrap_or(SUCCESS_THRESHOLD)
    }

    /// The relative error that runs are timed to, if the spec asks for that.
    pub(crate) fn timed_tolerance(&self) -> Option<f64> {
        let is_asked = self.scores.iter().any(|name| TO_TOLERANCE.contains(&name.as_str()));
        is_asked.then(|| self.success_threshold())
    }

    /// The metric of a column, with the label and the direction that the spec gives it.
    pub fn metric(&self, name: &str) -> Metric {
        let mut metric = Metric::named(name);
        let hints = self.metrics.get(name).cloned().unwrap_or_default();
        if let Some(label) = &hints.label {
            metric = metric.labelled(label);
        }
        let tuned = self.tune.as_ref().filter(|tune| tune.metric() == name);
        match hints.better.or(tuned.map(|tune| tune.better())) {
            Some(better) => metric.with_better(better),
            None => metric,
        }
    }

    /// The metrics that the spec names, beginning with the one that it tunes.
    pub(crate) fn declared_metrics(&self) -> Vec<&str> {
        let mut names = Vec::from_iter(self.tune.as_ref().map(|tune| tune.metric()));
        for name in self.metrics.keys().chain(&self.scores) {
            if !names.contains(&name.as_str()) {
                names.push(name);
            }
        }
        names
    }

    /// Each key of the grid with its values.
    pub fn grid_values(&self) -> Vec<(&'static str, &[Value])> {
        self.grid.iter().collect()
    }
}
