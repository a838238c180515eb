//! Users' files, and the commands that read them.

#![cfg(feature = "cli")]

mod binary;
mod cases;
mod complex;
mod deblur;
mod fuzz;
mod images;
mod memory;
mod photographs;
mod recover;
mod samples;
mod science;
mod support;
mod tables;
mod text;
mod tiffs;
