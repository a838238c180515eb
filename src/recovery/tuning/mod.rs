//! Answers along λ, and the choice of λ by held-out rows. Nothing here knows a method.

pub(super) mod cross_validation;
pub(super) mod held_out;
pub(super) mod path;
