//! From a setting of the grid to a blurred picture.

use ndarray::Array2;

use super::fault::Fault;
use crate::error::{non_negative, unknown_name};
use crate::experiment::spec::{At, Checked, Mistake, Setting};
use crate::experiment::task::inputs::{Data, Inputs, SHAKE, scene};
use crate::imaging::ImageProblem;
use crate::operator::{Boundary, Kernel};
use crate::random::Rng;
use crate::trial::{Camera, ImageTrial, camera_shake};
use crate::{Error, Result};

const DEFAULT_SIZE: usize = 512;
const SIZES: std::ops::RangeInclusive<usize> = 16..=4096;

/// How the pictures of a setting are taken.
pub(super) struct Shot<'a> {
    inputs: &'a Inputs,
    setting: &'a Setting,
    shape: (usize, usize),
    border: Boundary,
    pub(super) camera: Camera,
    is_colour: bool,
    /// Whether each trial has a generated scene of its own.
    is_fresh: bool,
    fault: Fault,
}

impl<'a> Shot<'a> {
    pub(super) fn of(inputs: &'a Inputs, setting: &'a Setting) -> Checked<Self> {
        let size = setting.get("size").count().unwrap_or(DEFAULT_SIZE);
        let file = pixels(inputs, setting, "image");
        let shape = file.map_or((size, size), Array2::dim);
        if !SIZES.contains(&size) || shape.0.min(shape.1) < *SIZES.start() {
            let (least, most) = SIZES.into_inner();
            let message =
                format!("an image needs {least} pixels a side, and `size` is at most {most}");
            return Err(Mistake::new(&["size"], message));
        }
        let is_colour = match setting.get("channels").count() {
            None | Some(1) => false,
            Some(3) if file.is_none() => true,
            _ => {
                return Err(Mistake::new(
                    &["channels"],
                    "`channels` is 1, or 3 for a generated image",
                ));
            }
        };
        let camera = Camera {
            noise: non_negative("`noise`", setting.noise()).at(&["noise"])?,
            light: setting.get("light").text().map(str::parse).transpose().at(&["light"])?,
            impulses: setting.get("impulses").number().unwrap_or(0.0),
            dead_columns: setting.get("dead_columns").count().unwrap_or(0),
        };
        camera.check().at(&["impulses"])?;
        let border = setting.get("border").text().map(str::parse).transpose().at(&["border"])?;
        let shot = Self {
            inputs,
            setting,
            shape,
            border: border.unwrap_or(Boundary::Reflect),
            camera,
            is_colour,
            is_fresh: choice(
                "scene",
                setting.get("scene").text(),
                &[("same", false), ("fresh", true)],
            )?,
            fault: choice("kernel_fault", setting.get("kernel_fault").text(), &Fault::NAMES)?,
        };
        shot.kernel(&mut Rng::new(0))
            .and_then(|kernel| kernel.check_fits(shape))
            .at(&["kernel"])?;
        Ok(shot)
    }

    /// One trial for each channel. The faults are no part of the seed, so that settings which differ
    /// only in them share the scene, the kernel and the noise.
    pub(super) fn take(&self, seed: u64, index: usize) -> Result<Vec<ImageTrial>> {
        let (name, (rows, columns)) = (self.setting.text("image"), self.shape);
        let (kernel, noise) = (self.setting.text("kernel"), self.camera.noise);
        let key = format!("image={name} shape={rows}x{columns} kernel={kernel} noise={noise}");
        let rng = &mut Rng::for_trial(seed, &key, index as u64);
        let scene_seed = if self.is_fresh {
            Rng::for_trial(seed, name, index as u64).below(1 << 31) as u64
        } else {
            seed
        };
        let scenes = match (pixels(self.inputs, self.setting, "image"), scene(name)) {
            (Some(pixels), _) => vec![pixels.clone()],
            (None, Some(scene)) if self.is_colour => {
                scene.draw_in_colour(self.shape, scene_seed).into()
            }
            (None, Some(scene)) => vec![scene.draw(self.shape, scene_seed)],
            (None, None) => return Err(Error::invalid(format!("`{name}` is not an image"))),
        };
        let kernel = self.kernel(rng)?;
        let record = |scene| self.camera.record(scene, kernel.clone(), self.border, rng);
        let mut trials = scenes.iter().map(record).collect::<Result<Vec<_>>>()?;
        if self.fault != Fault::None {
            let told = self.fault.spoil(&kernel, rng)?;
            for ImageTrial { problem, .. } in &mut trials {
                *problem = ImageProblem::new(problem.blurred().to_owned(), told.clone())?
                    .with_boundary(self.border);
            }
        }
        Ok(trials)
    }

    fn kernel(&self, rng: &mut Rng) -> Result<Kernel> {
        let name = self.setting.text("kernel");
        match (pixels(self.inputs, self.setting, "kernel"), name.strip_prefix(SHAKE)) {
            (Some(weights), _) => Kernel::new(weights.clone()),
            (None, None) => Kernel::parse_for(name, self.shape),
            (None, Some(size)) => {
                let wrong = |_| Error::invalid(format!("`{name}` must have the form shake:SIZE"));
                camera_shake(size.parse().map_err(wrong)?, rng)
            }
        }
    }
}

fn pixels<'a>(inputs: &'a Inputs, setting: &Setting, key: &str) -> Option<&'a Array2<f64>> {
    match inputs.get(setting.text(key)) {
        Some(Data::Pixels(pixels)) => Some(pixels),
        _ => None,
    }
}

/// What the `given` word of a key means. The first is the default.
pub(super) fn choice<T: Copy>(key: &str, given: Option<&str>, words: &[(&str, T)]) -> Checked<T> {
    let given = given.unwrap_or(words[0].0);
    let found = words.iter().find(|(word, _)| *word == given).map(|&(_, meaning)| meaning);
    let known: Vec<_> = words.iter().map(|&(word, _)| word).collect();
    found.ok_or_else(|| unknown_name(&format!("value of `{key}`"), given, &known)).at(&[key])
}
