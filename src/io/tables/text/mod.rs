//! Tables of numbers in text, as spreadsheets, R, pandas, MATLAB and instruments write them.
//!
//! The first lines decide the separator and the layout, and then the file is read a line at a time,
//! since it may be several times the size of its matrix.

mod cells;
mod dialect;
mod layout;
mod names;
mod quantity;
mod read;
mod table;
mod write;

pub(in crate::io) use dialect::Context;
pub(in crate::io) use names::is_count;
pub(in crate::io) use read::{read, read_sheet};
pub(crate) use write::{csv_field, csv_text, write_rows};
