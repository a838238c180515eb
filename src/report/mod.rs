//! From rows to tables, figures, verdicts and the page.
//!
//! Nothing here runs a method. [`Results`](crate::experiment::Results) draws its own figures and
//! tables, and `write_page` turns a stored run into one self-contained page.

// Some of what is here serves only the page.
#![cfg_attr(not(feature = "report"), allow(dead_code))]

mod charts;
mod names;
mod notebook;
#[cfg(feature = "report")]
mod page;
mod quantity;
mod rows;
mod tables;

#[cfg(feature = "report")]
pub use page::write_page;
