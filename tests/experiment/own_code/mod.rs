//! The user's generators, methods and scorers, and the tuning of their parameters.

mod traits;
mod tuning;

#[cfg(all(feature = "cli", unix))]
mod failures;
#[cfg(all(feature = "cli", unix))]
mod reuse;
#[cfg(all(feature = "cli", unix))]
mod scripts;
#[cfg(all(feature = "cli", unix))]
mod starters;
