//! Sparse signals: how a trial is drawn, solved and scored.

use std::sync::Arc;
use std::time::Instant;

use ndarray::{Array1, arr0};

use super::design::design;
use super::history::History;
use crate::experiment::rows::Cells;
use crate::experiment::spec::{Checked, Knowledge, Method, Setting, Source, Step};
use crate::experiment::task::attempt::{Attempt, check_answer, relative_distance};
use crate::experiment::task::interface::{Arrays, Context, Task, TaskKind, own_seed};
use crate::experiment::task::own::Own;
use crate::experiment::task::parameters::{build, refuse_any};
use crate::metrics::{Metric, distance};
use crate::operator::DenseMatrix;
use crate::recovery::{self, Control, Problem, Solver, feasible_start};
use crate::trial::Trial;
use crate::{Error, Result, Status};

/// Under `knows = "sigma"`, the bound on the residual as a multiple of the norm of the drawn noise.
const SIGMA_FACTOR: f64 = 1.2;
/// The most entries of A that another program gets: 2 GB, the limit of a version 5 MAT-file.
const MAX_ENTRIES: usize = 1 << 28;

pub(super) struct Signals;

impl TaskKind for Signals {
    fn check_setting(&self, context: Context, setting: &Setting) -> Checked {
        match context.spec.generator {
            Some(_) => Ok(()),
            None => design(context.inputs, setting).map(drop),
        }
    }

    fn check_method(&self, context: Context, step: &Step) -> Checked {
        solver(context, step).map(drop)
    }

    fn draw<'a>(
        &self,
        context: Context<'a>,
        setting: &'a Setting,
        index: usize,
    ) -> Result<Box<dyn Task + 'a>> {
        let trial = signal_trial(context, setting, index)?;
        Ok(Box::new(Signal { context, trial }))
    }
}

pub(crate) fn signal_trial(context: Context, setting: &Setting, index: usize) -> Result<Trial> {
    match (&context.own.generator, &context.spec.generator) {
        (Some(own), _) => own.draw(setting, own_seed(context.seed, "generator", setting, index)),
        (None, None) => design(context.inputs, setting)?.trial(context.seed, index as u64),
        (None, Some(_)) => Err(Error::invalid(
            "its generator is not part of ratioprox, and a stored run starts no code of its own",
        )),
    }
}

/// The method's solver, or None for the oracle.
fn solver(context: Context, step: &Step) -> Checked<Option<Arc<dyn Solver>>> {
    match context.own_code(&step.method) {
        _ if step.method.sees_truth() => refuse_any(&step.parameters).map(|()| None),
        None if step.method.source == Source::Builtin => {
            Ok(Some(build(recovery::methods(), context, step)?.into()))
        }
        Some(Own::Solver(make)) => Ok(Some(make(&step.parameters)?)),
        _ => Err(Error::invalid("an experiment on signals needs a `Solver` for it").into()),
    }
}

struct Signal<'a> {
    context: Context<'a>,
    trial: Trial,
}

impl Task for Signal<'_> {
    fn shape(&self) -> Vec<usize> {
        vec![self.trial.truth.len()]
    }

    fn truth(&self) -> Array1<f64> {
        self.trial.truth.clone()
    }

    fn problem(&self) -> Option<&Problem> {
        Some(&self.trial.problem)
    }

    fn arrays(&self) -> Result<Arrays> {
        let problem = &self.trial.problem;
        let (m, n) = problem.shape();
        if m.saturating_mul(n) > MAX_ENTRIES {
            return Err(Error::invalid(format!(
                "a {m} × {n} matrix is too large to export with each trial"
            )));
        }
        let operator = &**problem.operator();
        let written_out = || DenseMatrix::from_operator(operator).to_array();
        let a = operator.as_dense().map_or_else(written_out, DenseMatrix::to_array);
        let mut arrays = vec![("A", a.into_dyn()), ("b", problem.b().to_owned().into_dyn())];
        arrays.extend(problem.noise().map(|noise| ("noise", arr0(noise).into_dyn())));
        Ok(arrays)
    }

    fn solve(&self, step: &Step, mut start: Option<Array1<f64>>) -> Result<Attempt> {
        let (solver, problem) = (solver(self.context, step)?, self.problem_for(&step.method)?);
        let clock = Instant::now();
        let Some(solver) = solver else {
            let (answer, cells) = (Some(self.trial.oracle()), vec![("iterations", 0.into())]);
            let seconds = Some(clock.elapsed().as_secs_f64());
            return Ok(Attempt::new(answer, Status::Converged.as_str(), seconds, cells));
        };
        if step.method.feasible_start {
            start = start.map(|start| feasible_start(&problem, &start));
        }
        let mut control = Control::new();
        if let Some(start) = &start {
            control = control.start(start.view());
        }
        let mut history = History::new(self.context.spec, &self.trial.truth);
        let solution = match history.is_wanted() {
            true => solver
                .solve_with(&problem, control.observe(&mut |iterate| history.observe(iterate)))?,
            false => solver.solve_with(&problem, control)?,
        };
        let seconds = Some(clock.elapsed().saturating_sub(history.spent).as_secs_f64());
        let answer = Some(solution.x).filter(|_| solution.status.has_answer());
        answer.as_ref().map(|x| check_answer(x, &self.shape())).transpose()?;
        let moved = || Some(relative_distance(answer.as_ref()?, start.as_ref()?));
        let cells = vec![
            ("iterations", solution.iterations.into()),
            ("lambda", solution.lambda.into()),
            ("distance_from_start", solution.distance_from_start.or_else(moved).into()),
            ("note", answer.is_none().then(|| solution.notes.join(" ")).as_deref().into()),
        ];
        let zero = Array1::zeros(self.trial.truth.len());
        let (arrival, history) =
            (history.arrival, history.finish(answer.as_ref().unwrap_or(&zero)));
        Ok(Attempt {
            history,
            arrival,
            ..Attempt::new(answer, solution.status.as_str(), seconds, cells)
        })
    }

    fn score(&self, method: &Method, x: &Array1<f64>) -> Result<Cells> {
        let Trial { problem, truth, .. } = &self.trial;
        let score = |name| match name {
            "residual" => Some(problem.residual_norm(x)),
            // The expected squared error for the oracle, and the plain distance for the rest.
            "mse" if method.sees_truth() => Some(self.trial.oracle_mse()),
            "mse" => Some(distance(x, truth)),
            "test_error" => self.trial.test_error(x),
            _ => Metric::named(name).of_signal(x, truth),
        };
        let names = self.context.spec.score_columns().into_iter().map(|(name, _)| name);
        Ok(names.filter_map(|name| Some((name, score(name)?.into()))).collect())
    }
}

impl Signal<'_> {
    /// The problem with what the method may know, and with empty caches so that it pays for its set-up.
    fn problem_for(&self, method: &Method) -> Result<Problem> {
        let Trial { problem, noise_norm, .. } = &self.trial;
        match method.knows.unwrap_or(Knowledge::Noise) {
            Knowledge::Nothing => Ok(problem.without_noise()),
            Knowledge::Noise => Ok(problem.fresh()),
            Knowledge::Sigma => problem.fresh().with_sigma(SIGMA_FACTOR * noise_norm),
        }
    }
}
