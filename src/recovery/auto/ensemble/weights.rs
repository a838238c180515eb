//! Exponential weights (Leung, Barron 2006) from the errors on held-out rows.

use crate::linalg::{axpy, dot};

/// A weight falls by a factor of e for this many noise variances in a sum of squares. Unlike fits
/// differ far more by chance than neighbours on one path do, and gain more from being averaged.
const WITHIN_A_FAMILY: f64 = 4.0;
const AMONG_FAMILIES: f64 = 15.0;
/// The posterior mean is already an average, and the refits are the least stable.
const PRIORS: [(Family, f64); 6] = [
    (Family::Lasso(0), 1.0),
    (Family::Lasso(1), 0.5),
    (Family::Lasso(2), 0.3),
    (Family::Ridge, 1.0),
    (Family::BestSupport, 0.4),
    (Family::PosteriorMean, 1.8),
];
/// A member with less than this share of the largest weight is not worth fitting.
const NEGLIGIBLE: f64 = 0.01;

/// Members that differ only in their λ.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Family {
    /// With the place of its relaxation.
    Lasso(usize),
    Ridge,
    BestSupport,
    PosteriorMean,
}

pub(super) struct Member {
    pub(super) family: Family,
    /// On the held-out rows of one fold after another.
    pub(super) residuals: Vec<f64>,
}

impl Member {
    /// The member at this index of each fold's residuals.
    pub(super) fn pooled(family: Family, by_fold: &[Vec<Vec<f64>>], index: usize) -> Self {
        Self { family, residuals: by_fold.iter().flat_map(|fold| &fold[index]).copied().collect() }
    }

    pub(super) fn add_to(&self, sum: &mut [f64], weight: f64) {
        if weight > 0.0 {
            axpy(weight, &self.residuals, sum);
        }
    }

    pub(super) fn error(&self) -> f64 {
        let squares = dot(&self.residuals, &self.residuals);
        if squares.is_nan() { f64::INFINITY } else { squares }
    }
}

/// The weight of each member. They sum to 1. Each family is averaged first, so that one with many
/// like members does not count for more.
pub(super) fn of(members: &[&Member]) -> Vec<f64> {
    let rows = members[0].residuals.len();
    let mut weights = vec![0.0; members.len()];
    let mut families = Vec::new();
    for (family, prior) in PRIORS {
        let places: Vec<usize> =
            (0..members.len()).filter(|&place| members[place].family == family).collect();
        if places.is_empty() {
            continue;
        }
        let errors: Vec<_> = places.iter().map(|&place| (members[place].error(), 1.0)).collect();
        let mut mean = Member { family, residuals: vec![0.0; rows] };
        for (&place, weight) in
            places.iter().zip(exponential(&errors, WITHIN_A_FAMILY / rows as f64))
        {
            weights[place] = weight;
            members[place].add_to(&mut mean.residuals, weight);
        }
        families.push((places, (mean.error(), prior)));
    }
    let (places, errors): (Vec<_>, Vec<_>) = families.into_iter().unzip();
    for (places, weight) in places.iter().zip(exponential(&errors, AMONG_FAMILIES / rows as f64)) {
        places.iter().for_each(|&place| weights[place] *= weight);
    }
    weights
}

/// From errors with their priors. An error that exceeds the least by this `share` costs a factor of e.
fn exponential(errors: &[(f64, f64)], share: f64) -> Vec<f64> {
    let least = errors.iter().map(|&(error, _)| error).fold(f64::INFINITY, f64::min);
    let weight = |&(error, prior): &(f64, f64)| match libm::exp((least - error) / (share * least)) {
        _ if error == least => prior,
        factor if factor >= NEGLIGIBLE => prior * factor,
        _ => 0.0,
    };
    let total: f64 = errors.iter().map(weight).sum();
    errors.iter().map(|error| weight(error) / total).collect()
}

/// Whether the first residuals are smaller than the second, by so many standard errors of a paired test.
pub(super) fn beats(first: &[f64], second: &[f64], standard_errors: f64) -> bool {
    let gains: Vec<f64> = first.iter().zip(second).map(|(a, b)| b * b - a * a).collect();
    let total: f64 = gains.iter().sum();
    let scatter = dot(&gains, &gains) - total * total / gains.len() as f64;
    total > standard_errors * scatter.max(0.0).sqrt()
}
