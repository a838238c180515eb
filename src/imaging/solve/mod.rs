//! The iterations that the methods share, and the linear solves on which they run.

mod admm;
mod blur;
mod conjugate;
pub(super) mod papc;
mod splitting;
mod system;

pub(super) use blur::Model;
pub(super) use conjugate::Effort;
pub(super) use splitting::Splitting;
pub(super) use system::System;
