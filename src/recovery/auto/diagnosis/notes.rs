//! What the user should know about an answer, beyond its status.

use crate::recovery::auto::estimate::{Estimate, Kind};
use crate::recovery::auto::least_squares::by_size;
use crate::recovery::auto::standardised::Standardised;

/// A fit that leaves more than this of ‖b‖² may have missed a signal that is not sparse enough.
const LOOSE: f64 = 0.1;
/// An entry is near the noise if its square is less than this many times the threshold to enter.
const FAINT: f64 = 10.0;
/// A mean that holds this share of ‖b‖² may be an offset.
const OFFSET: f64 = 0.25;

#[derive(Clone, Copy)]
pub(super) struct Certainty {
    /// Whether no other column could take part in an exact fit.
    pub(super) unique: bool,
    pub(super) certified: bool,
}

pub(super) fn of(
    found: &Estimate,
    data: &Standardised,
    rss: f64,
    certainty: Certainty,
) -> Vec<String> {
    let Estimate { ref x, kind, criterion, rank, .. } = *found;
    let (support, mut notes) = (by_size(x), Vec::new());
    let k = support.len();
    let out_of_reach = matches!(kind, Kind::Compressible { .. })
        && data.problem.is_nonnegative()
        && !criterion.suffices(0, rss);
    notes.extend(match out_of_reach {
        true => Some("No nonnegative x was found that fits b to the given noise level.".into()),
        false => explanation(found, k, certainty.unique).map(String::from),
    });
    if let Kind::NearMiss { left_out } = kind {
        notes.push(format!(
            "These terms explain all but {:.1e} of the sum of squares. The rest looks like a small \
             systematic error, so the {left_out} more columns that would fit it were left out. Give \
             the noise level to keep them.",
            rss
        ));
    }
    if certainty.unique && !certainty.certified {
        notes.push(
            "The fit is exact, but it is not certified: A and x look like whole numbers in some \
             units, as 0/1 data do, so other columns may give the same b."
                .into(),
        );
    }
    let bar = FAINT * criterion.threshold_to_enter(k, rss);
    let faint = support.iter().filter(|&&j| x[j] * x[j] < bar).count();
    if kind == Kind::Sparse && criterion.given.is_none() && faint >= 2 {
        notes.push(
            "The smallest entries are near the noise, so the signal may be only roughly sparse, \
             with smaller entries left in the residual."
                .into(),
        );
    }
    if kind == Kind::Sparse
        && k > 0
        && criterion.given.is_none()
        && criterion.count <= rank
        && rss > LOOSE
    {
        notes.push(
            "Much of b was taken for noise. If the data are exact, give a noise level of 0.".into(),
        );
    }
    let b = &data.problem.b;
    let offset = b.iter().sum::<f64>().powi(2) / b.len() as f64;
    if matches!(kind, Kind::Compressible { .. } | Kind::Ensemble { .. } | Kind::Truncated)
        && offset > OFFSET
        && !data.problem.is_nonnegative()
    {
        notes.push("Much of b is its mean. If that is an offset, fit an intercept.".into());
    }
    let unseen = data.scales.iter().filter(|&&gain| gain == 0.0).count();
    if unseen > 0 {
        notes.push(format!(
            "Columns that are all 0 were not measured, and get the entry 0: {unseen} in all."
        ));
    }
    notes
}

fn explanation(found: &Estimate, k: usize, unique: bool) -> Option<&'static str> {
    Some(match found.kind {
        Kind::Exact if unique || found.rank == found.x.len() => return None,
        Kind::Exact if 2 * k > found.rank => {
            "The fit is exact, but with more than half as many columns as A has rank, so it is not certified."
        }
        Kind::Exact => {
            "The fit is exact, but other columns could give it too, so it is not certified."
        }
        Kind::Sparse if k > 0 => return None,
        Kind::Sparse if found.criterion.given.is_some() => {
            "The answer is 0, since no column stands out from the noise."
        }
        Kind::Sparse => {
            "The answer is 0, since no column stands out: b is noise, or x has too many nonzero \
             entries for so few measurements. If the data are exact, give a noise level of 0."
        }
        Kind::Truncated => {
            "The signal seems only roughly sparse: its smallest entries fade into the residual, \
             which may hold more of them."
        }
        Kind::Compressible { .. } => {
            "The signal seems only roughly sparse, or has too many nonzero entries to single out. \
             x is an average that fits the data, and its small entries and zeros are uncertain."
        }
        Kind::NearMiss { .. } => return None,
        Kind::Ensemble { .. } => {
            "The signal is weak or only roughly sparse, so x is an average of many fits, weighted by \
             their errors on held-out rows. Only columns that are more likely in than out are chosen."
        }
        Kind::Interpolant => {
            "No sparse answer was found, and nothing in the data tells noise from signal, so they \
             were fitted exactly. If they are noisy, give the noise level."
        }
    })
}
