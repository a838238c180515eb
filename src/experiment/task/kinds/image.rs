//! Blurred images: how a trial is drawn, restored and scored.

use std::sync::Arc;
use std::time::Instant;

use ndarray::{Array1, Array2, ArrayView2, arr0};

use crate::error::non_negative;
use crate::experiment::rows::Cells;
use crate::experiment::spec::{
    At, Checked, Knowledge, Method, Mistake, OracleStop, Setting, Source, Step,
};
use crate::experiment::task::attempt::{Attempt, check_answer, relative_distance};
use crate::experiment::task::inputs::{Data, Inputs, scene};
use crate::experiment::task::interface::{Arrays, Context, Task, TaskKind};
use crate::experiment::task::own::Own;
use crate::experiment::task::parameters::build;
use crate::imaging::{self, Oracle, Restorer, restore_with_oracle};
use crate::metrics::Metric;
use crate::operator::{Boundary, Kernel};
use crate::random::Rng;
use crate::trial::ImageTrial;
use crate::{Error, Result};

const PEAK: f64 = 255.0;
const DEFAULT_SIZE: usize = 512;
const SIZES: std::ops::RangeInclusive<usize> = 16..=4096;

pub(super) struct Images;

impl TaskKind for Images {
    fn check_setting(&self, context: Context, setting: &Setting) -> Checked {
        check_setting(context.inputs, setting).map(drop)
    }

    fn check_method(&self, context: Context, step: &Step) -> Checked {
        step.method
            .boundary
            .as_deref()
            .map(str::parse::<Boundary>)
            .transpose()
            .at(&["boundary"])?;
        restorer(context, step).map(drop)
    }

    fn draw<'a>(
        &self,
        context: Context<'a>,
        setting: &'a Setting,
        index: usize,
    ) -> Result<Box<dyn Task + 'a>> {
        let trial = image_trial(context.inputs, setting, context.seed, index)?;
        Ok(Box::new(Image { context, noise: setting.noise(), trial }))
    }
}

fn pixels<'a>(inputs: &'a Inputs, setting: &Setting, key: &str) -> Option<&'a Array2<f64>> {
    match inputs.get(setting.text(key)) {
        Some(Data::Pixels(pixels)) => Some(pixels),
        _ => None,
    }
}

/// The setting's shape, kernel and noise level.
fn check_setting(inputs: &Inputs, setting: &Setting) -> Checked<((usize, usize), Kernel, f64)> {
    let size = setting.get("size").count().unwrap_or(DEFAULT_SIZE);
    let shape = pixels(inputs, setting, "image").map_or((size, size), Array2::dim);
    if !SIZES.contains(&size) || shape.0.min(shape.1) < *SIZES.start() {
        let (least, most) = SIZES.into_inner();
        return Err(Mistake::new(
            &["size"],
            format!("an image needs {least} pixels a side, and `size` is at most {most}"),
        ));
    }
    let kernel = match pixels(inputs, setting, "kernel") {
        Some(weights) => Kernel::new(weights.clone()),
        None => Kernel::parse_for(setting.text("kernel"), shape),
    };
    let kernel =
        kernel.and_then(|kernel| kernel.check_fits(shape).map(|()| kernel)).at(&["kernel"])?;
    Ok((shape, kernel, non_negative("`noise`", setting.noise()).at(&["noise"])?))
}

pub(crate) fn image_trial(
    inputs: &Inputs,
    setting: &Setting,
    seed: u64,
    index: usize,
) -> Result<ImageTrial> {
    let ((rows, columns), kernel, noise) = check_setting(inputs, setting)?;
    let name = setting.text("image");
    let sharp = pixels(inputs, setting, "image").cloned();
    let sharp = sharp.or_else(|| Some(scene(name)?.draw((rows, columns), seed)));
    let sharp = sharp.ok_or_else(|| Error::invalid(format!("`{name}` is not an image")))?;
    let key = format!(
        "image={name} shape={rows}x{columns} kernel={} noise={noise}",
        setting.text("kernel")
    );
    let rng = &mut Rng::for_trial(seed, &key, index as u64);
    ImageTrial::new(sharp.view(), kernel, Boundary::Reflect, noise, rng)
}

fn restorer(context: Context, step: &Step) -> Checked<Arc<dyn Restorer>> {
    match context.own_code(&step.method) {
        None if step.method.source == Source::Builtin => {
            Ok(build(imaging::methods(), context, step)?.into())
        }
        Some(Own::Restorer(make)) => Ok(make(&step.parameters)?),
        _ => Err(Error::invalid("an experiment on images needs a `Restorer` for it").into()),
    }
}

struct Image<'a> {
    context: Context<'a>,
    noise: f64,
    trial: ImageTrial,
}

impl Task for Image<'_> {
    fn shape(&self) -> Vec<usize> {
        self.trial.truth.shape().into()
    }

    fn truth(&self) -> Array1<f64> {
        self.trial.truth.iter().copied().collect()
    }

    fn arrays(&self) -> Result<Arrays> {
        let problem = &self.trial.problem;
        Ok(vec![
            ("kernel", problem.kernel().weights().to_owned().into_dyn()),
            ("b", problem.blurred().to_owned().into_dyn()),
            ("noise", arr0(self.noise).into_dyn()),
        ])
    }

    fn solve(&self, step: &Step, _: Option<Array1<f64>>) -> Result<Attempt> {
        let ImageTrial { problem, truth, .. } = &self.trial;
        let (method, restorer) = (&step.method, restorer(self.context, step)?);
        let mut problem = problem.clone();
        if let Some(boundary) = &method.boundary {
            problem = problem.with_boundary(boundary.parse()?);
        }
        if method.knows == Some(Knowledge::Noise) {
            problem = problem.with_noise(self.noise)?;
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
        let mut answer = None;
        if restoration.status.has_answer() {
            check_answer(&restoration.image, truth.shape())?;
            let x = answer.insert(Array1::from_iter(restoration.image));
            let moved = relative_distance(x, &problem.blurred().iter().copied().collect());
            cells.push(("distance_from_start", moved.into()));
        }
        Ok(Attempt::new(answer, restoration.status.as_str(), seconds, cells))
    }

    fn score(&self, _: &Method, answer: &Array1<f64>) -> Result<Cells> {
        let truth = self.trial.truth.view();
        let image = answer.view().into_shape_with_order(truth.dim());
        let image = image.map_err(|_| Error::invalid("the answer is not of the image's size"))?;
        let mut cells = Cells::new();
        for (name, _) in self.context.spec.score_columns() {
            let score = Metric::named(name).of_image(image, truth, PEAK).transpose()?;
            cells.extend(score.map(|score| (name, score.into())));
        }
        Ok(cells)
    }

    fn pictures(&self) -> Option<[Array2<u8>; 2]> {
        Some([self.trial.truth.view(), self.trial.problem.blurred()].map(rounded))
    }

    fn picture_of(&self, answer: &Array1<f64>) -> Option<Array2<u8>> {
        answer.view().into_shape_with_order(self.trial.truth.dim()).ok().map(rounded)
    }
}

fn rounded(image: ArrayView2<f64>) -> Array2<u8> {
    image.mapv(|grey| grey.round() as u8)
}
