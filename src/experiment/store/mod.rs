//! Runs kept in a folder.

mod stored;

pub use stored::StoredRun;
