//! How much memory the process may still take, and how much a solve will.

// Images are only measured by the command.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod available;
mod needs;

pub(crate) use available::require;
pub(crate) use needs::{check_imaging, check_recovery};
