//! The numerical routines that several methods share.

pub(super) mod active_set;
pub(super) mod coordinates;
pub(super) mod folds;
pub(super) mod gram;
pub(super) mod lasso_path;
pub(super) mod least_squares;
pub(super) mod model;
pub(super) mod pareto;
pub(super) mod residual_bound;
pub(super) mod ridge;
pub(super) mod rounds;
pub(super) mod rows;
pub(super) mod screen;
pub(super) mod simplex;
