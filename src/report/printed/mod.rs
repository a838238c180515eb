//! Numbers that were printed elsewhere, held against the rerun.

mod agreement;
mod side_by_side;
mod table;

pub(super) use table::Printed;
