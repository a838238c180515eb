//! Experiments: from a spec, through seeded trials, to rows.

mod manifest;
mod results;
mod row;
mod sample;
mod spec;
#[cfg(feature = "report")]
mod store;
mod value;

pub use manifest::{Input, Machine, Manifest, Program, Record, Shard};
pub use results::Results;
pub use row::Row;
pub use sample::Sample;
pub(crate) use spec::{FigureKind, Source};
pub use spec::{Measure, Method, Spec};
#[cfg(feature = "report")]
pub use store::StoredRun;
pub use value::Value;
