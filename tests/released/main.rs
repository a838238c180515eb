//! Programs that use every public item of each release. The test is that they compile.
#![allow(dead_code, unused, deprecated, clippy::all)]

#[rustfmt::skip]
mod v0_1;
