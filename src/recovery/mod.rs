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

mod adapters;
mod auto;
mod cache;
mod engines;
mod lambda;
mod methods;
mod outcome;
mod problem;
mod row_space;
mod run;
mod solution;
mod solver;
mod table;
mod tuning;

pub use adapters::basis::InBasis;
pub use adapters::intercept::Intercept;
pub use adapters::refit::Refit;
pub use adapters::rescaled::Rescaled;
pub use auto::{Auto, MaxNonzeros, Robust};
pub(crate) use engines::least_squares::fit_support;
pub use methods::admm::Admm;
pub use methods::apg::Apg;
pub use methods::basis_pursuit::BasisPursuit;
pub use methods::d_lpmm::DLpmm;
pub use methods::d_qp::DQp;
pub use methods::fbs::Fbs;
pub use methods::l_a1::LA1;
pub use methods::l1_l2::L1L2;
pub use methods::lasso::Lasso;
pub use methods::lasso_cv::LassoCv;
pub use methods::mba::Mba;
pub use methods::omp::Omp;
pub use methods::spgl1::Spgl1;
pub use methods::start::feasible_start;
pub use outcome::{LambdaPath, NewRows, Recovery, Request};
pub use problem::Problem;
pub(crate) use problem::Stacking;
pub(crate) use solution::NEGLIGIBLE_MOVE;
pub use solution::Solution;
pub use solver::{Control, Solver};
pub use table::{method_names, methods, solver};

pub use crate::solve::{Basis, Iterate, Parameters};
