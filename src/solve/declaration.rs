//! How a parameter is declared, and the values that specs and flags give it.

use std::sync::Arc;

use super::basis::Basis;
use crate::operator::Operator;
use crate::transform::Wavelet;

/// What a spec, a flag or a binding needs to know of a parameter.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Declaration {
    /// The name of the field, and of the key in a spec.
    pub name: &'static str,
    /// What its value may be.
    pub kind: Kind,
    /// What stands for the value in `--help`. It is empty for a switch.
    pub placeholder: &'static str,
    /// What it does, for the user.
    pub help: &'static str,
}

impl Declaration {
    /// The name as a flag spells it, without the leading dashes.
    pub fn flag(&self) -> String {
        self.name.replace('_', "-")
    }
}

/// The type of a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// On or off.
    Switch,
    /// A whole number that is not negative.
    Count,
    /// A real number.
    Number,
    /// A list of numbers, which a text separates by commas or colons.
    Numbers,
    /// A word.
    Text,
    /// One of these words, or a matrix. Specs and flags name the matrix's file.
    Matrix(&'static [&'static str]),
    /// One label for each column of A. Specs and flags name the labels' file.
    Labels,
}

impl Kind {
    /// What completes "the parameter must be".
    pub(super) fn expectation(self) -> String {
        match self {
            Self::Switch => "true or false".into(),
            Self::Count => "a whole number that is not negative".into(),
            Self::Number => "a number".into(),
            Self::Numbers => "a list of numbers".into(),
            Self::Text => "a word".into(),
            Self::Matrix(words) => format!("{} or a matrix", words.join(", ")),
            Self::Labels => "a list of labels".into(),
        }
    }
}

/// A value for [`Parameters::set`](super::Parameters::set).
#[derive(Clone)]
#[non_exhaustive]
pub enum Value {
    /// On or off.
    Switch(bool),
    /// A number, whole or not.
    Number(f64),
    /// A list of numbers.
    Numbers(Vec<f64>),
    /// A word.
    Text(String),
    /// A matrix.
    Matrix(Arc<dyn Operator>),
    /// A list of labels.
    Labels(Vec<String>),
}

impl From<bool> for Value {
    fn from(on: bool) -> Self {
        Self::Switch(on)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

/// A type that a parameter can have.
pub(super) trait FromValue: Sized {
    const KIND: Kind;

    fn from_value(value: Value) -> Option<Self>;
}

impl<T: FromValue> FromValue for Option<T> {
    const KIND: Kind = T::KIND;

    fn from_value(value: Value) -> Option<Self> {
        T::from_value(value).map(Some)
    }
}

/// Implements [`FromValue`] from the values that a type accepts.
macro_rules! from_value {
    ($($type:ty: $kind:expr, { $($value:pat $(if $guard:expr)? => $result:expr),+ })*) => {$(
        impl FromValue for $type {
            const KIND: Kind = $kind;

            fn from_value(value: Value) -> Option<Self> {
                match value {
                    $($value $(if $guard)? => Some($result),)+
                    _ => None,
                }
            }
        }
    )*};
}

from_value! {
    bool: Kind::Switch, { Value::Switch(on) => on }
    usize: Kind::Count, { Value::Number(count) if count >= 0.0 && count.fract() == 0.0 => count as usize }
    f64: Kind::Number, { Value::Number(number) => number }
    Vec<f64>: Kind::Numbers, {
        Value::Numbers(numbers) => numbers,
        Value::Text(text) => text.split([',', ':']).map(|part| part.trim().parse().ok()).collect::<Option<_>>()?
    }
    (f64, f64): Kind::Numbers, {
        Value::Numbers(ends) if ends.len() == 2 => (ends[0], ends[1]),
        Value::Text(text) => range(&text)?
    }
    String: Kind::Text, { Value::Text(text) => text }
    Basis: Kind::Matrix(&["dct", "haar", "db2", "db4"]), {
        Value::Text(name) if name == "dct" => Basis::Dct,
        Value::Text(name) => Basis::Wavelet(Wavelet::named(&name)?),
        Value::Matrix(atoms) => Basis::Matrix(atoms)
    }
    Vec<String>: Kind::Labels, {
        Value::Labels(labels) => labels,
        Value::Numbers(numbers) => numbers.iter().map(f64::to_string).collect()
    }
}

/// `LO:HI`, where an end that is left out is infinite.
fn range(text: &str) -> Option<(f64, f64)> {
    let end = |text: &str, open: f64| if text.is_empty() { Some(open) } else { text.parse().ok() };
    let (low, high) = text.split_once([':', ','])?;
    end(low.trim(), f64::NEG_INFINITY).zip(end(high.trim(), f64::INFINITY))
}

/// Declares `Parameters`. A line is `name: Type = "PLACEHOLDER", check;` after its help, where a
/// switch has no placeholder and the check of a given value is optional.
macro_rules! parameters {
    ($($(#[doc = $help:literal])+ $name:ident: $type:ty $(= $placeholder:literal)? $(, $check:expr)?;)*) => {
        /// The settings of a named method. What is left unset comes from the data or the method.
        #[derive(Clone, Debug, Default, PartialEq)]
        #[non_exhaustive]
        pub struct Parameters {
            $($(#[doc = $help])+ pub $name: $type,)*
        }

        impl Parameters {
            /// Every parameter, in the order of `--help`.
            pub const DECLARED: &'static [Declaration] = &[$(Declaration {
                name: stringify!($name),
                kind: <$type as FromValue>::KIND,
                placeholder: concat!($($placeholder)?),
                help: concat!($($help),+).trim_ascii(),
            }),*];

            /// The names of the parameters that are set.
            pub fn given(&self) -> Vec<&'static str> {
                let all = [$((stringify!($name), self.$name != <$type>::default())),*];
                all.into_iter().filter(|&(_, is_set)| is_set).map(|(name, _)| name).collect()
            }

            /// Gives `None` if the value has the wrong type.
            fn assign(&mut self, name: &str, value: Value) -> Option<()> {
                match name {
                    $(stringify!($name) => self.$name = FromValue::from_value(value)?,)*
                    _ => return None,
                }
                Some(())
            }

            /// Checks each value that is set.
            pub fn check(&self) -> Result<()> {
                $($(self.$name.as_ref().map($check).transpose()?;)?)*
                Ok(())
            }
        }
    };
}

pub(super) use parameters;
