//! The numerical routines that several methods share.

pub(super) mod active_set;
pub(super) mod coordinates;
pub(super) mod least_squares;
pub(super) mod model;
pub(super) mod pareto;
pub(super) mod ridge;
pub(super) mod rounds;
pub(super) mod screen;
pub(super) mod simplex;
