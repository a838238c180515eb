//! Tells a caller how far the reading of a file has come.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Is told a file, and the fraction of it that has been read.
type Observer = Arc<dyn Fn(&Path, f64) + Send + Sync>;

thread_local! {
    static OBSERVER: RefCell<Option<Observer>> = const { RefCell::new(None) };
}

/// Runs `read`, and reports to `observer` on each file that it opens on this thread.
pub(crate) fn watch<T>(observer: Observer, read: impl FnOnce() -> T) -> T {
    let outer = OBSERVER.replace(Some(observer));
    let result = read();
    OBSERVER.set(outer);
    result
}

pub(super) struct Watched {
    file: File,
    path: PathBuf,
    position: u64,
    length: u64,
    observer: Option<Observer>,
}

impl Watched {
    pub(super) fn new(file: File, path: &Path, length: u64) -> Self {
        let observer = OBSERVER.with_borrow(Clone::clone);
        Self { file, path: path.into(), position: 0, length, observer }
    }
}

impl Read for Watched {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        if let Some(observer) = &self.observer {
            // A pipe has no length.
            let fraction = self.position as f64 / self.length as f64;
            observer(&self.path, if fraction.is_finite() { fraction } else { 0.0 });
        }
        let count = self.file.read(bytes)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Watched {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = self.file.seek(to)?;
        Ok(self.position)
    }
}
