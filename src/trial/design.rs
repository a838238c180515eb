//! The settings from which signal trials are drawn.

use std::fmt;

use super::entries::Entries;
use super::matrix::Family;
use super::noise::Noise;
use super::signal::Trial;
use super::stacked::Vectors;
use crate::Result;
use crate::operator::IntoOperator;
use crate::random::Rng;
use crate::recovery::Stacking;

/// A family of matrices, sparse signals and noise.
///
/// ```
/// use ratioprox::trial::Design;
///
/// let design = Design::dct(64, 1024, 10.0).sparsity(14).range(3.0).noise(0.01);
/// assert_eq!(design.to_string(), "matrix=dct e=10 m=64 n=1024 s=14 d=3 gap=20 noise=0.01");
/// assert_eq!(design.trial(7, 0)?.truth, design.trial(7, 0)?.truth);
/// assert!(design.sparsity(60).trial(7, 0).is_err());
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone)]
pub struct Design {
    family: Family,
    shape: (usize, usize),
    entries: Entries,
    noise: Noise,
    vectors: Vectors,
}

impl Design {
    fn new(family: Family, shape: (usize, usize)) -> Self {
        Self {
            family,
            shape,
            entries: Entries::ONE,
            noise: Noise::default(),
            vectors: Vectors::ONE,
        }
    }

    /// Oversampled DCT matrices: column j = 1, …, n is cos(2πjw/E)/√m, with w uniform on [0, 1]ᵐ. A
    /// larger coherence E makes neighbouring columns more alike. Nonzeros lie at least 2E apart.
    pub fn dct(m: usize, n: usize, coherence: f64) -> Self {
        Self::new(Family::Dct { coherence }, (m, n)).gap((2.0 * coherence).ceil() as usize)
    }

    /// Matrices of standard normal entries, of which any two in a row have the given correlation.
    pub fn gaussian(m: usize, n: usize, correlation: f64) -> Self {
        Self::new(Family::Gaussian { correlation }, (m, n))
    }

    /// Gaussian matrices with orthonormalised rows, as in the paper's Table 3.
    pub fn orthonormal(m: usize, n: usize) -> Self {
        Self::new(Family::Orthonormal, (m, n))
    }

    /// Matrices of standard normal entries, of which those in columns i and j of a row have the
    /// correlation to the power |i − j|, as is usual in studies of regression.
    pub fn correlated(m: usize, n: usize, correlation: f64) -> Self {
        Self::new(Family::Correlated { correlation }, (m, n))
    }

    /// Matrices of independent entries ±1/√m.
    pub fn bernoulli(m: usize, n: usize) -> Self {
        Self::new(Family::Bernoulli, (m, n))
    }

    /// Partial Fourier matrices: m different rows of the real orthonormal Fourier basis, each a cosine
    /// or a sine, times √(n/m).
    pub fn fourier(m: usize, n: usize) -> Self {
        Self::new(Family::Fourier, (m, n))
    }

    /// Partial Hadamard matrices: m different rows of Sylvester's matrix, over √m. n is a power of 2.
    pub fn hadamard(m: usize, n: usize) -> Self {
        Self::new(Family::Hadamard, (m, n))
    }

    /// Random convolutions: each diagonal holds one standard normal number, over √m.
    pub fn toeplitz(m: usize, n: usize) -> Self {
        Self::new(Family::Toeplitz, (m, n))
    }

    /// One matrix of your own for every trial. Its name takes part in the seeds.
    pub fn with_matrix(matrix: impl IntoOperator, name: &str) -> Self {
        let matrix = matrix.into_operator();
        let shape = matrix.shape();
        Self::new(Family::Given { matrix, name: name.into() }, shape)
    }

    /// Sets the number of nonzero entries, which is 1 at first.
    pub fn sparsity(self, sparsity: usize) -> Self {
        Self { entries: Entries { sparsity, ..self.entries }, ..self }
    }

    /// Draws each nonzero entry as ±10^(D·u), with u uniform on [0, 1], and not as a standard normal.
    pub fn range(self, decades: f64) -> Self {
        Self { entries: Entries { range: Some(decades + 0.0), ..self.entries }, ..self }
    }

    /// Makes each nonzero entry ±1.
    pub fn equal_sizes(self) -> Self {
        self.range(0.0)
    }

    /// Puts the nonzero entries in blocks of this length, which begin at its multiples. A length
    /// above 1 lifts the gap.
    pub fn blocks(self, length: usize) -> Self {
        let gap = if length > 1 { 1 } else { self.entries.gap };
        Self { entries: Entries { block: length, gap, ..self.entries }, ..self }
    }

    /// Fills the other places too: with a sparsity of s, the k-th largest entry is (s/k)^`decay`
    /// times the s-th.
    pub fn compressible(self, decay: f64) -> Self {
        Self { entries: Entries { decay: Some(decay), ..self.entries }, ..self }
    }

    /// Sets the least distance between the places of two nonzero entries.
    pub fn gap(self, gap: usize) -> Self {
        Self { entries: Entries { gap: gap.max(1), ..self.entries }, ..self }
    }

    /// Adds white Gaussian noise of this standard deviation to b.
    pub fn noise(self, deviation: f64) -> Self {
        Self { noise: Noise { deviation: deviation + 0.0, ..self.noise }, ..self }
    }

    /// Adds noise whose standard deviation lies this many decibels below the RMS of each trial's Ax.
    pub fn snr_db(self, ratio: f64) -> Self {
        Self { noise: Noise { ratio: Some(ratio), ..self.noise }, ..self }
    }

    /// Draws the noise from Student's t with these degrees of freedom, at the same standard deviation.
    pub fn heavy_tails(self, freedom: f64) -> Self {
        Self { noise: Noise { tails: Some(freedom), ..self.noise }, ..self }
    }

    /// Adds an error of 10 to 20 times the RMS of Ax, of either sign, to this share of b.
    pub fn outliers(self, share: f64) -> Self {
        Self { noise: Noise { outliers: share, ..self.noise }, ..self }
    }

    /// Draws this many signals on one support, for a [joint](crate::recovery::Problem::joint) problem.
    pub fn vectors(self, count: usize) -> Self {
        Self { vectors: Vectors(Stacking { vectors: count, ..self.vectors.0 }), ..self }
    }

    /// Makes the problem [complex](crate::recovery::Problem::complex), with entries of uniform phase.
    /// A Fourier matrix then has m rows of the discrete Fourier transform, over √m. Any other
    /// generated matrix gets a second draw as its imaginary part.
    pub fn complex(self) -> Self {
        Self { vectors: Vectors(Stacking { complex: true, ..self.vectors.0 }), ..self }
    }

    /// Names what is impossible about the settings, without drawing anything.
    pub fn check(&self) -> Result<()> {
        self.family.check(self.shape)?;
        self.noise.check()?;
        self.vectors.check(self.shape, &self.entries)?;
        self.entries.check(self.shape.1)
    }

    /// Trial number `index` under the master seed. Its generator is [`Rng::for_trial`] on this
    /// design's text, and draws the matrix, the support, the entries and the noise in that order.
    pub fn trial(&self, seed: u64, index: u64) -> Result<Trial> {
        self.check()?;
        let mut rng = Rng::for_trial(seed, &self.to_string(), index);
        if self.vectors != Vectors::ONE {
            let matrices = (&self.family, self.shape);
            return self.vectors.trial(matrices, &self.entries, &self.noise, &mut rng);
        }
        let matrix = self.family.draw(self.shape, &mut rng);
        let truth = self.entries.draw(self.shape.1, &mut rng);
        let trial = Trial::measure(matrix, truth, &self.noise, &mut rng)?;
        Ok(Trial { covariance: self.family.covariance(self.shape.0), ..trial })
    }
}

/// The settings as the text from which seeds are hashed.
impl fmt::Display for Design {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { family, shape: (m, n), entries, noise, vectors } = self;
        write!(formatter, "{family} m={m} n={n} {entries} {noise}{vectors}")
    }
}

impl fmt::Debug for Design {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Design({self})")
    }
}
