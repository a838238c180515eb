//! Reconstruction: find the image x from too few linear measurements b = Ax + noise, as in MRI and CT.
//!
//! ```
//! use ratioprox::imaging::reconstruction::{Problem, reconstruct};
//! use ratioprox::solve::{Observer, Parameters};
//! use ratioprox::trial::{Phantom, k_space, radial_mask};
//!
//! let (head, mask) = (Phantom::head().draw(64), radial_mask((64, 64), 12));
//! let problem = Problem::from_k_space(k_space(head.view())?.view(), mask.view())?.with_bounds(0.0, 1.0)?;
//! let answer = reconstruct(&problem, "auto", &Parameters::default(), Observer::default())?;
//! assert!(answer.score(head.view())?.relative_error < 1e-6);
//! # Ok::<(), ratioprox::Error>(())
//! ```
//!
//! [`reconstruct`] does all that the command does, and [`Reconstruction::json`] is what it prints.
//! [`Problem::new`] takes any [`Operator`](crate::operator::Operator), and every method works on it.

mod answer;
mod diagnosis;
mod methods;
mod problem;
mod scores;
mod solve;
mod sources;
mod table;

pub use answer::Reconstruction;
pub use methods::{Auto, Direct, Reconstructor};
pub use problem::Problem;
pub use scores::Scores;
pub use table::{methods, reconstruct};
