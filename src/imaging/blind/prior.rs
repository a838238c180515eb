//! The penalties that can draw the cartoon from which a kernel is estimated.

use std::fmt;
use std::str::FromStr;

use crate::error::unknown_name;
use crate::linalg::larger;
use crate::operator::Differences;
use crate::penalty::{H1, H2, Penalty, shrink_and_stretch};
use crate::{Error, Result};

/// What makes the gradients of the cartoon sparse. `docs/imaging.md` compares them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EdgePrior {
    /// The number of pixels with a gradient.
    #[default]
    L0,
    /// Total variation.
    L1,
    /// ℓ1/ℓ2 of each pixel's pair of differences.
    H1,
    /// (ℓ1/ℓ2)² of each pixel's pair of differences.
    H2,
    /// The ratio of all the differences together, with bounds on the pixels. It is steered by its
    /// threshold, and ℓ1/ℓ2 and its square then take the same steps.
    WholeRatio,
}

const NAMES: [(&str, EdgePrior); 5] = [
    ("l0", EdgePrior::L0),
    ("l1", EdgePrior::L1),
    ("h1", EdgePrior::H1),
    ("h2", EdgePrior::H2),
    ("whole-ratio", EdgePrior::WholeRatio),
];

impl EdgePrior {
    /// The names that [`parse`](str::parse) reads.
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMES.into_iter().map(|(name, _)| name)
    }

    /// Writes the proximity operator of the image's differences into `field`. Under ℓ0 a gradient
    /// shorter than `threshold` vanishes. The soft thresholds are half as high.
    pub(super) fn shrink(
        self,
        differences: &Differences,
        image: &[f64],
        threshold: f64,
        field: &mut [f64],
    ) {
        let threshold = threshold * self.factor();
        let square = threshold * threshold;
        differences.each_run(image, field, |[u, v], [across, down]| {
            match self {
                Self::L0 => scale_pairs(u, v, |length| f64::from(length > square)),
                Self::L1 => {
                    scale_pairs(u, v, |length| 1.0 - threshold / larger(length, square).sqrt())
                }
                Self::H1 => H1.prox_pairs(u, v, square / 2.0),
                Self::H2 => H2.prox_pairs(u, v, square / 2.0),
                Self::WholeRatio => {}
            }
            across.copy_from_slice(u);
            down.copy_from_slice(v);
        });
        if self == Self::WholeRatio {
            shrink_and_stretch(field, 1.0, threshold);
        }
    }

    fn factor(self) -> f64 {
        match self {
            Self::L0 | Self::H1 | Self::H2 => 1.0,
            Self::L1 | Self::WholeRatio => 0.5,
        }
    }
}

/// Multiplies each gradient by a function of its squared length.
#[inline(always)]
pub(super) fn scale_pairs(across: &mut [f64], down: &mut [f64], gain: impl Fn(f64) -> f64) {
    for (u, v) in across.iter_mut().zip(down) {
        let gain = gain(*u * *u + *v * *v);
        (*u, *v) = (gain * *u, gain * *v);
    }
}

impl fmt::Display for EdgePrior {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(NAMES.iter().find(|(_, prior)| prior == self).map_or("", |(name, _)| name))
    }
}

/// Reads `l0`, `l1`, `h1`, `h2` or `whole-ratio`.
impl FromStr for EdgePrior {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = NAMES.iter().find(|(known, _)| *known == name).map(|&(_, prior)| prior);
        found.ok_or_else(|| unknown_name("edge prior", name, &NAMES.map(|(name, _)| name)))
    }
}
