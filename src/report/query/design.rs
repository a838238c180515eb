//! What is known of an experiment without its rows: its columns, its metrics and their names.

use super::names::{self, Naming, capitalised};
use crate::Result;
use crate::error::{closest, unknown_name};
use crate::experiment::{Measure, Method, Results, Spec, Tune, Value};
use crate::metrics::Metric;
use crate::metrics::table::{DISTANCE, RELATIVE_ERROR, SUCCESS};

/// The symbol and the meaning of each key of the built-in generators.
const KEYS: [(&str, &str, &str); 9] = [
    ("snr_db", "SNR (dB)", ""),
    ("s", "s", "Nonzeros"),
    ("m", "m", "Measurements"),
    ("n", "n", "Unknowns"),
    ("e", "E", "Coherence"),
    ("d", "D", "Dynamic range"),
    ("r", "r", "Correlation"),
    ("lambda", "λ", "Weight"),
    ("rho", "ρ", "ADMM parameter"),
];

/// The columns that any row may have, and that no scorer or spec adds.
const RECORDS: [&str; 6] =
    ["lambda", "rho", "distance_from_start", "iterations", "seconds", "success"];

#[derive(Clone, Copy)]
pub(crate) struct Design<'a> {
    /// The spec as it is run, perhaps with fewer settings or more methods than were written.
    pub(crate) spec: &'a Spec,
    pub(crate) written: &'a Spec,
    /// None before the run, and for an experiment that the run leaves out.
    pub(crate) results: Option<&'a Results>,
    pub(crate) naming: Option<&'a Naming>,
}

impl<'a> Design<'a> {
    pub(crate) fn seed(self) -> u64 {
        self.results.map_or(0, Results::seed)
    }

    pub(crate) fn is_convergence(self) -> bool {
        self.spec.measure() == Measure::Convergence
    }

    /// The keys of the grid that take several values.
    pub(crate) fn varying(self) -> Vec<&'static str> {
        self.spec.grid.iter().filter(|(_, values)| values.len() > 1).map(|(key, _)| key).collect()
    }

    /// The parameters that take several values in some method's rows. A tuned one takes just one.
    pub(crate) fn swept(self) -> Vec<&'static str> {
        let methods = self.spec.methods.iter().filter(|_| self.spec.tune.is_none());
        names::distinct(methods.flat_map(Method::sweeps).map(|(parameter, _)| parameter))
    }

    pub(crate) fn axes(self) -> Vec<&'static str> {
        [self.varying(), self.swept()].concat()
    }

    /// The labels of the methods whose rows take several values of a parameter.
    pub(crate) fn sweeping(self, parameter: &str) -> Vec<&'a str> {
        let sweeps =
            |method: &&Method| method.values(parameter).len() > 1 && self.spec.tune.is_none();
        self.spec.methods.iter().filter(sweeps).map(|method| method.name.as_str()).collect()
    }

    /// The column of that name among those that can make an axis.
    pub(crate) fn axis(self, name: &str) -> Result<&'static str> {
        let start = self.is_convergence().then_some("start");
        let keys = [self.spec.setting_columns(), self.written.setting_columns(), self.swept()];
        let axes = names::distinct(keys.concat().into_iter().chain(start).chain(["method"]));
        axes.iter()
            .copied()
            .find(|axis| *axis == name)
            .ok_or_else(|| unknown_name("axis", name, &axes))
    }

    /// The values that a column can take, if the spec lists them.
    pub(super) fn values(self, column: &str) -> Option<Vec<Value>> {
        let mut values = Vec::new();
        for spec in [self.written, self.spec] {
            if column == "method" {
                values.extend(spec.methods.iter().map(|method| method.name.as_str().into()));
            }
            values.extend(spec.grid.values(column).iter().cloned());
            let sweeps = spec
                .methods
                .iter()
                .map(|method| method.values(column))
                .filter(|values| values.len() > 1);
            values.extend(sweeps.flatten().cloned());
        }
        Some(names::distinct(values)).filter(|values| !values.is_empty())
    }

    /// The methods that `patterns` name, each once. It is an error if one names none.
    pub(crate) fn methods_named(self, patterns: &[String]) -> Result<Vec<String>> {
        let known = self.values("method").unwrap_or_default();
        let known: Vec<&str> = known.iter().filter_map(Value::text).collect();
        let mut found = Vec::new();
        for pattern in patterns {
            let count = found.len();
            found.extend(
                known
                    .iter()
                    .filter(|name| names::matches(pattern, name))
                    .map(|name| name.to_string()),
            );
            if found.len() == count {
                return Err(unknown_name("method", pattern, &known));
            }
        }
        Ok(names::distinct(found))
    }

    pub(super) fn columns(self) -> Vec<String> {
        let mut columns: Vec<String> = Vec::new();
        for spec in [self.written, self.spec] {
            columns.extend(spec.column_names());
            columns.extend(spec.declared_metrics().into_iter().map(String::from));
        }
        columns.extend(self.results.iter().flat_map(|results| results.columns()).map(String::from));
        if columns.iter().any(|column| column == RELATIVE_ERROR.name()) {
            columns.push(SUCCESS.name().into());
        }
        names::distinct(columns)
    }

    /// Whether `name` could be a column that a scorer has yet to make, and is no misspelling.
    pub(super) fn may_be_scored(self, name: &str, known: &[&str]) -> bool {
        self.spec.has_scorer() && self.results.is_none() && closest(name, known).is_none()
    }

    /// The metric in a column that the rows have, or will.
    pub(crate) fn metric(self, name: &str) -> Result<Metric> {
        let columns = self.columns();
        let mut known: Vec<&str> = columns.iter().map(String::as_str).collect();
        known.retain(|column| !["method", "status", "note", "start", "trial"].contains(column));
        if !known.contains(&name) && !self.may_be_scored(name, &known) {
            let error = unknown_name("value", name, &known);
            if self.spec.has_scorer() && self.results.is_none() {
                let hint = format!("If the scorer makes it, add [metrics.{name}] to the spec");
                return Err(crate::Error::invalid(format!("{error}. {hint}")));
            }
            return Err(error);
        }
        let metric = self.spec.metric(name);
        Ok(match self.label(name) {
            Some(label) => metric.labelled(label),
            None => metric,
        })
    }

    /// The metric that the spec asks to see or tunes for, or else the usual one for its problem.
    pub(crate) fn main_metric(self) -> Metric {
        let usual = match self.spec.measure() {
            Measure::Mse => DISTANCE.name(),
            Measure::Support if self.counts_successes() => SUCCESS.name(),
            Measure::Convergence => RELATIVE_ERROR.name(),
            other => other.scores()[0].0,
        };
        let tuned = self.spec.tune.as_ref().map(Tune::metric);
        let name = self.spec.figure.value.as_deref().or(tuned).unwrap_or(usual);
        self.metric(name).unwrap_or_else(|_| self.spec.metric(name))
    }

    /// Whether an answer can be expected to be exact, or the spec says what a success is.
    pub(crate) fn counts_successes(self) -> bool {
        let grid = &self.spec.grid;
        let is_nonzero =
            |key: &str| grid.values(key).iter().any(|value| value.number() != Some(0.0));
        let is_noisy = is_nonzero("noise") || is_nonzero("outliers") || grid.has("snr_db");
        self.spec.success_threshold.is_some() || (!is_noisy && self.spec.generator.is_none())
    }

    /// The metrics that the spec or its scorer adds to the usual ones.
    pub(crate) fn added_metrics(self) -> Vec<Metric> {
        let parameters = self.spec.methods.iter().flat_map(Method::given).map(|(name, _)| name);
        let scores = self.spec.measure().scores().into_iter().map(|(name, _)| name);
        let usual: Vec<&str> = parameters
            .chain(scores)
            .chain(self.written.setting_columns())
            .chain(self.spec.setting_columns())
            .chain(RECORDS)
            .collect();
        let added = self.columns().into_iter().filter(|column| !usual.contains(&column.as_str()));
        added.filter_map(|column| self.metric(&column).ok()).collect()
    }

    fn label(self, name: &str) -> Option<&'a str> {
        self.naming?.labels.get(name).map(String::as_str)
    }

    /// A user's generator may mean anything by its keys.
    fn key(self, column: &str) -> Option<(&'static str, &'static str)> {
        let is_free =
            self.spec.generator.is_some() && self.spec.setting_columns().contains(&column);
        KEYS.iter().find(|key| key.0 == column && !is_free).map(|key| (key.1, key.2))
    }

    /// A column in the heading of a table or a panel.
    pub(crate) fn symbol(self, column: &str) -> String {
        self.label(column).or(self.key(column).map(|key| key.0)).unwrap_or(column).into()
    }

    /// A column as the label of an axis.
    pub(crate) fn axis_label(self, column: &str) -> String {
        match (self.label(column), self.key(column)) {
            (Some(label), _) => label.into(),
            (_, Some((symbol, meaning))) => format!("{meaning} {symbol}").trim_start().into(),
            _ if column == "noise" && self.spec.generator.is_none() => {
                "Standard deviation of the noise".into()
            }
            _ => capitalised(column),
        }
    }

    pub(crate) fn is_ours(self, method: &str) -> bool {
        self.naming.iter().flat_map(|naming| &naming.ours).any(|ours| names::matches(ours, method))
    }

    /// A method within a sentence.
    pub(crate) fn method_name(self, method: &str) -> String {
        self.label(method).unwrap_or(method).into()
    }

    /// A method in a legend or a table, with what a reader must know of it.
    pub(crate) fn method_label(self, method: &str) -> String {
        let truth = if self.spec.sees_truth(method) { " (sees the truth)" } else { "" };
        let ours = if self.is_ours(method) { " (ours)" } else { "" };
        format!("{}{truth}{ours}", self.method_name(method))
    }

    /// For example `a relative error of at most 0.005`.
    pub(crate) fn success(self) -> String {
        let has_column =
            self.results.is_some_and(|results| results.columns().contains(&SUCCESS.name()));
        if has_column && self.spec.success_threshold.is_none() {
            return "what the experiment's scorer counts as one".into();
        }
        format!(
            "a relative error of at most {}",
            names::value(&self.spec.success_threshold().into())
        )
    }

    /// Whether settings or trials were cut to save time.
    pub(crate) fn is_reduced(self) -> bool {
        self.spec.is_reduced() || self.spec.trials < self.written.trials
    }

    /// Whether the run has the very grid that was written, with no cut and no stand-in.
    pub(crate) fn has_whole_grid(self) -> bool {
        self.spec.grid == self.written.grid
    }
}
