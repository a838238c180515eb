//! The keys of a grid.

use serde::{Deserialize, Serialize};

use crate::error::{closest, unknown_name};
use crate::{Error, Result};

/// A setting of a generator. The order here is that of the columns, and the last key varies fastest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", try_from = "String")]
pub(crate) enum Key {
    Image,
    Size,
    Kernel,
    Matrix,
    M,
    N,
    E,
    R,
    D,
    S,
    Gap,
    Noise,
}

const KEYS: [(Key, &str); 12] = [
    (Key::Image, "image"),
    (Key::Size, "size"),
    (Key::Kernel, "kernel"),
    (Key::Matrix, "matrix"),
    (Key::M, "m"),
    (Key::N, "n"),
    (Key::E, "e"),
    (Key::R, "r"),
    (Key::D, "d"),
    (Key::S, "s"),
    (Key::Gap, "gap"),
    (Key::Noise, "noise"),
];

/// What `generate` calls the keys that have one letter.
const LONG_NAMES: [(&str, Key); 6] = [
    ("rows", Key::M),
    ("cols", Key::N),
    ("coherence", Key::E),
    ("correlation", Key::R),
    ("range", Key::D),
    ("sparsity", Key::S),
];

impl Key {
    pub(crate) fn name(self) -> &'static str {
        KEYS[self as usize].1
    }

    pub(crate) fn named(name: &str) -> Result<Self> {
        if let Some(&(key, _)) = KEYS.iter().find(|(_, known)| *known == name) {
            return Ok(key);
        }
        let meant = closest(name, &LONG_NAMES.map(|(long, _)| long));
        Err(match LONG_NAMES.iter().find(|(long, _)| Some(*long) == meant) {
            Some((_, key)) => {
                Error::invalid(format!("unknown key `{name}`; did you mean `{}`?", key.name()))
            }
            None => unknown_name("key", name, &KEYS.map(|(_, name)| name)),
        })
    }
}

impl TryFrom<String> for Key {
    type Error = Error;

    fn try_from(name: String) -> Result<Self> {
        Self::named(&name)
    }
}
