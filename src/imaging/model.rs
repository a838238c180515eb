//! The blur A and the differences B of a problem, and the linear algebra that the methods share.

use ndarray::{ArrayView2, s};

use super::ImageProblem;
use super::camera::{Camera, surround};
use crate::linalg::{axpy, dot, norm, xpay};
use crate::operator::{Boundary, Differences, Operator, Spectral, fast_length};
use crate::stop::{Limits, Progress, iterate};
use crate::{Result, Status};

/// Free pixels between opposite margins of a scene, so that they do not pull at each other.
const GAP: usize = 8;

/// The stated boundary. Otherwise the paper's, if the kernel is symmetric as the paper's are; any
/// other kernel is likely to come from a real camera.
pub(super) fn boundary_of(problem: &ImageProblem) -> Boundary {
    let default =
        if problem.kernel().is_symmetric() { Boundary::Reflect } else { Boundary::Unknown };
    problem.boundary().unwrap_or(default)
}

/// The unknown is a *scene*: the image itself or, with the unknown boundary, the image with a margin.
pub(super) struct Model {
    pub(super) differences: Differences,
    /// Aᵀb.
    pub(super) data: Vec<f64>,
    /// Diagonalises AᵀA and BᵀB, or nearly so if there is an `exact` blur.
    pub(super) spectral: Spectral,
    exact: Option<Camera>,
    problem: ImageProblem,
    scene: (usize, usize),
    origin: (usize, usize),
    /// For conjugate gradients, once they are needed.
    scratch: Vec<f64>,
}

/// When conjugate gradients stop, where a solve needs them.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The tolerance applies to the preconditioned residual, relative to the scene.
    pub(super) limits: Limits,
    /// It is also enough for that residual to shrink by this factor.
    pub(super) reduction: f64,
}

impl Effort {
    /// For a solve from the blurred image.
    pub(super) const FULL: Self =
        Self { limits: Limits { tolerance: 1e-6, max_iterations: 500 }, reduction: 0.0 };

    /// For a solve from the previous iterate, whose error later iterations will mend.
    pub(super) fn partial(reduction: f64) -> Self {
        Self { limits: Limits { tolerance: 0.0, max_iterations: 30 }, reduction }
    }
}

impl Model {
    pub(super) fn new(problem: &ImageProblem) -> Result<Self> {
        let (kernel, shape, boundary) = (problem.kernel(), problem.shape(), boundary_of(problem));
        let widen = |image: usize, kernel: usize| fast_length(image + kernel - 1 + GAP);
        let scene = match boundary {
            Boundary::Unknown => {
                (widen(shape.0, kernel.shape().0), widen(shape.1, kernel.shape().1))
            }
            _ => shape,
        };
        let (spectral, differences) = match boundary {
            Boundary::Reflect => (Spectral::reflecting(kernel, scene), Boundary::Reflect),
            _ => (Spectral::periodic(kernel, scene), Boundary::Periodic),
        };
        let mut blur = Camera::new(problem, scene, boundary)?;
        let is_diagonal = boundary == Boundary::Periodic
            || (boundary == Boundary::Reflect && kernel.is_symmetric());
        Ok(Self {
            differences: Differences::new(scene, differences),
            data: blur.adjoint_of(problem.blurred()),
            spectral,
            origin: blur.origin(),
            exact: (!is_diagonal).then_some(blur),
            problem: problem.clone(),
            scene,
            scratch: Vec::new(),
        })
    }

    /// Whether a solve takes one pair of transforms and is exact.
    pub(super) fn is_diagonal(&self) -> bool {
        self.exact.is_none()
    }

    /// The blurred image as a scene.
    pub(super) fn start(&self) -> Vec<f64> {
        surround(self.problem.blurred(), self.scene, self.origin)
    }

    /// The part of a scene that the picture shows.
    pub(super) fn image<'a>(&self, scene: &'a [f64]) -> ArrayView2<'a, f64> {
        let ((top, left), (rows, columns)) = (self.origin, self.problem.shape());
        let scene = ArrayView2::from_shape(self.scene, scene).expect("the scene's shape");
        scene.slice_move(s![top..top + rows, left..left + columns])
    }

    /// An upper bound on ‖A‖₂², which is tight where the model is diagonal.
    pub(super) fn lipschitz(&self) -> Result<f64> {
        match boundary_of(&self.problem) {
            Boundary::Reflect if !self.is_diagonal() => Camera::reflecting_bound(&self.problem),
            _ => Ok(self.spectral.largest_gain()),
        }
    }

    /// y ← y − step·AᵀAy.
    pub(super) fn descend(&mut self, step: f64, y: &mut [f64]) {
        let Some(blur) = &mut self.exact else {
            return self.spectral.filter(y, |blur, _| 1.0 - step * blur);
        };
        self.scratch.resize(y.len(), 0.0);
        blur.normal(y, &mut self.scratch);
        axpy(-step, &self.scratch, y);
    }

    /// Solves (AᵀA + weight·BᵀB)y = rhs. On entry `y` holds the right-hand side.
    pub(super) fn solve(
        &mut self,
        weight: f64,
        y: &mut [f64],
        guess: &[f64],
        effort: Effort,
    ) -> (Status, usize) {
        let Self { spectral, differences, scratch, .. } = self;
        let mut divide =
            |y: &mut [f64]| spectral.filter(y, |blur, slope| 1.0 / (blur + weight * slope));
        let Some(blur) = &mut self.exact else {
            divide(y);
            return (if norm(y).is_finite() { Status::Converged } else { Status::Failed }, 1);
        };

        // Conjugate gradients, preconditioned by the diagonal model.
        scratch.resize(5 * y.len(), 0.0);
        let (residual, rest) = scratch.split_at_mut(y.len());
        let (direction, rest) = rest.split_at_mut(y.len());
        let (product, field) = rest.split_at_mut(y.len());
        let mut multiply = |x: &[f64], out: &mut [f64]| {
            blur.normal(x, out);
            differences.apply(x, field);
            differences.add_adjoint(None, weight, field, out);
        };
        multiply(guess, residual);
        xpay(y, -1.0, residual);
        y.copy_from_slice(guess);
        direction.copy_from_slice(residual);
        divide(direction);
        let (mut energy, enough) = (dot(residual, direction), effort.reduction * norm(direction));
        iterate(effort.limits, |_| {
            multiply(direction, product);
            let curvature = dot(direction, product);
            if energy <= 0.0 || curvature <= 0.0 {
                return Progress::End(Status::Converged);
            }
            axpy(energy / curvature, direction, y);
            axpy(-energy / curvature, product, residual);
            product.copy_from_slice(residual);
            divide(product);
            let previous = std::mem::replace(&mut energy, dot(residual, product));
            xpay(product, energy / previous, direction);
            match norm(product) {
                left if left <= enough => Progress::End(Status::Converged),
                left => Progress::Change(left / norm(y)),
            }
        })
    }
}
