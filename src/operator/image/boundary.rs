//! What lies beyond the border of an image.

use std::fmt;
use std::str::FromStr;

use crate::error::unknown_name;
use crate::{Error, Result};

/// What a blur finds beyond the border of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Boundary {
    /// More of the scene, as in any real photograph. Those pixels are estimated along with the rest.
    Unknown,
    /// The image's mirror image, `d c b a | a b c d`, as in the paper.
    Reflect,
    /// The opposite side of the image, as after a blur by FFT.
    Periodic,
}

impl Boundary {
    const ALL: [Self; 3] = [Self::Unknown, Self::Reflect, Self::Periodic];

    /// The word that `--boundary` takes.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Unknown => "unknown",
            Self::Reflect => "reflect",
            Self::Periodic => "periodic",
        }
    }
}

impl FromStr for Boundary {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|boundary| boundary.as_str() == name);
        found.ok_or_else(|| unknown_name("boundary", name, &Self::ALL.map(Self::as_str)))
    }
}

impl fmt::Display for Boundary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}
