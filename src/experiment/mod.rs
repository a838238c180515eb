//! Experiments: from a spec, through seeded trials, to rows.
//!
//! A [`Spec`] says what to run, an [`Experiment`] adds the seed and your own methods, and running it
//! gives [`Results`]. A trial depends on the master seed, its setting and its index alone, so every
//! method meets the same problems, here and in `ratioprox report`.
//!
//! ```
//! use ratioprox::experiment::{Experiment, Spec};
//!
//! let spec = Spec::builtin("support")?.grid("s", [2])?.trials(3).only_methods(&["l1", "l-a1"])?;
//! let results = Experiment::new(spec).run()?;
//! assert!(results.rows().iter().all(|row| row.succeeded()));
//!
//! let trial = results.trial(&results.rows()[0])?;
//! assert_eq!(trial.problem.shape(), (64, 1024));
//! # Ok::<(), ratioprox::Error>(())
//! ```

mod rows;
mod run;
mod spec;
#[cfg(feature = "report")]
mod store;
mod task;

use std::sync::{Mutex, MutexGuard, PoisonError};

use sha2::{Digest, Sha256};

pub use rows::row::Row;
pub use rows::sample::Sample;
pub use rows::value::Value;
pub use run::manifest::{Input, Machine, Manifest, Program, Record, Shard};
#[cfg(feature = "cli")]
pub(crate) use run::plan::Plan;
pub use run::results::Results;
#[cfg(feature = "cli")]
pub(crate) use run::setup::thread_count;
pub use run::setup::{DEFAULT_SEED, Experiment};
pub(crate) use spec::{FigureKind, Source};
pub use spec::{Measure, Method, Spec};
#[cfg(feature = "report")]
pub use store::StoredRun;
#[cfg(feature = "cli")]
pub(crate) use store::export::export;
#[cfg(feature = "cli")]
pub(crate) use store::{Store, Verification, merge, verify};
#[cfg(feature = "cli")]
pub(crate) use task::answers::Answers;

use spec::columns;
#[cfg(feature = "report")]
use store::frame;
use task::{image, signal};

fn sha256(bytes: impl AsRef<[u8]>) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// A method's panic is caught, and must not put a lock out of use.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// At most 60 characters of `text`, with `-` for each that a file's name had better not have.
#[cfg(feature = "report")]
fn file_name_safe(text: &str) -> String {
    text.chars()
        .take(60)
        .map(|c| if c.is_ascii_alphanumeric() || c == '.' { c } else { '-' })
        .collect()
}
