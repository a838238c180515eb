//! Formats that store rows and named columns.

pub(super) mod text;
