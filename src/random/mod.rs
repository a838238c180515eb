//! Seeds and samplers.
//!
//! The samplers are written out here, on raw PCG output and `libm`, so that neither a processor nor
//! an upgrade of a dependency can change a trial.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng as _, SeedableRng};
use sha2::{Digest, Sha256};

/// A seeded generator whose draws have the same bits everywhere.
///
/// ```
/// use ratioprox::random::Rng;
///
/// assert_eq!(Rng::new(7).normal(), Rng::new(7).normal());
/// assert!(Rng::new(7).below(10) < 10);
/// ```
#[derive(Clone, Debug)]
pub struct Rng(Pcg64);

impl Rng {
    /// The generator of a plain seed.
    pub fn new(seed: u64) -> Self {
        Self::for_trial(seed, "", 0)
    }

    /// The generator of one trial: `Pcg64` seeded with the SHA-256 digest of the text
    /// `ratioprox/1\n{master}\n{settings}\n{index}`.
    pub fn for_trial(master: u64, settings: &str, index: u64) -> Self {
        let digest = Sha256::digest(format!("ratioprox/1\n{master}\n{settings}\n{index}"));
        Self(Pcg64::from_seed(digest.into()))
    }

    /// Uniform on [0, 1), from the top 53 bits of one output.
    pub fn uniform(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// −1 or 1, from the top bit of one output.
    pub fn sign(&mut self) -> f64 {
        if self.0.next_u64() >> 63 == 0 { 1.0 } else { -1.0 }
    }

    /// Uniform on 0, …, `bound` − 1. A bound of 0 gives 0.
    pub fn below(&mut self, bound: usize) -> usize {
        let bound = bound.max(1) as u64;
        // Outputs beyond the last whole multiple of the bound would favour small values.
        let multiple = u64::MAX - u64::MAX % bound;
        loop {
            let output = self.0.next_u64();
            if output < multiple {
                return (output % bound) as usize;
            }
        }
    }

    /// Standard normal, by Marsaglia's polar method.
    pub fn normal(&mut self) -> f64 {
        loop {
            let (u, v) = (2.0 * self.uniform() - 1.0, 2.0 * self.uniform() - 1.0);
            let square = u * u + v * v;
            if square > 0.0 && square < 1.0 {
                return u * (-2.0 * libm::log(square) / square).sqrt();
            }
        }
    }

    /// A Poisson count. A mean that is not a positive, finite number gives 0.
    pub fn poisson(&mut self, mean: f64) -> f64 {
        if !(mean > 0.0 && mean.is_finite()) {
            return 0.0;
        }
        if mean >= 10.0 {
            return self.poisson_by_rejection(mean);
        }
        let floor = libm::exp(-mean);
        let (mut count, mut product) = (0.0, self.uniform());
        while product > floor {
            count += 1.0;
            product *= self.uniform();
        }
        count
    }

    /// Hörmann's transformed rejection (1993), with his constants.
    fn poisson_by_rejection(&mut self, mean: f64) -> f64 {
        let b = 0.931 + 2.53 * mean.sqrt();
        let a = 0.02483 * b - 0.059;
        let envelope = 1.1239 + 1.1328 / (b - 3.4);
        let squeeze = 0.9277 - 3.6224 / (b - 2.0);
        loop {
            let (u, v) = (self.uniform() - 0.5, self.uniform());
            let margin = 0.5 - u.abs();
            let count = ((2.0 * a / margin + b) * u + mean + 0.43).floor();
            if margin >= 0.07 && v <= squeeze {
                return count;
            }
            let log_mass = count * libm::log(mean) - mean - libm::lgamma(count + 1.0);
            if count >= 0.0 && libm::log(v * envelope / (a / (margin * margin) + b)) <= log_mass {
                return count;
            }
        }
    }

    /// `count` distinct values below `bound`, in increasing order, each such set equally likely.
    pub(crate) fn subset(&mut self, bound: usize, count: usize) -> Vec<usize> {
        // Floyd's algorithm.
        let mut chosen = std::collections::BTreeSet::new();
        for top in bound - count..bound {
            if !chosen.insert(self.below(top + 1)) {
                chosen.insert(top);
            }
        }
        chosen.into_iter().collect()
    }
}
