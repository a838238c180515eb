//! Released names that the present design has replaced, as thin adapters.

pub(crate) mod solve;
mod spec;
