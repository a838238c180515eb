//! From what a search found to a [`Solution`]: its status and its noise estimate.

use super::certificate::{is_special, is_unique_fit};
use super::fit::by_size;
use super::log::Log;
use super::notes::{self, Certainty};
use super::score::Score;
use super::units::Units;
use super::{exchange, large, small};
use crate::recovery::{Problem, Solution};
use crate::{Result, Status};

/// A column fits about as well as a chosen one if it adds less than this many σ² to the sum of
/// squares. The right column then goes unnamed in about one case in a thousand.
const ABOUT_AS_WELL: f64 = 9.0;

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
    solution.notes = notes::of(&found, units, rss, Certainty { unique, certified });
    if misjudged {
        solution.notes.push(format!(
            "The residual suggests noise or rounding of about {noise:.2e}, which is more than was given."
        ));
    }
    Ok(solution)
}
