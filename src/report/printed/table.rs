//! A printed table, and which of our rows answer to each of its lines.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::experiment::Value;
use crate::metrics::format::Format;
use crate::metrics::{Better, Metric, mean};
use crate::plot::Cell;
use crate::report::query::statistics::{FEWEST_FOR_BOOTSTRAP, variance};
use crate::report::query::{Arguments, Rows};
use crate::{Error, Result};

/// How a rerun compares with a printed number, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Agreement {
    Agrees,
    /// It is within sampling error, but that is too wide to tell a number from its half.
    Inconclusive,
    Differs,
}

/// How near a rerun must come.
#[derive(Clone, Copy)]
pub(super) enum Allowance {
    /// Two standard errors, where each printed number is a mean of this many trials.
    Sampling(usize),
    Fixed(f64),
}

/// Methods of ours that stand in for printed ones.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Reading {
    pub(super) name: String,
    pub(super) methods: BTreeMap<String, String>,
}

/// A column of printed numbers, and the metric of ours that answers to it.
pub(super) struct Score {
    pub(super) column: String,
    pub(super) metric: Metric,
}

pub(crate) struct Printed<'a> {
    /// What its source calls it, such as `Table 2`.
    pub(crate) title: String,
    pub(crate) rows: Rows<'a>,
    pub(super) header: Vec<String>,
    lines: Vec<Vec<String>>,
    /// The columns that, with the method, name a line.
    pub(super) keys: Vec<String>,
    /// The numbers that must agree, and those that are only shown.
    pub(super) judged: Vec<Score>,
    pub(super) shown: Vec<Score>,
    pub(super) allowance: Allowance,
    /// Methods that were not printed, to show beside those that were.
    pub(super) beside: Vec<String>,
    /// The keys by which the agreement is broken down.
    pub(super) by: Vec<String>,
    pub(super) readings: Vec<Reading>,
}

/// A printed line with the rows of ours that answer to it.
pub(crate) struct Counterpart<'a> {
    table: &'a Printed<'a>,
    line: &'a [String],
    pub(super) ours: Rows<'a>,
}

impl<'a> Printed<'a> {
    pub(crate) fn take(keys: &mut Arguments, csv: &str, rows: Rows<'a>) -> Result<Self> {
        let design = rows.design;
        let (header, lines) = read(csv)?;
        let title = keys.need("title")?;
        let renamed: BTreeMap<String, String> = keys.take_or_default("columns")?;
        let labels: BTreeMap<String, String> = keys.take_or_default("labels")?;
        let score = |column: String| {
            let place = column_of(&header, &column)?;
            if let Some(line) = lines
                .iter()
                .find(|line| !line[place].is_empty() && line[place].parse::<f64>().is_err())
            {
                return Err(Error::invalid(format!(
                    "the column `{column}` holds `{}`, which is not a number",
                    line[place]
                )));
            }
            let mut metric = design.metric(renamed.get(&column).unwrap_or(&column))?;
            if let Some(label) = labels.get(&column) {
                metric = metric.labelled(label);
            }
            Ok(Score { column, metric })
        };
        let judged = keys.list("value")?.into_iter().map(score).collect::<Result<Vec<_>>>()?;
        if judged.is_empty() {
            return Err(Error::invalid("`value` must name the columns that are to agree"));
        }
        let shown = keys.list("also")?.into_iter().map(score).collect::<Result<_>>()?;
        let allowance = match (keys.take("trials")?, keys.take("tolerance")?) {
            (Some(trials @ 1..), None) => Allowance::Sampling(trials),
            (None, Some(tolerance)) => Allowance::Fixed(tolerance),
            _ => {
                return Err(Error::invalid(
                    "give either the `trials` behind each printed mean or a `tolerance`",
                ));
            }
        };
        let beside = design.methods_named(&keys.list("beside")?)?;
        let by: Vec<String> = keys.list("by")?;
        by.iter().try_for_each(|key| column_of(&header, key).map(drop))?;
        let readings: Vec<Reading> = keys.list("readings")?;
        for reading in &readings {
            design.methods_named(&reading.methods.values().cloned().collect::<Vec<_>>())?;
        }
        let is_comparable = !keys.take_or_default::<bool>("whole_grid")? || design.has_whole_grid();
        keys.finish()?;
        let grid = design.written.setting_columns();
        let keys = header.iter().filter(|name| grid.contains(&name.as_str())).cloned().collect();
        let rows = rows.ends().filter(|_| is_comparable);
        Ok(Self {
            title,
            rows,
            header,
            lines,
            keys,
            judged,
            shown,
            allowance,
            beside,
            by,
            readings,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.lines.len()
    }

    /// Of the score whose numbers [`Counterpart::numbers`] gives.
    pub(crate) fn is_lower_better(&self) -> bool {
        self.judged.last().is_some_and(|score| score.metric.better() == Some(Better::Lower))
    }

    /// The printed lines that the run has too, each beside the rows of the same method.
    pub(crate) fn counterparts(&self) -> Vec<Counterpart<'_>> {
        self.counterparts_by(Some)
    }

    /// The same, with `ours` naming the method of ours that answers to a printed one, if any does.
    pub(crate) fn counterparts_by<'b>(
        &'b self,
        ours: impl Fn(&'b str) -> Option<&'b str>,
    ) -> Vec<Counterpart<'b>> {
        let counterpart = |line: &'b Vec<String>| {
            let mut counterpart =
                Counterpart { table: self, line, ours: self.rows.filter(|_| false) };
            counterpart.ours =
                counterpart.in_setting(ours(counterpart.text("method"))?).present()?;
            Some(counterpart)
        };
        self.lines.iter().filter_map(counterpart).collect()
    }
}

fn column_of(header: &[String], name: &str) -> Result<usize> {
    let known: Vec<&str> = header.iter().map(String::as_str).collect();
    known
        .iter()
        .position(|known| *known == name)
        .ok_or_else(|| crate::error::unknown_name("printed column", name, &known))
}

fn read(csv: &str) -> Result<(Vec<String>, Vec<Vec<String>>)> {
    let mut builder = csv::ReaderBuilder::new();
    builder.comment(Some(b'#')).has_headers(false).trim(csv::Trim::All);
    let lines = builder.from_reader(csv.as_bytes()).into_records();
    let lines = lines.map(|line| line.map(|line| line.iter().map(String::from).collect()));
    let mut lines: Vec<Vec<String>> =
        lines.collect::<Result<_, _>>().map_err(|cause| Error::invalid(cause.to_string()))?;
    let header = if lines.is_empty() { Vec::new() } else { lines.remove(0) };
    column_of(&header, "method")?;
    Ok((header, lines))
}

impl<'a> Counterpart<'a> {
    pub(crate) fn text(&self, column: &str) -> &'a str {
        self.table
            .header
            .iter()
            .position(|name| name == column)
            .map_or("", |place| &self.line[place])
    }

    fn number(&self, column: &str) -> Option<f64> {
        self.text(column).parse().ok()
    }

    /// The rounding with which a number was printed.
    pub(super) fn format(&self, column: &str) -> Format {
        let text = self.text(column);
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, ""));
        let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len().min(17));
        if exponent.is_empty() { Format::Decimals(decimals) } else { Format::Exponent(decimals) }
    }

    /// A printed entry as it stands.
    pub(super) fn cell(&self, column: &str) -> Cell {
        match self.number(column) {
            None if !self.text(column).is_empty() => self.text(column).into(),
            number => self.format(column).cell(number),
        }
    }

    /// The rows of one of our methods that have this line's setting.
    pub(super) fn in_setting(&self, method: &str) -> Rows<'a> {
        let value =
            |key: &str| self.number(key).map_or_else(|| self.text(key).into(), Value::Float);
        let wanted: Vec<_> = self.table.keys.iter().map(|key| (key, value(key))).collect();
        self.table
            .rows
            .method(method)
            .filter(|row| wanted.iter().all(|(key, value)| row.get(key).matches(value)))
    }

    /// Our mean and the printed number, for the last of the scores that are judged.
    pub(crate) fn numbers(&self) -> Option<(f64, f64)> {
        let score = self.table.judged.last()?;
        self.ours.mean(&score.metric).zip(self.number(&score.column))
    }

    pub(crate) fn agreement(&self) -> Option<Agreement> {
        let each: Option<Vec<Agreement>> =
            self.table.judged.iter().map(|score| self.agreement_in(score)).collect();
        each?.into_iter().max()
    }

    /// A printed table gives no spread, so its trials are taken to vary as ours do. A few trials
    /// give no answer.
    pub(super) fn agreement_in(&self, score: &Score) -> Option<Agreement> {
        let values = Some(self.ours.values(&score.metric)).filter(|values| !values.is_empty())?;
        let (ours, printed) = (mean(&values), self.number(&score.column)?);
        let (reach, is_wide) = match self.table.allowance {
            Allowance::Fixed(tolerance) => (tolerance, false),
            Allowance::Sampling(_) if values.len() < FEWEST_FOR_BOOTSTRAP => return None,
            Allowance::Sampling(trials) => {
                let reach = 2.0
                    * (variance(&values)? * (1.0 / values.len() as f64 + 1.0 / trials as f64))
                        .sqrt();
                (reach, reach > ours.abs().max(printed.abs()) / 2.0)
            }
        };
        Some(match ((ours - printed).abs() <= reach, is_wide) {
            (true, false) => Agreement::Agrees,
            (true, true) => Agreement::Inconclusive,
            (false, _) => Agreement::Differs,
        })
    }
}
