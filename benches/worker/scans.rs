//! The jobs of reconstruction. Their data come with the request, since the peers make them.

use ratioprox::imaging::reconstruction::{Problem, reconstruct};
use ratioprox::ndarray::{Array2, Axis, stack};
use ratioprox::operator::{FourierSampling, Geometry, Operator, Projection};
use ratioprox::solve::{Observer, Parameters};
use serde::Deserialize;

use crate::Result;
use crate::jobs::{Job, entries, job};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Scan {
    /// The sinogram of an image, or the backprojection of a sinogram.
    Project { geometry: Geometry, cells: usize, values: Vec<f64>, back: bool },
    /// `tv` on a square k-space. The samples and the answer are real parts, then imaginary ones.
    Variation { mask: Vec<bool>, samples: Vec<f64>, lam: f64, max_iter: usize },
}

impl Scan {
    pub(crate) fn prepare(self) -> Result<Box<dyn Job>> {
        match self {
            Self::Project { geometry, cells, values, back } => {
                let projection = Projection::new(geometry, cells)?;
                let (rays, pixels) = projection.shape();
                job(if back { pixels } else { rays }, move |out| {
                    match back {
                        true => projection.adjoint(&values, entries(out)),
                        false => projection.apply(&values, entries(out)),
                    }
                    Ok(())
                })
            }
            Self::Variation { mask, samples, lam, max_iter } => {
                let mask = Array2::from_shape_vec((mask.len().isqrt(), mask.len().isqrt()), mask)?;
                let mut given = Parameters::default();
                (given.lambda, given.tol, given.max_iter) = (Some(lam), Some(0.0), Some(max_iter));
                job(0, move |out| {
                    let sampling = FourierSampling::new(mask.view())?;
                    let problem = Problem::new(sampling, samples.clone(), mask.dim())?;
                    let answer = reconstruct(&problem, "tv", &given, Observer::default())?;
                    let imaginary = answer.imaginary.ok_or("the answer is not complex")?;
                    *out = stack![Axis(0), answer.image, imaginary].into_dyn();
                    Ok(())
                })
            }
        }
    }
}
