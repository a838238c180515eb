//! The names that a notebook or a short program needs, in one import.
//!
//! ```
//! use ratioprox::prelude::*;
//!
//! let trial = Design::dct(32, 128, 1.0).sparsity(3).trial(1, 0)?;
//! let solution = BasisPursuit::default().solve(&trial.problem)?;
//! assert!(metrics::relative_error(&solution.x, &trial.truth) < 1e-6);
//! # Ok::<(), Error>(())
//! ```
//!
//! Signals and images each have an `Auto`, a `Parameters` and a `method_names`, so those are reached
//! through their modules: [`recovery::Auto`] and [`imaging::Auto`].

pub use ndarray::{self, Array1, Array2, array, s};

#[cfg(feature = "report")]
pub use crate::experiment::StoredRun;
pub use crate::experiment::{Experiment, Method, Results, Row, Spec};
pub use crate::imaging::{
    ImageAdmm, ImageProblem, Restoration, Restorer, Tikhonov, TotalVariation, restorer,
};
#[cfg(feature = "files")]
pub use crate::io;
pub use crate::operator::{Boundary, Kernel, Operator};
pub use crate::penalty::{H1, H2, L1, L1MinusL2, Penalty};
pub use crate::plot::{Chart, Figure, Gallery, Table};
#[cfg(feature = "report")]
pub use crate::polars;
pub use crate::random::Rng;
pub use crate::recovery::{
    Admm, Apg, BasisPursuit, Control, DLpmm, DQp, Fbs, Iterate, L1L2, LA1, Lasso, Mba, Problem,
    Refit, Rescaled, Solution, Solver, Spgl1, solver,
};
pub use crate::trial::{Design, ImageTrial, Scene, Trial};
pub use crate::{Error, Result, Status, Stop, imaging, metrics, plot, recovery};
