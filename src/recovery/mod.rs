//! Sparse recovery.
