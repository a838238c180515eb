//! The paper's own study, embedded from `report/paper/`. Nothing else in the crate knows its ids.

mod specs;
#[cfg(feature = "report")]
mod study;

#[cfg(feature = "report")]
pub use study::write_page;
#[cfg(feature = "cli")]
pub(crate) use study::write_usual_page;
