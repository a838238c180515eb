//! One cell of a row, or one entry of a grid.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A number, a text or nothing. It prints as the result files spell it: `1` and not `1.0`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a number or a text")]
#[non_exhaustive]
pub enum Value {
    /// The column does not apply to this row.
    Null,
    /// A whole number.
    Int(i64),
    /// A real number.
    Float(f64),
    /// A name or a message.
    Text(String),
    /// A switch in a spec. A row holds it as the text `true` or `false`.
    Bool(bool),
}

impl Value {
    /// The number, whole or not, if this is one.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Int(value) => Some(value as f64),
            Self::Float(value) => Some(value),
            _ => None,
        }
    }

    /// The text, if this is one.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The value as a size or an index, if it is a whole number that is not negative.
    pub(crate) fn count(&self) -> Option<usize> {
        self.number().filter(|value| value.fract() == 0.0 && *value >= 0.0).map(|v| v as usize)
    }

    /// Equality for which `1` is `1.0`, and a value is the text that spells it.
    pub(crate) fn matches(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Text(text), value) | (value, Self::Text(text)) => *text == value.to_string(),
            _ => {
                self == other || self.number().is_some_and(|number| other.number() == Some(number))
            }
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => formatter.pad(""),
            Self::Int(value) => value.fmt(formatter),
            Self::Float(value) if *value == 0.0 || (1e-4..1e15).contains(&value.abs()) => {
                value.fmt(formatter)
            }
            Self::Float(value) => fmt::LowerExp::fmt(value, formatter),
            Self::Text(text) => formatter.pad(text),
            Self::Bool(switch) => switch.fmt(formatter),
        }
    }
}

impl From<f64> for Value {
    fn from(value: f64) -> Self {
        Self::Float(value)
    }
}

impl From<i32> for Value {
    fn from(value: i32) -> Self {
        Self::Int(value.into())
    }
}

impl From<usize> for Value {
    fn from(value: usize) -> Self {
        Self::Int(value.try_into().unwrap_or(i64::MAX))
    }
}

impl From<bool> for Value {
    fn from(switch: bool) -> Self {
        Self::Bool(switch)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

/// The type of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Int,
    Float,
    Text,
}

impl Kind {
    /// The narrowest type that holds all the values.
    pub(crate) fn of<'a>(values: impl IntoIterator<Item = &'a Value>) -> Self {
        let narrowest = |value: &Value| match value.number() {
            Some(number) if number.fract() == 0.0 && number.abs() < 1e15 => Self::Int,
            Some(_) => Self::Float,
            None => Self::Text,
        };
        values.into_iter().map(narrowest).max().unwrap_or(Self::Int)
    }

    /// `value` as a column of this type holds it. NaN and an empty text become nothing.
    pub(crate) fn cast(self, value: Value) -> Value {
        match (self, value) {
            (_, Value::Float(value)) if value.is_nan() => Value::Null,
            (_, Value::Text(text)) if text.is_empty() => Value::Null,
            (Self::Float, Value::Int(value)) => Value::Float(value as f64),
            (Self::Int, Value::Float(value)) if value.fract() == 0.0 => Value::Int(value as i64),
            (Self::Text, value @ (Value::Int(_) | Value::Float(_) | Value::Bool(_))) => {
                Value::Text(value.to_string())
            }
            (_, value) => value,
        }
    }

    /// Reads back what [`Value`] prints. What is not of this type stays a text.
    #[cfg(feature = "report")]
    pub(crate) fn parse(self, text: &str) -> Value {
        let number = text.parse().ok().filter(|_| self != Self::Text);
        self.cast(number.map_or_else(|| text.into(), Value::Float))
    }
}
