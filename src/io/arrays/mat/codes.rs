//! The data types and array classes of the level 5 format that both reading and writing use.

pub(super) const INT8: u32 = 1;
pub(super) const INT32: u32 = 5;
pub(super) const UINT32: u32 = 6;
pub(super) const DOUBLE: u32 = 9;
pub(super) const MATRIX: u32 = 14;
pub(super) const DOUBLE_CLASS: u32 = 6;
pub(super) const COMPLEX_FLAG: u32 = 0x800;
