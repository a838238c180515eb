//! Least squares for one star at a time, against what the others leave of the picture.

use ndarray::{Array2, ArrayView2, Zip, s};

use crate::linalg::{argmax, dot};

pub(super) type Place = (usize, usize);

/// A star between pixels spreads over those next to its own if that lowers χ² by this much.
/// Spreading a faint one would only gather noise.
const SPREAD: f64 = 9.0;
const SWEEPS: usize = 150;
const MIDDLE: usize = 4;

/// The light in the 3×3 pixels round a place.
#[derive(Clone, Copy)]
pub(super) struct Star {
    pub(super) at: Place,
    pub(super) light: [f64; 9],
}

impl Star {
    pub(super) fn unlit(at: Place) -> Self {
        Self { at, light: [0.0; 9] }
    }

    pub(super) fn pixel(&self, index: usize) -> Place {
        (self.at.0 + index / 3 - 1, self.at.1 + index % 3 - 1)
    }
}

/// The arrays have a margin that was not measured, in which stars may stand too.
pub(super) struct Fit<'a> {
    kernel: ArrayView2<'a, f64>,
    /// The kernel at each of a star's nine pixels, in a frame that holds them all.
    columns: [Array2<f64>; 9],
    /// Their products, where every pixel of that frame was measured.
    gram: [[f64; 9]; 9],
    /// The picture less the sky, and the blurred stars.
    pub(super) excess: Array2<f64>,
    pub(super) model: Array2<f64>,
    /// 1 where the picture was measured, and else 0.
    pub(super) measured: Array2<f64>,
}

impl<'a> Fit<'a> {
    pub(super) fn new(kernel: ArrayView2<'a, f64>, measured: Array2<f64>) -> Self {
        let (rows, columns) = kernel.dim();
        let shifted = |index: usize| {
            let mut frame = Array2::zeros((rows + 2, columns + 2));
            frame
                .slice_mut(s![index / 3..index / 3 + rows, index % 3..index % 3 + columns])
                .assign(&kernel);
            frame
        };
        let columns = std::array::from_fn(shifted);
        let (excess, model) = (Array2::zeros(measured.dim()), Array2::zeros(measured.dim()));
        Self { kernel, gram: products(&columns, &columns), columns, excess, model, measured }
    }

    /// The top left of the frame of a star, if all of that lies in the arrays.
    fn corner(&self, at: Place) -> Option<Place> {
        let (rows, columns) = self.kernel.dim();
        let corner = (at.0.checked_sub(rows / 2 + 1)?, at.1.checked_sub(columns / 2 + 1)?);
        self.model.get((corner.0 + rows + 1, corner.1 + columns + 1)).map(|_| corner)
    }

    /// Adds `sign` times the star to the model.
    pub(super) fn add(&mut self, star: &Star, sign: f64) {
        let Some((top, left)) = self.corner(star.at) else { return };
        let (rows, columns) = self.columns[0].dim();
        let mut frame = self.model.slice_mut(s![top..top + rows, left..left + columns]);
        for (column, light) in self.columns.iter().zip(star.light).filter(|&(_, light)| light > 0.0)
        {
            frame.scaled_add(sign * light, column);
        }
    }

    /// The best star near `at` that the model lacks, and how much it lowers the squared residual.
    /// `variance` is that of a pixel there.
    pub(super) fn best_near(&self, mut at: Place, variance: f64) -> Option<(Star, f64)> {
        const STEPS: usize = 6;
        for step in 1..=STEPS {
            let (gram, slopes) = self.normal_equations(at)?;
            let alone = |index: usize| slopes[index].max(0.0).powi(2) / gram[index][index];
            let best = argmax((0..9).map(alone));
            let mut star = Star::unlit(at);
            if best != MIDDLE && alone(best) > alone(MIDDLE) && step < STEPS {
                at = star.pixel(best);
                continue;
            }
            star.light[best] = slopes[best].max(0.0) / gram[best][best];
            let spread = nonnegative(&gram, &slopes, star.light);
            let gain = dot(&spread, &slopes);
            return Some(match gain > alone(best) + SPREAD * variance {
                true => (Star { at, light: spread }, gain),
                false => (star, alone(best)),
            });
        }
        None
    }

    /// The variance by which a further blur of all stars would fit best, and its standard error. A slight
    /// blur adds half its variance times the Laplacian.
    pub(super) fn widening(&self, noise: f64) -> (f64, f64) {
        /// The share of its light by which a star's model may be off, so that no bright one decides alone.
        const DOUBT: f64 = 0.1;
        let (mut slope, mut curvature) = (0.0, f64::MIN_POSITIVE);
        let inner = s![1..self.model.nrows() - 1, 1..self.model.ncols() - 1];
        Zip::from(self.model.windows((3, 3)))
            .and(self.excess.slice(inner))
            .and(self.measured.slice(inner))
            .for_each(|model, excess, measured| {
                let light = model[(1, 1)];
                let around = model[(0, 1)] + model[(2, 1)] + model[(1, 0)] + model[(1, 2)];
                let change = 0.5 * (around - 4.0 * light);
                let weight = measured / (noise * noise + (DOUBT * light).powi(2));
                slope += weight * change * (excess - light);
                curvature += weight * change * change;
            });
        (slope / curvature, curvature.sqrt().recip())
    }

    fn normal_equations(&self, at: Place) -> Option<([[f64; 9]; 9], [f64; 9])> {
        /// A star must show this share of the kernel's energy.
        const SEEN: f64 = 1e-3;
        let ((top, left), (rows, columns)) = (self.corner(at)?, self.columns[0].dim());
        let frame = s![top..top + rows, left..left + columns];
        let measured = self.measured.slice(frame);
        let residual =
            (Zip::from(self.excess.slice(frame)).and(self.model.slice(frame)).and(measured))
                .map_collect(|excess, model, measured| (excess - model) * measured);
        let slopes = self.columns.each_ref().map(|column| inner(column, &residual));
        let gram = match measured.iter().all(|&measured| measured > 0.0) {
            true => self.gram,
            false => {
                products(&self.columns.each_ref().map(|column| column * &measured), &self.columns)
            }
        };
        (0..9).all(|k| gram[k][k] > SEEN * self.gram[k][k]).then_some((gram, slopes))
    }
}

fn inner(a: &Array2<f64>, b: &Array2<f64>) -> f64 {
    dot(a.as_slice().expect("a new array"), b.as_slice().expect("a new array"))
}

fn products(left: &[Array2<f64>; 9], right: &[Array2<f64>; 9]) -> [[f64; 9]; 9] {
    left.each_ref().map(|left| right.each_ref().map(|right| inner(left, right)))
}

/// Nonnegative least squares by coordinate descent.
fn nonnegative(gram: &[[f64; 9]; 9], slopes: &[f64; 9], mut light: [f64; 9]) -> [f64; 9] {
    for _ in 0..SWEEPS {
        for k in 0..9 {
            let fitted: f64 =
                gram[k].iter().zip(&light).map(|(product, light)| product * light).sum();
            light[k] = (light[k] + (slopes[k] - fitted) / gram[k][k]).max(0.0);
        }
    }
    light
}
