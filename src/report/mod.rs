//! From rows to tables, figures, verdicts and the page.
//!
//! [`Results`](crate::experiment::Results) draws its own figures and tables. A `Study` is a Markdown
//! file from whose experiments every number, exhibit and verdict of a `Document` is computed.

// Some of what is here serves only studies.
#![cfg_attr(not(feature = "report"), allow(dead_code, unused_imports))]

#[cfg(feature = "report")]
mod claim;
#[cfg(feature = "report")]
mod document;
mod exhibit;
#[cfg(feature = "report")]
mod manuscript;
#[cfg(feature = "report")]
mod markup;
mod notebook;
#[cfg(feature = "report")]
mod printed;
mod query;
#[cfg(feature = "report")]
mod study;

#[cfg(feature = "report")]
pub use {crate::paper::write_page, claim::Verdict, document::Document, study::Study};
