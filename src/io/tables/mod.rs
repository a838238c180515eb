//! Formats that store rows and named columns.

pub(super) mod console;
pub(super) mod libsvm;
#[cfg(feature = "report")]
pub(super) mod parquet;
pub(super) mod text;
pub(super) mod workbook;
