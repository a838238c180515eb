//! Trials with several vectors that share their support, or with complex numbers.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::fmt;

use super::entries::Entries;
use super::matrix::Family;
use super::noise::Noise;
use super::signal::Trial;
use crate::linalg::{axpy, norm};
use crate::random::Rng;
use crate::recovery::{Problem, Stacking};
use crate::{Error, Result};

/// The most real numbers in all vectors of x, or of b: 2 GiB.
const MOST_NUMBERS: usize = 1 << 28;

/// What a design says beyond one real vector.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Vectors(pub(super) Stacking);

impl Vectors {
    pub(super) const ONE: Self = Self(Stacking::PLAIN);

    pub(super) fn check(self, (m, n): (usize, usize), entries: &Entries) -> Result<()> {
        let Stacking { vectors, .. } = self.0;
        let fault = match vectors {
            _ if self == Self::ONE => return Ok(()),
            0 => "there must be at least one vector".into(),
            _ if vectors.saturating_mul(2 * m.max(n)) > MOST_NUMBERS => {
                format!(
                    "{vectors} vectors are beyond the limit of {MOST_NUMBERS} generated numbers"
                )
            }
            _ if entries.decay.is_some() => "a compressible signal is one real vector".into(),
            _ => return Ok(()),
        };
        Err(Error::invalid(fault))
    }

    /// Draws the matrix, one support, the entries of each vector and the noise, in that order.
    pub(super) fn trial(
        self,
        (family, (m, n)): (&Family, (usize, usize)),
        entries: &Entries,
        noise: &Noise,
        rng: &mut Rng,
    ) -> Result<Trial> {
        let stacking = self.0;
        let (real, imaginary) = match stacking.complex {
            true => family.draw_complex((m, n), rng),
            false => (family.draw((m, n), rng), None),
        };
        let (support, mut truth) = (entries.support(n, rng), vec![0.0; stacking.blocks() * n]);
        for vector in truth.chunks_mut(stacking.parts() * n) {
            for &j in &support {
                if stacking.complex {
                    [vector[j], vector[n + j]] = complex_entry(entries, rng);
                } else {
                    vector[j] = entries.entry(rng);
                }
            }
        }
        let mut b = vec![0.0; stacking.blocks() * m];
        stacking.operator(real.clone(), imaginary.clone()).apply(&truth, &mut b);
        // The two parts of a complex measurement share its variance.
        let parts = (stacking.parts() as f64).sqrt();
        let (noise, deviation) =
            Noise { deviation: noise.deviation / parts, ..*noise }.draw(&b, rng);
        axpy(1.0, &noise, &mut b);
        let problem =
            Problem::stacked(real, imaginary, b, stacking)?.with_noise(parts * deviation)?;
        Ok(Trial { problem, truth: truth.into(), noise_norm: norm(&noise), covariance: None })
    }
}

/// A standard complex normal number, or with a range that modulus at a uniform phase.
fn complex_entry(entries: &Entries, rng: &mut Rng) -> [f64; 2] {
    if entries.range.is_none() {
        return [(); 2].map(|()| FRAC_1_SQRT_2 * rng.normal());
    }
    let (size, phase) = (entries.entry(rng), TAU * rng.uniform());
    [size * libm::cos(phase), size * libm::sin(phase)]
}

/// Part of the text from which a trial's seed is hashed, so it must never change.
impl fmt::Display for Vectors {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.vectors != 1 {
            write!(formatter, " vectors={}", self.0.vectors)?;
        }
        formatter.write_str(if self.0.complex { " numbers=complex" } else { "" })
    }
}
