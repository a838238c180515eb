//! Measurements of an image, and what else is known of it.

use std::fmt;
use std::sync::Arc;

use ndarray::{Array2, ArrayView2};

use crate::error::{all_finite, non_negative};
use crate::linalg::peak;
use crate::operator::{self, IntoOperator, Operator};
use crate::solve::Parameters;
use crate::{Error, Result};

/// More levels than this say nothing that bounds do not.
const MOST_LEVELS: usize = 64;

/// The operator A, the data b and the image's shape, with any bounds, levels, support and noise level.
///
/// It is checked when built, and is cheap to clone.
///
/// ```
/// use ratioprox::imaging::reconstruction::Problem;
/// use ratioprox::ndarray::array;
///
/// // The sums of the rows and of the first column of a 2×2 image.
/// let a = array![[1.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 1.0], [1.0, 0.0, 1.0, 0.0]];
/// let problem = Problem::new(a, [2.0, 1.0, 2.0], (2, 2))?.with_levels(&[0.0, 1.0])?;
/// assert!(!problem.is_complex());
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone)]
pub struct Problem {
    pub(super) operator: Arc<dyn Operator>,
    pub(super) data: Arc<[f64]>,
    shape: (usize, usize),
    bounds: Option<(f64, f64)>,
    pub(super) levels: Vec<f64>,
    pub(super) support: Option<Arc<Array2<bool>>>,
    pub(super) noise: Option<f64>,
    /// What seems odd about the data.
    pub(super) warnings: Vec<String>,
}

impl Problem {
    /// The problem of finding an image of this many (rows, columns), whose pixels A numbers row by row.
    ///
    /// If A has two columns for each pixel the image is complex: its real parts, then its imaginary ones.
    pub fn new(
        a: impl IntoOperator,
        data: impl IntoIterator<Item = f64>,
        shape: (usize, usize),
    ) -> Result<Self> {
        let (operator, data): (_, Arc<[f64]>) = (a.into_operator(), data.into_iter().collect());
        let ((rows, columns), pixels) = (operator.shape(), shape.0.saturating_mul(shape.1));
        if pixels == 0 || columns != pixels && columns != pixels.saturating_mul(2) {
            return Err(wrong_columns((rows, columns), shape));
        }
        if data.len() != rows {
            return Err(Error::invalid(format!(
                "A has {rows} rows, but the data have {} entries",
                data.len()
            )));
        }
        all_finite("the data", &*data)?;
        let largest = peak(&data);
        if largest != 0.0 && !(1e-60..=1e60).contains(&largest) {
            return Err(Error::invalid(format!(
                "the largest datum is {largest:e}; scale it to between 1e-60 and 1e60"
            )));
        }
        operator::check(&*operator)?;
        let (levels, warnings) = (Vec::new(), Vec::new());
        Ok(Self {
            operator,
            data,
            shape,
            bounds: None,
            levels,
            support: None,
            noise: None,
            warnings,
        })
    }

    /// States that the image is real, and that no pixel lies outside this range. An end may be infinite.
    pub fn with_bounds(self, lowest: f64, highest: f64) -> Result<Self> {
        if lowest.is_nan() || highest.is_nan() || lowest >= highest {
            return Err(Error::invalid(format!(
                "the lower bound must be below the upper one, but they are {lowest}:{highest}"
            )));
        }
        Self { bounds: Some((lowest, highest)), ..self }.with_levels_in_bounds()
    }

    /// States that the image is real and holds only these values, as an object of known materials does.
    pub fn with_levels(self, levels: &[f64]) -> Result<Self> {
        all_finite("the levels", levels)?;
        let mut levels = levels.to_vec();
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        if !(2..=MOST_LEVELS).contains(&levels.len()) {
            return Err(Error::invalid(format!(
                "give 2 to {MOST_LEVELS} different levels, the background's among them"
            )));
        }
        Self { levels, ..self }.with_levels_in_bounds()
    }

    /// With the bounds and the levels that are among these parameters.
    pub fn knowing(mut self, parameters: &Parameters) -> Result<Self> {
        if let Some((lowest, highest)) = parameters.bounds {
            self = self.with_bounds(lowest, highest)?;
        }
        parameters.levels.as_deref().into_iter().try_fold(self, Self::with_levels)
    }

    fn with_levels_in_bounds(self) -> Result<Self> {
        let Some((lowest, highest)) = self.bounds else { return Ok(self) };
        match self.levels.iter().find(|level| !(lowest..=highest).contains(level)) {
            Some(level) => Err(Error::invalid(format!(
                "the level {level} is outside the bounds {lowest}:{highest}"
            ))),
            None => Ok(self),
        }
    }

    /// States that the image is 0 where `support` is false.
    pub fn with_support(self, support: ArrayView2<bool>) -> Result<Self> {
        same_shape(("the support", support.dim()), ("the image", self.shape))?;
        if !support.iter().any(|&is_inside| is_inside) {
            return Err(Error::invalid("the support is 0 everywhere, so no pixel is left to find"));
        }
        Ok(Self { support: Some(Arc::new(support.to_owned())), ..self })
    }

    /// States the standard deviation of the noise in one datum. Zero says that the data are exact.
    pub fn with_noise(self, sd: f64) -> Result<Self> {
        Ok(Self { noise: Some(non_negative("the noise level", sd)?), ..self })
    }

    /// A.
    pub fn operator(&self) -> &Arc<dyn Operator> {
        &self.operator
    }

    /// b. Complex data are their real parts, then their imaginary ones.
    pub fn data(&self) -> &[f64] {
        &self.data
    }

    /// The image's (rows, columns).
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The range of the pixels, if bounds or levels give one.
    pub fn bounds(&self) -> Option<(f64, f64)> {
        self.levels.first().copied().zip(self.levels.last().copied()).or(self.bounds)
    }

    /// Whether the answer will be complex.
    pub fn is_complex(&self) -> bool {
        self.bounds().is_none() && self.operator.shape().1 > self.shape.0 * self.shape.1
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "Problem({}×{} from {} numbers)",
            self.shape.0,
            self.shape.1,
            self.data.len()
        )
    }
}

pub(super) fn wrong_columns((rows, columns): (usize, usize), shape: (usize, usize)) -> Error {
    let pixels = shape.0.saturating_mul(shape.1);
    let hint = if rows == pixels { "; is A transposed?" } else { "" };
    Error::invalid(format!(
        "a {}×{} image has {pixels} pixels, but A is {rows}×{columns}, and needs a column for each{hint}",
        shape.0, shape.1
    ))
}

/// Each argument is a name and a shape.
pub(super) fn same_shape(own: (&str, (usize, usize)), other: (&str, (usize, usize))) -> Result<()> {
    let ((name, shape), (other, wanted)) = (own, other);
    if shape == wanted {
        return Ok(());
    }
    let hint = if shape == (wanted.1, wanted.0) { "; is it transposed?" } else { "" };
    Err(Error::invalid(format!(
        "{name} has the wrong shape: it is {}×{}, but {other} is {}×{}{hint}",
        shape.0, shape.1, wanted.0, wanted.1
    )))
}
