//! The exact map from a scene to the picture, for models that no transform diagonalises.

use ndarray::ArrayView2;

use crate::Result;
use crate::imaging::ImageProblem;
use crate::linalg::peak;
use crate::operator::{Blur, Boundary, Kernel, Operator};

/// A blur, of whose result only the top left corner is seen if the scene has pixels to spare.
pub(super) struct Camera {
    blur: Blur,
    seen: (usize, usize),
    picture: Vec<f64>,
}

impl Camera {
    pub(super) fn new(
        problem: &ImageProblem,
        scene: (usize, usize),
        boundary: Boundary,
    ) -> Result<Self> {
        let blur = Blur::new(problem.kernel(), scene, boundary)?;
        Ok(Self { picture: vec![0.0; blur.shape().0], blur, seen: problem.shape() })
    }

    /// The blur, with no pixel left out.
    pub(super) fn blur(&self) -> &Blur {
        &self.blur
    }

    /// Aᵀb.
    pub(super) fn adjoint_of(&mut self, b: ArrayView2<f64>) -> Vec<f64> {
        self.picture.fill(0.0);
        for (row, seen) in self.picture.chunks_mut(self.blur.picture_shape().1).zip(b.rows()) {
            row.iter_mut().zip(seen).for_each(|(pixel, seen)| *pixel = *seen);
        }
        let mut scene = vec![0.0; self.blur.shape().1];
        self.blur.adjoint(&self.picture, &mut scene);
        scene
    }

    /// Writes AᵀAy into `out`.
    pub(super) fn normal(&mut self, y: &[f64], out: &mut [f64]) {
        self.blur.apply(y, &mut self.picture);
        for (i, row) in self.picture.chunks_mut(self.blur.picture_shape().1).enumerate() {
            row[if i < self.seen.0 { self.seen.1 } else { 0 }..].fill(0.0);
        }
        self.blur.adjoint(&self.picture, out);
    }

    /// An upper bound on ‖A‖₂² with the reflecting boundary, where a lopsided kernel counts some
    /// pixels twice and so exceeds 1. For G = |A|ᵀ|A| and any v > 0, ‖G‖ ≤ max (Gv)ᵢ/vᵢ.
    pub(super) fn reflecting_bound(problem: &ImageProblem) -> Result<f64> {
        const POWER_STEPS: usize = 8;
        let sizes = problem.kernel().weights().mapv(f64::abs);
        let total = sizes.sum();
        let blur = Blur::new(&Kernel::new(sizes)?, problem.shape(), Boundary::Reflect)?;
        let pixels = blur.shape().0;
        let (mut v, mut next) = (vec![1.0; pixels], vec![0.0; pixels]);
        let mut camera = Self { blur, seen: problem.shape(), picture: vec![0.0; pixels] };
        let mut bound = f64::INFINITY;
        for _ in 0..POWER_STEPS {
            camera.normal(&v, &mut next);
            bound = bound.min(next.iter().zip(&v).map(|(next, v)| next / v).fold(0.0, f64::max));
            let floor = 1e-6 * peak(&next);
            v.iter_mut().zip(&next).for_each(|(v, next)| *v = next.max(floor));
        }
        Ok(bound * total * total)
    }
}
