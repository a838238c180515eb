//! The answer when no support fits exactly: the incumbent if it stands out, or else a compromise.

use super::posterior::{self, Posterior};
use super::stepwise::Candidate;
use super::sweep::Sweep;
use crate::Result;
use crate::recovery::Problem;
use crate::recovery::auto::compressible;
use crate::recovery::auto::criterion::FADING;
use crate::recovery::auto::estimate::{Estimate, Kind};
use crate::recovery::auto::least_squares::by_size;
use crate::recovery::auto::steps::Steps;

/// A fading incumbent that leaves more than this of ‖b‖² is too poor a fit to be the answer.
const POOR_FIT: f64 = 0.01;

pub(super) fn answer(
    problem: &Problem,
    sweep: &mut Sweep,
    incumbent: &Candidate,
    (first, steps): (&[usize], Steps),
) -> Result<Estimate> {
    let (model, k, rss) = (sweep.model, incumbent.chosen.len(), incumbent.rss);
    let (criterion, wide) = (model.criterion, model.criterion.count < model.criterion.columns);
    sweep.load(&incumbent.chosen, 0.0);
    let fades = (wide && 2 * k > criterion.count) || criterion.fades(&sweep.losses(), rss, FADING);
    // Where the rows contradict each other by more than the given noise, no x can do better.
    let reachable = criterion.is_noise(model.a.rows(), model.unreachable);
    let above_noise = criterion.given.is_some() && reachable && !criterion.is_noise(k, rss);
    let lacking = above_noise && (fades || k == 0 || !criterion.suffices(k, rss));
    let fading = lacking || (fades && criterion.given.is_none());
    let found = |x, kind| Estimate::new(x, kind, criterion, model.a.rows().min(model.a.cols()));
    let mut single =
        found(incumbent.dense(model), if fading { Kind::Truncated } else { Kind::Sparse });
    if steps.averaging {
        single.clear = criterion.doubts((&sweep.chosen, &sweep.losses()), rss);
    }
    if !steps.averaging || single.clear.is_some() || (k == 0 && criterion.is_noise(0, 1.0)) {
        return Ok(single);
    }
    let wanted = lacking || (fading && wide && rss > POOR_FIT);
    let Some(posterior) = posterior::unless_sharp(model, incumbent, first, wanted) else {
        return Ok(single);
    };
    let residuals = Some(problem.residuals_of(&single.x));
    let averaged = |x: Vec<f64>, posterior: &Posterior| Estimate {
        marginals: Some(posterior.marginals(&x)),
        residuals,
        ..found(x, Kind::Compressible { variance: posterior.variance })
    };
    let Some(given) = criterion.given.filter(|given| lacking && posterior.variance > 1.5 * given)
    else {
        let mut x = posterior.mean.clone();
        if wide && criterion.given.is_none() {
            compressible::take_half_of_the_residual(problem, &mut x);
        }
        return Ok(averaged(x, &posterior));
    };
    let sigma = (given * problem.b.len() as f64).sqrt();
    let x = compressible::weighted_l1(problem, &posterior.sizes, sigma)?;
    // The weights are one more chance to hit on the signal itself.
    Ok(match sweep.stepwise(&by_size(&x), false) {
        lucky if lucky.is_exact() => found(lucky.dense(model), Kind::Exact),
        _ => averaged(x, &posterior),
    })
}
