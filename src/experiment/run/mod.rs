//! From an experiment to its rows.

mod assemble;
mod bench;
mod choice;
mod keys;
mod manifest;
mod outcome;
mod plan;
mod recall;
mod results;
mod revisions;
mod runner;
mod setup;
#[cfg(feature = "cli")]
mod supplied;
mod tuning;

pub use choice::Choice;
pub use manifest::{Machine, Manifest, Program, Record, Shard};
pub use results::Results;
pub use revisions::Revisions;
pub use setup::{DEFAULT_SEED, Experiment};
#[cfg(feature = "report")]
pub(crate) use {
    manifest::{FORMAT, SampleRecord},
    outcome::Outcome,
    plan::{Plan, Unit},
    recall::{Forgetful, Memory, keep, keep_answer},
    runner::{run_plans, run_tuned},
    setup::thread_count,
    tuning::{choose, tuning_id, tuning_seed},
};
