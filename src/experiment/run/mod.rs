//! From an experiment to its rows.

pub(super) mod manifest;
pub(super) mod plan;
pub(super) mod results;
pub(super) mod runner;
pub(super) mod setup;
