//! `ratioprox reconstruct`.

mod arguments;
mod read;
mod write;

use std::process::ExitCode;

pub(super) use arguments::Arguments;

use super::console::{self, say, warn};
use super::progress::{self, Progress};
use super::summary;
use crate::Result;
use crate::imaging::reconstruction::{Reconstruction, methods, reconstruct};
use crate::io::{self, Image};
use crate::plot::{self, Figure};
use crate::solve::Observer;

pub(super) fn run(arguments: Arguments) -> Result<ExitCode> {
    let (method, parameters) = (&arguments.method.name, arguments.method.parameters()?);
    methods().build(method, &parameters)?;
    let output = write::path(&arguments);
    output.as_deref().map(Image::format_has_floats).transpose()?;
    arguments.plot.as_deref().map(Figure::check_name).transpose()?;
    for path in output.iter().chain(&arguments.plot) {
        io::check_output(path, &arguments.inputs())?;
    }
    let problem = progress::reading(|| read::problem(&arguments))?.knowing(&parameters)?;
    let reference = arguments.reference.as_deref().map(|path| read::complex("reference", path));
    let reference = reference.transpose()?;
    reference.iter().try_for_each(|reference| problem.check_reference(reference.view()))?;

    let mut answer = {
        let progress = Progress::of_parts("reconstructing", 1);
        let mut part = progress.part();
        let mut report = |done| part.reach(done);
        reconstruct(&problem, method, &parameters, Observer::default().on_progress(&mut report))?
    };
    answer.scores = reference.map(|reference| answer.score(reference.view())).transpose()?;
    summarise(&answer);
    if let Some(path) = &output {
        let remark = write::save(&answer, problem.bounds(), path)?;
        say(format_args!("wrote {}{remark}", path.display()));
    }
    if let Some(path) = &arguments.plot {
        plot::reconstruction(&problem, &answer)?.save(path)?;
        say(format_args!("wrote {}", path.display()));
    }
    if arguments.json {
        console::print(answer.json())?;
    }
    Ok(ExitCode::SUCCESS)
}

fn summarise(answer: &Reconstruction) {
    let chosen = answer.chosen.as_ref().map_or(String::new(), |name| format!(" ({name})"));
    let values = [("lambda", answer.lambda), ("relative residual", Some(answer.residual))];
    let ending = summary::ending(answer.status, answer.iterations, &values);
    say(format_args!("{}{chosen}: {ending} ({:.2} s)", answer.method, answer.seconds));
    answer.notes.iter().for_each(|note| say(format_args!("  note: {note}")));
    if let Some(scores) = answer.scores {
        let matthews = scores.matthews.map(|value| format!(", Matthews correlation {value:.4}"));
        say(format_args!(
            "against the reference: relative error {}, PSNR {:.2} dB, SSIM {:.4}{}",
            summary::short(scores.relative_error),
            scores.psnr,
            scores.ssim,
            matthews.unwrap_or_default()
        ));
    }
    answer.warnings.iter().for_each(warn);
}
