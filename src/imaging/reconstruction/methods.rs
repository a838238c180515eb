//! The trait of all reconstruction methods, and ours.

use std::time::Instant;

use ndarray::{Array2, ArrayView2, s};

use super::answer::Reconstruction;
use super::problem::Problem;
use super::solve::{Outcome, Request, Scan, solve};
use crate::imaging::solve::staged::{Monitor, Prior};
use crate::linalg::peak;
use crate::solve::Observer;
use crate::{Error, Result, Status, Stop, memory};

/// An answer that misses the data by more than this share gets a warning.
const POOR_FIT: f64 = 0.25;
/// The copies of the image that a direct reconstruction holds, one run, and a choice among runs.
const DIRECT_PLANES: f64 = 6.0;
const PLANES: f64 = 35.0;
const CHOOSING_PLANES: f64 = 100.0;

/// A reconstruction method. It holds only settings.
pub trait Reconstructor: Send + Sync {
    /// The name under which its results are reported.
    fn name(&self) -> String;

    /// Reconstructs the image, unless the observer cancels the run, which is an [error](Error::Cancelled).
    fn reconstruct_observed(&self, problem: &Problem, observer: Observer)
    -> Result<Reconstruction>;

    /// Reconstructs the image.
    fn reconstruct(&self, problem: &Problem) -> Result<Reconstruction> {
        self.reconstruct_observed(problem, Observer::default())
    }
}

/// Chooses the penalty and its weight from the data alone.
///
/// It first looks for an image of few flat regions that fits the data exactly. Failing that, it takes
/// the penalty that best predicts data which it holds out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Auto;

impl Reconstructor for Auto {
    fn name(&self) -> String {
        "auto".into()
    }

    fn reconstruct_observed(
        &self,
        problem: &Problem,
        observer: Observer,
    ) -> Result<Reconstruction> {
        let request = Request { prior: None, lambda: None, stop: Stop::default() };
        run(self.name(), problem, observer, request)
    }
}

/// One penalty, whose weight is given or else chosen as by [`Auto`].
pub(super) struct Penalised {
    pub(super) prior: Prior,
    pub(super) lambda: Option<f64>,
    pub(super) stop: Stop,
}

impl Reconstructor for Penalised {
    fn name(&self) -> String {
        self.prior.name().into()
    }

    fn reconstruct_observed(
        &self,
        problem: &Problem,
        observer: Observer,
    ) -> Result<Reconstruction> {
        run(
            self.name(),
            problem,
            observer,
            Request { prior: Some(self.prior), lambda: self.lambda, stop: self.stop },
        )
    }
}

/// Zero filling, filtered backprojection or least squares, cut to the bounds, levels and support.
#[derive(Clone, Copy, Debug, Default)]
pub struct Direct;

impl Reconstructor for Direct {
    fn name(&self) -> String {
        "direct".into()
    }

    fn reconstruct_observed(
        &self,
        problem: &Problem,
        observer: Observer,
    ) -> Result<Reconstruction> {
        let (started, scan) = (Instant::now(), Scan::of(problem));
        require_planes(&scan, DIRECT_PLANES)?;
        let image = scan.direct();
        observer.cancellation().check()?;
        finish(self.name(), problem, &scan, Outcome::new(image, Status::Converged), started)
    }
}

fn run(
    method: String,
    problem: &Problem,
    observer: Observer,
    request: Request,
) -> Result<Reconstruction> {
    let (started, scan, cancel) = (Instant::now(), Scan::of(problem), observer.cancellation());
    require_planes(&scan, if request.lambda.is_some() { PLANES } else { CHOOSING_PLANES })?;
    let mut monitor = Monitor::new(observer, if request.lambda.is_some() { 400 } else { 1500 });
    let outcome = match peak(&scan.data) {
        0.0 => Outcome::new(vec![0.0; scan.operator.shape().1], Status::Converged),
        _ => solve(&scan, request, &mut monitor)?,
    };
    cancel.check()?;
    let chosen = outcome.prior.filter(|_| request.prior.is_none()).map(|prior| prior.name().into());
    let mut answer = finish(method, problem, &scan, outcome, started)?;
    (answer.chosen, answer.iterations) = (chosen, monitor.iterations);
    if answer.residual > POOR_FIT && request.lambda.is_none() {
        answer.warnings.push(format!(
            "The answer misses the data by {:.0}%. Unless they are that noisy, check the units, the bounds, the \
             support and the geometry.",
            100.0 * answer.residual
        ));
    }
    if lies_in_the_corners(&answer.picture()) {
        answer.warnings.push(
            "The object lies in the image's corners. If the data are k-space, they may lack the inner shift of \
             fftshift(fft2(ifftshift(x))); apply fftshift to the answer."
                .into(),
        );
    }
    if answer.status == Status::Limit && request.prior.is_some() {
        answer
            .warnings
            .push("The iteration limit came before convergence; --max-iter raises it.".into());
    }
    Ok(answer)
}

/// Whether all four corners hold a part of the object, and the middle lines are next to empty.
fn lies_in_the_corners(image: &Array2<f64>) -> bool {
    let (sizes, (rows, columns)) = (image.abs(), image.dim());
    if rows.min(columns) < 16 {
        return false;
    }
    let mean = |part: ArrayView2<f64>| part.mean().unwrap_or(0.0);
    let (down, across) = (rows / 4, columns / 4);
    let corners = [(0, 0), (0, 3), (3, 0), (3, 3)].map(|(i, j)| {
        mean(sizes.slice(s![i * down..(i + 1) * down, j * across..(j + 1) * across]))
    });
    let cross = [s![rows / 2..=rows / 2, ..], s![.., columns / 2..=columns / 2]];
    let whole = mean(sizes.view());
    corners.iter().all(|&corner| corner > 0.7 * whole)
        && cross.iter().all(|line| mean(sizes.slice(line)) < 0.3 * whole)
}

fn require_planes(scan: &Scan, planes: f64) -> Result<()> {
    let ((data, unknowns), (rows, columns)) = (scan.operator.shape(), scan.shape);
    let bytes = 8.0 * (planes * unknowns as f64 + 8.0 * data as f64);
    memory::require(format_args!("reconstructing {rows}×{columns} pixels"), bytes)
}

fn finish(
    method: String,
    problem: &Problem,
    scan: &Scan,
    outcome: Outcome,
    started: Instant,
) -> Result<Reconstruction> {
    let Outcome { mut image, status, lambda, held_out_error, notes, .. } = outcome;
    if !status.has_answer() || !image.iter().all(|pixel| pixel.is_finite()) {
        return Err(Error::no_result(format!("{method} broke down, so there is no result")));
    }
    scan.impose(&mut image);
    let mut planes = (image.chunks(scan.pixels())).map(|plane| {
        Array2::from_shape_vec(scan.shape, plane.to_vec()).expect("the image's shape")
    });
    let real = planes.next().expect("at least one plane");
    Ok(Reconstruction {
        imaginary: planes.next(),
        lambda,
        residual: scan.misfit(&image),
        held_out_error,
        notes,
        warnings: problem.warnings.clone(),
        seconds: started.elapsed().as_secs_f64(),
        ..Reconstruction::new(method, real, status, 0)
    })
}
