//! The parameters that tuning chose.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::experiment::rows::Value;
use crate::experiment::spec::Setting;

/// What [`Tune`](crate::experiment::Tune) chose for one method and one value of its `per` keys.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Choice {
    /// The method's label.
    pub method: String,
    /// The value of each `per` key.
    pub when: BTreeMap<String, Value>,
    /// The value of each swept parameter.
    pub parameters: BTreeMap<String, Value>,
    /// The parameters whose value is the least or the largest that was tried. A better one may lie
    /// beyond.
    pub at_end: Vec<String>,
    /// The metric's mean on the tuning trials, if it is finite. Having been chosen, it flatters.
    pub mean: Option<f64>,
}

impl Choice {
    pub(super) fn applies_to(&self, method: &str, setting: &Setting) -> bool {
        self.method == method && agree(&self.when, setting)
    }

    pub(super) fn picks(&self, parameters: &Setting) -> bool {
        agree(&self.parameters, parameters)
    }
}

fn agree(wanted: &BTreeMap<String, Value>, found: &Setting) -> bool {
    wanted.iter().all(|(name, value)| found.get(name).matches(value))
}
