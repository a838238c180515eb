//! Dense kernels and small factorisations.
//!
//! They are written by hand because the methods are nonconvex, so a last bit can decide a trial,
//! and BLAS-like libraries add in an order that depends on the processor. Here every sum has one
//! order whatever the vector width or thread count, and no multiply is fused with an add.

mod aligned;
#[cfg(target_arch = "x86_64")]
mod avx2;
mod conjugate;
mod dispatch;
mod factor;
mod krylov;
mod matmul;
mod matrix;
mod matvec;
mod polyline;
pub(crate) mod small;
mod threshold;
mod vector;
mod wide;

pub(crate) use aligned::Aligned;
pub(crate) use conjugate::{Breakdown, ConjugateGradients, Map, conjugate_gradients};
pub(crate) use dispatch::{Level, level, vectorised};
pub(crate) use factor::cholesky::Cholesky;
pub(crate) use factor::growing_qr::GrowingQr;
pub(crate) use factor::levinson::levinson;
pub(crate) use factor::qr::Qr;
pub(crate) use krylov::largest_eigenvalue;
pub(crate) use matrix::Matrix;
pub(crate) use polyline::{Affine, Points, Polyline};
pub(crate) use threshold::{Excess, excess, shrink};
pub(crate) use vector::*;
pub(crate) use wide::{Wide, WideKernel, run_wide};
