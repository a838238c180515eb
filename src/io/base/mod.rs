//! What every format is built on: streams, lines, numbers, limits and faults.

pub(super) mod element;
pub(super) mod fault;
pub(super) mod limits;
pub(super) mod lines;
pub(super) mod number;
pub(super) mod scalar;
pub(super) mod source;
pub(super) mod stored;
pub(super) mod watch;
