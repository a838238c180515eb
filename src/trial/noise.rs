//! The noise that is added to a signal's measurements.

use std::fmt;

use crate::error::non_negative;
use crate::linalg::norm;
use crate::random::Rng;
use crate::{Error, Result};

/// Beyond this many decibels the noise or the signal vanishes in the rounding of b.
const WIDEST_RATIO: f64 = 300.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Noise {
    pub(super) deviation: f64,
    /// The ratio of signal to noise in decibels, in place of a deviation.
    pub(super) ratio: Option<f64>,
    /// The degrees of freedom of Student's t, in place of a Gaussian.
    pub(super) tails: Option<f64>,
    /// The share of the measurements that are grossly wrong.
    pub(super) outliers: f64,
}

impl Noise {
    pub(super) fn check(&self) -> Result<()> {
        non_negative("the noise level", self.deviation)?;
        let fault = match *self {
            Self { ratio: Some(_), deviation, .. } if deviation > 0.0 => {
                "the noise can have a standard deviation or an SNR, but not both".into()
            }
            Self { ratio: Some(ratio), .. } if !(-WIDEST_RATIO..=WIDEST_RATIO).contains(&ratio) => {
                format!("the SNR must lie within ±{WIDEST_RATIO} dB, not {ratio}")
            }
            Self { tails: Some(tails), .. } if !(tails > 2.0 && tails.is_finite()) => {
                format!(
                    "Student's t needs more than 2 degrees of freedom to have a standard deviation, not {tails}"
                )
            }
            Self { outliers, .. } if !(0.0..=1.0).contains(&outliers) => {
                format!("the share of outliers must lie between 0 and 1, not {outliers}")
            }
            _ => return Ok(()),
        };
        Err(Error::invalid(fault))
    }

    /// The noise for the `clean` measurements, and its standard deviation without the outliers.
    pub(super) fn draw(&self, clean: &[f64], rng: &mut Rng) -> (Vec<f64>, f64) {
        let rms = norm(clean) / (clean.len() as f64).sqrt();
        let deviation = self.ratio.map_or(self.deviation, |ratio| rms * libm::exp10(-ratio / 20.0));
        let mut unit =
            || self.tails.map(|tails| student(tails, rng)).unwrap_or_else(|| rng.normal());
        let mut noise: Vec<f64> = clean.iter().map(|_| deviation * unit()).collect();
        let count = (self.outliers * clean.len() as f64).round() as usize;
        for row in rng.subset(clean.len(), count) {
            noise[row] += rng.sign() * (10.0 + 10.0 * rng.uniform()) * rms;
        }
        (noise, deviation)
    }
}

/// Student's t scaled to a variance of 1, by Bailey's polar method (1994).
fn student(freedom: f64, rng: &mut Rng) -> f64 {
    loop {
        let (u, v) = (2.0 * rng.uniform() - 1.0, 2.0 * rng.uniform() - 1.0);
        let square = u * u + v * v;
        if square > 0.0 && square < 1.0 {
            let radius = (freedom - 2.0) * libm::expm1(-2.0 / freedom * libm::log(square));
            return u * (radius / square).sqrt();
        }
    }
}

/// Part of the text from which a trial's seed is hashed, so it must never change.
impl fmt::Display for Noise {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "noise={}", self.deviation)?;
        let outliers = Some(self.outliers).filter(|&share| share > 0.0);
        for (name, value) in [("snr_db", self.ratio), ("tails", self.tails), ("outliers", outliers)]
        {
            value.map_or(Ok(()), |value| write!(formatter, " {name}={}", value + 0.0))?;
        }
        Ok(())
    }
}
