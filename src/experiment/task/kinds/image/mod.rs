//! Blurred images: how a trial is drawn, restored and scored.

mod fault;
mod protocol;
mod shot;

use std::sync::Arc;
use std::time::Instant;

use ndarray::{Array1, Array2, ArrayView2, ArrayView3, Axis, arr0};

use self::protocol::{Protocol, WHITE};
use self::shot::Shot;
use crate::experiment::rows::Cells;
use crate::experiment::spec::{Checked, Method, Setting, Source, Step};
use crate::experiment::task::attempt::{Attempt, check_answer, relative_distance};
use crate::experiment::task::inputs::Inputs;
use crate::experiment::task::interface::{Arrays, Context, Task, TaskKind};
use crate::experiment::task::own::Own;
use crate::experiment::task::parameters::build;
use crate::imaging::{self, Restorer};
use crate::metrics::Metric;
use crate::trial::{Camera, ImageTrial};
use crate::{Error, Result, Status};

pub(super) struct Images;

impl TaskKind for Images {
    fn check_setting(&self, context: Context, setting: &Setting) -> Checked {
        Shot::of(context.inputs, setting).map(drop)
    }

    fn check_method(&self, context: Context, step: &Step) -> Checked {
        Protocol::of(&step.method)?;
        restorer(context, step).map(drop)
    }

    fn draw<'a>(
        &self,
        context: Context<'a>,
        setting: &'a Setting,
        index: usize,
    ) -> Result<Box<dyn Task + 'a>> {
        let shot = Shot::of(context.inputs, setting)?;
        Ok(Box::new(Image {
            context,
            camera: shot.camera,
            channels: shot.take(context.seed, index)?,
        }))
    }
}

/// Of a picture in colour, the green channel.
pub(crate) fn image_trial(
    inputs: &Inputs,
    setting: &Setting,
    seed: u64,
    index: usize,
) -> Result<ImageTrial> {
    let mut channels = Shot::of(inputs, setting)?.take(seed, index)?;
    Ok(channels.swap_remove(channels.len() / 2))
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
    camera: Camera,
    /// Grey, or red, green and blue. An answer holds one after the other.
    channels: Vec<ImageTrial>,
}

impl Image<'_> {
    fn blurred(&self) -> Array1<f64> {
        self.channels.iter().flat_map(|trial| trial.problem.blurred()).copied().collect()
    }

    fn planes<'a>(&self, answer: &'a Array1<f64>) -> Result<ArrayView3<'a, f64>> {
        let (rows, columns) = self.channels[0].truth.dim();
        let planes = answer.view().into_shape_with_order((self.channels.len(), rows, columns));
        planes.map_err(|_| Error::invalid("the answer is not of the image's size"))
    }

    /// The channel that stands for all in a sample.
    fn shown(&self) -> usize {
        self.channels.len() / 2
    }
}

impl Task for Image<'_> {
    fn shape(&self) -> Vec<usize> {
        let plane = self.channels[0].truth.shape();
        match self.channels.len() {
            1 => plane.into(),
            channels => [&[channels], plane].concat(),
        }
    }

    fn truth(&self) -> Array1<f64> {
        self.channels.iter().flat_map(|trial| &trial.truth).copied().collect()
    }

    fn arrays(&self) -> Result<Arrays> {
        Ok(vec![
            ("kernel", self.channels[0].problem.kernel().weights().to_owned().into_dyn()),
            ("b", self.blurred().into_shape_with_order(self.shape()).expect("the truth's shape")),
            ("noise", arr0(self.camera.noise).into_dyn()),
        ])
    }

    fn solve(&self, step: &Step, _: Option<Array1<f64>>) -> Result<Attempt> {
        let (protocol, restorer) = (Protocol::of(&step.method)?, restorer(self.context, step)?);
        let clock = Instant::now();
        let runs = protocol.run(&*restorer, &self.channels, &self.camera)?;
        let seconds = Some(clock.elapsed().as_secs_f64());
        let (status, shown) =
            (Status::worst(runs.iter().map(|run| run.status)), &runs[self.shown()]);
        let mut cells: Cells = vec![
            ("iterations", shown.iterations.into()),
            ("lambda", shown.lambda.into()),
            ("rho", shown.rho.into()),
        ];
        let mut answer = None;
        if status.has_answer() {
            runs.iter()
                .try_for_each(|run| check_answer(&run.image, self.channels[0].truth.shape()))?;
            let x = answer.insert(Array1::from_iter(runs.into_iter().flat_map(|run| run.image)));
            cells.push(("distance_from_start", relative_distance(x, &self.blurred()).into()));
        }
        Ok(Attempt::new(answer, status.as_str(), seconds, cells))
    }

    /// The mean over the channels. Where the camera clips, the answer is clipped as the truth was.
    fn score(&self, _: &Method, answer: &Array1<f64>) -> Result<Cells> {
        let clipped = self.camera.light.map(|_| answer.clamp(0.0, WHITE));
        let planes = self.planes(clipped.as_ref().unwrap_or(answer))?;
        let mut cells = Cells::new();
        for (name, _) in self.context.spec.score_columns() {
            let (metric, pairs) = (Metric::named(name), planes.outer_iter().zip(&self.channels));
            let scores =
                pairs.map(|(plane, trial)| metric.of_image(plane, trial.truth.view(), WHITE));
            let sum = scores.sum::<Option<Result<f64>>>().transpose()?;
            cells.extend(sum.map(|sum| (name, (sum / self.channels.len() as f64).into())));
        }
        Ok(cells)
    }

    fn pictures(&self) -> Option<[Array2<u8>; 2]> {
        let trial = &self.channels[self.shown()];
        Some([trial.truth.view(), trial.problem.blurred()].map(rounded))
    }

    fn picture_of(&self, answer: &Array1<f64>) -> Option<Array2<u8>> {
        Some(rounded(self.planes(answer).ok()?.index_axis(Axis(0), self.shown())))
    }
}

fn rounded(image: ArrayView2<f64>) -> Array2<u8> {
    image.mapv(|grey| grey.round() as u8)
}
