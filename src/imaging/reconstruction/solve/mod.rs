//! How a penalty and its weight are chosen, and its minimum found.

mod exact;
mod grids;
mod holdout;
mod levels;
mod outcome;
mod plan;
mod regions;
mod restricted;
mod scan;

pub(super) use outcome::{Outcome, Request};
pub(super) use plan::solve;
pub(super) use scan::Scan;
