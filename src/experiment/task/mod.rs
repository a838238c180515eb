//! Trials, and the methods and scores that they meet.

#[cfg(feature = "cli")]
mod answers;
mod attempt;
mod inputs;
mod interface;
mod kinds;
mod own;
mod parameters;

#[cfg(feature = "cli")]
pub(crate) use answers::Answers;
pub(crate) use attempt::Attempt;
pub use inputs::Input;
pub(crate) use inputs::{Data, Inputs};
pub(crate) use interface::{Context, Task};
pub(crate) use kinds::{image_trial, kind_of, signal_trial};
pub(crate) use own::Own;
