//! Where a signal's nonzero entries lie, and how large they are.

use std::fmt;

use crate::error::positive;
use crate::random::Rng;
use crate::{Error, Result};

/// Beyond this many decades the small entries vanish in the rounding of b.
const WIDEST_RANGE: f64 = 15.0;

#[derive(Clone, Copy)]
pub(super) struct Entries {
    pub(super) sparsity: usize,
    pub(super) range: Option<f64>,
    pub(super) gap: usize,
    /// The length of the aligned blocks in which the nonzeros come.
    pub(super) block: usize,
    /// The power by which the entries outside the support fall off, if they are not zero.
    pub(super) decay: Option<f64>,
}

impl Entries {
    pub(super) const ONE: Self = Self { sparsity: 1, range: None, gap: 1, block: 1, decay: None };

    pub(super) fn check(&self, n: usize) -> Result<()> {
        let Self { sparsity, gap, block, .. } = *self;
        self.decay.map(|decay| positive("the decay", decay)).transpose()?;
        let most = match block {
            0 | 1 => (n - 1) / gap + 1,
            _ => n / block * block,
        };
        let fault = match self.range {
            Some(range) if !(0.0..=WIDEST_RANGE).contains(&range) => format!(
                "the dynamic range D must lie between 0 and {WIDEST_RANGE} decades, not {range}"
            ),
            _ if block == 0 || !sparsity.is_multiple_of(block) => {
                format!("{sparsity} nonzeros do not make whole blocks of {block}")
            }
            _ if block > 1 && gap > 1 => {
                format!("nonzeros in blocks cannot lie {gap} apart; set the gap to 1")
            }
            _ if sparsity <= most => return Ok(()),
            _ if gap == 1 => format!("a sparsity of {sparsity} is impossible with {n} columns"),
            _ => format!(
                "a sparsity of {sparsity} is impossible: {n} columns hold at most {most} nonzeros that lie {gap} apart"
            ),
        };
        Err(Error::invalid(fault))
    }

    pub(super) fn draw(&self, n: usize, rng: &mut Rng) -> Vec<f64> {
        let mut truth = vec![0.0; n];
        let support = self.support(n, rng);
        for &j in &support {
            truth[j] = self.entry(rng);
        }
        if let Some(decay) = self.decay {
            let least = support.iter().map(|&j| truth[j].abs()).reduce(f64::min).unwrap_or(0.0);
            let mut rest: Vec<_> = (0..n).filter(|j| support.binary_search(j).is_err()).collect();
            for rank in self.sparsity + 1..=n {
                let j = rest.swap_remove(rng.below(rest.len()));
                truth[j] =
                    rng.sign() * least * libm::pow(self.sparsity as f64 / rank as f64, decay);
            }
        }
        truth
    }

    pub(super) fn entry(&self, rng: &mut Rng) -> f64 {
        match self.range {
            Some(decades) => rng.sign() * libm::exp10(decades * rng.uniform()),
            None => rng.normal(),
        }
    }

    /// Uniform among the supports with the gap: a subset of a shorter row, spread out again.
    pub(super) fn support(&self, n: usize, rng: &mut Rng) -> Vec<usize> {
        let Self { sparsity, gap, block, .. } = *self;
        if block > 1 {
            let blocks = rng.subset(n / block, sparsity / block).into_iter();
            return blocks.flat_map(|index| index * block..(index + 1) * block).collect();
        }
        let room = n - sparsity.saturating_sub(1) * (gap - 1);
        let places = rng.subset(room, sparsity).into_iter().enumerate();
        places.map(|(k, place)| place + k * (gap - 1)).collect()
    }
}

/// Part of the text from which a trial's seed is hashed, so it must never change.
impl fmt::Display for Entries {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let range = self.range.map_or("none".into(), |decades| decades.to_string());
        write!(formatter, "s={} d={range} gap={}", self.sparsity, self.gap)?;
        if self.block > 1 {
            write!(formatter, " block={}", self.block)?;
        }
        self.decay.map_or(Ok(()), |decay| write!(formatter, " decay={decay}"))
    }
}
