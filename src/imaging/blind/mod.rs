//! Finds the kernel of a blurred picture, or judges a given one. `docs/imaging.md` describes both.

mod alternation;
mod check;
mod evidence;
mod level;
mod prior;
mod pyramid;
mod regression;
mod search;
mod subject;
mod weights;

pub(super) use check::Fit;
pub use prior::EdgePrior;
pub use search::KernelSearch;
pub(super) use subject::Subject;
pub(super) use weights::centroid;
