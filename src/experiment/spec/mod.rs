//! What an experiment runs: a grid of settings, a number of trials and a list of methods.

mod check;
mod columns;
mod definition;
mod figure;
mod grid;
mod key;
mod measure;
mod method;
mod mistake;
mod own_code;
mod parse;
mod plugin;
mod reader;
mod step;
mod tune;

pub use definition::Spec;
pub(crate) use figure::FigureKind;
pub(crate) use grid::Grid;
pub use grid::Setting;
pub use measure::Measure;
pub use method::Method;
pub(crate) use method::{Knowledge, OracleStop, Source};
pub(crate) use mistake::{At, Checked, Mistake};
pub(crate) use plugin::{CommandLine, FileFormat, Plugin};
pub(crate) use step::{Start, Step};
pub use tune::Tune;
