//! An experiment's rows.

use std::collections::HashSet;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use crate::Result;
use crate::error::unknown_name;
use crate::experiment::rows::row::Column;
use crate::experiment::spec::Setting;
use crate::experiment::task::inputs::Inputs;
use crate::experiment::{Measure, Row, Sample, Spec, Value, image, signal};
use crate::trial::{ImageTrial, Trial};

/// The rows of one experiment: one for each setting, trial and method, in that order.
#[derive(Clone)]
pub struct Results {
    pub(crate) spec: Spec,
    pub(crate) seed: u64,
    pub(crate) inputs: Inputs,
    #[cfg_attr(not(feature = "report"), allow(dead_code))]
    pub(crate) command: Option<String>,
    pub(crate) columns: Arc<[Column]>,
    pub(crate) rows: Vec<Row>,
    pub(crate) samples: Vec<Sample>,
}

impl Results {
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
        let is_shown = |sample: &&Sample| rows.iter().any(|row| sample.illustrates(row));
        Ok(Self {
            spec: self.spec.clone(),
            seed: self.seed,
            inputs: self.inputs.clone(),
            command: None,
            columns: self.columns.clone(),
            samples: self.samples.iter().filter(is_shown).cloned().collect(),
            rows,
        })
    }

    /// Rebuilds the problem and the true signal of one row from its seed.
    pub fn trial(&self, row: &Row) -> Result<Trial> {
        let (inputs, index) = self.inputs_and_index(row, false)?;
        signal::design(&inputs, &self.setting_of(row))?.trial(self.seed, index as u64)
    }

    /// Rebuilds the blurred and the sharp image of one row from its seed.
    pub fn image_trial(&self, row: &Row) -> Result<ImageTrial> {
        let (inputs, index) = self.inputs_and_index(row, true)?;
        image::trial(&inputs, &self.setting_of(row), self.seed, index)
    }

    fn inputs_and_index(&self, row: &Row, images: bool) -> Result<(Inputs, usize)> {
        if (self.spec.measure() == Measure::Image) != images {
            return Err(self.spec.fault("`trial` rebuilds signals, and `image_trial` images"));
        }
        let index = row.get("trial").count().filter(|_| row.columns == self.columns);
        let index = index.ok_or_else(|| self.spec.fault("the row is of another experiment"))?;
        Ok((self.inputs.reloaded(&self.spec, &[])?, index))
    }

    pub(crate) fn setting_of(&self, row: &Row) -> Setting {
        Setting(self.spec.grid.keys().map(|key| (key, row.get(key.name()).clone())).collect())
    }

    /// The SHA-256 digest of every value but `seconds`, as `docs/formats.md` defines it.
    pub fn digest(&self) -> String {
        let mut hash = Sha256::new();
        let cells = self.rows.iter().flat_map(Row::cells).filter(|(name, _)| *name != "seconds");
        for (name, value) in cells {
            hash.update(match value {
                Value::Float(value) => format!("{name}={:016x}\n", value.to_bits()),
                other => format!("{name}={other}\n"),
            });
        }
        format!("{:x}", hash.finalize())
    }
}
