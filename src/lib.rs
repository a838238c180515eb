//! Sparse recovery and image deblurring with the ratio penalties ℓ1/ℓ2 and (ℓ1/ℓ2)².

mod atomic;
mod error;
mod linalg;
mod stop;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod experiment;
pub mod imaging;
#[cfg(feature = "files")]
pub mod io;
pub mod metrics;
pub mod operator;
pub mod penalty;
pub mod plot;
pub mod prelude;
pub mod random;
pub mod recovery;
pub mod report;
pub mod trial;

pub use error::{Error, Result};
pub use ndarray;
#[cfg(feature = "report")]
pub use polars;
pub use stop::{Status, Stop};
