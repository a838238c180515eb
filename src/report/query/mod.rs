//! The one way in which rows are read: selected, grouped by setting, paired by trial and summarised.

mod arguments;
mod design;
mod filter;
pub(super) mod names;
mod rows;
pub(super) mod statistics;

pub(super) use arguments::Arguments;
pub(super) use design::Design;
pub(super) use filter::Filter;
pub(super) use names::Naming;
pub(super) use rows::{Rows, Setting, has_no_answer};
