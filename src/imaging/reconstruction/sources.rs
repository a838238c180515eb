//! Problems from data as scanners and their users store them.

use std::sync::Arc;

use ndarray::ArrayView2;
use num_complex::Complex64;

use super::diagnosis;
use super::problem::{Problem, same_shape, wrong_columns};
use crate::linalg::axpy;
use crate::operator::{FnOperator, FourierSampling, Geometry, Operator, Projection, check_pixels};
use crate::{Error, Result};

fn planes(values: impl Iterator<Item = Complex64> + Clone) -> impl Iterator<Item = f64> {
    values.clone().map(|value| value.re).chain(values.map(|value| value.im))
}

impl Problem {
    /// From `fftshift(fft2(ifftshift(x), norm="ortho"))`, which is read only where `mask` is true.
    pub fn from_k_space(k_space: ArrayView2<Complex64>, mask: ArrayView2<bool>) -> Result<Self> {
        same_shape(("the mask", mask.dim()), ("the k-space", k_space.dim()))?;
        let sampling = FourierSampling::new(mask)?;
        if let Some(((row, column), value)) =
            k_space.indexed_iter().find(|(at, value)| mask[*at] && !value.is_finite())
        {
            return Err(Error::invalid(format!(
                "the sample in row {}, column {} is {value}",
                row + 1,
                column + 1
            )));
        }
        let warnings = diagnosis::k_space(k_space, mask)?;
        let samples = k_space.iter().zip(&mask).filter(|entry| *entry.1).map(|(sample, _)| *sample);
        let mut problem = Self::new(sampling, planes(samples), mask.dim())?;
        problem.warnings = warnings;
        Ok(problem)
    }

    /// From line integrals, with one row for each angle of the geometry.
    pub fn from_sinogram(sinogram: ArrayView2<f64>, geometry: Geometry) -> Result<Self> {
        check_pixels("the sinogram", sinogram)?;
        let (warnings, shape) = (diagnosis::sinogram(sinogram, &geometry)?, geometry.shape);
        let mut problem = Self::new(
            Projection::new(geometry, sinogram.ncols())?,
            sinogram.iter().copied(),
            shape,
        )?;
        problem.warnings = warnings;
        Ok(problem)
    }

    /// From a matrix and its data, either of which may be complex. Then so is the image.
    pub fn from_matrix(
        (real, imaginary): (Arc<dyn Operator>, Option<Arc<dyn Operator>>),
        data: &[Complex64],
        shape: (usize, usize),
    ) -> Result<Self> {
        let (rows, columns) = real.shape();
        if Some(columns) != shape.0.checked_mul(shape.1) {
            return Err(wrong_columns((rows, columns), shape));
        }
        if data.len() != rows || imaginary.is_none() && data.iter().all(|value| value.im == 0.0) {
            return Self::new(real, data.iter().map(|value| value.re), shape);
        }
        if let Some(part) = &imaginary {
            same_shape(("the imaginary part of A", part.shape()), ("its real part", real.shape()))?;
        }
        let product = |is_adjoint: bool| {
            let (real, imaginary) = (real.clone(), imaginary.clone());
            move |x: &[f64], out: &mut [f64]| {
                let times = |part: &dyn Operator, x: &[f64], out: &mut [f64]| match is_adjoint {
                    true => part.adjoint(x, out),
                    false => part.apply(x, out),
                };
                let ((x_re, x_im), (re, im)) =
                    (x.split_at(x.len() / 2), out.split_at_mut(out.len() / 2));
                times(&*real, x_re, re);
                times(&*real, x_im, im);
                if let Some(imaginary) = &imaginary {
                    let (mut term, sign) =
                        (vec![0.0; re.len()], if is_adjoint { -1.0 } else { 1.0 });
                    times(&**imaginary, x_im, &mut term);
                    axpy(-sign, &term, re);
                    times(&**imaginary, x_re, &mut term);
                    axpy(sign, &term, im);
                }
            }
        };
        let operator = FnOperator::new((2 * rows, 2 * columns), product(false), product(true));
        Self::new(operator, planes(data.iter().copied()), shape)
    }
}
