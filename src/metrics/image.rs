//! How close an image is to a reference.

use ndarray::{ArrayView1, ArrayView2};

use crate::error::positive;
use crate::linalg::{axpy, vectorised};
use crate::{Error, Result};

/// The side of SSIM's Gaussian window, whose standard deviation is 1.5.
const WINDOW: usize = 11;

/// The peak signal-to-noise ratio in dB. `peak` is the value of white, such as 255.
///
/// ```
/// use ratioprox::metrics::psnr;
/// use ratioprox::ndarray::Array2;
///
/// let (black, grey) = (Array2::zeros((4, 4)), Array2::from_elem((4, 4), 25.5));
/// assert!((psnr(grey.view(), black.view(), 255.0)? - 20.0).abs() < 1e-12);
/// # Ok::<(), ratioprox::Error>(())
/// ```
pub fn psnr(image: ArrayView2<f64>, reference: ArrayView2<f64>, peak: f64) -> Result<f64> {
    check(image, reference, peak)?;
    let row_error = |(a, b): (ArrayView1<f64>, ArrayView1<f64>)| {
        let (a, b) = (a.as_standard_layout(), b.as_standard_layout());
        let (a, b) = (a.as_slice().unwrap_or_default(), b.as_slice().unwrap_or_default());
        squared_error(a, b, peak.recip())
    };
    let error: f64 = image.rows().into_iter().zip(reference.rows()).map(row_error).sum();
    Ok(-10.0 * libm::log10(finite(error)? / image.len() as f64))
}

/// The mean structural similarity of Wang, Bovik, Sheikh and Simoncelli (2004), for pixels that span
/// `range`, such as 255.
///
/// The mean is over the windows that lie wholly inside the image, as in their code and scikit-image.
/// An image under 11 pixels across has none, and is scored with its border repeated.
pub fn ssim(image: ArrayView2<f64>, reference: ArrayView2<f64>, range: f64) -> Result<f64> {
    let fits = image.nrows().min(image.ncols()) >= WINDOW;
    mean_similarity(image, reference, range, if fits { WINDOW / 2 } else { 0 })
}

/// SSIM as the paper's tables give it: MATLAB's `ssim` on doubles from 0 to 255, which takes their
/// range to be 1 and repeats the border. It is far lower than [`ssim`].
pub fn ssim_paper(image: ArrayView2<f64>, reference: ArrayView2<f64>) -> Result<f64> {
    mean_similarity(image, reference, 1.0, 0)
}

/// The Matthews correlation of two segmentations: the pixels of each image above `threshold`.
///
/// It is 1 if they agree, and about 0 for a guess. It is 0 if either has only one class.
pub fn matthews(image: ArrayView2<f64>, reference: ArrayView2<f64>, threshold: f64) -> Result<f64> {
    check(image, reference, 1.0)?;
    let mut counts = [[0.0; 2]; 2];
    for (&found, &wanted) in image.iter().zip(reference) {
        finite(found + wanted)?;
        counts[usize::from(found > threshold)][usize::from(wanted > threshold)] += 1.0;
    }
    let [[neither, missed], [spurious, both]] = counts;
    let margins: f64 =
        (both + spurious) * (both + missed) * (neither + spurious) * (neither + missed);
    Ok(if margins > 0.0 { (both * neither - spurious * missed) / margins.sqrt() } else { 0.0 })
}

/// The mean of the SSIM map, leaving out `margin` pixels on each side.
fn mean_similarity(
    image: ArrayView2<f64>,
    reference: ArrayView2<f64>,
    range: f64,
    margin: usize,
) -> Result<f64> {
    check(image, reference, range)?;
    let (rows, columns) = image.dim();
    let reach = WINDOW / 2;
    let bell: [f64; WINDOW] =
        std::array::from_fn(|k| libm::exp(-(k.abs_diff(reach).pow(2) as f64) / 4.5));
    let taps = bell.map(|tap| tap / bell.iter().sum::<f64>());

    // For the moments a, b, a² + b² and ab: the newest row with its border repeated, the last 11 rows
    // smoothed along their length, and those smoothed downward.
    let mut padded: [_; 4] = std::array::from_fn(|_| vec![0.0; columns + 2 * reach]);
    let mut recent: [_; 4] = std::array::from_fn(|_| vec![vec![0.0; columns]; WINDOW]);
    let mut local: [_; 4] = std::array::from_fn(|_| vec![0.0; columns]);
    let mut total = 0.0;
    for step in 0..rows + 2 * reach {
        let i = step.saturating_sub(reach).min(rows - 1);
        for (j, (a, b)) in (reach..).zip(image.row(i).iter().zip(reference.row(i))) {
            let (a, b) = (a / range, b / range);
            [padded[0][j], padded[1][j], padded[2][j], padded[3][j]] = [a, b, a * a + b * b, a * b];
        }
        for ((padded, recent), local) in padded.iter_mut().zip(&mut recent).zip(&mut local) {
            let (first, last) = (padded[reach], padded[reach + columns - 1]);
            padded[..reach].fill(first);
            padded[reach + columns..].fill(last);
            recent.rotate_left(1);
            smooth(&taps, std::array::from_fn(|k| &padded[k..]), &mut recent[WINDOW - 1]);
            smooth(&taps, std::array::from_fn(|k| &recent[k][..]), local);
        }
        if (2 * reach + margin..rows + 2 * reach - margin).contains(&step) {
            let similarity_at = |j: usize| similarity(local.each_ref().map(|moment| moment[j]));
            total += (margin..columns - margin).map(similarity_at).sum::<f64>();
        }
    }
    finite(total / ((rows - 2 * margin) * (columns - 2 * margin)) as f64)
}

fn smooth(taps: &[f64; WINDOW], lines: [&[f64]; WINDOW], out: &mut [f64]) {
    out.fill(0.0);
    taps.iter().zip(lines).for_each(|(&tap, line)| axpy(tap, line, out));
}

/// SSIM in one window, from its means of a, b, a² + b² and ab on a range of 1.
fn similarity([a, b, squares, product]: [f64; 4]) -> f64 {
    let (c1, c2) = (1e-4, 9e-4);
    let (covariance, variances) = (product - a * b, squares - (a * a + b * b));
    (2.0 * a * b + c1) * (2.0 * covariance + c2) / ((a * a + b * b + c1) * (variances + c2))
}

fn check(image: ArrayView2<f64>, reference: ArrayView2<f64>, range: f64) -> Result<()> {
    positive("the range of the pixels", range)?;
    if image.dim() == reference.dim() && !image.is_empty() {
        return Ok(());
    }
    let ((rows, columns), (its_rows, its_columns)) = (image.dim(), reference.dim());
    Err(Error::invalid(format!(
        "an image of {rows} rows and {columns} columns cannot be scored against a reference of \
         {its_rows} rows and {its_columns} columns"
    )))
}

fn finite(value: f64) -> Result<f64> {
    if value.is_finite() {
        return Ok(value);
    }
    Err(Error::invalid("the image or its reference has a pixel that is NaN, infinite or too large"))
}

vectorised! {
    fn squared_error(a: &[f64], b: &[f64], scale: f64) -> f64 {
        let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
        let square = |(a, b): (&f64, &f64)| ((a - b) * scale) * ((a - b) * scale);
        let mut sums = [0.0; 8];
        for (a, b) in a.iter().zip(b) {
            for lane in 0..8 {
                sums[lane] += square((&a[lane], &b[lane]));
            }
        }
        sums.into_iter().chain(a_rest.iter().zip(b_rest).map(square)).sum()
    }
}
