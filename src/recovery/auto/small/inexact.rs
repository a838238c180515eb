//! The answer when no support fits exactly: the leader if it stands out, or else a compromise.

use super::average;
use super::descent::Candidate;
use super::sweep::Sweep;
use crate::Result;
use crate::recovery::Problem;
use crate::recovery::auto::fit::by_size;
use crate::recovery::auto::rough;
use crate::recovery::auto::score::FADING;
use crate::recovery::auto::steps::Steps;
use crate::recovery::auto::verdict::Kind;

/// A fading leader that leaves more than this of ‖b‖² is too poor a fit to be the answer.
const POOR_FIT: f64 = 0.01;

pub(super) fn answer(
    problem: &Problem,
    sweep: &mut Sweep,
    leader: &Candidate,
    (first, steps): (&[usize], Steps),
) -> Result<(Vec<f64>, Kind)> {
    let (frame, k, rss) = (sweep.frame, leader.chosen.len(), leader.rss);
    let (score, wide) = (frame.score, frame.score.count < frame.score.columns);
    sweep.load(&leader.chosen, 0.0);
    let fades = (wide && 2 * k > score.count) || score.fades(&sweep.losses(), rss, FADING);
    // Where the rows contradict each other by more than the given noise, no x can do better.
    let reachable = score.is_noise(frame.a.rows(), frame.unreachable);
    let above_noise = score.given.is_some() && reachable && !score.is_noise(k, rss);
    let lacking = above_noise && (fades || k == 0 || !score.suffices(k, rss));
    let fading = lacking || (fades && score.given.is_none());
    let single = (leader.spread(frame), if fading { Kind::Fading } else { Kind::Sparse });
    if !steps.averaging || (k == 0 && score.is_noise(0, 1.0)) {
        return Ok(single);
    }
    let wanted = lacking || (fading && wide && rss > POOR_FIT);
    let Some(mut posterior) = average::unless_sharp(frame, leader, first, wanted) else {
        return Ok(single);
    };
    let kind = Kind::Rough { variance: posterior.variance };
    let Some(given) = score.given.filter(|given| lacking && posterior.variance > 1.5 * given)
    else {
        if wide && score.given.is_none() {
            rough::take_half_of_the_residual(problem, &mut posterior.mean);
        }
        return Ok((posterior.mean, kind));
    };
    let sigma = (given * problem.b.len() as f64).sqrt();
    let x = rough::weighted_l1(problem, &posterior.sizes, sigma)?;
    // The weights are one more chance to hit on the signal itself.
    Ok(match sweep.descend(&by_size(&x), false) {
        lucky if lucky.is_exact() => (lucky.spread(frame), Kind::Exact),
        _ => (x, kind),
    })
}
