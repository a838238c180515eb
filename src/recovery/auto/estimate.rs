//! What a search found.

use super::criterion::Criterion;
use super::least_squares::scatter;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// A fit to rounding, which no other x with so few columns is likely to match.
    Exact,
    /// Least squares on a support that stands out from the residual.
    Sparse,
    /// Least squares on a support whose smallest entries fade into the residual.
    Truncated,
    /// No one support. The variance is that of the noise, as far as it can be told from small entries.
    Compressible { variance: f64 },
    /// An average of many fits, weighted by their errors on held-out rows.
    Ensemble { variance: f64 },
    /// Least squares on a few terms, without so many small ones that fit a systematic error.
    NearMiss { left_out: usize },
    /// An exact fit, chosen because nothing in the data tells noise from signal.
    Interpolant,
}

pub(super) struct Estimate {
    pub(super) x: Vec<f64>,
    pub(super) kind: Kind,
    pub(super) criterion: Criterion,
    /// The rank of A, or min(m, n) where it was not measured.
    pub(super) rank: usize,
    /// If the support is in doubt, those of its columns that are not. Held-out rows must then judge.
    pub(super) clear: Option<Vec<usize>>,
    /// The posterior's, where a sampler ran.
    pub(super) marginals: Option<Marginals>,
    /// Residuals in which outliers would show, if x has followed the data too closely for its own to.
    pub(super) residuals: Option<Vec<f64>>,
}

/// For each column, the probability that its entry is not 0, and the standard error of the entry.
pub(super) struct Marginals {
    pub(super) probabilities: Vec<f64>,
    pub(super) standard_errors: Vec<f64>,
}

impl Estimate {
    pub(super) fn new(x: Vec<f64>, kind: Kind, criterion: Criterion, rank: usize) -> Self {
        Self { x, kind, criterion, rank, clear: None, marginals: None, residuals: None }
    }
}

impl Marginals {
    /// Of an exact fit, in which a column shares its probability with the `rivals` that could replace it.
    pub(super) fn of_exact_fit(n: usize, support: &[usize], rivals: &[f64]) -> Self {
        let probabilities: Vec<f64> = rivals.iter().map(|odds| 1.0 / (1.0 + odds)).collect();
        Self { probabilities: scatter(n, support, &probabilities), standard_errors: vec![0.0; n] }
    }

    /// A column's probability weighs the support against the one without it, whose sum of squares
    /// is higher by its loss, and against those with another in its place, whose summed odds are `rivals`.
    pub(super) fn of_least_squares(
        x: &[f64],
        (support, losses): (&[usize], &[f64]),
        rivals: &[f64],
        (criterion, rss): (Criterion, f64),
    ) -> Self {
        let (k, n) = (support.len(), x.len());
        let mut marginals = Self { probabilities: vec![0.0; n], standard_errors: vec![0.0; n] };
        for ((&j, loss), rivals) in support.iter().zip(losses).zip(rivals) {
            let without = libm::exp(0.5 * (criterion.of(k, rss) - criterion.of(k - 1, rss + loss)));
            marginals.probabilities[j] = 1.0 / (1.0 + without + rivals);
            marginals.standard_errors[j] =
                x[j].abs() * (criterion.variance(k, rss) / loss.max(f64::MIN_POSITIVE)).sqrt();
        }
        marginals
    }
}
