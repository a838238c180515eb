//! One signal trial: how it is solved and scored.

mod generator;
mod history;

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Instant;

pub(crate) use generator::design;
use history::History;
use ndarray::Array1;

use crate::experiment::run::plan::{Plan, Unit};
use crate::experiment::run::setup::Own;
use crate::experiment::spec::step::{Start, Step};
use crate::experiment::spec::{Knowledge, Source};
use crate::experiment::task::outcome::{Attempt, Cells, Outcome, check_answer, relative_distance};
use crate::experiment::{Measure, Method};
use crate::metrics::{distance, relative_error, support_errors};
use crate::recovery::{self, Control, Parameters, Problem, Solver, feasible_start};
use crate::trial::Trial;
use crate::{Error, Result, Status};

/// Table 2's bound on the residual, as a multiple of the norm of the noise that was drawn.
const SIGMA_FACTOR: f64 = 1.2;

/// The method's solver, or None for the oracle.
pub(crate) fn solver(plan: &Plan, method: &Method) -> Result<Option<Arc<dyn Solver>>> {
    method.check_for_signals()?;
    match (method.source, plan.own.get(&method.name)) {
        _ if method.sees_truth() => method.check_untuned().map(|()| None),
        (Source::Builtin, _) => {
            let parameters = Parameters {
                lambda: method.lambda.first().copied(),
                rho: method.rho.first().copied(),
                max_iter: method.max_iter,
                tol: method.tol,
                rescale: method.rescale,
                refit: method.refit,
                nonnegative: method.nonnegative,
                ..Parameters::default()
            };
            Ok(Some(recovery::solver(method.solver_name(), &parameters)?.into()))
        }
        (_, Some(Own::Solver(solver))) => method.check_untuned().map(|()| Some(solver.clone())),
        _ => Err(Error::invalid("an experiment on signals needs a `Solver` for it")),
    }
}

/// One trial, ready for each method in turn.
pub(crate) struct Bench<'a> {
    plan: &'a Plan,
    unit: Unit,
    trial: Trial,
    /// What has been computed, by recipe, so that methods share their starts.
    attempts: HashMap<String, Attempt<Array1<f64>>>,
}

impl<'a> Bench<'a> {
    pub(crate) fn new(plan: &'a Plan, unit: Unit) -> Result<Self> {
        let trial =
            design(&plan.inputs, plan.setting(unit))?.trial(plan.seed, unit.trial as u64)?;
        Ok(Self { plan, unit, trial, attempts: HashMap::new() })
    }

    pub(crate) fn run(&mut self, step: &Step) -> Outcome {
        let truth = self.trial.truth.clone();
        let mut history = History::new(&truth);
        let attempt = match self.plan.spec.measure() {
            Measure::Convergence => Attempt::guarded(|| self.solve(step, Some(&mut history))),
            _ => self.attempt(step),
        };
        let zero = Array1::zeros(truth.len());
        let x = attempt.answer.as_ref().unwrap_or(&zero);
        let cells = [self.scores(&step.method, x), attempt.ending()].concat();
        let mut iterations = history.finish(x);
        if iterations.is_empty() {
            iterations.push(Cells::new());
        }
        let row =
            |iteration: Cells| self.plan.row(self.unit, step, [cells.clone(), iteration].concat());
        Outcome { rows: iterations.into_iter().map(row).collect(), pixels: None }
    }

    fn scores(&self, method: &Method, x: &Array1<f64>) -> Cells {
        let Trial { problem, truth, .. } = &self.trial;
        let (errors, distance) = (support_errors(x, truth), distance(x, truth));
        // Table 3 prints the expected squared error for the oracle, and the plain distance for the rest.
        let by_formula = method.sees_truth() && self.plan.spec.measure() == Measure::Mse;
        vec![
            ("relative_error", relative_error(x, truth).into()),
            ("missing", errors.missing.into()),
            ("misidentified", errors.misidentified.into()),
            ("residual", problem.residual_norm(x).into()),
            ("distance", distance.into()),
            ("mse", if by_formula { self.trial.oracle_mse() } else { distance }.into()),
        ]
    }

    fn attempt(&mut self, step: &Step) -> Attempt<Array1<f64>> {
        let recipe = step.recipe();
        if let Some(attempt) = self.attempts.get(&recipe) {
            return attempt.clone();
        }
        let attempt = Attempt::guarded(|| self.solve(step, None));
        self.attempts.insert(recipe, attempt.clone());
        attempt
    }

    fn solve(
        &mut self,
        step: &Step,
        mut history: Option<&mut History>,
    ) -> Result<Attempt<Array1<f64>>> {
        let (method, n) = (&step.method, self.trial.truth.len());
        #[cfg(feature = "cli")]
        if let Some(answers) = self.plan.answers_of(method) {
            return answers.attempt(self.plan, self.unit, self.trial.truth.raw_dim());
        }
        let (mut start, start_seconds) = match &step.start {
            Start::Own => (None, 0.0),
            Start::Zero => (Some(Array1::zeros(n)), 0.0),
            Start::AnswerOf(earlier) => {
                let Attempt { answer, seconds, .. } = self.attempt(earlier);
                let failed = || {
                    Error::no_result(format!("its start, {}, gave no answer", earlier.method.name))
                };
                (Some(answer.ok_or_else(failed)?), seconds.unwrap_or(0.0))
            }
        };
        let (solver, problem) = (solver(self.plan, method)?, self.problem_for(method)?);
        let clock = Instant::now();
        let Some(solver) = solver else {
            let (answer, cells) = (Some(self.trial.oracle()), vec![("iterations", 0.into())]);
            let seconds = Some(clock.elapsed().as_secs_f64());
            return Ok(Attempt { answer, status: Status::Converged.as_str(), seconds, cells });
        };
        if method.feasible_start {
            start = start.map(|start| feasible_start(&problem, &start));
        }
        let mut control = Control::new();
        if let Some(start) = &start {
            control = control.start(start.view());
        }
        let (solution, scoring) = match history.as_mut() {
            Some(history) => {
                let solution = solver
                    .solve_with(&problem, control.observe(&mut |iterate| history.observe(iterate)));
                (solution?, history.spent)
            }
            None => (solver.solve_with(&problem, control)?, Default::default()),
        };
        let seconds = Some(start_seconds + clock.elapsed().saturating_sub(scoring).as_secs_f64());
        let answer = Some(solution.x).filter(|_| solution.status.has_answer());
        answer.as_ref().map(|x| check_answer(x, &[n])).transpose()?;
        let moved = || Some(relative_distance(answer.as_ref()?, start.as_ref()?));
        let cells = vec![
            ("iterations", solution.iterations.into()),
            ("lambda", solution.lambda.into()),
            ("distance_from_start", solution.distance_from_start.or_else(moved).into()),
            ("note", answer.is_none().then(|| solution.notes.join(" ")).as_deref().into()),
        ];
        Ok(Attempt { answer, status: solution.status.as_str(), seconds, cells })
    }

    /// The problem with what the method may know, and with empty caches so that it pays for its set-up.
    fn problem_for(&self, method: &Method) -> Result<Problem> {
        let Trial { problem, noise_norm, .. } = &self.trial;
        match method.knows.unwrap_or(Knowledge::Noise) {
            Knowledge::Nothing => Problem::new(problem.operator().clone(), problem.b().to_owned()),
            Knowledge::Noise => Ok(problem.fresh()),
            Knowledge::Sigma => problem.fresh().with_sigma(SIGMA_FACTOR * noise_norm),
        }
    }
}
