//! One image trial: how it is generated, restored and scored.

use std::sync::Arc;
use std::time::Instant;

use ndarray::{Array2, ArrayView2};

use crate::error::non_negative;
use crate::experiment::Method;
use crate::experiment::run::plan::{Plan, Unit};
use crate::experiment::run::setup::Own;
use crate::experiment::spec::step::Step;
use crate::experiment::spec::{Key, Knowledge, OracleStop, Setting, Source};
use crate::experiment::task::inputs::{Data, Inputs, scene};
use crate::experiment::task::outcome::{Attempt, Cells, Outcome, check_answer, relative_distance};
use crate::imaging::{self, Oracle, Parameters, Restorer, restore_with_oracle};
use crate::metrics::{psnr, ssim, ssim_paper};
use crate::operator::{Boundary, Kernel};
use crate::random::Rng;
use crate::trial::ImageTrial;
use crate::{Error, Result};

const PEAK: f64 = 255.0;
const DEFAULT_SIZE: usize = 512;
const SIZES: std::ops::RangeInclusive<usize> = 16..=4096;

fn pixels<'a>(inputs: &'a Inputs, setting: &Setting, key: Key) -> Option<&'a Array2<f64>> {
    match inputs.get(setting.text(key)) {
        Some(Data::Pixels(pixels)) => Some(pixels),
        _ => None,
    }
}

/// The setting's shape, kernel and noise level.
pub(crate) fn check_setting(
    inputs: &Inputs,
    setting: &Setting,
) -> Result<((usize, usize), Kernel, f64)> {
    let size = setting.get(Key::Size).count().unwrap_or(DEFAULT_SIZE);
    let shape = pixels(inputs, setting, Key::Image).map_or((size, size), Array2::dim);
    if !SIZES.contains(&size) || shape.0.min(shape.1) < *SIZES.start() {
        let (least, most) = SIZES.into_inner();
        return Err(Error::invalid(format!(
            "an image needs {least} pixels a side, and `size` is at most {most}"
        )));
    }
    let kernel = match pixels(inputs, setting, Key::Kernel) {
        Some(weights) => Kernel::new(weights.clone())?,
        None => Kernel::parse_for(setting.text(Key::Kernel), shape)?,
    };
    kernel.check_fits(shape)?;
    Ok((shape, kernel, non_negative("`noise`", setting.noise())?))
}

pub(crate) fn trial(
    inputs: &Inputs,
    setting: &Setting,
    seed: u64,
    index: usize,
) -> Result<ImageTrial> {
    let ((rows, columns), kernel, noise) = check_setting(inputs, setting)?;
    let name = setting.text(Key::Image);
    let sharp = pixels(inputs, setting, Key::Image).cloned();
    let sharp = sharp.or_else(|| Some(scene(name)?.draw((rows, columns), seed)));
    let sharp = sharp.ok_or_else(|| Error::invalid(format!("`{name}` is not an image")))?;
    let key = format!(
        "image={name} shape={rows}x{columns} kernel={} noise={noise}",
        setting.text(Key::Kernel)
    );
    let rng = &mut Rng::for_trial(seed, &key, index as u64);
    ImageTrial::new(sharp.view(), kernel, Boundary::Reflect, noise, rng)
}

pub(crate) fn restorer(plan: &Plan, method: &Method) -> Result<Arc<dyn Restorer>> {
    method.check_for_images()?;
    method.boundary.as_deref().map(str::parse::<Boundary>).transpose()?;
    match (method.source, plan.own.get(&method.name)) {
        (Source::Builtin, _) => {
            let parameters = Parameters {
                lambda: method.lambda.first().copied(),
                rho: method.rho.first().copied(),
                max_iter: method.max_iter,
                tol: method.tol,
            };
            Ok(imaging::restorer(method.solver_name(), &parameters)?.into())
        }
        (_, Some(Own::Restorer(restorer))) => method.check_untuned().map(|()| restorer.clone()),
        _ => Err(Error::invalid("an experiment on images needs a `Restorer` for it")),
    }
}

/// One trial, ready for each method in turn.
pub(crate) struct Bench<'a> {
    plan: &'a Plan,
    unit: Unit,
    trial: ImageTrial,
}

impl<'a> Bench<'a> {
    pub(crate) fn new(plan: &'a Plan, unit: Unit) -> Result<Self> {
        Ok(Self {
            plan,
            unit,
            trial: trial(&plan.inputs, plan.setting(unit), plan.seed, unit.trial)?,
        })
    }

    /// The sharp image and the observed one.
    pub(crate) fn pictures(&self) -> [Array2<u8>; 2] {
        [self.trial.truth.view(), self.trial.problem.blurred()].map(rounded)
    }

    pub(crate) fn run(&self, step: &Step) -> Result<Outcome> {
        let attempt = Attempt::guarded(|| self.restore(&step.method));
        let truth = self.trial.truth.view();
        let black = Array2::zeros(truth.dim());
        let image = attempt.answer.as_ref().unwrap_or(&black).view();
        let mut cells = attempt.ending();
        cells.extend([
            ("psnr", psnr(image, truth, PEAK)?.into()),
            ("ssim", ssim(image, truth, PEAK)?.into()),
            ("ssim_paper", ssim_paper(image, truth)?.into()),
        ]);
        let pixels = self.plan.is_sample(self.unit).then(|| rounded(image));
        Ok(Outcome { rows: vec![self.plan.row(self.unit, step, cells)], pixels })
    }

    fn restore(&self, method: &Method) -> Result<Attempt<Array2<f64>>> {
        let ImageTrial { problem, truth, .. } = &self.trial;
        #[cfg(feature = "cli")]
        if let Some(answers) = self.plan.answers_of(method) {
            return answers.attempt(self.plan, self.unit, truth.raw_dim());
        }
        let restorer = restorer(self.plan, method)?;
        let mut problem = problem.clone();
        if let Some(boundary) = &method.boundary {
            problem = problem.with_boundary(boundary.parse()?);
        }
        if method.knows == Some(Knowledge::Noise) {
            problem = problem.with_noise(self.plan.setting(self.unit).noise())?;
        }
        let oracle = method.oracle_stop.map(|stop| match stop {
            OracleStop::FirstDrop => Oracle::FirstDrop,
            OracleStop::BestIterate => Oracle::BestIterate,
        });
        let clock = Instant::now();
        let restoration = match oracle {
            Some(oracle) => restore_with_oracle(&*restorer, &problem, truth.view(), oracle)?,
            None => restorer.restore(&problem)?,
        };
        let seconds = Some(clock.elapsed().as_secs_f64());
        let mut cells: Cells = vec![
            ("iterations", restoration.iterations.into()),
            ("lambda", restoration.lambda.into()),
            ("rho", restoration.rho.into()),
        ];
        let answer = Some(restoration.image).filter(|_| restoration.status.has_answer());
        if let Some(image) = &answer {
            check_answer(image, truth.shape())?;
            let flat = |image: ArrayView2<f64>| image.iter().copied().collect();
            let moved = relative_distance(&flat(image.view()), &flat(problem.blurred()));
            cells.push(("distance_from_start", moved.into()));
        }
        Ok(Attempt { answer, status: restoration.status.as_str(), seconds, cells })
    }
}

fn rounded(image: ArrayView2<f64>) -> Array2<u8> {
    image.mapv(|grey| grey.round() as u8)
}
