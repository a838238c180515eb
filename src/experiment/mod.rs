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
mod support;
mod task;

#[cfg(feature = "report")]
pub(crate) use rows::is_timing;
pub use rows::{Row, Sample, Value};
pub use run::{
    Choice, DEFAULT_SEED, Experiment, Machine, Manifest, Program, Record, Results, Revisions, Shard,
};
pub(crate) use spec::{FigureKind, Source};
pub use spec::{Measure, Method, Setting, Spec, Tune};
#[cfg(feature = "report")]
pub use store::{
    ColumnChange, Diff, Difference, Flip, Movement, StoredRun, Verification, Verifier,
};
pub use task::{Answer, Generator, Input, Scorer};
#[cfg(feature = "cli")]
pub(crate) use {
    run::{Plan, thread_count},
    store::{Store, export, merge},
    task::Answers,
};
