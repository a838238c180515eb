//! Work without the GIL, which Ctrl-C can stop.
//!
//! Python runs its signal handlers only when its main thread asks. So the work goes to another
//! thread while the caller waits and asks, unless it is so small that starting a thread would show.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use ratioprox::solve::{Cancel, Observer};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::exception;
use crate::watchdog::Watched;

/// How often signals are looked for.
const POLL: Duration = Duration::from_millis(50);
/// How long cancelled work is waited for. After that it winds down unattended.
const GRACE: Duration = Duration::from_millis(250);
/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// One call from Python. The first exception raised on its behalf cancels it, and is its outcome.
#[derive(Clone, Default)]
pub(crate) struct Run {
    cancel: Cancel,
    raised: Arc<Mutex<Option<PyErr>>>,
}

impl Run {
    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }

    /// Calls into Python, unless the run is over.
    pub(crate) fn attach(&self, call: impl FnOnce(Python) -> PyResult<()>) {
        if !self.is_cancelled()
            && let Some(Err(error)) = Python::try_attach(call)
        {
            self.raised.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error);
            self.cancel.cancel();
        }
    }

    /// Does work of any length.
    pub(crate) fn long<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(Observer) -> ratioprox::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (cancel, pool, (sender, receiver)) =
            (self.cancel.clone(), pool_of_fork(py)?, mpsc::channel());
        thread::Builder::new().name("ratioprox".into()).stack_size(STACK_BYTES).spawn(
            move || {
                let work = || work(Observer::default().cancelled_by(&cancel));
                _ = sender.send(match pool {
                    Some(pool) => pool.install(work),
                    None => work(),
                });
            },
        )?;
        let outcome = py.detach(move || {
            while !self.is_cancelled() {
                match receiver.recv_timeout(POLL) {
                    Err(RecvTimeoutError::Timeout) => self.attach(|py| py.check_signals()),
                    outcome => return outcome.ok(),
                }
            }
            receiver.recv_timeout(GRACE).ok()
        });
        self.finish(outcome)
    }

    /// Does work that is probably brief on this thread, and looks for signals when it reports its
    /// progress. If it falls silent it is given up, and done anew as [`long`](Self::long) work.
    pub(crate) fn short<T: Send + 'static>(
        &self,
        py: Python,
        work: impl Fn(Observer) -> ratioprox::Result<T> + Send + Sync + 'static,
    ) -> PyResult<T> {
        let Some(attempt) = (!is_fork()).then(Watched::start).flatten() else {
            return self.long(py, work);
        };
        let outcome = py.detach(|| {
            let mut asked = Instant::now();
            let mut poll = |_| {
                if asked.elapsed() > POLL {
                    self.attach(|py| py.check_signals());
                    if self.is_cancelled() {
                        attempt.cancel.cancel();
                    }
                    attempt.show_life();
                    asked = Instant::now();
                }
            };
            work(Observer::default().cancelled_by(&attempt.cancel).on_progress(&mut poll))
        });
        if outcome.is_err() && attempt.cancel.is_cancelled() && !self.is_cancelled() {
            py.check_signals()?;
            return self.long(py, work);
        }
        self.finish(Some(outcome))
    }

    fn finish<T>(&self, outcome: Option<ratioprox::Result<T>>) -> PyResult<T> {
        let raised = self.raised.lock().unwrap_or_else(PoisonError::into_inner).take();
        match (raised, outcome) {
            (Some(error), _) => Err(error),
            (None, Some(outcome)) => outcome.map_err(exception),
            (None, None) => Err(PyRuntimeError::new_err(
                "ratioprox stopped on a fault of its own; standard error says where",
            )),
        }
    }
}

static IMPORTED_BY: OnceLock<u32> = OnceLock::new();

pub(crate) fn note_process() {
    IMPORTED_BY.get_or_init(process::id);
}

fn is_fork() -> bool {
    IMPORTED_BY.get() != Some(&process::id())
}

/// A child of `fork`, as `multiprocessing` makes, has none of its parent's threads, and would wait
/// for them for ever. It gets its own. The GIL keeps a fork from finding the lock taken.
fn pool_of_fork(_: Python) -> PyResult<Option<&'static ThreadPool>> {
    static POOL: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);
    if !is_fork() {
        return Ok(None);
    }
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if known.is_none_or(|(owner, _)| owner != process::id()) {
        let pool = ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
        let pool = pool.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;
        *known = Some((process::id(), Box::leak(Box::new(pool))));
    }
    Ok(known.map(|(_, pool)| pool))
}
