//! `ratioprox recover`.

mod arguments;
mod show;

use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

pub(super) use arguments::Arguments;
use ndarray::{Array1, Array2, Axis};
use rayon::prelude::*;

use super::console::{self, say};
use super::progress::{self, Progress};
use super::summary;
use crate::io::{self, ArrayFormat};
use crate::plot::Figure;
use crate::recovery::{Problem, Solution, Solver, solver};
use crate::solve::{Observer, Parameters};
use crate::{Error, Result, Status, memory};

/// One problem and one solution for each column of b.
struct Outcome {
    problems: Vec<Problem>,
    solutions: Vec<Solution>,
    a_names: Option<Vec<String>>,
    b_names: Option<Vec<String>>,
    time: Duration,
}

impl Outcome {
    fn status(&self) -> Status {
        summary::worst(self.solutions.iter().map(|solution| solution.status))
    }

    fn intercepts(&self) -> Option<Vec<f64>> {
        self.solutions.iter().map(|solution| solution.intercept).collect()
    }

    /// The answers as columns.
    fn x(&self) -> Array2<f64> {
        let shape = (self.solutions[0].x.len(), self.solutions.len());
        Array2::from_shape_fn(shape, |(row, column)| self.solutions[column].x[row])
    }
}

pub(super) fn run(arguments: Arguments) -> Result<ExitCode> {
    arguments.output.as_deref().map(ArrayFormat::of).transpose()?;
    arguments.plot.as_deref().map(Figure::check_name).transpose()?;
    for path in arguments.output.iter().chain(&arguments.plot) {
        io::check_output(path, &arguments.inputs())?;
    }
    let parameters = arguments.method.parameters()?;
    let method = solver(&arguments.method.name, &parameters)?;
    let outcome = read_and_solve(&*method, &parameters, &arguments)?;
    show::summary(&outcome);

    let has_answer = outcome.status().has_answer();
    if has_answer {
        write(&outcome, &arguments)?;
    }
    if arguments.json {
        console::print(show::json(&outcome))?;
    }
    match outcome.status() {
        _ if has_answer => Ok(ExitCode::SUCCESS),
        Status::Infeasible => Err(Error::no_result(
            "no x fits b as closely as this method requires; --method auto allows for noise",
        )),
        _ => Err(Error::no_result("the method broke down, so there is no result")),
    }
}

fn read_and_solve(
    method: &dyn Solver,
    parameters: &Parameters,
    arguments: &Arguments,
) -> Result<Outcome> {
    let (a, b) = progress::reading(|| io::read_system(&arguments.a, &arguments.b))?;
    summary::file("A", &arguments.a, &a.description(), a.notes());
    summary::file("b", &arguments.b, &b.description(), b.notes());
    let [a_names, b_names] = [&a, &b].map(|matrix| matrix.column_names().map(<[_]>::to_vec));
    // With a basis, what is chosen is its columns and not A's.
    let a_names = a_names.filter(|_| parameters.basis.is_none());
    let starts = starts(arguments.start.as_deref(), (a.shape().1, b.shape().1))?;
    let (a, b) = (progress::busy("preparing", || a.into_operator()), b.into_array()?);
    memory::check_recovery(&arguments.method.name, &*a, b.ncols())?;

    let started = Instant::now();
    let mut first = Problem::new(a, b.column(0).to_owned())?;
    if let Some(sd) = arguments.noise {
        first = first.with_noise(sd)?;
    }
    let problems = b.columns().into_iter().map(|column| first.with_measurements(column.to_owned()));
    let problems = problems.collect::<Result<Vec<_>>>()?;
    let progress = Progress::of_parts("solving", problems.len());
    let solutions = problems.par_iter().enumerate().map(|(index, problem)| {
        let start = starts.as_ref().map(|starts| starts.column(index % starts.ncols()));
        let mut part = progress.part();
        let mut report = |share| part.reach(share);
        method.solve_observed(problem, start, Observer::default().on_progress(&mut report))
    });
    let solutions = solutions.collect::<Result<_>>()?;
    Ok(Outcome { problems, solutions, a_names, b_names, time: started.elapsed() })
}

/// One start for all the `problems`, or one for each. `l1` is what every method takes by itself.
fn starts(start: Option<&Path>, (n, problems): (usize, usize)) -> Result<Option<Array2<f64>>> {
    let Some(source) = start.filter(|&start| start != "l1") else { return Ok(None) };
    if source == "zero" {
        return Ok(Some(Array2::zeros((n, 1))));
    }
    let matrix = progress::reading(|| io::read_columns(source))?;
    summary::file("start", source, &matrix.description(), matrix.notes());
    match matrix.shape() {
        (rows, columns) if rows == n && [1, problems].contains(&columns) => {
            matrix.into_array().map(Some)
        }
        (1, columns) if columns == n => Ok(Some(matrix.into_array()?.reversed_axes())),
        (rows, columns) => Err(Error::file(
            source,
            format!("the start is {rows}×{columns}, but A has {n} columns"),
        )),
    }
}

fn write(outcome: &Outcome, arguments: &Arguments) -> Result<()> {
    let x = outcome.x();
    if let Some(path) = &arguments.output {
        let x =
            if x.ncols() == 1 { x.index_axis(Axis(1), 0).into_dyn() } else { x.view().into_dyn() };
        let has_names = ArrayFormat::of(path)?.has_names();
        let intercepts = outcome.intercepts().filter(|_| has_names).map(Array1::from);
        let mut arrays = vec![("x", x)];
        arrays.extend(intercepts.as_ref().map(|values| ("intercept", values.view().into_dyn())));
        progress::busy("writing", || io::write_arrays(path, &arrays))?;
        say(format_args!("wrote {}", path.display()));
    } else if !arguments.json {
        console::print_with(|out| io::write_rows(out, x.view(), ","))?;
    }
    if let Some(path) = &arguments.plot {
        show::figure(outcome).save(path)?;
        say(format_args!("wrote {}", path.display()));
    }
    Ok(())
}
