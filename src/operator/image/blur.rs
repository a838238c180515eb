//! Convolution with a kernel, for each boundary.

use std::sync::Mutex;

use ndarray::{Array2, ArrayView2};
use rustfft::num_complex::Complex64;

use super::{Boundary, Kernel, check_pixels};
use crate::operator::Operator;
use crate::transform::{Extension, Fourier, fast_length};
use crate::{Error, Result};

/// A blur as a linear map on images stored row by row.
///
/// With the unknown boundary it maps a scene to the smaller picture of it whose every pixel got all
/// its light from that scene. With the other two, scene and picture have the same shape.
///
/// ```
/// use ratioprox::ndarray::array;
/// use ratioprox::operator::{Blur, Boundary, Kernel};
///
/// let scene = array![[3.0, 0.0, 0.0, 0.0]];
/// let blur = Blur::new(&Kernel::motion(3.0, 0.0)?, scene.dim(), Boundary::Reflect)?;
/// let error = blur.picture(scene.view())? - array![[2.0, 1.0, 0.0, 0.0]];
/// assert!(error.iter().all(|error| error.abs() < 1e-14));
/// # Ok::<(), ratioprox::Error>(())
/// ```
pub struct Blur {
    down: Axis,
    across: Axis,
    transfer: Vec<Complex64>,
    /// The transform, and the extended scene on which it convolves.
    workspace: Mutex<(Fourier, Vec<f64>)>,
}

/// How the scene is extended along one axis.
struct Axis {
    scene: usize,
    picture: usize,
    /// The scene's index for each position of the extension, in which the picture starts at `margin`.
    sources: Vec<usize>,
    margin: usize,
    /// The length of the transform.
    grid: usize,
}

impl Axis {
    fn new(scene: usize, kernel: usize, boundary: Boundary) -> Self {
        let picture = if boundary == Boundary::Unknown { scene + 1 - kernel } else { scene };
        let (margin, length) = ((kernel - 1) / 2, picture + kernel - 1);
        let extended = |how: Extension, at: usize| how.source(at as isize - margin as isize, scene);
        let source = |position: usize| match boundary {
            Boundary::Unknown => position,
            Boundary::Periodic => extended(Extension::Periodic, position),
            Boundary::Reflect => extended(Extension::Reflect, position),
        };
        let sources = (0..length).map(source).collect();
        Self { scene, picture, sources, margin, grid: fast_length(length) }
    }
}

impl Blur {
    /// The blur of scenes with this many (rows, columns).
    pub fn new(kernel: &Kernel, scene: (usize, usize), boundary: Boundary) -> Result<Self> {
        kernel.check_fits(scene)?;
        let down = Axis::new(scene.0, kernel.shape().0, boundary);
        let across = Axis::new(scene.1, kernel.shape().1, boundary);
        let mut fourier = Fourier::new((down.grid, across.grid));
        let transfer = fourier.transfer(kernel.weights());
        let workspace = Mutex::new((fourier, vec![0.0; down.grid * across.grid]));
        Ok(Self { down, across, transfer, workspace })
    }

    /// The (rows, columns) of the blurred picture.
    pub fn picture_shape(&self) -> (usize, usize) {
        (self.down.picture, self.across.picture)
    }

    /// The row and column of the scene at which the picture starts.
    pub fn picture_origin(&self) -> (usize, usize) {
        (self.down.sources[self.down.margin], self.across.sources[self.across.margin])
    }

    /// The blurred picture of `scene`.
    pub fn picture(&self, scene: ArrayView2<f64>) -> Result<Array2<f64>> {
        check_pixels("the scene", scene)?;
        let expected = (self.down.scene, self.across.scene);
        if scene.dim() != expected {
            let found = scene.dim();
            return Err(Error::invalid(format!(
                "the blur takes the shape {expected:?}, not {found:?}"
            )));
        }
        let mut picture = vec![0.0; self.shape().0];
        self.apply(&scene.iter().copied().collect::<Vec<f64>>(), &mut picture);
        Ok(Array2::from_shape_vec(self.picture_shape(), picture).expect("the picture's shape"))
    }

    /// Lets `fill` write the zeroed grid, convolves or correlates it, and lets `read` see the result.
    fn convolve(&self, adjoint: bool, fill: impl FnOnce(&mut [f64]), read: impl FnOnce(&[f64])) {
        // Waiting for the lock could deadlock, since rayon runs other tasks on a thread that holds it.
        let mut shared = self.workspace.try_lock();
        let mut own;
        let (fourier, grid) = match &mut shared {
            Ok(workspace) => &mut **workspace,
            Err(_) => {
                let shape = (self.down.grid, self.across.grid);
                own = (Fourier::new(shape), vec![0.0; shape.0 * shape.1]);
                &mut own
            }
        };
        grid.fill(0.0);
        fill(grid);
        let sign = if adjoint { -1.0 } else { 1.0 };
        fourier.filter(grid, |column, line| {
            for (value, gain) in line.iter_mut().zip(&self.transfer[column * self.down.grid..]) {
                *value *= Complex64::new(gain.re, sign * gain.im);
            }
        });
        read(grid);
    }

    /// Where row `i` of the picture lies in the grid.
    fn picture_row(&self, i: usize) -> std::ops::Range<usize> {
        let start = (i + self.down.margin) * self.across.grid + self.across.margin;
        start..start + self.across.picture
    }
}

impl Operator for Blur {
    fn shape(&self) -> (usize, usize) {
        (self.down.picture * self.across.picture, self.down.scene * self.across.scene)
    }

    fn apply(&self, scene: &[f64], picture: &mut [f64]) {
        let extend = |grid: &mut [f64]| {
            for (row, i) in grid.chunks_mut(self.across.grid).zip(&self.down.sources) {
                let source = &scene[i * self.across.scene..];
                row.iter_mut().zip(&self.across.sources).for_each(|(pixel, &j)| *pixel = source[j]);
            }
        };
        self.convolve(false, extend, |grid| {
            for (i, row) in picture.chunks_mut(self.across.picture).enumerate() {
                row.copy_from_slice(&grid[self.picture_row(i)]);
            }
        });
    }

    fn adjoint(&self, picture: &[f64], scene: &mut [f64]) {
        let embed = |grid: &mut [f64]| {
            for (i, row) in picture.chunks(self.across.picture).enumerate() {
                grid[self.picture_row(i)].copy_from_slice(row);
            }
        };
        self.convolve(true, embed, |grid| {
            scene.fill(0.0);
            for (row, i) in grid.chunks(self.across.grid).zip(&self.down.sources) {
                let target = &mut scene[i * self.across.scene..];
                row.iter().zip(&self.across.sources).for_each(|(pixel, &j)| target[j] += pixel);
            }
        });
    }
}
