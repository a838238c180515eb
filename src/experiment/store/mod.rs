//! Runs kept in a folder.

mod earlier;
#[cfg(feature = "cli")]
mod export;
mod folder;
mod frame;
mod journal;
mod layout;
mod ledger;
#[cfg(feature = "cli")]
mod merge;
mod picture;
mod provenance;
mod stored;
#[cfg(feature = "cli")]
mod verify;
mod writer;

pub use stored::StoredRun;
#[cfg(feature = "cli")]
pub(crate) use {
    export::export,
    merge::merge,
    verify::{Verification, verify},
    writer::Store,
};
