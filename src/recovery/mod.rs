//! Sparse recovery: find an x with few nonzero entries for which Ax is, or is near, b.
//!
//! A [`Problem`] holds the data, a [`Solver`] holds settings, and a [`Solution`] owns the answer.
//!
//! ```
//! use ratioprox::metrics::relative_error;
//! use ratioprox::penalty::H2;
//! use ratioprox::recovery::{Apg, Solver};
//! use ratioprox::trial::Design;
//!
//! let trial = Design::dct(64, 1024, 1.0).sparsity(6).range(1.0).trial(1, 0)?;
//! let solution = Apg::new(H2, 1e-4).solve(&trial.problem)?;
//! assert!(relative_error(&solution.x, &trial.truth) < 0.005);
//! # Ok::<(), ratioprox::Error>(())
//! ```

mod active_set;
mod admm;
mod apg;
mod auto;
mod basis;
mod basis_pursuit;
mod cache;
mod coordinates;
mod d_lpmm;
mod d_qp;
mod fbs;
mod intercept;
mod l1_l2;
mod l_a1;
mod lambda;
mod lasso;
mod least_squares;
mod mba;
mod model;
mod pareto;
mod problem;
mod recast;
mod refit;
mod rescaled;
mod ridge;
mod rounds;
mod row_space;
mod run;
mod simplex;
mod solution;
mod solver;
mod spgl1;
mod start;
mod table;

pub use admm::Admm;
pub use apg::Apg;
pub use auto::Auto;
pub use basis::{Basis, InBasis};
pub use basis_pursuit::BasisPursuit;
pub use d_lpmm::DLpmm;
pub use d_qp::DQp;
pub use fbs::Fbs;
pub use intercept::Intercept;
pub use l_a1::LA1;
pub use l1_l2::L1L2;
pub use lasso::Lasso;
pub(crate) use least_squares::fit_support;
pub use mba::Mba;
pub use problem::Problem;
pub use refit::Refit;
pub use rescaled::Rescaled;
pub(crate) use solution::NEGLIGIBLE_MOVE;
pub use solution::Solution;
pub use solver::{Control, Iterate, Solver};
pub use spgl1::Spgl1;
pub use start::feasible_start;
pub use table::{Parameters, method_names, solver};
