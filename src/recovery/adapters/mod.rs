//! Solvers that wrap another solver, to change its problem or its answer.

pub(super) mod basis;
pub(super) mod intercept;
pub(super) mod poor_fit;
pub(super) mod recast;
pub(super) mod refit;
pub(super) mod rescaled;
pub(super) mod structure;
