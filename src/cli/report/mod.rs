//! `ratioprox report`: runs experiments into a folder and writes their page.

mod watch;

use std::path::PathBuf;
use std::process::ExitCode;

use super::console;
use super::progress::Progress;
use super::selection::Selection;
use crate::experiment::{Answers, Experiment, Plan, Shard, Store, StoredRun, thread_count};
use crate::paper::write_usual_page;
use crate::report::Study;
use crate::{Result, Status};

pub(super) const DEFAULT_FOLDER: &str = "report/out";

#[derive(clap::Args)]
#[command(after_help = "After an interruption, the same command carries on where it stopped.")]
pub(super) struct Arguments {
    #[command(flatten)]
    selection: Selection,
    /// Score the answers in DIR to trials from `export` as one more method; may be repeated
    #[arg(long, value_name = "NAME=DIR", value_parser = parse_answers)]
    answers: Vec<Answers>,
    /// Run part I of N, counted from 0, for `merge` to join
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    shard: Option<Shard>,
    /// The number of threads [default: RAYON_NUM_THREADS, or one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// The folder for the results and the page
    #[arg(long, value_name = "DIR", default_value = DEFAULT_FOLDER)]
    out: PathBuf,
    /// Run again, and redraw the page, whenever a file of the study is saved
    #[arg(long, requires = "study")]
    watch: bool,
}

fn parse_answers(text: &str) -> Result<Answers, &'static str> {
    // The first character may be a `=` of the name's own.
    let place = text.char_indices().skip(1).find(|&(_, c)| c == '=').map(|(place, _)| place);
    let place = place.filter(|place| place + 1 < text.len()).ok_or("write it as NAME=DIR")?;
    Ok(Answers { name: text[..place].into(), folder: text[place + 1..].into() })
}

fn parse_shard(text: &str) -> Result<Shard, &'static str> {
    let parts = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    let shard = parts.map(|(index, count)| Shard { index, count });
    shard.filter(|shard| shard.index < shard.count).ok_or("write it as I/N, with I from 0 to N − 1")
}

pub(super) fn run(arguments: Arguments) -> Result<ExitCode> {
    match arguments.selection.study.as_deref().filter(|_| arguments.watch) {
        Some(study) => {
            study.metadata().map_err(|cause| crate::Error::io(study, cause))?;
            watch::watch(study, &arguments.selection.spec, || run_once(&arguments))
        }
        None => run_once(&arguments),
    }
}

fn run_once(arguments: &Arguments) -> Result<ExitCode> {
    let threads = thread_count(arguments.threads)?;
    let study = arguments.selection.study()?;
    let mut experiments = arguments.selection.experiments_of(study.as_ref())?;
    for answers in &arguments.answers {
        experiments = with_answers(experiments, answers)?;
    }
    for experiment in &mut experiments {
        experiment.check_has_methods()?;
        (experiment.shard, experiment.command) = (arguments.shard, Some(command(arguments)));
    }
    study.iter().try_for_each(|study| study.check_for(&experiments))?;
    let plans = Plan::all(&experiments)?;
    let store = Store::open(&arguments.out)?;
    let run = store.run(&plans, threads, |finished, left| {
        if finished > 0 {
            console::say(format_args!("reusing {finished} finished trials; {left} are left"));
        }
        counter("trials", left)
    })?;
    let ids: Vec<&str> = experiments.iter().map(|experiment| experiment.spec.id()).collect();
    publish(&run, study.as_ref(), &ids)
}

/// A function to call after each of `total` steps.
pub(super) fn counter(label: &str, total: usize) -> impl Fn() + Sync + use<> {
    let progress = Progress::new(label, total as u64);
    move || progress.advance(1)
}

/// Adds the answers to the experiments for which there are any, or to all if there are none.
fn with_answers(experiments: Vec<Experiment>, answers: &Answers) -> Result<Vec<Experiment>> {
    let coverage = experiments.iter().map(|e| answers.coverage(e)).collect::<Result<Vec<_>>>()?;
    let any = coverage.iter().any(|&(found, _)| found > 0);
    let add = |(experiment, (found, trials)): (Experiment, (usize, usize))| {
        if any && found == 0 {
            let (name, id) = (&answers.name, experiment.spec.id());
            console::warn(format_args!("`{name}` has no answer to {id}, and is left out of it"));
            return experiment;
        }
        if found < trials {
            console::warn(format_args!(
                "{} has answers to {found} of the {trials} trials of {}; the rest count as failures",
                answers.folder.display(),
                experiment.spec.id(),
            ));
        }
        if found == 0 {
            console::say(
                "an answer's name must be that of a trial with this seed and these input files",
            );
        }
        answers.add_to(experiment)
    };
    Ok(experiments.into_iter().zip(coverage).map(add).collect())
}

/// The command that gives the same rows, whatever its threads, shards and folder.
fn command(arguments: &Arguments) -> String {
    let mut words = arguments.selection.words();
    for Answers { name, folder } in &arguments.answers {
        words.extend(["--answers".into(), format!("{name}={}", folder.display())]);
    }
    let quote =
        |word: String| match word.chars().all(|c| c.is_alphanumeric() || "-_./,=:".contains(c)) {
            true => word,
            false => format!("'{}'", word.replace('\'', r"'\''")),
        };
    format!("ratioprox report {}", words.into_iter().map(quote).collect::<Vec<_>>().join(" "))
}

/// Writes the page of a whole run, and says what the folder holds. A study's page has the
/// experiments that it lists and those in `also`, but no others that the folder may hold.
pub(super) fn publish(run: &StoredRun, study: Option<&Study>, also: &[&str]) -> Result<ExitCode> {
    if let Some(aside) = &run.set_aside {
        console::warn(format_args!(
            "earlier results that are not part of this run were moved to {}",
            aside.display()
        ));
    }
    for results in run.experiments() {
        let (id, rows) = (results.spec().id(), results.rows());
        let noun = if rows.len() == 1 { "row" } else { "rows" };
        console::say(format_args!("{id}: {} {noun}", rows.len()));
        let asked = results.spec().figure.value.as_deref().filter(|&column| column != "success");
        let is_blank =
            |column: &&str| !rows.is_empty() && rows.iter().all(|row| row.number(column).is_none());
        if let Some(column) = asked.filter(is_blank) {
            console::warn(format_args!("{id}: the figure is to show `{column}`, which no row has"));
        }
        let failed: Vec<_> =
            rows.iter().filter(|row| row.status() == Status::Failed.as_str()).collect();
        if let Some(first) = failed.first() {
            let cause = first.text("note").unwrap_or("it broke down");
            let (count, method) = (failed.len(), first.method());
            console::warn(format_args!(
                "{id}: {count} of them failed, the first with {method}: {cause}"
            ));
            if failed.iter().any(|row| row.method() != method) {
                console::warn(format_args!(
                    "{id}: other methods failed too; the rows' column `note` has each cause"
                ));
            }
        }
    }
    match run.manifest().shard {
        Some(Shard { index, count }) if count > 1 => {
            console::say(format_args!(
                "shard {index}/{count} is done; `ratioprox merge` joins the shards"
            ));
            study.map_or(Ok(()), |study| run.write_page_files(&study.copy()?))?;
            console::print(run.path().display())?;
        }
        _ => {
            let document = match study {
                Some(study) => study.write_with(
                    run,
                    |spec| study.lists(spec),
                    |spec| also.contains(&spec.id()),
                )?,
                None => write_usual_page(run)?,
            };
            document.warnings().iter().for_each(console::warn);
            console::print(run.path().join("index.html").display())?;
        }
    }
    Ok(ExitCode::SUCCESS)
}
