//! The files and arrays that a spec names.

mod data;
mod file;
mod named;

pub(crate) use data::Data;
pub use data::Input;
pub(crate) use named::{Inputs, SHAKE, scene};
