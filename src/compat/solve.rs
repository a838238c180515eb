//! The released ways to watch and to name a deblurring method, on top of [`crate::solve`].

use std::ops::ControlFlow;

use ndarray::ArrayView2;

use crate::Result;
use crate::imaging::{Restorer, methods};
use crate::solve::{self, Observer};

/// The constructors of [`Watch`](crate::imaging::Watch), which is another name for this type.
impl<'a> Observer<'a> {
    /// Nobody is watching.
    pub fn none() -> Self {
        Self::default()
    }

    /// Short for [`on_image`](Self::on_image) alone.
    pub fn new(callback: &'a mut dyn FnMut(usize, ArrayView2<f64>) -> ControlFlow<()>) -> Self {
        Self::default().on_image(callback)
    }

    /// Short for [`on_progress`](Self::on_progress) alone.
    pub fn progress(callback: &'a mut dyn FnMut(f64)) -> Self {
        Self::default().on_progress(callback)
    }
}

/// Four of the [`solve::Parameters`], for [`restorer`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Parameters {
    /// The weight of the penalty.
    pub lambda: Option<f64>,
    /// ADMM's first ρ, in the sense of the paper's tables.
    pub rho: Option<f64>,
    /// The iteration limit.
    pub max_iter: Option<usize>,
    /// The tolerance on the relative change of the image. Zero runs to the limit.
    pub tol: Option<f64>,
}

/// The method of this name among [`methods`]. A parameter that it does not take is an error.
///
/// ```
/// use ratioprox::imaging::{Parameters, restorer};
///
/// let mut parameters = Parameters::default();
/// parameters.rho = Some(0.01);
/// assert_eq!(restorer("h2-admm", &parameters)?.name(), "h2-admm");
/// assert!(restorer("tv-papc", &parameters).is_err());
/// # Ok::<(), ratioprox::Error>(())
/// ```
pub fn restorer(name: &str, parameters: &Parameters) -> Result<Box<dyn Restorer>> {
    let Parameters { lambda, rho, max_iter, tol } = *parameters;
    methods().build(name, &solve::Parameters { lambda, rho, max_iter, tol, ..Default::default() })
}
