//! Simulated MRI and CT.

use std::f64::consts::{SQRT_2, TAU};

use ndarray::{Array2, ArrayD, ArrayView2, Zip, arr0, arr1};
use num_complex::Complex64;

use super::masks::{radial_mask, random_mask};
use crate::error::{non_negative, positive};
use crate::imaging::reconstruction::Problem;
use crate::operator::{Beam, FourierSampling, Geometry, Operator, Projection, check_pixels};
use crate::random::Rng;
use crate::{Error, Result};

/// A fan's source and detector lie this far from the centre, where the image's side is 2.
const FAN_DISTANCE: f64 = 4.0;

/// How an image is measured.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Scanner {
    /// k-space on this many [radial lines](radial_mask).
    Radial(usize),
    /// This share of k-space, [at random](random_mask).
    Random(f64),
    /// This many parallel projections, spread over this many degrees. The image's longer side is 2.
    Parallel(usize, f64),
    /// Likewise with a fan.
    Fan(usize, f64),
}

/// What disturbs the data.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ScanNoise {
    /// With this standard deviation in each line integral, or in each part of a complex sample.
    Gaussian(f64),
    /// Each ray starts with this many photons on average, and those that arrive are counted.
    Photons(f64),
}

/// A scan of a known image.
///
/// ```
/// use ratioprox::random::Rng;
/// use ratioprox::trial::{Phantom, ScanNoise, ScanTrial, Scanner};
///
/// let (scanner, noise) = (Scanner::Fan(30, 90.0), ScanNoise::Photons(1e4));
/// let trial = ScanTrial::new(Phantom::head().draw(128).view(), 2, scanner, noise, &mut Rng::new(1))?;
/// assert_eq!(trial.problem.shape(), (64, 64));
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScanTrial {
    /// The operator and the data, with nothing else stated.
    pub problem: Problem,
    /// The image, on the problem's grid.
    pub truth: Array2<f64>,
    /// The mask, for a scan of k-space.
    pub mask: Option<Array2<bool>>,
    /// The geometry, for projections.
    pub geometry: Option<Geometry>,
}

impl ScanTrial {
    /// Measures `object`, whose grid is `fineness` times finer than the problem's.
    ///
    /// With a fineness of 1 the data come from the very operator that reconstructs them, which makes
    /// exact recovery possible and flatters every method.
    pub fn new(
        object: ArrayView2<f64>,
        fineness: usize,
        scanner: Scanner,
        noise: ScanNoise,
        rng: &mut Rng,
    ) -> Result<Self> {
        check_pixels("the object", object)?;
        if fineness == 0 || !object.shape().iter().all(|side| side.is_multiple_of(fineness)) {
            return Err(Error::invalid("the fineness must divide both sides of the object"));
        }
        let truth = Zip::from(object.exact_chunks((fineness, fineness)))
            .map_collect(|block| block.sum() / block.len() as f64);
        let mask = match scanner {
            Scanner::Radial(lines) => radial_mask(truth.dim(), lines),
            Scanner::Random(share) => random_mask(truth.dim(), share, rng),
            Scanner::Parallel(views, arc) => {
                return Self::projected(object, truth, (Beam::Parallel, views, arc), noise, rng);
            }
            Scanner::Fan(views, arc) => {
                let beam = Beam::Fan {
                    source_to_centre: FAN_DISTANCE,
                    source_to_detector: 2.0 * FAN_DISTANCE,
                };
                return Self::projected(object, truth, (beam, views, arc), noise, rng);
            }
        };
        let ScanNoise::Gaussian(sd) = noise else {
            return Err(Error::invalid("photons are counted in projections, not in k-space"));
        };
        let sd = non_negative("the noise level", sd)?;
        let exact = central_part(&k_space(object)?, truth.dim());
        let noisy = exact.mapv(|value| value + sd * Complex64::new(rng.normal(), rng.normal()));
        Ok(Self {
            problem: Problem::from_k_space(noisy.view(), mask.view())?,
            truth,
            mask: Some(mask),
            geometry: None,
        })
    }

    /// The data and how they were measured, for a method in another program.
    pub(crate) fn arrays(&self) -> Vec<(&'static str, ArrayD<f64>)> {
        let (data, number) = (self.problem.data(), |value: f64| arr0(value).into_dyn());
        let mut arrays = Vec::new();
        if let Some(mask) = &self.mask {
            let mut parts = data.iter();
            let mut next_part = || {
                mask.mapv(|is_sampled| if is_sampled { *parts.next().unwrap_or(&0.0) } else { 0.0 })
                    .into_dyn()
            };
            arrays.extend([("b_real", next_part()), ("b_imaginary", next_part())]);
            arrays.push(("mask", mask.mapv(f64::from).into_dyn()));
        }
        if let Some(geometry) = &self.geometry {
            let views = geometry.angles.len();
            let sinogram = Array2::from_shape_vec((views, data.len() / views), data.to_vec());
            arrays.extend([
                ("b", sinogram.expect("whole views").into_dyn()),
                ("angles", arr1(&geometry.angles).into_dyn()),
                ("size", arr1(&[geometry.shape.0 as f64, geometry.shape.1 as f64]).into_dyn()),
                ("pixel_size", number(geometry.pixel_size)),
                ("detector_spacing", number(geometry.detector_spacing)),
            ]);
            if let Beam::Fan { source_to_centre, source_to_detector } = geometry.beam {
                arrays.push(("source_to_centre", number(source_to_centre)));
                arrays.push(("source_to_detector", number(source_to_detector)));
            }
        }
        arrays
    }

    fn projected(
        object: ArrayView2<f64>,
        truth: Array2<f64>,
        (beam, views, arc): (Beam, usize, f64),
        noise: ScanNoise,
        rng: &mut Rng,
    ) -> Result<Self> {
        let side = truth.nrows().max(truth.ncols());
        let angles = (0..views).map(|view| arc * view as f64 / views as f64).collect();
        let mut geometry = Geometry::new(beam, angles, truth.dim());
        geometry.pixel_size = 2.0 / side as f64;
        geometry.detector_spacing =
            geometry.pixel_size * if beam == Beam::Parallel { 1.0 } else { 2.0 };
        let cells = (1.07 * SQRT_2 * side as f64) as usize;

        let mut fine = geometry.clone();
        (fine.shape, fine.pixel_size) =
            (object.dim(), 2.0 / object.nrows().max(object.ncols()) as f64);
        let projection = Projection::new(fine, cells)?;
        let mut sinogram = vec![0.0; views * cells];
        projection.apply(&object.iter().copied().collect::<Vec<_>>(), &mut sinogram);
        for integral in &mut sinogram {
            *integral = match noise {
                ScanNoise::Gaussian(sd) => {
                    *integral + non_negative("the noise level", sd)? * rng.normal()
                }
                ScanNoise::Photons(sent) => {
                    let arrived = rng
                        .poisson(positive("the number of photons", sent)? * libm::exp(-*integral));
                    libm::log(sent / arrived.max(0.5))
                }
            };
        }
        let problem =
            Problem::new(Projection::new(geometry.clone(), cells)?, sinogram, truth.dim())?;
        Ok(Self { problem, truth, mask: None, geometry: Some(geometry) })
    }
}

/// `fftshift(fft2(ifftshift(image), norm="ortho"))`.
pub fn k_space(image: ArrayView2<f64>) -> Result<Array2<Complex64>> {
    check_pixels("the image", image)?;
    let mut planes: Vec<f64> = image.iter().copied().collect();
    planes.resize(2 * image.len(), 0.0);
    let mut samples = planes.clone();
    FourierSampling::new(image.mapv(|_| true).view())?.apply(&planes, &mut samples);
    let (real, imaginary) = samples.split_at(image.len());
    Ok(Array2::from_shape_fn(image.dim(), |(row, column)| {
        Complex64::new(real[row * image.ncols() + column], imaginary[row * image.ncols() + column])
    }))
}

/// The k-space of the same object on a coarser grid, whose origin is a fraction of a pixel elsewhere.
fn central_part(fine: &Array2<Complex64>, shape: (usize, usize)) -> Array2<Complex64> {
    let fineness = fine.nrows() / shape.0;
    let along = |index: usize, side: usize| {
        let shift = (fineness * (side / 2)) as f64 + (fineness - 1) as f64 / 2.0
            - (fineness * side / 2) as f64;
        let frequency = index as f64 - (side / 2) as f64;
        (index + fineness * side / 2 - side / 2, frequency * shift / (fineness * side) as f64)
    };
    Array2::from_shape_fn(shape, |(row, column)| {
        let ((row, down), (column, across)) = (along(row, shape.0), along(column, shape.1));
        let (sin, cos) = libm::sincos(TAU * (down + across));
        fine[(row, column)] * Complex64::new(cos, sin) / fineness as f64
    })
}
