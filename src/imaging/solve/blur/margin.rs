//! The linear solve with the unknown boundary, through the pixels that the picture lacks (Reeves 2005).
//!
//! Let A blur the whole periodic scene, let U keep the unseen pixels of its result, and let
//! P = AᵀA + wBᵀB + cI, which the FFT diagonalises. Then (P − AᵀUA)y = r has the solution
//!
//! ```text
//! y = P⁻¹(r + Aᵀz),   where   U(I − AP⁻¹Aᵀ)z = UAP⁻¹r.
//! ```
//!
//! The unseen pixels form a band of rows and a band of columns. Solving for each band alone is such a
//! good preconditioner that conjugate gradients take about ten steps, where on y they take hundreds.

use ndarray::{ArrayView2, ArrayViewMut2, s};

use super::camera::Camera;
use super::toeplitz::Band;
use crate::Status;
use crate::imaging::solve::conjugate::{Effort, conjugate_gradients};
use crate::linalg::{Map, axpy};
use crate::operator::{Operator, Spectral, Weights};

pub(super) struct Margin {
    grid: Grid,
    /// z, which each solve takes over from the last.
    unseen: Vec<f64>,
    /// The rows and the columns, and the weights for which they are set.
    bands: [Band; 2],
    weights: Weights,
    scratch: Vec<f64>,
}

/// The blurred scene, whose top left corner is seen. Its other pixels are stored row by row.
#[derive(Clone, Copy)]
struct Grid {
    shape: (usize, usize),
    seen: (usize, usize),
}

impl Grid {
    fn unseen<'a>(&self, pixels: &'a mut [f64]) -> impl Iterator<Item = &'a mut f64> {
        let seen = self.seen;
        let rows = pixels.chunks_mut(self.shape.1).enumerate();
        rows.flat_map(move |(i, row)| &mut row[if i < seen.0 { seen.1 } else { 0 }..])
    }

    fn spread(&self, z: &[f64], pixels: &mut [f64]) {
        pixels.fill(0.0);
        self.unseen(pixels).zip(z).for_each(|(pixel, z)| *pixel = *z);
    }

    fn gather(&self, pixels: &mut [f64], z: &mut [f64]) {
        self.unseen(pixels).zip(z).for_each(|(pixel, z)| *z = *pixel);
    }
}

impl Margin {
    /// `guess` is the whole blurred scene.
    pub(super) fn new(shape: (usize, usize), seen: (usize, usize), mut guess: Vec<f64>) -> Self {
        let grid = Grid { shape, seen };
        let unseen: Vec<f64> = grid.unseen(&mut guess).map(|pixel| *pixel).collect();
        let bands = [Band::new(shape.0 - seen.0, shape.1), Band::new(shape.1 - seen.1, shape.0)];
        let scratch = vec![0.0; 2 * guess.len() + 3 * unseen.len()];
        Self { grid, unseen, bands, weights: Weights::on_gradient(f64::NAN), scratch }
    }

    /// On entry `y` holds r.
    pub(super) fn solve(
        &mut self,
        weights: Weights,
        y: &mut [f64],
        camera: &Camera,
        spectral: &mut Spectral,
        effort: Effort,
    ) -> (Status, usize) {
        let Self { grid, unseen, bands: [rows, columns], scratch, .. } = self;
        let (pixels, rest) = scratch.split_at_mut(y.len());
        let (scene, rest) = rest.split_at_mut(y.len());
        let (residual, rest) = rest.split_at_mut(unseen.len());
        // The eigenvalues of I − AP⁻¹Aᵀ.
        let misfit = |blur: f64, slope: f64| weights.at(slope) / (blur + weights.at(slope));

        if std::mem::replace(&mut self.weights, weights) != weights {
            pixels.fill(0.0);
            pixels[0] = 1.0;
            spectral.filter(pixels, misfit);
            let response = ArrayView2::from_shape(grid.shape, pixels).expect("the grid's shape");
            rows.set(response);
            columns.set(response.t());
        }

        // The residual of the last z is UAy − z.
        grid.spread(unseen, pixels);
        camera.blur().adjoint(pixels, scene);
        axpy(1.0, y, scene);
        spectral.divide(weights, scene);
        camera.blur().apply(scene, pixels);
        grid.gather(pixels, residual);
        axpy(-1.0, unseen, residual);

        let apply = |map: Map, z: &[f64], out: &mut [f64]| {
            grid.spread(z, pixels);
            if let Map::System = map {
                spectral.filter(pixels, misfit);
                return grid.gather(pixels, out);
            }
            scene.fill(0.0);
            let given = ArrayView2::from_shape(grid.shape, pixels).expect("the grid's shape");
            let mut sum = ArrayViewMut2::from_shape(grid.shape, scene).expect("the grid's shape");
            let (below, right) = (s![grid.seen.0.., ..], s![.., grid.seen.1..]);
            rows.add_solution(given.slice(below), sum.slice_mut(below));
            columns.add_solution(given.slice(right).t(), sum.slice_mut(right).reversed_axes());
            grid.gather(scene, out);
        };
        let outcome = conjugate_gradients(apply, unseen, residual, rest, effort);

        grid.spread(unseen, pixels);
        camera.blur().adjoint(pixels, scene);
        axpy(1.0, scene, y);
        spectral.divide(weights, y);
        outcome
    }
}
