//! The work that is timed, all of it through the public API.

use std::hint::black_box;

use ratioprox::imaging::{self, ImageProblem};
use ratioprox::ndarray::{Array1, ArrayD};
use ratioprox::penalty::{H2, Penalty};
use ratioprox::recovery::{self, Control};
use serde::Deserialize;

use crate::inputs::{Picture, Signal, normal};
use crate::scans::Scan;
use crate::{Arrays, Result};

pub(crate) trait Job {
    fn run(&mut self) -> Result<()>;
    fn answer(&self) -> Arrays;
}

/// An answer, and the step that overwrites it.
impl<Step: FnMut(&mut ArrayD<f64>) -> Result<()>> Job for (ArrayD<f64>, Step) {
    fn run(&mut self) -> Result<()> {
        self.1(black_box(&mut self.0))
    }

    fn answer(&self) -> Arrays {
        vec![self.0.clone()]
    }
}

pub(crate) fn job(
    length: usize,
    step: impl FnMut(&mut ArrayD<f64>) -> Result<()> + 'static,
) -> Result<Box<dyn Job>> {
    Ok(Box::new((ArrayD::zeros(vec![length]), step)))
}

pub(crate) fn entries(answer: &mut ArrayD<f64>) -> &mut [f64] {
    answer.as_slice_mut().expect("a contiguous answer")
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Task {
    /// Aᵀb.
    Adjoint(Signal),
    /// The prox of t·h₂ at n standard normal numbers, which are copied first.
    Prox {
        n: usize,
        t: f64,
    },
    Recover(Signal, Settings),
    Restore(Picture, Settings),
    Scan(Scan),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Settings {
    method: String,
    lam: Option<f64>,
    rho: Option<f64>,
    tol: Option<f64>,
    max_iter: Option<usize>,
    sigma: Option<f64>,
    /// With a start, the problem also keeps its caches, so that only iterations are timed.
    start: Option<Vec<f64>>,
}

impl Task {
    pub(crate) fn prepare(self) -> Result<Box<dyn Job>> {
        match self {
            Self::Adjoint(signal) => {
                let problem = signal.draw()?.problem;
                let (a, b) = (problem.operator().clone(), problem.b().to_vec());
                job(a.shape().1, move |out| {
                    a.adjoint(&b, entries(out));
                    Ok(())
                })
            }
            Self::Prox { n, t } => {
                let (x, mut scratch) = (normal(n), Vec::new());
                job(n, move |out| {
                    entries(out).copy_from_slice(&x);
                    H2.prox(entries(out), t, &mut scratch);
                    Ok(())
                })
            }
            Self::Recover(signal, settings) => recover(&signal, settings),
            Self::Restore(picture, settings) => restore(&picture, &settings),
            Self::Scan(scan) => scan.prepare(),
        }
    }
}

fn recover(signal: &Signal, settings: Settings) -> Result<Box<dyn Job>> {
    let mut given = recovery::Parameters::default();
    (given.lambda, given.rho) = (settings.lam, settings.rho);
    (given.tol, given.max_iter) = (settings.tol, settings.max_iter);
    let solver = recovery::solver(&settings.method, &given)?;
    let mut problem = signal.draw()?.problem;
    if let Some(sigma) = settings.sigma {
        problem = problem.with_sigma(sigma)?;
    }
    let start = settings.start.map(Array1::from);
    job(0, move |out| {
        let solution = match &start {
            Some(start) => solver.solve_with(&problem, Control::new().start(start.view()))?,
            None => solver.solve(&problem.fresh())?,
        };
        *out = solution.x.into_dyn();
        Ok(())
    })
}

fn restore(picture: &Picture, settings: &Settings) -> Result<Box<dyn Job>> {
    let mut given = imaging::Parameters::default();
    (given.lambda, given.rho) = (settings.lam, settings.rho);
    (given.tol, given.max_iter) = (settings.tol, settings.max_iter);
    let restorer = imaging::restorer(&settings.method, &given)?;
    // As for a user, nothing is stated about the boundary or the noise.
    let drawn = picture.draw()?.problem;
    let problem = ImageProblem::new(drawn.blurred().to_owned(), drawn.kernel().clone())?;
    job(0, move |out| {
        *out = restorer.restore(&problem)?.image.into_dyn();
        Ok(())
    })
}
