//! The keys of a grid.

use std::cmp::Ordering;

use serde::{Deserialize, Deserializer, Serialize};

use crate::Error;
use crate::error::{closest, unknown_name};
use crate::experiment::rows::Kind::{self, Float, Int, Text};
use crate::experiment::support::intern;

/// The keys of the built-in generators, in the order of the columns; the last varies fastest. A key
/// without a type takes that of its values, so that `e` and `d` are whole where they can be.
const KEYS: &[(&str, Option<Kind>)] = &[
    ("image", Some(Text)),
    ("size", Some(Int)),
    ("scene", Some(Text)),
    ("channels", Some(Int)),
    ("kernel", Some(Text)),
    ("kernel_fault", Some(Text)),
    ("border", Some(Text)),
    ("light", Some(Text)),
    ("impulses", Some(Float)),
    ("dead_columns", Some(Int)),
    ("fineness", Some(Int)),
    ("scanner", Some(Text)),
    ("lines", Some(Int)),
    ("share", Some(Float)),
    ("views", Some(Int)),
    ("arc", None),
    ("photons", None),
    ("matrix", Some(Text)),
    ("m", Some(Int)),
    ("n", Some(Int)),
    ("e", None),
    ("r", Some(Float)),
    ("d", None),
    ("signal", Some(Text)),
    ("decay", Some(Float)),
    ("numbers", Some(Text)),
    ("vectors", Some(Int)),
    ("block", Some(Int)),
    ("s", Some(Int)),
    ("gap", Some(Int)),
    ("noise", Some(Float)),
    ("snr_db", None),
    ("tails", None),
    ("outliers", Some(Float)),
];

/// Other names that a user may try, such as those that `generate` gives the keys of one letter.
const LONG_NAMES: [(&str, &str); 7] = [
    ("rows", "m"),
    ("cols", "n"),
    ("coherence", "e"),
    ("correlation", "r"),
    ("range", "d"),
    ("sparsity", "s"),
    ("snr", "snr_db"),
];

/// The name of a setting of a generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Key(pub(crate) &'static str);

impl Key {
    pub(crate) fn new(name: &str) -> Self {
        Self(intern(name))
    }

    fn place(self) -> Option<usize> {
        KEYS.iter().position(|(name, _)| *name == self.0)
    }

    /// The type that a built-in generator needs its values to have.
    pub(crate) fn kind(self) -> Option<Kind> {
        KEYS[self.place()?].1
    }

    /// Fails unless a built-in generator knows the key.
    pub(crate) fn check(self) -> Result<(), Error> {
        if self.place().is_some() {
            return Ok(());
        }
        let meant = closest(self.0, &LONG_NAMES.map(|(long, _)| long));
        Err(match LONG_NAMES.iter().find(|(long, _)| Some(*long) == meant) {
            Some((_, key)) => {
                Error::invalid(format!("unknown key `{}`; did you mean `{key}`?", self.0))
            }
            None => unknown_name("key", self.0, &Vec::from_iter(KEYS.iter().map(|key| key.0))),
        })
    }
}

impl Ord for Key {
    fn cmp(&self, other: &Self) -> Ordering {
        let rank = |key: &Self| (key.place().unwrap_or(usize::MAX), key.0);
        rank(self).cmp(&rank(other))
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<'de> Deserialize<'de> for Key {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(|name| Self::new(&name))
    }
}
