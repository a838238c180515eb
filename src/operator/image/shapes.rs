//! The named kernels, after MATLAB's `fspecial`.

use ndarray::Array2;

use super::Kernel;
use super::kernel::check_fits;
use crate::error::positive;
use crate::{Error, Result};

/// The longest side of a named kernel. One of this size takes 34 MB.
const LONGEST_SIDE: usize = 2049;

/// A named kernel whose weights have not been computed, so that its size can be checked first.
#[derive(Clone, Copy, Debug)]
pub(super) enum Shape {
    Average { size: usize },
    Gaussian { size: usize, sigma: f64 },
    Disk { radius: f64 },
    Motion { length: f64, degrees: f64 },
}

impl Kernel {
    /// The mean of `size` × `size` pixels.
    pub fn average(size: usize) -> Result<Self> {
        Shape::Average { size }.kernel(None)
    }

    /// A Gaussian with standard deviation `sigma`, sampled on `size` × `size` pixels.
    pub fn gaussian(size: usize, sigma: f64) -> Result<Self> {
        Shape::Gaussian { size, sigma }.kernel(None)
    }

    /// Defocus: each weight is the area of its pixel that a disk of this radius covers.
    pub fn disk(radius: f64) -> Result<Self> {
        Shape::Disk { radius }.kernel(None)
    }

    /// Straight motion over `length` pixels, at `degrees` anticlockwise from the horizontal.
    pub fn motion(length: f64, degrees: f64) -> Result<Self> {
        Shape::Motion { length, degrees }.kernel(None)
    }
}

impl Shape {
    /// Computes the weights, unless the kernel is too large in itself or for an image of this shape.
    pub(super) fn kernel(self, image: Option<(usize, usize)>) -> Result<Kernel> {
        let (rows, columns) = self.size()?;
        if let Some(image) = image {
            check_fits((rows, columns), image)?;
        }
        if rows.min(columns) == 0 || rows.max(columns) > LONGEST_SIDE {
            return Err(Error::invalid(format!(
                "a kernel's size must be from 1 to {LONGEST_SIDE} pixels, not {}",
                rows.max(columns)
            )));
        }
        let offset = |index: usize, size: usize| index as f64 - (size - 1) as f64 / 2.0;
        let weight = |(i, j)| self.weight(offset(j, columns), -offset(i, rows));
        Kernel::new(Array2::from_shape_fn((rows, columns), weight))
    }

    fn size(self) -> Result<(usize, usize)> {
        // The cast saturates, so an absurd reach gives an absurd size and not a small one.
        let side = |reach: f64| (2.0 * (reach - 1e-9).ceil().max(0.0) + 1.0) as usize;
        match self {
            Self::Average { size } => Ok((size, size)),
            Self::Gaussian { size, sigma } => {
                positive("the kernel's sigma", sigma).map(|_| (size, size))
            }
            Self::Disk { radius } => {
                let size = side(positive("the kernel's radius", radius)? - 0.5);
                Ok((size, size))
            }
            Self::Motion { degrees, .. } if !degrees.is_finite() => {
                Err(Error::invalid(format!("the kernel's angle must be finite, not {degrees}")))
            }
            Self::Motion { length, degrees } => {
                let half = half_length(positive("the kernel's length", length)?);
                let (sin, cos) = libm::sincos(degrees.to_radians());
                Ok((side(half * sin.abs()), side(half * cos.abs())))
            }
        }
    }

    /// The unscaled weight of the pixel `x` to the right of the middle and `y` above it.
    fn weight(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Average { .. } => 1.0,
            Self::Gaussian { size, sigma } => {
                // Relative to the largest weight, so that a narrow kernel of even size is not all 0.
                let nearest = if size % 2 == 0 { 0.5 } else { 0.0 };
                let weight = libm::exp(-(x * x + y * y - nearest) / sigma / sigma / 2.0);
                if weight < f64::EPSILON { 0.0 } else { weight }
            }
            Self::Disk { radius } if radius <= 0.5 => 1.0,
            Self::Disk { radius } => {
                let (x, y) = (x.abs(), y.abs());
                if libm::hypot((x - 0.5).max(0.0), (y - 0.5).max(0.0)) >= radius {
                    return 0.0;
                }
                let strip = |x| covered(radius, x, y + 0.5) - covered(radius, x, y - 0.5);
                (strip(x + 0.5) - strip(x - 0.5)).max(0.0)
            }
            Self::Motion { length, degrees } => {
                // One less the distance to the path, which spreads a slanted line over its neighbours.
                let (sin, cos) = libm::sincos(degrees.to_radians());
                let beyond_the_end = ((x * cos + y * sin).abs() - half_length(length)).max(0.0);
                (1.0 - libm::hypot(beyond_the_end, y * cos - x * sin)).max(0.0)
            }
        }
    }
}

/// From the middle of a motion's path to the centre of its last pixel.
fn half_length(length: f64) -> f64 {
    (length.max(1.0) - 1.0) / 2.0
}

/// The signed area that the disk covers of the rectangle between the origin and (x, y).
fn covered(radius: f64, x: f64, y: f64) -> f64 {
    let height = |x: f64| (radius * radius - x * x).sqrt();
    let under_arc = |x: f64| (x * height(x) + radius * radius * libm::asin(x / radius)) / 2.0;
    let (right, top) = (x.abs().min(radius), y.abs().min(radius));
    let flat = height(top).min(right);
    (flat * top + under_arc(right) - under_arc(flat)).copysign(x * y)
}
