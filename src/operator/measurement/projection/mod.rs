//! Line integrals through an image, as in CT.

mod binning;
mod fbp;
mod geometry;
mod outline;
mod projector;
mod sweep;

use std::sync::Arc;

pub use geometry::{Beam, Geometry};
use projector::Projector;

use crate::operator::{Measurement, Operator};
use crate::{Error, Result};

/// The most entries of a sinogram.
const MOST_RAYS: usize = 1 << 27;

/// The sinogram of an image: for each angle, the mean line integral over each cell of the detector.
///
/// It stores no matrix, and its adjoint is exact.
///
/// ```
/// use ratioprox::operator::{Beam, Geometry, Operator, Projection};
///
/// let projection = Projection::new(Geometry::new(Beam::Parallel, vec![0.0], (2, 2)), 2)?;
/// let mut column_sums = [0.0; 2];
/// projection.apply(&[1.0, 2.0, 3.0, 4.0], &mut column_sums);
/// assert_eq!(column_sums, [4.0, 6.0]);
/// # Ok::<(), ratioprox::Error>(())
/// ```
pub struct Projection {
    geometry: Geometry,
    cells: usize,
    projector: Projector,
}

impl Projection {
    /// The projection onto a detector of this many cells.
    pub fn new(geometry: Geometry, cells: usize) -> Result<Self> {
        geometry.check()?;
        if !(1..=MOST_RAYS).contains(&cells.saturating_mul(geometry.angles.len())) {
            return Err(Error::invalid(format!("a sinogram has 1 to {MOST_RAYS} entries")));
        }
        Ok(Self { projector: Projector::new(&geometry, cells), geometry, cells })
    }
}

impl Operator for Projection {
    fn shape(&self) -> (usize, usize) {
        (self.geometry.angles.len() * self.cells, self.geometry.shape.0 * self.geometry.shape.1)
    }

    fn apply(&self, image: &[f64], sinogram: &mut [f64]) {
        self.projector.project(image, sinogram);
    }

    fn adjoint(&self, sinogram: &[f64], image: &mut [f64]) {
        self.projector.backproject(sinogram, image);
    }

    fn as_measurement(&self) -> Option<&dyn Measurement> {
        Some(self)
    }
}

impl Measurement for Projection {
    /// Whole views. Where they are few, one is too much to lose, and eighths of views serve.
    fn group(&self, entry: usize) -> Option<usize> {
        let parts = if self.geometry.angles.len() >= 40 { 1 } else { 8 };
        Some(entry * parts / self.cells)
    }

    fn direct(&self, sinogram: &[f64]) -> Option<Vec<f64>> {
        Some(fbp::reconstruct(&self.geometry, self.cells, sinogram))
    }

    fn halved(&self, sinogram: &[f64]) -> Option<(Arc<dyn Operator>, Vec<f64>)> {
        let (geometry, cells, sinogram) = binning::halved(&self.geometry, self.cells, sinogram);
        Some((Arc::new(Self::new(geometry, cells).ok()?), sinogram))
    }

    fn outline(&self, sinogram: &[f64]) -> Option<Vec<f64>> {
        outline::depth_in_disc(&self.geometry, self.cells, sinogram)
    }
}
