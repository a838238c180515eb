//! A command, and its processes that wait for a job. Each thread that needs one starts its own.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde_json::json;

use super::exchange::{self, Reply};
use super::output::Log;
use super::process::{Failure, Process};
use crate::experiment::spec::{CommandLine, FileFormat, Setting};
use crate::experiment::support::lock;
use crate::experiment::task::traits::Arrays;
use crate::{Error, Result};

/// What a command's environment gains, unless the user has set it. The trials already fill every
/// core, and Python's cached bytecode could outlive a quick edit.
const ENVIRONMENT: [&str; 5] = [
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "PYTHONUNBUFFERED",
    "PYTHONDONTWRITEBYTECODE",
];
/// The most bytes of a job's line. It must fit into a pipe, or a command that never reads it would
/// block us beyond its time limit.
const LONGEST_JOB: usize = 16_000;

pub(crate) struct Command {
    text: String,
    program: PathBuf,
    arguments: Vec<String>,
    folder: PathBuf,
    format: FileFormat,
    timeout: Duration,
    idle: Mutex<Vec<Process>>,
    log: Arc<Mutex<Log>>,
}

pub(super) struct Job<'a> {
    pub(super) input: Option<Arrays>,
    pub(super) setting: &'a Setting,
    pub(super) parameters: &'a Setting,
    pub(super) seed: u64,
}

impl Command {
    pub(crate) fn new(line: CommandLine, folder: &Path) -> Result<Self> {
        if cfg!(not(feature = "files")) {
            return Err(Error::invalid("commands need the `files` feature"));
        }
        let folder = Path::new(".").join(folder);
        let folder = std::path::absolute(&folder).map_err(|cause| Error::io(folder, cause))?;
        let mut words = line.words().into_iter();
        Ok(Self {
            text: line.text.into(),
            program: find_program(&words.next().unwrap_or_default(), &folder)?,
            arguments: words.collect(),
            folder,
            format: line.format,
            timeout: Duration::from_secs_f64(line.timeout),
            idle: Mutex::default(),
            log: Arc::default(),
        })
    }

    #[cfg(feature = "report")]
    pub(crate) fn log_to(&self, path: PathBuf) {
        lock(&self.log).path = Some(path);
    }

    /// Tells the idle processes to end. Dropping the result waits until they have.
    pub(crate) fn dismiss(&self) -> impl Sized + use<> {
        let mut idle = std::mem::take(&mut *lock(&self.idle));
        idle.iter_mut().for_each(Process::dismiss);
        idle
    }

    /// Has a process do the job, and gives its reply and its seconds to `read`. A process that fails
    /// is killed, and the error quotes its last lines.
    pub(super) fn call<T>(&self, job: &Job, read: impl Fn(Reply, f64) -> Result<T>) -> Result<T> {
        let waiting = lock(&self.idle).pop();
        let mut process = waiting.map_or_else(|| self.start(), Ok)?;
        let [input, output] = ["input", "output"]
            .map(|name| process.scratch().join(name).with_extension(self.format.extension()));
        _ = std::fs::remove_file(&output);
        job.input.as_ref().map(|arrays| exchange::write(&input, arrays)).transpose()?;
        let cause = match process.ask(&job.line(&input, &output)?, self.timeout) {
            Ok(time) => {
                match Reply::read(&output).and_then(|reply| read(reply, time.as_secs_f64())) {
                    Ok(value) => {
                        if process.is_running() {
                            lock(&self.idle).push(process);
                        }
                        return Ok(value);
                    }
                    Err(error) => format!("gave an answer that cannot be used: {error}"),
                }
            }
            // A program may also end after each job. The next process in turn gets this one.
            Err(Failure::Ended(status)) if status.success() && process.jobs_done > 0 => {
                drop(process);
                return self.call(job, read);
            }
            Err(Failure::Ended(status)) => format!("ended before it printed `done` ({status})"),
            Err(Failure::TimedOut) => format!(
                "printed no `done` within its `timeout` of {} s, and was killed",
                self.timeout.as_secs_f64()
            ),
        };
        // The note must not depend on the name of a temporary folder, or the digests would.
        let scratch = format!("{}{}", process.scratch().display(), std::path::MAIN_SEPARATOR);
        let mut message = format!("`{}` {cause}", self.text);
        let lines = process.last_words();
        if !lines.is_empty() {
            message += &format!(". Its last lines: {}", lines.join(" ⏎ "));
        }
        Err(Error::no_result(message.replace(&scratch, "")))
    }

    fn start(&self) -> Result<Process> {
        let mut command = std::process::Command::new(&self.program);
        command.args(&self.arguments).current_dir(&self.folder);
        command
            .envs(ENVIRONMENT.iter().filter(|name| env::var_os(name).is_none()).map(|n| (n, "1")));
        Process::start(command, &self.log)
            .map_err(|cause| Error::no_result(format!("`{}` cannot start: {cause}", self.text)))
    }
}

impl Job<'_> {
    fn line(&self, input: &Path, output: &Path) -> Result<String> {
        let object = |values: &Setting| -> serde_json::Map<_, _> {
            values.cells().map(|(name, value)| (name.into(), json!(value))).collect()
        };
        let job = json!({
            "input": self.input.as_ref().map(|_| input.to_string_lossy()),
            "output": output.to_string_lossy(),
            "setting": object(self.setting),
            "parameters": object(self.parameters),
            "seed": self.seed,
        });
        let line = format!("{job}\n");
        if line.len() > LONGEST_JOB {
            let message =
                format!("a job's setting and parameters are limited to {LONGEST_JOB} bytes");
            return Err(Error::invalid(message));
        }
        Ok(line)
    }
}

/// Looks for a program as a shell in `folder` would, so that a missing one shows before any trial.
fn find_program(word: &str, folder: &Path) -> Result<PathBuf> {
    let places = match Path::new(word).components().count() {
        1 => env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect(),
        _ => vec![PathBuf::new()],
    };
    let names = [word.into(), format!("{word}{}", env::consts::EXE_SUFFIX)];
    let mut paths =
        places.iter().flat_map(|place| names.iter().map(|name| folder.join(&*place).join(name)));
    paths.find(|path| is_executable(path)).ok_or_else(|| {
        let hint = match folder.join(word).is_file() {
            true => {
                "; name its interpreter first, or make it executable and give its path, as in ./run"
            }
            false => "",
        };
        Error::invalid(format!("there is no program `{word}`{hint}"))
    })
}

fn is_executable(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| {
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::mode(&file) & 0o111 == 0 {
            return false;
        }
        file.is_file()
    })
}
