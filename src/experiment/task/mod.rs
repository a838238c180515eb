//! Trials, and the methods and scores that they meet.

#[cfg(feature = "cli")]
mod answers;
mod attempt;
mod command;
mod inputs;
mod interface;
mod kinds;
mod own;
mod parameters;
mod traits;

#[cfg(feature = "cli")]
pub(crate) use answers::Answers;
pub(crate) use attempt::{Attempt, guarded};
pub use inputs::Input;
pub(crate) use inputs::{Data, Inputs};
pub(crate) use interface::{Context, Task, own_seed};
pub(crate) use kinds::{image_trial, kind_of, signal_trial};
pub(crate) use own::{Own, OwnCode};
pub(crate) use parameters::refuse_any;
pub use traits::{Answer, Generator, Scorer};
