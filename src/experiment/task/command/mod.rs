//! Generators, methods and scorers in any language: programs that take one job after another.

mod exchange;
mod group;
mod output;
mod pool;
mod process;
mod roles;

pub(crate) use pool::Command;
