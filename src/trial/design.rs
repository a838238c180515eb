//! The settings from which signal trials are drawn.

use std::fmt;

use super::Trial;
use super::matrix::Family;
use crate::error::non_negative;
use crate::operator::IntoOperator;
use crate::random::Rng;
use crate::{Error, Result};

/// Beyond this many decades the small entries vanish in the rounding of b.
const WIDEST_RANGE: f64 = 15.0;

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
    sparsity: usize,
    range: Option<f64>,
    gap: usize,
    noise: f64,
}

impl Design {
    fn new(family: Family, shape: (usize, usize)) -> Self {
        Self { family, shape, sparsity: 1, range: None, gap: 1, noise: 0.0 }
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

    /// One matrix of your own for every trial. Its name takes part in the seeds.
    pub fn with_matrix(matrix: impl IntoOperator, name: &str) -> Self {
        let matrix = matrix.into_operator();
        let shape = matrix.shape();
        Self::new(Family::Given { matrix, name: name.into() }, shape)
    }

    /// Sets the number of nonzero entries, which is 1 at first.
    pub fn sparsity(self, sparsity: usize) -> Self {
        Self { sparsity, ..self }
    }

    /// Draws each nonzero entry as ±10^(D·u), with u uniform on [0, 1], and not as a standard normal.
    pub fn range(self, decades: f64) -> Self {
        Self { range: Some(decades + 0.0), ..self }
    }

    /// Sets the least distance between the places of two nonzero entries.
    pub fn gap(self, gap: usize) -> Self {
        Self { gap: gap.max(1), ..self }
    }

    /// Adds white Gaussian noise of this standard deviation to b.
    pub fn noise(self, deviation: f64) -> Self {
        Self { noise: deviation + 0.0, ..self }
    }

    /// Names what is impossible about the settings, without drawing anything.
    pub fn check(&self) -> Result<()> {
        let Self { sparsity, gap, shape: (_, n), .. } = *self;
        self.family.check(self.shape)?;
        non_negative("the noise level", self.noise)?;
        if let Some(range) = self.range.filter(|range| !(0.0..=WIDEST_RANGE).contains(range)) {
            return Err(Error::invalid(format!(
                "the dynamic range D must lie between 0 and {WIDEST_RANGE} decades, not {range}"
            )));
        }
        match (n - 1) / gap + 1 {
            most if sparsity <= most => Ok(()),
            _ if gap == 1 => Err(Error::invalid(format!(
                "a sparsity of {sparsity} is impossible with {n} columns"
            ))),
            most => Err(Error::invalid(format!(
                "a sparsity of {sparsity} is impossible: {n} columns hold at most {most} nonzeros that lie {gap} apart"
            ))),
        }
    }

    /// Trial number `index` under the master seed. Its generator is [`Rng::for_trial`] on this
    /// design's text, and draws the matrix, the support, the entries and the noise in that order.
    pub fn trial(&self, seed: u64, index: u64) -> Result<Trial> {
        self.check()?;
        let mut rng = Rng::for_trial(seed, &self.to_string(), index);
        let matrix = self.family.draw(self.shape, &mut rng);
        let mut truth = vec![0.0; self.shape.1];
        for j in self.support(&mut rng) {
            truth[j] = match self.range {
                Some(decades) => rng.sign() * libm::exp10(decades * rng.uniform()),
                None => rng.normal(),
            };
        }
        Trial::measure(matrix, truth, self.noise, &mut rng)
    }

    /// Uniform among the supports with the gap: a subset of a shorter row, spread out again.
    fn support(&self, rng: &mut Rng) -> Vec<usize> {
        let room = self.shape.1 - self.sparsity.saturating_sub(1) * (self.gap - 1);
        let places = rng.subset(room, self.sparsity).into_iter().enumerate();
        places.map(|(k, place)| place + k * (self.gap - 1)).collect()
    }
}

/// The settings as the text from which seeds are hashed.
impl fmt::Display for Design {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { family, shape: (m, n), sparsity, gap, noise, .. } = self;
        let range = self.range.map_or("none".into(), |decades| decades.to_string());
        write!(formatter, "{family} m={m} n={n} s={sparsity} d={range} gap={gap} noise={noise}")
    }
}

impl fmt::Debug for Design {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Design({self})")
    }
}
