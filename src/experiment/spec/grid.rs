//! Names that each take a list of values, and every combination of those: the settings of an
//! experiment, or the parameters of a method.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::key::Key;
use crate::experiment::rows::{Kind, Value};
use crate::{Error, Result};

/// `x = 1` is read as `x = [1]`. Anything else is read as no value, and the check of the spec
/// refuses it once it has made sure that the key is not misspelt.
#[derive(Deserialize)]
#[serde(untagged)]
enum Listed {
    Many(Vec<Value>),
    One(Value),
    Other(IgnoredAny),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Listed")]
struct Axis(Vec<Value>);

impl From<Listed> for Axis {
    fn from(listed: Listed) -> Self {
        Self(match listed {
            Listed::Many(values) => values,
            Listed::One(value) => vec![value],
            Listed::Other(_) => Vec::new(),
        })
    }
}

/// The values that each key takes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Grid(BTreeMap<Key, Axis>);

impl Grid {
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&'static str, &[Value])> {
        self.0.iter().map(|(key, axis)| (key.0, &axis.0[..]))
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = &'static str> {
        self.iter().map(|(key, _)| key)
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.keys().any(|known| known == key)
    }

    pub(crate) fn values(&self, key: &str) -> &[Value] {
        self.iter().find(|(known, _)| *known == key).map_or(&[], |(_, values)| values)
    }

    pub(crate) fn set(&mut self, key: &str, values: Vec<Value>) {
        self.0.insert(Key::new(key), Axis(values));
    }

    pub(crate) fn remove(&mut self, key: &str) {
        self.0.remove(&Key::new(key));
    }

    pub(super) fn rename_image(&mut self, from: &str, to: &str) {
        let names = self.0.get_mut(&Key("image")).into_iter().flat_map(|axis| &mut axis.0);
        names.filter(|name| name.text() == Some(from)).for_each(|name| *name = to.into());
    }

    /// Takes over the keys that `other` has.
    pub(super) fn replace(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// The type of a key's column: that of its values, but real where a built-in generator says so.
    pub(crate) fn kind(&self, key: &'static str) -> Kind {
        match (Kind::of(self.values(key)), Key(key).kind()) {
            (Kind::Int, Some(Kind::Float)) => Kind::Float,
            (kind, _) => kind,
        }
    }

    /// The number of combinations, found without listing them.
    pub(crate) fn len(&self) -> usize {
        self.0.values().fold(1, |product, axis| product.saturating_mul(axis.0.len().max(1)))
    }

    /// Every combination of values, as they were written.
    pub(crate) fn settings(&self) -> Vec<Setting> {
        let mut settings = vec![Setting::default()];
        for (key, values) in self.iter() {
            let extended = |setting: &Setting, value: &Value| {
                Setting([&setting.0[..], &[(key, value.clone())]].concat())
            };
            settings = settings
                .iter()
                .flat_map(|setting| values.iter().map(|value| extended(setting, value)))
                .collect();
        }
        settings
    }

    /// Whether `setting` has one of this grid's values for each of this grid's keys.
    pub(crate) fn admits(&self, setting: &Setting) -> bool {
        self.iter().all(|(key, values)| values.iter().any(|value| setting.get(key).matches(value)))
    }
}

/// One value for each key of a grid, or for each parameter of a method.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setting(pub(crate) Vec<(&'static str, Value)>);

impl Setting {
    /// The value of a key, which is [`Value::Null`] if there is no such key.
    pub fn get(&self, key: &str) -> &Value {
        self.0.iter().find(|(known, _)| *known == key).map_or(&Value::Null, |(_, value)| value)
    }

    /// The number that a key has. It is an error if it has none.
    pub fn number(&self, key: &str) -> Result<f64> {
        self.get(key).number().ok_or_else(|| self.lacks(key, "a number"))
    }

    /// The size or the count that a key has. It is an error if it has none.
    pub fn count(&self, key: &str) -> Result<usize> {
        self.get(key).count().ok_or_else(|| self.lacks(key, "a whole number that is not negative"))
    }

    fn lacks(&self, key: &str, wanted: &str) -> Error {
        Error::invalid(format!("`{key}` is not {wanted} in: {self}"))
    }

    /// The text that a key has, which is empty if it has none.
    pub fn text(&self, key: &str) -> &str {
        self.get(key).text().unwrap_or_default()
    }

    pub(crate) fn noise(&self) -> f64 {
        self.get("noise").number().unwrap_or(0.0)
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = (&'static str, Value)> {
        self.0.iter().cloned()
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cells: Vec<_> = self.cells().map(|(name, value)| format!("{name} = {value}")).collect();
        formatter.write_str(&cells.join(", "))
    }
}
