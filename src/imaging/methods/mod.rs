//! One file for each method.

mod admm;
mod gradient;
mod richardson_lucy;
mod tikhonov;
mod tv;

pub use admm::ImageAdmm;
pub use gradient::GradientRatio;
pub use richardson_lucy::RichardsonLucy;
pub use tikhonov::Tikhonov;
pub use tv::TotalVariation;
