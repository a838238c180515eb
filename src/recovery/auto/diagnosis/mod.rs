//! From what a search found to a [`Solution`]: its status and its noise estimate.

mod certificate;
mod exchange;
mod generic;
mod notes;

use certificate::is_unique_fit;
use generic::is_special;
use notes::Certainty;

use super::estimate::{Estimate, Kind};
use super::least_squares::by_size;
use super::stages::Stages;
use super::standardised::Standardised;
use super::{large, small};
use crate::recovery::{Problem, Solution};
use crate::{Result, Status};

/// A column fits about as well as a chosen one if it adds less than this many σ² to the sum of
/// squares. The right column then goes unnamed in about one case in a thousand.
const ABOUT_AS_WELL: f64 = 9.0;

pub(super) fn solution(
    name: &str,
    given: &Problem,
    data: &Standardised,
    mut found: Estimate,
    stages: &mut Stages,
) -> Result<Solution> {
    let is_unique = |found: &Estimate| -> Result<bool> {
        let support = by_size(&found.x);
        let may_be = found.kind == Kind::Exact && 2 * support.len() <= found.rank;
        Ok(may_be && is_unique_fit(data, &support, &found.x)?)
    };
    let mut unique = is_unique(&found)?;
    if found.kind == Kind::Exact
        && !unique
        && by_size(&found.x).len() < found.rank
        && let Some(x) = exchange::sparser(data, &found.x)?
    {
        found.x = x;
        unique = is_unique(&found)?;
    }
    let Estimate { ref x, kind, criterion, rank } = found;
    let (support, misfit) = (by_size(x), data.problem.misfit(x));
    let (k, rss) = (support.len(), misfit * misfit);
    let certified = unique && (rank == x.len() || !is_special(data, &support, x));
    let status = match kind {
        _ if certified => Status::Certified,
        Kind::Exact => Status::Converged,
        _ if stages.cut_short => Status::Limit,
        Kind::Interpolant if rank == x.len() => Status::Converged,
        Kind::Sparse if k > 0 || criterion.is_noise(k, rss) => Status::Converged,
        _ => Status::Approximate,
    };
    stages.show(x, 1.0);
    let mut solution = Solution::new(name, given, data.restore(x), status, stages.count);
    let noise = data.size
        * match kind {
            Kind::Exact | Kind::Interpolant => 0.0,
            Kind::Sparse | Kind::Truncated => criterion.residual_variance(k, rss).sqrt(),
            Kind::Compressible { variance } => variance.sqrt(),
        };
    let misjudged =
        kind == Kind::Sparse && criterion.given.is_some() && !criterion.is_noise(k, rss);
    solution.noise = (criterion.given.is_none() || misjudged).then_some(noise);
    if matches!(kind, Kind::Exact | Kind::Sparse | Kind::Truncated) && !certified && k > 0 {
        let allowance = ABOUT_AS_WELL * criterion.variance(k, rss);
        solution.lookalikes = match data.problem.is_small() {
            true => small::lookalikes(&data.problem, &support, allowance),
            false => large::lookalikes(data, &support, x, allowance)?,
        };
    }
    solution.notes = notes::of(&found, data, rss, Certainty { unique, certified });
    if misjudged {
        solution.notes.push(format!(
            "The residual suggests noise or rounding of about {noise:.2e}, which is more than was given."
        ));
    }
    Ok(solution)
}
