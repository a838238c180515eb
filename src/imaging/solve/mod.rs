//! The iterations that the methods share, and the linear solves on which they run.

mod admm;
mod blur;
mod circulant;
mod conjugate;
mod general;
pub(super) mod papc;
mod splitting;
pub(super) mod staged;
mod system;

pub(super) use blur::Model;
pub(super) use conjugate::Effort;
pub(super) use general::OperatorSystem;
pub(super) use splitting::Splitting;
pub(super) use system::System;
