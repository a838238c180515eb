//! From what a search found to a [`Solution`]: its status and its noise estimate.

mod certificate;
mod exchange;
mod generic;
mod notes;
pub(super) mod outliers;

use certificate::is_unique_fit;
use generic::is_special;
use notes::Certainty;

use super::estimate::{Estimate, Kind, Marginals};
use super::least_squares::{by_size, unit_variances};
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
    let Estimate { ref x, kind, criterion, rank, .. } = found;
    let (support, misfit) = (by_size(x), data.problem.misfit(x));
    let (k, rss) = (support.len(), misfit * misfit);
    let certified = unique && (rank == x.len() || !is_special(data, &support, x));
    let status = match kind {
        _ if certified => Status::Certified,
        Kind::Exact => Status::Converged,
        _ if stages.cut_short => Status::Limit,
        Kind::Interpolant if rank == x.len() => Status::Converged,
        Kind::NearMiss { .. } => Status::Converged,
        Kind::Sparse if k > 0 || criterion.is_noise(k, rss) => Status::Converged,
        _ => Status::Approximate,
    };
    stages.show(x, 1.0);
    let mut solution = Solution::new(name, given, data.restore(x), status, stages.count);
    let noise = data.size
        * match kind {
            Kind::Exact | Kind::Interpolant => 0.0,
            Kind::Sparse | Kind::Truncated | Kind::NearMiss { .. } => {
                criterion.residual_variance(k, rss).sqrt()
            }
            Kind::Compressible { variance } | Kind::Ensemble { variance } => variance.sqrt(),
        };
    let misjudged =
        kind == Kind::Sparse && criterion.given.is_some() && !criterion.is_noise(k, rss);
    solution.noise = (criterion.given.is_none() || misjudged).then_some(noise);
    solution.averaged = matches!(kind, Kind::Compressible { .. } | Kind::Ensemble { .. });
    let marginals = match found.marginals.take() {
        None if kind == Kind::Interpolant => None,
        None if certified => Some(Marginals::of_exact_fit(x.len(), &support, &vec![0.0; k])),
        None => Some(of_one_support(data, &found, rss, &mut solution.lookalikes)?),
        sampled => sampled,
    };
    // Lookalikes share a probability, but nothing says how many quite different exact fits there are.
    let has_unknown_rivals = kind == Kind::Exact
        && !certified
        && rank < x.len()
        && (solution.lookalikes.is_empty() || 2 * k > rank || is_special(data, &support, x));
    if let Some(Marginals { probabilities, standard_errors }) =
        marginals.filter(|_| !has_unknown_rivals)
    {
        solution.probabilities = Some(probabilities.into());
        solution.standard_errors = Some(data.restore(&standard_errors).into());
    }
    if !matches!(kind, Kind::Exact | Kind::Interpolant | Kind::NearMiss { .. }) {
        let residuals =
            found.residuals.take().unwrap_or_else(|| data.problem.residuals_of(&found.x));
        solution.warnings.extend(outliers::warning(&residuals, given.holds_contrasts));
    }
    solution.notes = notes::of(&found, data, rss, Certainty { unique, certified });
    if misjudged {
        solution.notes.push(format!(
            "The residual suggests noise or rounding of about {noise:.2e}, which is more than was given."
        ));
    }
    Ok(solution)
}

/// The marginals of least squares on one support. The columns that could replace its own go to `lookalikes`.
fn of_one_support(
    data: &Standardised,
    found: &Estimate,
    rss: f64,
    lookalikes: &mut Vec<(usize, usize)>,
) -> Result<Marginals> {
    let (x, support) = (&found.x, by_size(&found.x));
    let variance = found.criterion.variance(support.len(), rss);
    let (allowance, mut odds) = (ABOUT_AS_WELL * variance, None);
    if data.problem.is_small() && !support.is_empty() {
        let (pairs, swaps) = small::lookalikes(&data.problem, &support, (allowance, variance));
        (*lookalikes, odds) = (pairs, Some(swaps));
    } else if !support.is_empty() {
        *lookalikes = large::lookalikes(data, &support, x, allowance)?;
    }
    let count = |&j: &usize| lookalikes.iter().filter(|(chosen, _)| *chosen == j).count() as f64;
    let counts: Vec<f64> = support.iter().map(count).collect();
    if found.kind == Kind::Exact || support.is_empty() {
        return Ok(Marginals::of_exact_fit(x.len(), &support, &counts));
    }
    let variances = unit_variances(data, &support)?;
    let losses: Vec<f64> =
        support.iter().zip(variances).map(|(&j, variance)| x[j] * x[j] / variance).collect();
    Ok(Marginals::of_least_squares(
        x,
        (&support, &losses),
        &odds.unwrap_or(counts),
        (found.criterion, rss),
    ))
}
