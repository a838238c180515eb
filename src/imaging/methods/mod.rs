//! One file for each method.

mod admm;
mod tikhonov;
mod tv;

pub use admm::ImageAdmm;
pub use tikhonov::Tikhonov;
pub use tv::TotalVariation;
