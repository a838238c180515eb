//! The settings of an experiment: every combination of the values that its keys take.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Deserializer, Serialize};

use super::Key;
use crate::experiment::rows::value::{Kind, Value};

/// Reads `x = 1` as `x = [1]`.
pub(super) fn one_or_many<'de, D, T>(deserializer: D) -> Result<Vec<T>, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de>,
{
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "this is neither a value of the right type nor a list of them")]
    enum Either<T> {
        Many(Vec<T>),
        One(T),
    }
    Ok(match Either::deserialize(deserializer)? {
        Either::Many(values) => values,
        Either::One(value) => vec![value],
    })
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Axis(#[serde(deserialize_with = "one_or_many")] Vec<Value>);

/// The values that each key takes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Grid(BTreeMap<Key, Axis>);

impl Grid {
    pub(crate) fn keys(&self) -> impl Iterator<Item = Key> {
        self.0.keys().copied()
    }

    pub(crate) fn has(&self, key: Key) -> bool {
        self.0.contains_key(&key)
    }

    pub(crate) fn values(&self, key: Key) -> &[Value] {
        self.0.get(&key).map_or(&[], |axis| &axis.0)
    }

    pub(crate) fn set(&mut self, key: Key, values: Vec<Value>) {
        self.0.insert(key, Axis(values));
    }

    pub(crate) fn remove(&mut self, key: Key) {
        self.0.remove(&key);
    }

    pub(super) fn rename_image(&mut self, from: &str, to: &str) {
        let names = self.0.get_mut(&Key::Image).into_iter().flat_map(|axis| &mut axis.0);
        names.filter(|name| name.text() == Some(from)).for_each(|name| *name = to.into());
    }

    /// Takes over the keys that `other` has.
    pub(super) fn replace(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// The type of a key's column. `e` and `d` are whole numbers where they can be, as in the paper.
    pub(crate) fn kind(&self, key: Key) -> Kind {
        let whole = self.values(key).iter().all(|value| value.count().is_some());
        match key {
            Key::Image | Key::Kernel | Key::Matrix => Kind::Text,
            Key::Size | Key::M | Key::N | Key::S | Key::Gap => Kind::Int,
            Key::E | Key::D if whole => Kind::Int,
            Key::E | Key::D | Key::R | Key::Noise => Kind::Float,
        }
    }

    /// The number of settings, found without listing them.
    pub(crate) fn len(&self) -> usize {
        self.0.values().fold(1, |product, axis| product.saturating_mul(axis.0.len()))
    }

    /// Every combination of values.
    pub(crate) fn settings(&self) -> Vec<Setting> {
        let mut settings = vec![Setting(Vec::new())];
        for (&key, axis) in &self.0 {
            let kind = self.kind(key);
            let extended = |setting: &Setting, value: &Value| {
                Setting([&setting.0[..], &[(key, kind.cast(value.clone()))]].concat())
            };
            settings = settings
                .iter()
                .flat_map(|setting| axis.0.iter().map(|value| extended(setting, value)))
                .collect();
        }
        settings
    }

    /// Whether `setting` has one of this grid's values for each of this grid's keys.
    pub(crate) fn admits(&self, setting: &Setting) -> bool {
        self.0.iter().all(|(&key, axis)| axis.0.iter().any(|value| setting.get(key).matches(value)))
    }
}

/// One value for each key of a grid.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Setting(pub(crate) Vec<(Key, Value)>);

impl Setting {
    pub(crate) fn get(&self, key: Key) -> &Value {
        self.0.iter().find(|(known, _)| *known == key).map_or(&Value::Null, |(_, value)| value)
    }

    pub(crate) fn text(&self, key: Key) -> &str {
        self.get(key).text().unwrap_or_default()
    }

    pub(crate) fn noise(&self) -> f64 {
        self.get(Key::Noise).number().unwrap_or(0.0)
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = (&'static str, Value)> {
        self.0.iter().map(|(key, value)| (key.name(), value.clone()))
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cells: Vec<_> = self.cells().map(|(name, value)| format!("{name} = {value}")).collect();
        formatter.write_str(&cells.join(", "))
    }
}
