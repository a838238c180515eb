//! One trial's outcomes: from the memory where it has them, and otherwise from the bench.

use super::bench::Bench;
use super::keys::Keys;
use super::outcome::Outcome;
use super::plan::{Plan, Unit};
use crate::Result;
use crate::experiment::spec::Step;

/// Where finished runs are kept, by a key that covers everything that decides them.
pub(crate) trait Memory: Sync {
    fn has(&self, key: &str) -> bool;
    fn recall(&self, key: &str) -> Option<Outcome>;
    fn keep(&self, key: &str, outcome: &Outcome) -> Result<()>;
}

/// The memory of a run that keeps nothing.
pub(crate) struct Forgetful;

impl Memory for Forgetful {
    fn has(&self, _: &str) -> bool {
        false
    }

    fn recall(&self, _: &str) -> Option<Outcome> {
        None
    }

    fn keep(&self, _: &str, _: &Outcome) -> Result<()> {
        Ok(())
    }
}

pub(super) fn is_finished(plan: &Plan, unit: Unit, memory: &dyn Memory) -> Result<bool> {
    let has = |key: Option<String>| key.is_some_and(|key| memory.has(&key));
    Ok(plan.steps(unit)?.iter().all(|step| {
        let keys = plan.keys(unit, step);
        has(keys.rows) && (!plan.spec.keep_answers || has(keys.answer))
    }))
}

/// Runs every method that the memory lacks. The trial is drawn at most once.
pub(super) fn run_trial(plan: &Plan, unit: Unit, memory: &dyn Memory) -> Result<Vec<Outcome>> {
    let steps = plan.steps(unit)?;
    let keys: Vec<_> = steps.iter().map(|step| plan.keys(unit, step)).collect();
    let recalled: Vec<_> = keys.iter().map(|keys| recall(plan, keys, memory)).collect();
    if recalled.iter().all(Option::is_some) {
        return Ok(recalled.into_iter().flatten().collect());
    }
    let mut bench = match Bench::new(plan, unit) {
        Ok(bench) => bench,
        Err(cause) if plan.spec.generator.is_some() => {
            let mut failure = Outcome::default();
            failure.fail(&format!("the generator failed: {cause}"));
            return Ok(recalled
                .into_iter()
                .map(|known| known.unwrap_or(failure.clone()))
                .collect());
        }
        Err(cause) => return Err(plan.fault_in(unit, cause)),
    };
    // If a generator ignores its seed, earlier rows met another trial and cannot be paired with new ones.
    let trial = bench.trial.clone();
    let is_of_this_trial = |outcome: &Outcome| outcome.trial.is_none() || outcome.trial == trial;
    let mut outcomes = Vec::new();
    for ((step, keys), known) in steps.iter().zip(&keys).zip(recalled) {
        if let Some(outcome) = known.filter(is_of_this_trial) {
            outcomes.push(outcome);
            continue;
        }
        let answered = keys.answer.as_ref().and_then(|key| memory.recall(key));
        let mut outcome = match answered.filter(is_of_this_trial) {
            Some(outcome) => outcome,
            None => {
                let outcome = bench.run(step).map_err(|cause| plan.fault_in(unit, cause))?;
                keep_answer(plan, step, keys, &outcome, memory)?;
                outcome
            }
        };
        bench.score(step, &mut outcome).map_err(|cause| plan.fault_in(unit, cause))?;
        let answer = outcome.answer.take().filter(|_| plan.spec.keep_answers);
        keep(plan, step, &keys.rows, &outcome, memory)?;
        outcomes.push(Outcome { answer, ..outcome });
    }
    Ok(outcomes)
}

fn recall(plan: &Plan, keys: &Keys, memory: &dyn Memory) -> Option<Outcome> {
    let mut outcome = memory.recall(keys.rows.as_ref()?)?;
    if plan.spec.keep_answers {
        outcome.answer = memory.recall(keys.answer.as_ref()?)?.answer;
    }
    Some(outcome)
}

/// Keeps an outcome that has its answer and is yet to be scored, if the spec asks for that.
pub(crate) fn keep_answer(
    plan: &Plan,
    step: &Step,
    keys: &Keys,
    outcome: &Outcome,
    memory: &dyn Memory,
) -> Result<()> {
    if plan.spec.keep_answers { keep(plan, step, &keys.answer, outcome, memory) } else { Ok(()) }
}

pub(crate) fn keep(
    plan: &Plan,
    step: &Step,
    key: &Option<String>,
    outcome: &Outcome,
    memory: &dyn Memory,
) -> Result<()> {
    match key {
        Some(key) if !(outcome.has_failed() && plan.may_fail_by_chance(step)) => {
            memory.keep(key, outcome)
        }
        _ => Ok(()),
    }
}
