//! What a run leaves behind: values, rows and pictures.

pub(super) mod row;
pub(super) mod sample;
pub(super) mod value;
