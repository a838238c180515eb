//! `ratioprox deblur`.

mod arguments;
mod reference;
mod rounding;
mod show;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

pub(super) use arguments::Arguments;
use reference::Reference;
use rounding::Loss;

use super::console::{self, say, warn};
use super::progress::{self, Progress};
use super::summary;
use crate::imaging::{ImageProblem, Restoration, Restorer, Watch, methods};
use crate::io::{self, Image, Source};
use crate::operator::Kernel;
use crate::plot::Figure;
use crate::{Error, Result, memory};

/// What restoring every plane left, besides the pixels.
struct Outcome {
    runs: Vec<Restoration>,
    clipped: usize,
    /// The first plane that lost much to rounding.
    rounded: Option<(usize, Loss)>,
    time: Duration,
}

pub(super) fn run(arguments: Arguments) -> Result<ExitCode> {
    let method = methods().build(&arguments.method.name, &arguments.parameters()?)?;
    arguments.plot.as_deref().map(Figure::check_name).transpose()?;
    let blurred = progress::reading(|| io::read_image(&arguments.image))?;
    summary::file("image", &arguments.image, &blurred.description(), blurred.notes());
    let kernel = kernel(&arguments.psf, &blurred)?;
    let largest = blurred.shapes().into_iter().max_by_key(|(rows, columns)| rows * columns);
    memory::check_imaging(
        &arguments.method.name,
        largest.unwrap_or_default(),
        kernel.weights().dim(),
    )?;
    let reference =
        arguments.reference.as_deref().map(|path| Reference::read(path, &blurred)).transpose()?;
    let output = output(&arguments, &blurred);
    for path in output.iter().chain(&arguments.plot) {
        io::check_output(path, &arguments.inputs())?;
    }

    let (mut restored, scale) = blurred.fitted(output.as_deref(), arguments.float)?;
    let outcome = restore(&*method, &blurred, &kernel, &arguments, (&mut restored, scale))?;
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
    if let Some(path) = &arguments.plot {
        show::figure(&blurred, &restored, scale).save(path)?;
        say(format_args!("wrote {}", path.display()));
    }
    if arguments.json {
        console::print(show::json(&outcome, scores))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn kernel(psf: &Path, image: &Image) -> Result<Kernel> {
    let smallest = image
        .shapes()
        .into_iter()
        .fold((usize::MAX, usize::MAX), |a, b| (a.0.min(b.0), a.1.min(b.1)));
    // What is no file, and has a kernel's name or a colon but no extension, is meant as a spec.
    let is_spec = |text: &&str| {
        let is_word = |name: &str| name.len() > 1 && name.chars().all(char::is_alphabetic);
        Kernel::is_spec(text) || text.split_once(':').is_some_and(|(name, _)| is_word(name))
    };
    let kernel = match psf.to_str().filter(is_spec).filter(|_| !Source::parse(psf).path.is_file()) {
        Some(spec) => {
            let kernel = Kernel::parse_for(spec, smallest)?;
            summary::file("kernel", psf, &io::dimensions(kernel.weights().shape()), &[]);
            kernel
        }
        None => {
            let (kernel, matrix) = io::read_kernel_for(psf, smallest)?;
            summary::file("kernel", psf, &matrix.description(), matrix.notes());
            if let Some(share) = kernel.background() {
                warn(format_args!(
                    "the kernel seems to sit on a background level, which holds {:.0}% of its \
                     weight; subtract that level first",
                    100.0 * share
                ));
            }
            kernel
        }
    };
    if image.is_turned() {
        say(
            "  note: the image has an orientation tag; the kernel applies to it as a viewer shows it",
        );
    }
    Ok(kernel)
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

/// Restores one plane at a time, which bounds the memory; each method uses every thread itself.
fn restore(
    method: &dyn Restorer,
    blurred: &Image,
    kernel: &Kernel,
    arguments: &Arguments,
    (restored, scale): (&mut Image, f64),
) -> Result<Outcome> {
    let progress = Progress::of_parts("deblurring", blurred.planes());
    let mut outcome = Outcome { runs: Vec::new(), clipped: 0, rounded: None, time: Duration::ZERO };
    for index in 0..blurred.planes() {
        let (pixels, started, mut part) = (blurred.plane(index), Instant::now(), progress.part());
        let mut problem = ImageProblem::new(pixels, kernel.clone())?;
        if let Some(boundary) = arguments.boundary {
            problem = problem.with_boundary(boundary);
        }
        if let Some(sd) = arguments.noise {
            problem = problem.with_noise(sd)?;
        }
        let mut run =
            method.restore_with(&problem, Watch::progress(&mut |done| part.reach(done)))?;
        outcome.time += started.elapsed();
        if !run.status.has_answer() || !run.image.iter().all(|pixel| pixel.is_finite()) {
            return Err(Error::no_result(format!(
                "{} broke down, so there is no result",
                run.method
            )));
        }
        let plane = std::mem::take(&mut run.image) * scale;
        outcome.clipped += restored.set_plane(index, plane.view())?;
        if outcome.rounded.is_none() && restored.is_integer(index) {
            outcome.rounded = Loss::of(plane.view()).map(|loss| (index, loss));
        }
        outcome.runs.push(run);
    }
    Ok(outcome)
}
