//! What signals and images share: when a run stops, and how it ended.

mod stop;

pub(crate) use stop::{Gauge, Limits, Progress, iterate};
pub use stop::{Status, Stop};
