//! An experiment's rows.

use std::collections::HashSet;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::choice::Choice;
use super::revisions::Revisions;
use crate::Result;
use crate::error::unknown_name;
use crate::experiment::rows::{Column, Kind, Row, Sample, Value, is_timing};
use crate::experiment::spec::{Measure, Setting, Spec};
use crate::experiment::task::{Context, Inputs, OwnCode, image_trial, signal_trial};
use crate::trial::{ImageTrial, Trial};

/// The rows of one experiment: one for each setting, trial and method, in that order.
#[derive(Clone)]
pub struct Results {
    pub(crate) spec: Spec,
    pub(crate) seed: u64,
    pub(crate) inputs: Inputs,
    /// The user's code, which results that were read from a folder do not have.
    pub(crate) own: OwnCode,
    pub(crate) revisions: Revisions,
    #[cfg_attr(not(feature = "report"), allow(dead_code))]
    pub(crate) command: Option<String>,
    pub(crate) columns: Arc<[Column]>,
    pub(crate) rows: Vec<Row>,
    pub(crate) samples: Vec<Sample>,
    pub(crate) choices: Vec<Choice>,
    pub(crate) tuning: Option<Arc<Results>>,
}

impl Results {
    /// Results from rows that were computed elsewhere. Each row lists its cells by column: the keys
    /// of the grid, `trial`, `method` and any scores. A column that the spec lacks is added.
    pub fn from_rows<'a>(
        spec: Spec,
        rows: impl IntoIterator<Item = Vec<(&'a str, Value)>>,
    ) -> Result<Self> {
        let rows: Vec<_> = rows.into_iter().collect();
        let columns =
            Column::with_scores(&spec.columns(), rows.iter().flatten().map(|cell| cell.0));
        let rows: Vec<_> = rows.iter().map(|cells| Row::new(&columns, cells)).collect();
        let needed = [spec.setting_columns(), vec!["trial", "method"]].concat();
        for (number, row) in (1..).zip(&rows) {
            if let Some(column) = needed.iter().find(|column| *row.get(column) == Value::Null) {
                return Err(spec.fault(format!("row {number} has no `{column}`")));
            }
            let fits = |(column, value): (&Column, &Value)| {
                *value == Value::Null || Kind::of([value]) <= column.kind
            };
            if !columns.iter().zip(&row.values).all(fits) {
                return Err(spec.fault(format!("row {number} has a value of the wrong type")));
            }
        }
        Ok(Self::bare(spec, super::setup::DEFAULT_SEED, columns, rows))
    }

    /// Rows of which nothing else is known.
    pub(crate) fn bare(spec: Spec, seed: u64, columns: Arc<[Column]>, rows: Vec<Row>) -> Self {
        Self {
            spec,
            seed,
            inputs: Inputs::default(),
            own: OwnCode::default(),
            revisions: Revisions::default(),
            command: None,
            columns,
            rows,
            samples: Vec::new(),
            choices: Vec::new(),
            tuning: None,
        }
    }

    /// What was run.
    pub fn spec(&self) -> &Spec {
        &self.spec
    }

    /// The master seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The names of the columns, in order.
    pub fn columns(&self) -> Vec<&str> {
        self.columns.iter().map(|column| column.name.as_str()).collect()
    }

    /// Every row.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The labels of the methods, in the spec's order.
    pub fn methods(&self) -> Vec<&str> {
        self.spec.method_names()
    }

    /// The pictures that an image experiment kept.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// The parameters that tuning chose.
    pub fn choices(&self) -> &[Choice] {
        &self.choices
    }

    /// The rows of the tuning trials, with every value that was tried.
    pub fn tuning(&self) -> Option<&Results> {
        self.tuning.as_deref()
    }

    /// The row whose answer a picture shows, or the first row of its trial if it shows the problem.
    pub(crate) fn row_of(&self, sample: &Sample) -> Option<&Row> {
        let is_alike = |other: &&Sample| {
            (&other.image, &other.kernel, other.noise, &other.label)
                == (&sample.image, &sample.kernel, sample.noise, &sample.label)
        };
        // The pictures of a sweep share their label, and come in the order of their rows.
        let mut alike = self.samples.iter().filter(is_alike);
        let place = alike.clone().position(|other| std::ptr::eq(other, sample));
        let place = place.or_else(|| alike.position(|other| other == sample))?;
        self.rows.iter().filter(|row| sample.illustrates(row)).nth(place)
    }

    /// The rows that have `value` in `column`, as results of their own. It is an error if there are none.
    pub fn select(&self, column: &str, value: impl Into<Value>) -> Result<Self> {
        if !self.columns().contains(&column) {
            return Err(unknown_name("column", column, &self.columns()));
        }
        let value = value.into();
        let rows: Vec<_> =
            self.rows.iter().filter(|row| row.get(column).matches(&value)).cloned().collect();
        if rows.is_empty() {
            let mut seen = HashSet::new();
            let values = self.rows.iter().map(|row| row.get(column).to_string());
            let some: Vec<_> = values.filter(|value| seen.insert(value.clone())).take(20).collect();
            return Err(self
                .spec
                .fault(format!("no row has {column} = {value}; it has {}", some.join(", "))));
        }
        let is_shown = |sample: &&Sample| match self.row_of(sample) {
            Some(row) if row.method() == sample.label => row.get(column).matches(&value),
            _ => rows.iter().any(|row| sample.illustrates(row)),
        };
        Ok(Self {
            spec: self.spec.clone(),
            seed: self.seed,
            inputs: self.inputs.clone(),
            own: self.own.clone(),
            revisions: self.revisions.clone(),
            choices: self.choices.clone(),
            tuning: self.tuning.clone(),
            command: None,
            columns: self.columns.clone(),
            samples: self.samples.iter().filter(is_shown).cloned().collect(),
            rows,
        })
    }

    /// Rebuilds the problem and the true signal of one row from its seed.
    pub fn trial(&self, row: &Row) -> Result<Trial> {
        let (inputs, index) = self.inputs_and_index(row, false)?;
        let context =
            Context { spec: &self.spec, seed: self.seed, inputs: &inputs, own: &self.own };
        // The grid has the values as they were written, and the row as its columns hold them.
        let written = |(key, value): (&'static str, Value)| {
            (
                key,
                self.spec
                    .grid
                    .values(key)
                    .iter()
                    .find(|own| own.matches(&value))
                    .map_or(value.clone(), Value::clone),
            )
        };
        let setting = Setting(self.setting_of(row).cells().map(written).collect());
        let trial = signal_trial(context, &setting, index);
        self.own.stop_commands();
        trial
    }

    /// Rebuilds the blurred and the sharp image of one row from its seed.
    pub fn image_trial(&self, row: &Row) -> Result<ImageTrial> {
        let (inputs, index) = self.inputs_and_index(row, true)?;
        image_trial(&inputs, &self.setting_of(row), self.seed, index)
    }

    fn inputs_and_index(&self, row: &Row, images: bool) -> Result<(Inputs, usize)> {
        if (self.spec.measure() == Measure::Image) != images || self.spec.measure() == Measure::Scan
        {
            return Err(self.spec.fault("`trial` rebuilds signals, and `image_trial` images"));
        }
        let index = row.get("trial").count().filter(|_| row.columns == self.columns);
        let index = index.ok_or_else(|| self.spec.fault("the row is of another experiment"))?;
        Ok((self.inputs.reloaded(&self.spec, &[])?, index))
    }

    pub(crate) fn setting_of(&self, row: &Row) -> Setting {
        Setting(self.spec.grid.keys().map(|key| (key, row.get(key).clone())).collect())
    }

    /// The SHA-256 digest of every value but the times, as `docs/formats.md` defines it.
    pub fn digest(&self) -> String {
        let mut hash = Sha256::new();
        let cells = self.rows.iter().flat_map(Row::cells).filter(|(name, _)| !is_timing(name));
        for (name, value) in cells {
            hash.update(match value {
                Value::Float(value) => format!("{name}={:016x}\n", value.to_bits()),
                other => format!("{name}={other}\n"),
            });
        }
        format!("{:x}", hash.finalize())
    }
}
