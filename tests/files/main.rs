//! Users' files, and the commands that read them.

#![cfg(feature = "cli")]

mod binary;
mod cases;
mod deblur;
mod fuzz;
mod images;
mod recover;
mod samples;
mod support;
mod text;
