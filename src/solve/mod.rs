//! What all kinds of problem share: parameters, the table of methods, progress and cancelling, and
//! when a run stops.
//!
//! ```
//! use ratioprox::recovery::{self, Solver};
//! use ratioprox::solve::{Cancel, Observer, Parameters};
//! use ratioprox::trial::Design;
//!
//! let mut parameters = Parameters::default();
//! parameters.set("lambda", 1e-4.into())?;
//! let method = recovery::methods().build("h2-apg", &parameters)?;
//!
//! let problem = Design::dct(32, 128, 1.0).sparsity(3).trial(1, 0)?.problem;
//! let cancel = Cancel::new();
//! cancel.cancel();
//! let outcome = method.solve_observed(&problem, None, Observer::default().cancelled_by(&cancel));
//! assert!(matches!(outcome, Err(ratioprox::Error::Cancelled)));
//! # Ok::<(), ratioprox::Error>(())
//! ```

mod basis;
mod declaration;
mod observer;
mod parameters;
mod stop;
mod table;

pub use crate::transform::Wavelet;
pub use basis::Basis;
pub use declaration::{Declaration, Kind, Value};
pub use observer::{Cancel, Iterate, Observer};
pub use parameters::Parameters;
pub(crate) use stop::{Gauge, Limits, Progress, iterate};
pub use stop::{Status, Stop};
pub use table::{Entry, Table};
