//! `ratioprox recover`.

mod arguments;
mod read;
mod show;
mod write;

use std::path::PathBuf;
use std::process::ExitCode;

pub(super) use arguments::Arguments;

use super::console;
use super::progress::{self, Progress};
use crate::io::{self, ArrayFormat};
use crate::plot::{self, Figure};
use crate::recovery::{NewRows, Recovery, Request};
use crate::solve::Observer;
use crate::{Error, Result};

pub(super) fn run(arguments: Arguments) -> Result<ExitCode> {
    check_outputs(&arguments)?;
    let mut request = Request::new(&arguments.method.name, arguments.method.parameters()?)?;
    if arguments.path.is_some() {
        request = request.with_path(arguments.plot.is_some())?;
    }
    let mut system = read::system(&arguments.a, &arguments.b)?;
    if let Some(source) = &arguments.start {
        request = read::start(source, request, &system.problem)?;
    }
    let new_rows =
        arguments.predict.as_deref().map(|rows| read::new_rows(rows, &system)).transpose()?;
    if system.problem.stacking().complex {
        check_complex(&arguments.output)?;
    }
    if system.problem.stacking().complex || new_rows.iter().any(|rows| rows.imaginary.is_some()) {
        check_complex(&arguments.predictions)?;
    }
    if let Some(sd) = arguments.noise {
        system.problem = system.problem.with_noise(sd)?;
    }
    request.column_names = system.a_names;

    let recovery = {
        let progress = Progress::of_parts("solving", 1);
        let mut part = progress.part();
        request
            .run(&system.problem, Observer::default().on_progress(&mut |share| part.reach(share)))?
    };
    let b_names = system.b_names.as_deref();
    show::summary(&recovery, b_names);
    if recovery.whole.status.has_answer() {
        progress::busy("writing", || write_all(&recovery, new_rows.as_ref(), b_names, &arguments))?;
    }
    if arguments.json {
        console::print(recovery.json())?;
    }
    recovery.check()?;
    Ok(ExitCode::SUCCESS)
}

fn check_outputs(arguments: &Arguments) -> Result<()> {
    let arrays = [&arguments.output, &arguments.path, &arguments.predictions];
    for path in arrays.into_iter().flatten() {
        ArrayFormat::of(path)?;
    }
    arguments.plot.as_deref().map(Figure::check_name).transpose()?;
    let mut earlier = Vec::new();
    for path in arrays.into_iter().flatten().chain(&arguments.plot) {
        io::check_output(path, &arguments.inputs())?;
        let absolute = std::path::absolute(path).map_err(|cause| Error::io(path, cause))?;
        if earlier.contains(&absolute) {
            return Err(Error::file(path, "two results would be written to it"));
        }
        earlier.push(absolute);
    }
    Ok(())
}

fn check_complex(output: &Option<PathBuf>) -> Result<()> {
    output.iter().try_for_each(|path| ArrayFormat::check_complex(path))
}

fn write_all(
    recovery: &Recovery,
    new_rows: Option<&NewRows>,
    b_names: Option<&[String]>,
    arguments: &Arguments,
) -> Result<()> {
    if let Some((rows, file)) = new_rows.zip(arguments.predictions.as_ref()) {
        let is_complex = recovery.is_complex() || rows.imaginary.is_some();
        write::predictions(file, recovery.predict(rows)?, is_complex)?;
    }
    match &arguments.output {
        Some(file) => write::answer(file, recovery)?,
        None if !arguments.json => write::print_answer(recovery)?,
        None => {}
    }
    if let Some((file, path)) = arguments.path.as_ref().zip(recovery.paths.first()) {
        write::path(file, path, recovery.column_names.as_deref())?;
    }
    if let Some(file) = &arguments.plot {
        plot::recovery(recovery, b_names).save(file)?;
        write::wrote(file);
    }
    Ok(())
}
