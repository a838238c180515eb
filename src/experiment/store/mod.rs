//! Runs kept in a folder.

mod answers;
mod check;
mod earlier;
#[cfg(feature = "cli")]
mod export;
mod folder;
mod frame;
mod journal;
mod layout;
mod ledger;
mod merge;
mod picture;
mod provenance;
mod stored;
mod writer;

pub use check::{ColumnChange, Diff, Difference, Flip, Movement, Verification, Verifier};
pub use stored::StoredRun;
#[cfg(feature = "cli")]
pub(crate) use {export::export, merge::merge, writer::Store};
