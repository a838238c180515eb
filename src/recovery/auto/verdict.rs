//! From what a search found to a [`Solution`]: its status, its noise estimate and its notes.

use super::certificate::{is_special, is_unique_fit};
use super::fit::by_size;
use super::log::Log;
use super::score::Score;
use super::units::Units;
use super::{exchange, large, small};
use crate::recovery::{Problem, Solution};
use crate::{Result, Status};

/// A column fits about as well as a chosen one if it adds less than this many σ² to the sum of
/// squares. The right column then goes unnamed in about one case in a thousand.
const ABOUT_AS_WELL: f64 = 9.0;
/// A fit that leaves more than this of ‖b‖² may have missed a signal that is not sparse enough.
const LOOSE: f64 = 0.1;
/// An entry is near the noise if its square is less than this many times its price.
const FAINT: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// A fit to rounding, which no other x with so few columns is likely to match.
    Exact,
    /// Least squares on a support that stands out from the residual.
    Sparse,
    /// Least squares on a support whose smallest entries fade into the residual.
    Fading,
    /// No one support. The variance is that of the noise, as far as it can be told from small entries.
    Rough { variance: f64 },
    /// An exact fit, chosen because nothing in the data tells noise from signal.
    Interpolant,
}

pub(super) struct Found {
    pub(super) x: Vec<f64>,
    pub(super) kind: Kind,
    pub(super) score: Score,
    /// The rank of A, or min(m, n) where it was not measured.
    pub(super) rank: usize,
}

pub(super) fn solution(
    name: &str,
    given: &Problem,
    units: &Units,
    mut found: Found,
    log: &mut Log,
) -> Result<Solution> {
    let is_unique = |found: &Found| -> Result<bool> {
        let support = by_size(&found.x);
        let may_be = found.kind == Kind::Exact && 2 * support.len() <= found.rank;
        Ok(may_be && is_unique_fit(units, &support, &found.x)?)
    };
    let mut unique = is_unique(&found)?;
    if found.kind == Kind::Exact
        && !unique
        && by_size(&found.x).len() < found.rank
        && let Some(x) = exchange::sparser(units, &found.x)?
    {
        found.x = x;
        unique = is_unique(&found)?;
    }
    let Found { ref x, kind, score, rank } = found;
    let (support, misfit) = (by_size(x), units.problem.misfit(x));
    let (k, rss) = (support.len(), misfit * misfit);
    let certified = unique && (rank == x.len() || !is_special(units, &support, x));
    let status = match kind {
        _ if certified => Status::Certified,
        Kind::Exact => Status::Converged,
        _ if log.cut_short => Status::Limit,
        Kind::Interpolant if rank == x.len() => Status::Converged,
        Kind::Sparse if k > 0 || score.is_noise(k, rss) => Status::Converged,
        _ => Status::Approximate,
    };
    log.show(x, 1.0);
    let mut solution = Solution::new(name, given, units.restore(x), status, log.stages);
    let noise = units.size
        * match kind {
            Kind::Exact | Kind::Interpolant => 0.0,
            Kind::Sparse | Kind::Fading => score.leftover(k, rss).sqrt(),
            Kind::Rough { variance } => variance.sqrt(),
        };
    let misjudged = kind == Kind::Sparse && score.given.is_some() && !score.is_noise(k, rss);
    solution.noise = (score.given.is_none() || misjudged).then_some(noise);
    if matches!(kind, Kind::Exact | Kind::Sparse | Kind::Fading) && !certified && k > 0 {
        let allowance = ABOUT_AS_WELL * score.variance(k, rss);
        solution.lookalikes = match units.problem.is_small() {
            true => small::lookalikes(&units.problem, &support, allowance),
            false => large::lookalikes(units, &support, x, allowance)?,
        };
    }
    let out_of_reach =
        matches!(kind, Kind::Rough { .. }) && given.is_nonnegative() && !score.suffices(0, rss);
    solution.notes.extend(match out_of_reach {
        true => Some("No nonnegative x was found that fits b to the given noise level.".into()),
        false => explanation(&found, k, unique).map(String::from),
    });
    if unique && !certified {
        solution.notes.push(
            "The fit is exact, but it is not certified: values repeat in both A and x, as with 0/1 \
             data, so other columns may give the same b."
                .into(),
        );
    }
    let faint = support.iter().filter(|&&j| x[j] * x[j] < FAINT * score.price(k, rss)).count();
    if kind == Kind::Sparse && score.given.is_none() && faint >= 2 {
        solution.notes.push(
            "The smallest entries are near the noise, so the signal may be only roughly sparse, \
             with smaller entries left in the residual."
                .into(),
        );
    }
    if kind == Kind::Sparse && k > 0 && score.given.is_none() && score.count <= rank && rss > LOOSE
    {
        solution.notes.push(
            "Much of b was taken for noise. If the data are exact, give a noise level of 0.".into(),
        );
    }
    if misjudged {
        solution.notes.push(format!(
            "The residual suggests noise or rounding of about {noise:.2e}, which is more than was given."
        ));
    }
    let unseen = units.gains.iter().filter(|&&gain| gain == 0.0).count();
    if unseen > 0 {
        solution.notes.push(format!(
            "Columns that are all 0 were not measured, and get the entry 0: {unseen} in all."
        ));
    }
    Ok(solution)
}

fn explanation(found: &Found, k: usize, unique: bool) -> Option<&'static str> {
    Some(match found.kind {
        Kind::Exact if unique || found.rank == found.x.len() => return None,
        Kind::Exact if 2 * k > found.rank => {
            "The fit is exact, but with more than half as many columns as A has rank, so it is not certified."
        }
        Kind::Exact => {
            "The fit is exact, but other columns could give it too, so it is not certified."
        }
        Kind::Sparse if k > 0 => return None,
        Kind::Sparse if found.score.given.is_some() => {
            "The answer is 0, since no column stands out from the noise."
        }
        Kind::Sparse => {
            "The answer is 0, since no column stands out: b is noise, or x has too many nonzero \
             entries for so few measurements. If the data are exact, give a noise level of 0."
        }
        Kind::Fading => {
            "The signal seems only roughly sparse: its smallest entries fade into the residual, \
             which may hold more of them."
        }
        Kind::Rough { .. } => {
            "The signal seems only roughly sparse, or has too many nonzero entries to single out. \
             The answer fits the data, but its small entries and its zeros are uncertain."
        }
        Kind::Interpolant => {
            "No sparse answer was found, and nothing in the data tells noise from signal, so they \
             were fitted exactly. If they are noisy, give the noise level."
        }
    })
}
