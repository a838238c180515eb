//! Factorisations, and the direct solves that go with them.

pub(super) mod cholesky;
pub(super) mod growing_qr;
pub(super) mod levinson;
pub(super) mod qr;
