//! What a command prints: the line `done`, and the rest for its log and for the note of a failure.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, Mutex};

use crate::experiment::support::lock;

/// A longer line counts as several.
const LONGEST_LINE: u64 = 4096;
/// How many lines of each stream a note quotes, and how many characters of each.
const QUOTED: (usize, usize) = (6, 200);
/// The most bytes that one run adds to a log.
const LOG_LIMIT: usize = 16 << 20;

/// The file that all processes of a command append to. It is made when the first line comes.
#[derive(Default)]
pub(super) struct Log {
    pub(super) path: Option<PathBuf>,
    file: Option<File>,
    written: usize,
}

impl Log {
    /// A log that cannot be written is no reason to lose results, so this does not fail.
    fn append(&mut self, line: &[u8]) {
        if let Some(path) = self.path.take() {
            _ = path.parent().map(fs::create_dir_all);
            self.file = File::options().append(true).create(true).open(path).ok();
        }
        let Some(file) = &mut self.file else { return };
        _ = file.write_all(line);
        self.written += line.len();
        if self.written > LOG_LIMIT {
            _ = file.write_all(b"\n(The rest of this run's output is left out.)\n");
            self.file = None;
        }
    }
}

/// The last lines of one stream.
#[derive(Clone, Default)]
pub(super) struct Tail(Arc<Mutex<VecDeque<String>>>);

impl Tail {
    /// Reads the stream on a thread until it closes. `on_done` hears of each line `done` if
    /// `is_stdout`, and is dropped at the end in any case.
    pub(super) fn follow(
        stream: impl Read + Send + 'static,
        is_stdout: bool,
        on_done: SyncSender<()>,
        log: Arc<Mutex<Log>>,
    ) -> std::io::Result<Self> {
        let tail = Self::default();
        let lines = tail.clone();
        std::thread::Builder::new().spawn(move || {
            let (mut reader, mut line) = (BufReader::new(stream), Vec::new());
            while reader.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line).unwrap_or(0) > 0 {
                if is_stdout && line.trim_ascii() == b"done" {
                    _ = on_done.try_send(());
                } else if !line.trim_ascii().is_empty() {
                    lock(&log).append(&line);
                    lines.push(&line);
                }
                line.clear();
            }
        })?;
        Ok(tail)
    }

    fn push(&self, line: &[u8]) {
        let text = String::from_utf8_lossy(line.trim_ascii()).replace(char::is_control, " ");
        let mut lines = lock(&self.0);
        if lines.len() == QUOTED.0 {
            lines.pop_front();
        }
        lines.push_back(text.chars().take(QUOTED.1).collect());
    }

    /// Gives the lines, and forgets them.
    pub(super) fn take(&self) -> VecDeque<String> {
        std::mem::take(&mut lock(&self.0))
    }
}
