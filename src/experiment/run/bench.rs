//! One trial of any kind, on which each method runs in turn and is scored.

use std::collections::HashMap;

use ndarray::{Array1, Array2};

use super::plan::{Plan, Unit};
use crate::experiment::rows::{Cells, Row};
use crate::experiment::spec::{Start, Step};
use crate::experiment::task::{Attempt, Task};
use crate::{Error, Result};

/// One row, or one for each kept iteration, and the picture if the setting is a sample.
pub(crate) struct Outcome {
    pub(crate) rows: Vec<Row>,
    pub(crate) pixels: Option<Array2<u8>>,
}

pub(super) struct Bench<'a> {
    plan: &'a Plan,
    unit: Unit,
    task: Box<dyn Task + 'a>,
    /// What has been computed, by recipe, so that methods share their starts.
    attempts: HashMap<String, Attempt>,
}

impl<'a> Bench<'a> {
    pub(super) fn new(plan: &'a Plan, unit: Unit) -> Result<Self> {
        Ok(Self { plan, unit, task: plan.draw(unit)?, attempts: HashMap::new() })
    }

    pub(super) fn run(&mut self, step: &Step) -> Result<Outcome> {
        let mut attempt = self.attempt(step);
        let x = attempt.answer.take().unwrap_or_else(|| self.zero());
        let cells = [self.task.score(&step.method, &x)?, attempt.ending()].concat();
        if attempt.history.is_empty() {
            attempt.history.push(Cells::new());
        }
        let row = |iteration| self.plan.row(self.unit, step, [cells.clone(), iteration].concat());
        let pixels = self.plan.is_sample(self.unit).then(|| self.task.picture_of(&x)).flatten();
        Ok(Outcome { rows: attempt.history.into_iter().map(row).collect(), pixels })
    }

    fn zero(&self) -> Array1<f64> {
        Array1::zeros(self.task.shape().iter().product::<usize>())
    }

    fn attempt(&mut self, step: &Step) -> Attempt {
        let recipe = step.recipe();
        if let Some(attempt) = self.attempts.get(&recipe) {
            return attempt.clone();
        }
        let attempt = Attempt::guarded(|| self.solve(step));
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
        let attempt = match self.plan.context().own_code(&step.method) {
            #[cfg(feature = "cli")]
            Some(crate::experiment::task::Own::Answers(answers)) => {
                let stem = self.plan.file_stem(self.unit);
                answers.attempt(self.plan.spec.id(), &stem, &self.task.shape())?
            }
            _ => self.task.solve(step, start)?,
        };
        Ok(Attempt { seconds: attempt.seconds.map(|own| start_seconds + own), ..attempt })
    }
}
