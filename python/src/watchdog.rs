//! A thread that cancels work which has gone too long without a sign of life.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError, Weak};
use std::thread;
use std::time::Duration;

use ratioprox::solve::Cancel;

/// Work is cancelled after a silence of between one and two of these.
const PATIENCE: Duration = Duration::from_millis(250);

static WATCHED: Mutex<Vec<Weak<Watched>>> = Mutex::new(Vec::new());
static ARRIVAL: Condvar = Condvar::new();

/// One piece of work, which is watched until this is dropped.
pub(crate) struct Watched {
    pub(crate) cancel: Cancel,
    is_alive: AtomicBool,
}

impl Watched {
    /// Gives `None` if the system refuses a thread.
    pub(crate) fn start() -> Option<Arc<Self>> {
        static IS_RUNNING: OnceLock<bool> = OnceLock::new();
        let spawn = || thread::Builder::new().name("ratioprox-watch".into()).spawn(watch).is_ok();
        IS_RUNNING.get_or_init(spawn).then(|| {
            let work = Arc::new(Self { cancel: Cancel::new(), is_alive: true.into() });
            watched().push(Arc::downgrade(&work));
            ARRIVAL.notify_one();
            work
        })
    }

    pub(crate) fn show_life(&self) {
        self.is_alive.store(true, Ordering::Relaxed);
    }
}

fn watched() -> MutexGuard<'static, Vec<Weak<Watched>>> {
    WATCHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn watch() {
    loop {
        drop(ARRIVAL.wait_while(watched(), |all| all.is_empty()));
        thread::sleep(PATIENCE);
        watched().retain(|work| {
            let Some(work) = work.upgrade() else { return false };
            if !work.is_alive.swap(false, Ordering::Relaxed) {
                work.cancel.cancel();
            }
            true
        });
    }
}
