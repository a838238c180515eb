//! Sparse recovery and image deblurring with the ratio penalties ℓ1/ℓ2 and (ℓ1/ℓ2)², after Jia,
//! Prater-Bennette and Shen (2025).
//!
//! For signals it minimises ½‖Ax − b‖₂² + λ·h(x), where h is ‖x‖₁/‖x‖₂ or its square. For images the
//! same h acts on each pixel's pair of differences. [`recovery::Auto`] and [`imaging::Auto`] need no λ.
//!
//! ```
//! use ratioprox::prelude::*;
//!
//! let a = array![[1.0, 0.0, 0.6, 0.3], [0.0, 1.0, 0.8, -0.5], [0.4, 0.2, 0.0, 1.0]];
//! let problem = Problem::new(a, array![1.2, 1.6, 0.0])?;
//! let solution = recovery::Auto::default().solve(&problem)?;
//! assert_eq!(metrics::support(&solution.x), [2]);
//! # Ok::<(), Error>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | Recover a sparse signal | [`recovery`], with [`operator`] for A and [`penalty`] for h |
//! | Deblur an image | [`imaging`] |
//! | Reconstruct an image from MRI, CT or any linear measurements | [`imaging::reconstruction`] |
//! | Choose a method by name, follow a run or cancel it | [`solve`] |
//! | Draw seeded problems, and score answers | [`trial`], [`metrics`] |
//! | Compare methods over a grid of settings | [`experiment`] |
//! | Draw figures | [`plot`] |
//!
//! Bad input is an [`Error`] that names the cause. How a run ended is a [`Status`].
//!
//! The feature `files` adds file formats, `report` adds polars frames and stored runs, and `cli`, the
//! default, adds the command. Without them the crate builds much faster. Build it in release mode.

mod atomic;
mod compat;
mod error;
mod linalg;
mod memory;
mod transform;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod experiment;
pub mod imaging;
#[cfg(feature = "files")]
pub mod io;
pub mod metrics;
pub mod operator;
mod paper;
pub mod penalty;
pub mod plot;
pub mod prelude;
pub mod random;
pub mod recovery;
pub mod report;
pub mod solve;
pub mod trial;

pub use error::{Error, Result};
pub use ndarray;
#[cfg(feature = "report")]
pub use polars;
pub use solve::{Status, Stop};
