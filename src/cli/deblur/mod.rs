//! `ratioprox deblur`.

mod arguments;
mod psf;
mod reference;
mod rounding;
mod show;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

pub(super) use arguments::Arguments;
use ndarray::Array2;
use reference::Reference;
use rounding::Loss;

use super::console::{self, say};
use super::progress::{self, Progress};
use super::summary;
use crate::imaging::{Deblurred, Light, Psf, Restorer, methods};
use crate::io::{self, Image, Source};
use crate::plot::Figure;
use crate::solve::Observer;
use crate::{Result, memory};

/// What restoring every page left, besides the pixels.
struct Outcome {
    /// With the channels of all the pages.
    result: Deblurred,
    clipped: usize,
    /// The first plane that lost much to rounding.
    rounded: Option<(usize, Loss)>,
    time: Duration,
}

/// What is done to each page.
struct Job<'a> {
    arguments: &'a Arguments,
    method: &'a dyn Restorer,
    psf: Psf,
    light: Light,
    measured: Option<Array2<bool>>,
}

pub(super) fn run(arguments: Arguments) -> Result<ExitCode> {
    let method = methods().build(&arguments.method.name, &arguments.parameters()?)?;
    arguments.plot.as_deref().map(Figure::check_name).transpose()?;
    let blurred = progress::reading(|| io::read_image(&arguments.image))?;
    summary::file("image", &arguments.image, &blurred.description(), blurred.notes());
    let psf = psf::read(&arguments, &blurred)?;
    let measured = arguments
        .mask
        .as_deref()
        .map(|path| progress::reading(|| io::read_mask(path)))
        .transpose()?;
    let reference =
        arguments.reference.as_deref().map(|path| Reference::read(path, &blurred)).transpose()?;
    let output = output(&arguments, &blurred);
    for path in output.iter().chain(&arguments.plot).chain(&arguments.save_psf) {
        io::check_output(path, &arguments.inputs())?;
    }
    psf::check_name(&arguments, output.as_deref())?;
    for shape in blurred.shapes() {
        memory::check_imaging(
            &arguments.method.name,
            shape,
            psf.kernel().map_or((1, 1), |kernel| kernel.shape()),
        )?;
    }

    let light = light(&arguments, &blurred, &psf);
    let job = Job { arguments: &arguments, method: &*method, psf, light, measured };
    let (mut restored, scale) = blurred.fitted(output.as_deref(), arguments.float)?;
    let outcome = job.restore(&blurred, &mut restored, scale)?;
    let scores = reference.map(|reference| reference.score(&restored, scale)).transpose()?;
    show::summary(&outcome, &blurred, scores);
    if let Some(path) = &output {
        progress::busy("writing", || restored.save(path))?;
        let scaled = if scale == 1.0 {
            String::new()
        } else {
            format!(", with its values times {}", summary::short(scale))
        };
        say(format_args!("wrote {}{scaled}", path.display()));
    }
    let kernel = &outcome.result.psf.kernel;
    if let Some(path) = &arguments.save_psf {
        io::write_kernel(path, kernel)?;
        say(format_args!("wrote {}", path.display()));
    }
    if let Some(path) = &arguments.plot {
        progress::busy("drawing", || show::figure(&blurred, &restored, scale, kernel).save(path))?;
        say(format_args!("wrote {}", path.display()));
    }
    if arguments.json {
        console::print(show::json(&outcome, scores))?;
    }
    Ok(ExitCode::SUCCESS)
}

/// The paper's methods take the values as they are stored, unless the kernel is estimated for them.
fn light(arguments: &Arguments, image: &Image, psf: &Psf) -> Light {
    let is_automatic = arguments.method.name == "auto" || psf.kernel().is_none();
    match (arguments.light, image.camera_make()) {
        (Some(light), _) => light,
        (None, Some(make)) if is_automatic => {
            say(format_args!(
                "  note: a camera ({}) made this JPEG, so the blur is undone in linear light, as with --light srgb",
                make.escape_debug()
            ));
            Light::Srgb
        }
        (None, _) => Light::Stored,
    }
}

/// A run that asks for nothing else writes a new file in the current folder.
fn output(arguments: &Arguments, image: &Image) -> Option<PathBuf> {
    if arguments.output.is_some()
        || arguments.json
        || arguments.plot.is_some()
        || arguments.reference.is_some()
    {
        return arguments.output.clone();
    }
    let path = Source::parse(&arguments.image).path;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let extension = image.lossless_extension(arguments.float);
    let numbers = std::iter::once(String::new()).chain((2..).map(|number| format!("-{number}")));
    numbers
        .map(|number| PathBuf::from(format!("{stem}-deblurred{number}.{extension}")))
        .find(|path| !path.exists())
}

impl Job<'_> {
    /// Restores one page at a time, which bounds the memory; each method uses every thread itself.
    /// The kernel is settled on the middle page, where a stack is likeliest to be in focus.
    fn restore(&self, blurred: &Image, restored: &mut Image, scale: f64) -> Result<Outcome> {
        let (pages, started) = (blurred.pages(), Instant::now());
        let picture = |page: usize| {
            let mut picture = blurred.picture(page, self.light)?;
            if let Some(measured) = &self.measured {
                picture = picture.with_mask(measured.view())?;
            }
            if let Some(sd) = self.arguments.noise {
                picture = picture.with_noise(sd)?;
            }
            Ok::<_, crate::Error>(match self.arguments.boundary {
                Some(boundary) => picture.with_boundary(boundary),
                None => picture,
            })
        };
        let psf = {
            let progress = Progress::of_parts("finding the kernel", 1);
            let mut part = progress.part();
            let mut report = |done| part.reach(done);
            picture(pages / 2)?
                .choose_kernel(&self.psf, Observer::default().on_progress(&mut report))?
        };

        let progress = Progress::of_parts("deblurring", pages);
        let result = Deblurred { channels: Vec::new(), psf, light: self.light };
        let mut outcome = Outcome { result, clipped: 0, rounded: None, time: started.elapsed() };
        for page in 0..pages {
            let (picture, started, mut part) = (picture(page)?, Instant::now(), progress.part());
            let mut report = |done| part.reach(done);
            let observer = Observer::default().on_progress(&mut report);
            let runs = picture.restore(&outcome.result.psf, self.method, observer)?.channels;
            outcome.time += started.elapsed();
            for mut run in runs {
                let (index, plane) =
                    (outcome.result.channels.len(), std::mem::take(&mut run.image) * scale);
                outcome.clipped += restored.set_plane(index, plane.view())?;
                if outcome.rounded.is_none() && restored.is_integer(index) {
                    outcome.rounded = Loss::of(plane.view()).map(|loss| (index, loss));
                }
                outcome.result.channels.push(run);
            }
        }
        Ok(outcome)
    }
}
