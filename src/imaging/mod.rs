//! Deblurring: find the image y from b = Ay + noise, where A is a blur.
//!
//! ```
//! use ratioprox::imaging::{Restorer, TotalVariation};
//! use ratioprox::metrics::psnr;
//! use ratioprox::operator::{Boundary, Kernel};
//! use ratioprox::random::Rng;
//! use ratioprox::trial::{ImageTrial, Scene};
//!
//! let (scene, kernel) = (Scene::Leaves.draw((64, 64), 1), Kernel::average(5)?);
//! let trial = ImageTrial::new(scene.view(), kernel, Boundary::Reflect, 1.0, &mut Rng::new(2))?;
//! let restoration = TotalVariation::default().restore(&trial.problem)?;
//!
//! let before = psnr(trial.problem.blurred(), scene.view(), 255.0)?;
//! assert!(psnr(restoration.image.view(), scene.view(), 255.0)? > before + 3.0);
//! # Ok::<(), ratioprox::Error>(())
//! ```

mod auto;
mod blind;
mod calibration;
mod methods;
mod picture;
mod pixels;
mod problem;
mod protocol;
pub mod reconstruction;
mod regions;
mod restoration;
mod restorer;
mod solve;
mod stars;
mod table;

pub use crate::compat::solve::{Parameters, restorer};
pub use crate::solve::Observer as Watch;
pub use auto::Auto;
pub use blind::{EdgePrior, KernelSearch};
pub use methods::{GradientRatio, ImageAdmm, RichardsonLucy, Tikhonov, TotalVariation};
pub use picture::{ChosenKernel, Deblurred, KernelVerdict, Light, Picture, Psf, usual_white};
pub use pixels::bad_pixels;
pub use problem::ImageProblem;
pub use protocol::{Oracle, restore_with_oracle};
pub use restoration::Restoration;
pub use restorer::Restorer;
pub use table::{method_names, methods};

/// Checks a parameter that must be positive if it is given.
fn checked(name: &str, value: Option<f64>) -> crate::Result<Option<f64>> {
    value.map(|value| crate::error::positive(name, value)).transpose()
}
