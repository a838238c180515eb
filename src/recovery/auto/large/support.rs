//! A support with its least-squares fit, and what each column is worth to it.

use crate::Result;
use crate::linalg::dot;
use crate::random::Rng;
use crate::recovery::auto::criterion::{Criterion, EXACT};
use crate::recovery::auto::least_squares::{Geometry, LeastSquares};
use crate::recovery::auto::standardised::Standardised;

/// Conjugate gradients need not be accurate while the support is wrong.
pub(super) const LOOSE: f64 = 1e-3;
pub(super) const PROBES: usize = 8;
/// Eight probes can mistake a squared length by about this factor.
const PROBE_ERROR: f64 = 6.0;

#[derive(Clone)]
pub(super) struct Support {
    pub(super) chosen: Vec<usize>,
    pub(super) x: Vec<f64>,
    /// What dropping each chosen column alone would add to the sum of squares.
    pub(super) losses: Vec<f64>,
    /// What adding each column of A alone would take off it.
    pub(super) gains: Vec<f64>,
    /// b − Ax.
    pub(super) residual: Vec<f64>,
    pub(super) rss: f64,
    pub(super) score: f64,
}

impl Support {
    pub(super) fn is_exact(&self) -> bool {
        self.rss <= EXACT * EXACT
    }

    pub(super) fn or_better(self, rival: Self) -> Self {
        if rival.score < self.score { rival } else { self }
    }

    /// Least squares from these entries. Without probes, the columns are taken to be like random ones.
    pub(super) fn fit(
        (data, criterion): (&Standardised, Criterion),
        mut entries: Vec<(usize, f64)>,
        tolerance: f64,
        probes: Option<&mut Rng>,
    ) -> Result<Support> {
        entries.sort_by_key(|&(j, _)| j);
        let (chosen, mut x): (Vec<usize>, Vec<f64>) = entries.into_iter().unzip();
        let (problem, k, fit) = (&data.problem, chosen.len(), LeastSquares::new(data, &chosen)?);
        let residual = fit.improve(&problem.b, &mut x, tolerance);
        let rss = dot(&residual, &residual);
        let usual = 1.0 - k as f64 / (criterion.count + 1) as f64;
        let Geometry { outside, variances } = match probes {
            Some(rng) if rss > EXACT * EXACT => fit.geometry(PROBES, LOOSE, rng),
            _ => Geometry {
                outside: vec![usual; criterion.columns],
                variances: vec![1.0 / usual; k],
            },
        };
        let believed =
            |length: f64| if length < usual / PROBE_ERROR { 2.0 * length + 1e-6 } else { usual };
        let mut gains = outside.clone();
        problem.operator().adjoint(&residual, &mut gains);
        for (gain, outside) in gains.iter_mut().zip(outside) {
            let allowed = *gain > 0.0 || !problem.is_nonnegative();
            *gain = if allowed { *gain * *gain / believed(outside) } else { 0.0 };
        }
        chosen.iter().for_each(|&j| gains[j] = 0.0);
        let losses =
            x.iter().zip(variances).map(|(x, variance)| x * x * believed(1.0 / variance)).collect();
        Ok(Support { chosen, x, losses, gains, residual, rss, score: criterion.of(k, rss) })
    }
}
