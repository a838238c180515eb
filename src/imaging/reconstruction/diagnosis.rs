//! The mistakes that users make with k-space and sinograms. A sure one is an error, and a likely one a warning.

use ndarray::{Array1, Array2, ArrayView2, Axis};
use num_complex::Complex64;

use crate::operator::Geometry;
use crate::{Error, Result};

/// Arrays with a shorter side have too few entries to judge by.
const SHORTEST: usize = 8;

pub(super) fn k_space(
    k_space: ArrayView2<Complex64>,
    mask: ArrayView2<bool>,
) -> Result<Vec<String>> {
    let power = k_space.mapv(|value| if value.is_finite() { value.norm_sqr() } else { 0.0 });
    let (rows, columns) = mask.dim();
    if rows.min(columns) < SHORTEST {
        return Ok(Vec::new());
    }
    // Fewer than a quarter of all frequencies lie at the ends of an axis, and an image has little power there.
    let is_shifted = |axis: usize| at_ends(&power.sum_axis(Axis(axis))) > 0.6 * power.sum();
    if is_shifted(0) || is_shifted(1) {
        return Err(Error::invalid(
            "the k-space is not centred: its energy lies at the border, but the zero frequency belongs in the \
             middle; store fftshift(fft2(ifftshift(x), norm=\"ortho\")), and centre the mask likewise",
        ));
    }

    let sampled = mask.mapv(f64::from);
    let (centre, corner) = (density(&sampled, (rows / 2, columns / 2)), density(&sampled, (0, 0)));
    let has_centre = mask[(rows / 2, columns / 2)];
    if !has_centre && mask[(0, 0)] && corner > 0.5 && corner > 2.0 * centre {
        return Err(Error::invalid(
            "the mask is not centred: it samples the corners and not the middle, where the k-space has its zero \
             frequency; apply fftshift to it",
        ));
    }
    let count = |is_sampled: bool, is_zero: bool| {
        power
            .iter()
            .zip(&mask)
            .filter(|&(&power, &seen)| seen == is_sampled && (power == 0.0) == is_zero)
            .count()
    };
    let (empty, filled, ignored) = (count(true, true), count(true, false), count(false, false));
    let mut warnings = Vec::new();
    if empty > filled / 4 && ignored > empty / 4 {
        return Err(Error::invalid(format!(
            "the mask does not match the k-space: {empty} of its {} samples are exactly 0, while {ignored} entries \
             outside it hold data; is it transposed, inverted, or from another scan?",
            empty + filled
        )));
    }
    if empty > filled / 4 && filled > 0 {
        warnings.push(format!("{empty} of the mask's {} samples are exactly 0. If they were not measured, leave them out of it.", empty + filled));
    }
    Ok(warnings)
}

/// The sum of the first and the last tenth.
fn at_ends(values: &Array1<f64>) -> f64 {
    let tenth = values.len().div_ceil(10);
    values.iter().take(tenth).chain(values.iter().rev().take(tenth)).sum()
}

/// The mean of the 5×5 entries around a place, which wrap around the border.
fn density(values: &Array2<f64>, (row, column): (usize, usize)) -> f64 {
    let (rows, columns) = values.dim();
    let near = (0..25).map(|k| {
        values[((row + rows + k / 5 - 2) % rows, (column + columns + k % 5 - 2) % columns)]
    });
    near.sum::<f64>() / 25.0
}

pub(super) fn sinogram(sinogram: ArrayView2<f64>, geometry: &Geometry) -> Result<Vec<String>> {
    let ((rows, columns), angles) = (sinogram.dim(), geometry.angles.len());
    if rows != angles {
        let cause = match columns == angles {
            true => "it is transposed, as scikit-image's are",
            false => "list the angles of just these rows",
        };
        return Err(Error::invalid(format!(
            "the sinogram is {rows}×{columns}, but it needs one row for each of the geometry's {angles} angles; {cause}"
        )));
    }
    if columns < SHORTEST {
        return Ok(Vec::new());
    }
    // Every view sees the whole object, so the views' sums nearly agree, while the cells' do not.
    let (of_views, of_cells) = (sinogram.sum_axis(Axis(1)), sinogram.sum_axis(Axis(0)));
    let spread = |sums: &Array1<f64>| sums.std(0.0) / sums.mean().unwrap_or(0.0).abs();
    if rows == columns && spread(&of_views) > 0.15 && spread(&of_views) > 4.0 * spread(&of_cells) {
        return Err(Error::invalid(
            "the sinogram seems to be transposed: its columns have equal sums and its rows do not, but it needs one \
             row for each angle",
        ));
    }
    let ends = at_ends(&of_cells) / (2 * columns.div_ceil(10)) as f64;
    let mean = of_cells.sum() / columns as f64;
    let is_inverted = mean > 0.0 && ends > 1.15 * mean;
    let warning = "The sinogram is larger at the detector's ends than in its middle. If it holds intensities I, \
                   give the line integrals −ln(I/I₀).";
    Ok(is_inverted.then(|| warning.into()).into_iter().collect())
}
