//! A study's text, with every number, exhibit and verdict computed from rows.
//!
//! tera runs the functions in the text, which add to a draft. The draft then becomes the page and
//! the files for a manuscript.

mod compose;
mod draft;
mod exhibit;
mod finished;
mod functions;
mod material;
mod page;
mod side_files;

pub(super) use compose::compose;
pub use finished::Document;
pub(super) use material::Material;
