//! Rows as figures, tables and sentences. Nothing here knows where they are shown.

pub(super) mod charts;
pub(super) mod comparisons;
pub(super) mod findings;
pub(super) mod heat_maps;
pub(super) mod layout;
pub(super) mod lines;
pub(super) mod pictures;
pub(super) mod setup;
pub(super) mod summaries;
pub(super) mod tables;
pub(super) mod tuning;
