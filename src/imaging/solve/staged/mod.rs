//! ADMM with a penalty on the whole gradient or on wavelets, and with constraints on the pixels.
//!
//! A run is a list of stages. Each is steered by the threshold τ = λ/w of its prox, which has the
//! units of the image. A large τ lets a nonconvex penalty leave poor minima, and a small one settles.

mod constraints;
mod engine;
mod monitor;
mod prior;
mod schedule;
mod stage;

pub(crate) use constraints::{Constraints, Pull, extremes};
pub(crate) use engine::{Engine, Strength};
pub(crate) use monitor::Monitor;
pub(crate) use prior::{Domain, Prior, Shrinkage};
pub(crate) use stage::Stage;
