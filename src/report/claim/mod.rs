//! A study's claims, and the rules by which rows decide them.

mod bound;
mod contrast;
mod forms;
mod judged;
mod rule;
mod verdict;

pub(super) use bound::Bound;
pub(super) use contrast::Contrast;
pub(super) use judged::Claim;
pub use verdict::Verdict;
