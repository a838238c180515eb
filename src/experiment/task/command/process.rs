//! One running copy of a command.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::group::Group;
use super::output::{Log, Tail};

/// How often a process is looked at while it starts or ends, and while it works.
const QUICK_POLL: Duration = Duration::from_millis(1);
const SLOW_POLL: Duration = Duration::from_millis(50);
/// How long its last output may take to arrive.
const DRAIN: Duration = Duration::from_millis(500);
/// How long it may take to end once its input is closed.
const GRACE: Duration = Duration::from_secs(2);

/// Why a job got no `done`.
pub(super) enum Failure {
    Ended(ExitStatus),
    TimedOut,
}

pub(super) struct Process {
    child: Child,
    group: Group,
    /// Hears of each `done`, and is disconnected once both streams are closed.
    done: Receiver<()>,
    tails: [Tail; 2],
    scratch: TempDir,
    /// When it is killed, once it has been told to end.
    deadline: Option<Instant>,
    pub(super) jobs_done: usize,
}

impl Process {
    pub(super) fn start(mut command: Command, log: &Arc<Mutex<Log>>) -> io::Result<Self> {
        let scratch = tempfile::Builder::new().prefix("ratioprox-job-").tempdir()?;
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (group, mut child) = Group::spawn(command, scratch.path())?;
        let streams = child.stdout.take().zip(child.stderr.take());
        let (stdout, stderr) = streams.ok_or(io::ErrorKind::BrokenPipe)?;
        let (on_done, done) = sync_channel(1);
        let tails = [
            Tail::follow(stdout, true, on_done.clone(), log.clone())?,
            Tail::follow(stderr, false, on_done, log.clone())?,
        ];
        Ok(Self { child, group, done, tails, scratch, deadline: None, jobs_done: 0 })
    }

    /// A folder of its own for the files of its jobs.
    pub(super) fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    /// Sends one line, waits for `done`, and gives the time from when the line was read.
    pub(super) fn ask(&mut self, line: &str, timeout: Duration) -> Result<Duration, Failure> {
        if self.jobs_done > 0 {
            _ = self.done.try_recv();
            self.tails.iter().for_each(|tail| drop(tail.take()));
        }
        let sent = Instant::now();
        if let Some(stdin) = &mut self.child.stdin {
            // If it has ended, its status and its output say more than the broken pipe.
            _ = stdin.write_all(line.as_bytes());
        }
        let (mut began, mut is_starting) = (sent, self.jobs_done == 0);
        loop {
            is_starting &= self.child.stdin.as_ref().is_some_and(has_unread_bytes);
            if is_starting {
                began = Instant::now();
            }
            let poll = if is_starting { QUICK_POLL } else { SLOW_POLL };
            match self.done.recv_timeout(poll) {
                Ok(()) => break,
                Err(RecvTimeoutError::Disconnected) => std::thread::sleep(QUICK_POLL),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Ok(Some(status)) = self.child.try_wait() {
                // Its last words may still be in the pipe.
                self.done.recv_timeout(DRAIN).map_err(|_| Failure::Ended(status))?;
                break;
            }
            if sent.elapsed() > timeout {
                return Err(Failure::TimedOut);
            }
        }
        self.jobs_done += 1;
        Ok(began.elapsed())
    }

    pub(super) fn is_running(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(None))
    }

    /// Closes its input, which tells it to end.
    pub(super) fn dismiss(&mut self) {
        self.child.stdin = None;
        self.deadline = Some(Instant::now() + GRACE);
    }

    /// Kills it, and gives the last lines that it printed.
    pub(super) fn last_words(mut self) -> Vec<String> {
        self.kill();
        let clock = Instant::now();
        while self.done.recv_timeout(DRAIN).is_ok() && clock.elapsed() < DRAIN {}
        self.tails.iter().flat_map(Tail::take).collect()
    }

    fn kill(&mut self) {
        self.group.kill();
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        while self.deadline.is_some_and(|deadline| Instant::now() < deadline) && self.is_running() {
            std::thread::sleep(QUICK_POLL);
        }
        self.kill();
    }
}

/// So that an interpreter's start is not charged to the method's first trial.
#[cfg(unix)]
fn has_unread_bytes(stdin: &ChildStdin) -> bool {
    rustix::io::ioctl_fionread(stdin).is_ok_and(|bytes| bytes > 0)
}

#[cfg(not(unix))]
fn has_unread_bytes(_: &ChildStdin) -> bool {
    false
}
