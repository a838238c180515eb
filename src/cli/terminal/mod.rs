//! What the subcommands say, and where they say it.

pub(super) mod console;
pub(super) mod summary;
