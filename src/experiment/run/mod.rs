//! From an experiment to its rows.

mod bench;
mod manifest;
mod plan;
mod results;
mod runner;
mod setup;
#[cfg(feature = "cli")]
mod supplied;

pub use manifest::{Machine, Manifest, Program, Record, Shard};
#[cfg(feature = "cli")]
pub(crate) use plan::Unit;
pub use results::Results;
pub use setup::{DEFAULT_SEED, Experiment};
#[cfg(feature = "report")]
pub(crate) use {
    bench::Outcome,
    manifest::{FORMAT, SampleRecord},
    plan::Plan,
    runner::{Job, Memory},
    setup::thread_count,
};
