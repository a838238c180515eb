//! The columns of an experiment's rows.

use std::sync::Arc;

use super::definition::Spec;
use crate::experiment::rows::Column;
use crate::experiment::rows::Kind::{self, Float, Int, Text};

const METHOD: &[(&str, Kind)] =
    &[("trial", Int), ("method", Text), ("lambda", Float), ("rho", Float)];

const ENDING: &[(&str, Kind)] = &[
    ("distance_from_start", Float),
    ("iterations", Int),
    ("status", Text),
    ("seconds", Float),
    ("note", Text),
];

impl Spec {
    /// The setting, then the method, its scores and how it ended.
    pub(crate) fn columns(&self) -> Arc<[Column]> {
        let setting = self.grid.keys().map(|key| (key, self.grid.kind(key)));
        let rest = [METHOD, &self.measure().scores(), ENDING].concat();
        setting.chain(rest).map(|(name, kind)| Column { name: name.into(), kind }).collect()
    }
}
