//! The blur A and the differences B of a problem, and the linear algebra that the methods share.

use ndarray::{ArrayView2, Zip, s};

use super::camera::Camera;
use super::margin::Margin;
use crate::imaging::ImageProblem;
use crate::imaging::solve::conjugate::{Effort, conjugate_gradients};
use crate::imaging::solve::system::System;
use crate::linalg::{Map, axpy, relative_change, xpay};
use crate::operator::{Boundary, Differences, Operator, Spectral, Weights};
use crate::transform::{fast_length, surround};
use crate::{Result, Status};

/// Free pixels between opposite margins of a scene, so that they do not pull at each other.
const GAP: usize = 8;

/// The stated boundary. Otherwise the paper's, if the kernel is symmetric as the paper's are; any
/// other kernel is likely to come from a real camera.
fn boundary_of(problem: &ImageProblem) -> Boundary {
    let default =
        if problem.kernel().is_symmetric() { Boundary::Reflect } else { Boundary::Unknown };
    problem.boundary().unwrap_or(default)
}

/// The unknown is a *scene*: the image itself or, with the unknown boundary, the image with a margin
/// below it and to its right, which wraps around to the other two sides.
pub(crate) struct Model {
    differences: Differences,
    /// Aᵀb.
    pub(crate) data: Vec<f64>,
    /// Diagonalises AᵀA and BᵀB, or nearly so if there is an `exact` blur.
    pub(crate) spectral: Spectral,
    exact: Option<Camera>,
    /// With the unknown boundary.
    margin: Option<Margin>,
    problem: ImageProblem,
    scene: (usize, usize),
    /// For conjugate gradients, once they are needed.
    scratch: Vec<f64>,
}

impl Model {
    pub(crate) fn new(problem: &ImageProblem) -> Result<Self> {
        let (kernel, shape, boundary) = (problem.kernel(), problem.shape(), boundary_of(problem));
        let widen = |image: usize, kernel: usize| fast_length(image + kernel - 1 + GAP);
        let scene = match boundary {
            Boundary::Unknown => {
                (widen(shape.0, kernel.shape().0), widen(shape.1, kernel.shape().1))
            }
            _ => shape,
        };
        let edges = if boundary == Boundary::Reflect { boundary } else { Boundary::Periodic };
        let mut data = surround(problem.blurred(), scene, (0, 0));
        let margin =
            (boundary == Boundary::Unknown).then(|| Margin::new(scene, shape, data.clone()));
        let (spectral, exact) = if boundary == Boundary::Reflect && kernel.is_symmetric() {
            (Spectral::symmetric(kernel, scene, &mut data), None)
        } else {
            let mut camera = Camera::new(problem, scene, edges)?;
            data = camera.adjoint_of(problem.blurred());
            let spectral = match edges {
                Boundary::Reflect => Spectral::lopsided(kernel, scene),
                _ => Spectral::periodic(kernel, scene),
            };
            (spectral, (boundary != Boundary::Periodic).then_some(camera))
        };
        let (differences, problem) = (Differences::new(scene, edges), problem.clone());
        Ok(Self { differences, data, spectral, exact, margin, problem, scene, scratch: Vec::new() })
    }

    /// An upper bound on ‖A‖₂², which is tight where the model is diagonal.
    pub(crate) fn lipschitz(&self) -> Result<f64> {
        match boundary_of(&self.problem) {
            Boundary::Reflect if !self.is_diagonal() => Camera::reflecting_bound(&self.problem),
            _ => Ok(self.spectral.largest_gain()),
        }
    }
}

impl System for Model {
    fn differences(&self) -> Differences {
        self.differences
    }

    fn data(&self) -> &[f64] {
        &self.data
    }

    fn is_diagonal(&self) -> bool {
        self.exact.is_none()
    }

    /// The blurred image as a scene.
    fn start(&self) -> Vec<f64> {
        surround(self.problem.blurred(), self.scene, (0, 0))
    }

    /// The part of a scene that the picture shows.
    fn image<'a>(&self, scene: &'a [f64]) -> ArrayView2<'a, f64> {
        let (rows, columns) = self.problem.shape();
        let scene = ArrayView2::from_shape(self.scene, scene).expect("the scene's shape");
        scene.slice_move(s![..rows, ..columns])
    }

    fn descend(&mut self, step: f64, y: &mut [f64]) {
        let Some(blur) = &mut self.exact else {
            return self.spectral.filter(y, |blur, _| 1.0 - step * blur);
        };
        self.scratch.resize(y.len(), 0.0);
        blur.normal(y, &mut self.scratch);
        axpy(-step, &self.scratch, y);
    }

    fn solve(
        &mut self,
        weights: Weights,
        y: &mut [f64],
        guess: &[f64],
        effort: Effort,
    ) -> (Status, usize) {
        let Self { spectral, differences, scratch, .. } = self;
        let Some(camera) = &mut self.exact else {
            spectral.divide(weights, y);
            return (Status::Converged, 1);
        };
        if let Some(margin) = &mut self.margin {
            return margin.solve(weights, y, camera, spectral, effort);
        }

        // A lopsided kernel with the reflecting boundary, for which the DCT is a preconditioner.
        scratch.resize(5 * y.len(), 0.0);
        let (field, rest) = scratch.split_at_mut(2 * y.len());
        let (residual, rest) = rest.split_at_mut(y.len());
        let mut apply = |map: Map, x: &[f64], out: &mut [f64]| match map {
            Map::System => {
                camera.normal(x, out);
                differences.apply(x, field);
                differences.add_adjoint(None, weights.gradient, field, out);
                axpy(weights.pixels, x, out);
            }
            Map::Preconditioner => {
                out.copy_from_slice(x);
                spectral.divide(weights, out);
            }
        };
        apply(Map::System, guess, residual);
        xpay(y, -1.0, residual);
        y.copy_from_slice(guess);
        conjugate_gradients(apply, y, residual, rest, effort)
    }

    /// The data say little about a margin, so it may drift.
    fn change(&self, y: &[f64], previous: &[f64]) -> f64 {
        if self.margin.is_none() {
            return relative_change(y, previous);
        }
        let (gap, size) = Zip::from(self.image(y))
            .and(self.image(previous))
            .fold((0.0, 0.0), |(gap, size), y, old| (gap + (y - old) * (y - old), size + y * y));
        if gap == 0.0 { 0.0 } else { f64::sqrt(gap / size) }
    }
}
