//! The order in which the ways to an answer are tried.

use super::outcome::{Outcome, Request};
use super::regions::{EXACT, fit_regions};
use super::scan::Scan;
use super::{exact, holdout, levels};
use crate::imaging::solve::staged::{Engine, Monitor, Prior, Pull, Stage, Strength};
use crate::imaging::solve::{OperatorSystem, System};
use crate::{Error, Result, Status};

/// Iterations in which a given weight's answer is drawn to the levels.
const PULLING: usize = 400;

pub(crate) fn solve(scan: &Scan, request: Request, monitor: &mut Monitor) -> Result<Outcome> {
    let mut system = scan.system();
    if system.gain() <= 0.0 {
        return Err(Error::invalid("A measures nothing of a real image"));
    }
    let sees_mean = system.sees_mean();
    let mut outcome = find(scan, system, request, monitor)?;
    if !sees_mean {
        outcome = outcome.noting("The data say nothing of the image's mean.");
    }
    Ok(outcome)
}

fn find(
    scan: &Scan,
    mut system: OperatorSystem,
    request: Request,
    monitor: &mut Monitor,
) -> Result<Outcome> {
    let has_levels = !scan.constraints.levels.is_empty();
    if let (Some(prior), Some(lambda)) = (request.prior, request.lambda) {
        let engine = scan.engine(&mut system);
        let strength = if lambda > 0.0 {
            Strength::Lambda(lambda)
        } else {
            Strength::Weight(system.enforce_data())
        };
        let mut run = Run { scan, system, engine, prior, strength };
        let status =
            run.engine.minimise(&mut run.system, prior, strength, request.limits(prior)?, monitor);
        return Ok(run.finish(status, lambda == 0.0, monitor));
    }
    if exact::is_worthwhile(scan, &mut system)
        && (!has_levels || system.is_diagonal() || scan.noise.is_some())
        && let Some(outcome) = exact::search(scan, request.prior, monitor)
    {
        return Ok(outcome);
    }
    if has_levels && let Some(outcome) = levels::solve(scan, request.prior, monitor) {
        return Ok(outcome);
    }

    let holdout::Candidate { engine, prior, weight, error, .. } =
        holdout::choose(scan, request.prior, monitor);
    let mut run = Run { scan, system, engine, prior, strength: Strength::L1(weight) };
    let stage = Stage::settle(prior, 0).until(request.limits(prior)?);
    let status = run.engine.run(&mut run.system, stage, run.strength, monitor);
    let outcome = run.finish(status, scan.noise.is_none_or(|noise| noise == 0.0), monitor);
    if outcome.status == Status::Certified {
        return Ok(outcome);
    }
    let chosen = if request.prior.is_some() { "λ" } else { "the penalty and λ" };
    let note = match error {
        Some(error) => {
            format!(
                "Chose {chosen} on held-out data, with an error of {:.2}% on those.",
                100.0 * error
            )
        }
        None => "There were too few data to hold any out, so λ is a rule of thumb.".into(),
    };
    Ok(Outcome { held_out_error: error, ..outcome }.noting(note))
}

/// A run on all the data.
struct Run<'a> {
    scan: &'a Scan,
    system: OperatorSystem,
    engine: Engine,
    prior: Prior,
    strength: Strength,
}

impl Run<'_> {
    fn finish(self, status: Status, may_be_exact: bool, monitor: &mut Monitor) -> Outcome {
        let Self { scan, mut system, mut engine, prior, strength } = self;
        if !scan.constraints.levels.is_empty() {
            let pull = Pull::Levels { from: 0.0, to: levels::PULL };
            engine.run(
                &mut system,
                Stage::settle(prior, PULLING).with_pull(pull),
                strength,
                monitor,
            );
        }
        let image = engine.image();
        if may_be_exact
            && !monitor.is_stopped
            && let Some(fit) =
                fit_regions(scan, &image, engine.range).filter(|fit| fit.misfit <= EXACT)
        {
            return exact::certified(prior, fit);
        }
        let outcome = Outcome::of(prior, engine.lambda(&system, prior, strength), image, status);
        let (lowest, highest) = scan.constraints.span();
        match prior.is_ratio() && (highest - lowest).is_infinite() {
            true => outcome.noting("A ratio needs bounds on both sides, so it was kept near the range of the l1 norm's answer."),
            false => outcome,
        }
    }
}
