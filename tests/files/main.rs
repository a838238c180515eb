//! Users' files, and the commands that read them.

#![cfg(feature = "cli")]

mod binary;
mod cases;
mod complex;
mod fuzz;
mod memory;
mod pictures;
mod recover;
mod samples;
mod science;
mod support;
mod tables;
mod text;
