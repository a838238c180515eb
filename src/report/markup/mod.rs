//! A study's text: Markdown, mathematics and citations. Whatever it holds stays text in the page.

mod bibliography;
mod markdown;
mod math;
mod outline;
mod shield;
pub(super) mod tokens;

pub(super) use bibliography::Bibliography;
pub(super) use markdown::{Mistake, Writer};
pub(super) use math::flattened;
pub(super) use outline::{Heading, Outline};
pub(super) use shield::{called_functions, shield, unbalanced_formula, unshield};
