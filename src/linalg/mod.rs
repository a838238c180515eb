//! Dense kernels and small factorisations.

mod dispatch;

pub(crate) use dispatch::{Level, level, vectorised};
