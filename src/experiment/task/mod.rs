//! Trials, and the methods and scores that they meet.

#[cfg(feature = "cli")]
pub(super) mod answers;
pub(super) mod image;
pub(super) mod inputs;
pub(super) mod outcome;
pub(super) mod signal;
