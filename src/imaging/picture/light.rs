//! What the stored values say about the light on which the blur acted.

use std::fmt;
use std::str::FromStr;

use crate::error::unknown_name;
use crate::{Error, Result};

/// How a picture's values relate to the light that was blurred.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Light {
    /// The blur acted on the values as they are stored.
    #[default]
    Stored,
    /// The blur acted on linear light, which was then encoded by the sRGB curve, as in a camera.
    Srgb,
}

impl Light {
    /// The light for a stored value, where white is 1. The curve goes on beyond black and white.
    pub fn decode(self, value: f64) -> f64 {
        match self {
            Self::Stored => value,
            Self::Srgb if value <= 0.04045 => value / 12.92,
            Self::Srgb => libm::pow((value + 0.055) / 1.055, 2.4),
        }
    }

    /// The stored value for an amount of light, where white is 1.
    pub fn encode(self, light: f64) -> f64 {
        match self {
            Self::Stored => light,
            Self::Srgb if light <= 0.04045 / 12.92 => light * 12.92,
            Self::Srgb => 1.055 * libm::pow(light, 1.0 / 2.4) - 0.055,
        }
    }

    /// `stored` or `srgb`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Stored => "stored",
            Self::Srgb => "srgb",
        }
    }
}

/// The value of white for floats with this `peak`: 1, 255 or 65535, if they pass that by no more
/// than noise would, and otherwise the peak.
pub fn usual_white(peak: f64) -> f64 {
    [1.0, 255.0, 65535.0].into_iter().find(|white| peak <= 2.0 * white).unwrap_or(peak)
}

impl fmt::Display for Light {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.as_str())
    }
}

/// Reads `stored` or `srgb`.
impl FromStr for Light {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let all = [Self::Stored, Self::Srgb];
        let found = all.into_iter().find(|light| light.as_str() == name);
        found.ok_or_else(|| unknown_name("kind of light", name, &all.map(Self::as_str)))
    }
}
