//! One trial of any kind, on which each method runs in turn and is scored.

use std::collections::HashMap;
use std::sync::Arc;

use ndarray::Array1;

use super::outcome::Outcome;
use super::plan::{Plan, Unit};
use crate::experiment::rows::{Cells, Value, is_column_name};
use crate::experiment::spec::{Knowledge, Start, Step};
use crate::experiment::support::{intern, sha256};
use crate::experiment::task::{Answer, Attempt, Own, Scorer, Task, guarded, own_seed};
use crate::{Error, Result};

/// The most columns that a scorer may give.
const MAX_SCORES: usize = 200;
/// The most entries of all the answers that an experiment keeps: 2 GiB.
const MAX_KEPT: usize = 1 << 28;

pub(super) struct Bench<'a> {
    plan: &'a Plan,
    unit: Unit,
    task: Box<dyn Task + 'a>,
    /// What has been computed, by recipe, so that methods share their starts.
    attempts: HashMap<String, Attempt>,
    /// The digest of the truth, if the user's generator drew it.
    pub(super) trial: Option<String>,
}

impl<'a> Bench<'a> {
    pub(super) fn new(plan: &'a Plan, unit: Unit) -> Result<Self> {
        let task = guarded(|| plan.draw(unit))?;
        let trial = plan.spec.generator.as_ref().map(|_| {
            sha256(task.truth().iter().flat_map(|entry| entry.to_le_bytes()).collect::<Vec<_>>())
        });
        Ok(Self { plan, unit, task, attempts: HashMap::new(), trial })
    }

    /// Runs a method. The outcome has its answer, and no scores yet.
    pub(super) fn run(&mut self, step: &Step) -> Result<Outcome> {
        let size = self.zero().len();
        if self.plan.spec.keep_answers && size.saturating_mul(self.plan.spec.runs()) > MAX_KEPT {
            return Err(Error::invalid(format!(
                "`keep_answers` is limited to {MAX_KEPT} entries in all; split the experiment"
            )));
        }
        let mut attempt = self.attempt(step);
        let ending = attempt.ending();
        if attempt.history.is_empty() {
            attempt.history.push(Cells::new());
        }
        let picture = || self.task.picture_of(attempt.answer.as_ref().unwrap_or(&self.zero()));
        Ok(Outcome {
            pixels: self.plan.is_sample(self.unit).then(picture).flatten(),
            rows: attempt.history.into_iter().map(|row| [ending.clone(), row].concat()).collect(),
            own_scores: Cells::new(),
            answer: attempt.answer.map(Arc::new),
            trial: self.trial.clone(),
        })
    }

    /// Adds the scores of the outcome's answer. A scorer of the user's that fails, fails the rows.
    pub(super) fn score(&self, step: &Step, outcome: &mut Outcome) -> Result<()> {
        let x = outcome.answer.clone().unwrap_or_else(|| Arc::new(self.zero()));
        let scores = self.task.score(&step.method, &x)?;
        for row in &mut outcome.rows {
            // What the row has, such as the error of its own iteration, takes precedence.
            row.splice(..0, scores.iter().cloned());
        }
        if let Some(scorer) = &self.plan.own.scorer {
            match guarded(|| self.own_scores(&**scorer, &x)) {
                Ok(scores) => outcome.own_scores = scores,
                Err(cause) => outcome.fail(&format!("the scorer failed: {cause}")),
            }
        }
        Ok(())
    }

    fn own_scores(&self, scorer: &dyn Scorer, x: &Array1<f64>) -> Result<Cells> {
        let scores = scorer.score(&Answer {
            x,
            truth: &self.task.truth(),
            shape: &self.task.shape(),
            problem: self.task.problem(),
            setting: self.plan.setting(self.unit),
            seed: self.seed("scorer"),
            arrays: &|| self.task.arrays(),
        })?;
        if scores.len() > MAX_SCORES {
            return Err(Error::invalid(format!("it gave more than {MAX_SCORES} scores")));
        }
        let cell = |(name, score): (String, f64)| {
            if self.plan.columns.iter().any(|column| column.name == name) {
                Err(Error::invalid(format!("the rows already have a column `{name}`")))
            } else if !is_column_name(&name) {
                Err(Error::invalid(format!("{name:?} cannot name a column")))
            } else {
                Ok((intern(&name), Value::Float(score)))
            }
        };
        scores.into_iter().map(cell).collect()
    }

    fn seed(&self, role: &str) -> u64 {
        own_seed(self.plan.seed, role, self.plan.setting(self.unit), self.unit.trial)
    }

    fn zero(&self) -> Array1<f64> {
        Array1::zeros(self.task.shape().iter().product::<usize>())
    }

    fn attempt(&mut self, step: &Step) -> Attempt {
        let recipe = step.recipe();
        if let Some(attempt) = self.attempts.get(&recipe) {
            return attempt.clone();
        }
        let attempt = guarded(|| self.solve(step));
        let attempt = attempt.unwrap_or_else(|cause| Attempt::failed(&cause.to_string()));
        // Where no method has a start, the answers would only fill the memory.
        if self.plan.spec.methods.iter().any(|method| method.start.is_some()) {
            self.attempts.insert(recipe, attempt.clone());
        }
        attempt
    }

    fn solve(&mut self, step: &Step) -> Result<Attempt> {
        let (start, start_seconds) = match &step.start {
            Start::Own => (None, 0.0),
            Start::Zero => (Some(self.zero()), 0.0),
            Start::AnswerOf(earlier) => {
                let Attempt { answer, seconds, .. } = self.attempt(earlier);
                let failed = || {
                    Error::no_result(format!("its start, {}, gave no answer", earlier.method.name))
                };
                (Some(answer.ok_or_else(failed)?), seconds.unwrap_or(0.0))
            }
        };
        let (spec, shape) = (&self.plan.spec, self.task.shape());
        let mut attempt = match self.plan.context().own_code(&step.method) {
            Some(Own::Command(command)) => {
                let mut arrays = self.task.arrays()?;
                let knows = step.method.knows.unwrap_or(spec.measure().domain().knows);
                arrays.retain(|(name, _)| *name != "noise" || knows != Knowledge::Nothing);
                let values = (self.plan.setting(self.unit), &step.parameters);
                command.solve((arrays, &shape), start.as_ref(), values, self.seed("method"))?
            }
            #[cfg(feature = "cli")]
            Some(Own::Answers(answers)) => {
                answers.attempt(spec.id(), &self.plan.file_stem(self.unit), &shape)?
            }
            _ => self.task.solve(step, start)?,
        };
        if let Some(tolerance) = spec.timed_tolerance() {
            attempt.arrive_at_end(&self.task.truth(), tolerance);
        }
        Ok(attempt.after(start_seconds))
    }
}
