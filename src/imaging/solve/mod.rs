//! The iterations and linear solves that the methods share.

mod conjugate;
mod margin;
mod model;
pub(super) mod papc;
mod splitting;
mod toeplitz;

pub(super) use conjugate::Effort;
pub(super) use model::Model;
pub(super) use splitting::Splitting;
