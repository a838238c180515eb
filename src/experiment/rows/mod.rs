//! What a run leaves behind: values, rows and pictures.

mod row;
mod sample;
mod value;

pub use row::Row;
pub(crate) use row::{Cells, Column, is_column_name, is_timing};
pub use sample::Sample;
pub(crate) use sample::{OBSERVED, ORIGINAL};
pub(crate) use value::Kind;
pub use value::Value;
