//! Blur kernels.

use ndarray::{Array2, ArrayView2, s};

use crate::{Error, Result};

/// A point-spread function, scaled to sum to 1.
///
/// It is applied as a convolution with its centre at index ⌊size/2⌋, counted from 0: a single bright
/// pixel becomes a copy of the kernel, with that entry where the pixel was.
///
/// ```
/// use ratioprox::ndarray::array;
/// use ratioprox::operator::Kernel;
///
/// let named: Kernel = "gaussian:13:1".parse()?;
/// assert_eq!(named, Kernel::gaussian(13, 1.0)?);
///
/// let measured = Kernel::new(array![[1.0, 3.0]])?;
/// assert_eq!(measured.weights(), array![[0.25, 0.75]]);
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Kernel {
    weights: Array2<f64>,
}

impl Kernel {
    /// The kernel with these weights, divided by their sum.
    pub fn new(weights: Array2<f64>) -> Result<Self> {
        check_pixels("the kernel", weights.view())?;
        // Dividing by the peak first keeps the sums finite.
        let peak = weights.fold(f64::MIN_POSITIVE, |peak, weight| weight.abs().max(peak));
        let weights = weights.as_standard_layout().mapv(|weight| weight / peak);
        let sum: f64 = weights.iter().sum();
        if sum.abs() <= 1e-6 * weights.iter().map(|weight| weight.abs()).sum::<f64>() {
            return Err(Error::invalid(
                "the kernel sums to zero, so it cannot be scaled to sum to 1 and is not a blur",
            ));
        }
        Ok(Self { weights: weights / sum })
    }

    /// The weights, which sum to 1.
    pub fn weights(&self) -> ArrayView2<'_, f64> {
        self.weights.view()
    }

    /// (rows, columns).
    pub fn shape(&self) -> (usize, usize) {
        self.weights.dim()
    }

    /// The row and column of the centre, from 0.
    pub fn centre(&self) -> (usize, usize) {
        (self.weights.nrows() / 2, self.weights.ncols() / 2)
    }

    /// The share of the kernel's weight that seems to be a constant background, if that matters.
    ///
    /// A kernel cut from a picture of a bead often keeps the camera's offset. It then has a clear
    /// peak, but levels out above zero: its outermost ring is as bright as the next one.
    pub fn background(&self) -> Option<f64> {
        let (rows, columns) = self.shape();
        if rows.min(columns) < 5 {
            return None;
        }
        let ring = |depth: usize| {
            let part = self.weights.slice(s![depth..rows - depth, depth..columns - depth]);
            let (bottom, right) = (part.nrows() - 1, part.ncols() - 1);
            let mut values: Vec<f64> = (part.indexed_iter())
                .filter(|&((i, j), _)| i == 0 || j == 0 || i == bottom || j == right)
                .map(|(_, &weight)| weight)
                .collect();
            values.sort_by(f64::total_cmp);
            values[values.len() / 2]
        };
        let (level, inner) = (ring(0), ring(1));
        let peak = self.weights.fold(0.0, |peak, &weight| weight.max(peak));
        let share = level * self.weights.len() as f64;
        let (rise, height) = (inner - level, peak - level);
        let has_levelled_out = rise <= (0.25 * level.min(height)).max(0.02 * height);
        let is_a_tail = rise > level;
        (share >= 0.05 && peak >= 1.2 * level && has_levelled_out && !is_a_tail).then_some(share)
    }

    /// Whether both flips about the centre leave the kernel as it is, so that the DCT diagonalises
    /// its blur with the reflecting boundary.
    pub fn is_symmetric(&self) -> bool {
        let (row, column) = self.centre();
        let peak = self.weights.fold(0.0, |peak, weight| weight.abs().max(peak));
        let equals = |weight: f64, index| {
            (weight - self.weights.get(index).unwrap_or(&0.0)).abs() <= 1e-13 * peak
        };
        self.weights.indexed_iter().all(|((i, j), &weight)| {
            equals(weight, (2 * row - i, j)) && equals(weight, (i, 2 * column - j))
        })
    }

    /// Refuses an image that is smaller than the kernel.
    pub(crate) fn check_fits(&self, image: (usize, usize)) -> Result<()> {
        check_fits(self.shape(), image)
    }
}

pub(super) fn check_fits(kernel: (usize, usize), image: (usize, usize)) -> Result<()> {
    if kernel.0 <= image.0 && kernel.1 <= image.1 {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "the kernel ({} rows, {} columns) is larger than the image ({} rows, {} columns)",
        kernel.0, kernel.1, image.0, image.1
    )))
}

/// Refuses an empty picture, and names the first pixel that is NaN or infinite.
pub(crate) fn check_pixels(name: &str, pixels: ArrayView2<f64>) -> Result<()> {
    if pixels.is_empty() {
        return Err(Error::invalid(format!("{name} is empty")));
    }
    if pixels.iter().all(|value| value.is_finite()) {
        return Ok(());
    }
    let bad = pixels.indexed_iter().find(|(_, value)| !value.is_finite());
    bad.map_or(Ok(()), |((row, column), value)| {
        Err(Error::invalid(format!(
            "row {}, column {} of {name} is {value}; every entry must be a finite number",
            row + 1,
            column + 1
        )))
    })
}
