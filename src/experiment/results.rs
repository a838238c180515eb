//! An experiment's rows.

use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::row::Column;
use super::{Row, Sample, Spec, Value};

/// The rows of one experiment: one for each setting, trial and method, in that order.
#[derive(Clone)]
pub struct Results {
    pub(super) spec: Spec,
    pub(super) seed: u64,
    pub(super) columns: Arc<[Column]>,
    pub(super) rows: Vec<Row>,
    pub(super) samples: Vec<Sample>,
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

    /// The SHA-256 digest of every value but `seconds`, as `docs/formats.md` defines it.
    pub fn digest(&self) -> String {
        let mut hash = Sha256::new();
        for (name, value) in self.rows.iter().flat_map(Row::cells) {
            let cell = match value {
                _ if name == "seconds" => continue,
                Value::Float(value) => format!("{:016x}", value.to_bits()),
                other => other.to_string(),
            };
            hash.update(format!("{name}={cell}\n"));
        }
        format!("{:x}", hash.finalize())
    }
}
