//! Slow, plain versions to compare with.

use ratioprox::ndarray::{Array1, Array2, s};
use ratioprox::operator::{Boundary, Kernel};
use ratioprox::random::Rng;

pub(crate) const BOUNDARIES: [Boundary; 3] =
    [Boundary::Reflect, Boundary::Periodic, Boundary::Unknown];

pub(crate) fn random(shape: (usize, usize), rng: &mut Rng) -> Array2<f64> {
    Array2::from_shape_simple_fn(shape, || rng.uniform())
}

pub(crate) fn gap(a: &Array2<f64>, b: &Array2<f64>) -> f64 {
    assert_eq!(a.dim(), b.dim());
    (a - b).mapv(|error| error * error).sum().sqrt()
}

/// Convolution from its definition.
pub(crate) fn blur(scene: &Array2<f64>, kernel: &Kernel, boundary: Boundary) -> Array2<f64> {
    let inside = |index: isize, length: usize| match boundary {
        Boundary::Reflect if index < 0 => (-1 - index) as usize,
        Boundary::Reflect if index >= length as isize => 2 * length - 1 - index as usize,
        _ => index.rem_euclid(length as isize) as usize,
    };
    let ((rows, columns), (height, width)) = (scene.dim(), kernel.shape());
    let full = Array2::from_shape_fn(scene.dim(), |(i, j)| {
        let term = |((k, l), weight): ((usize, usize), &f64)| {
            let row = inside((i + height / 2) as isize - k as isize, rows);
            weight * scene[(row, inside((j + width / 2) as isize - l as isize, columns))]
        };
        kernel.weights().indexed_iter().map(term).sum()
    });
    match boundary {
        Boundary::Unknown => full
            .slice(s![(height - 1) / 2..rows - height / 2, (width - 1) / 2..columns - width / 2])
            .to_owned(),
        _ => full,
    }
}

/// The horizontal differences, then the vertical ones.
pub(crate) fn differences(image: &Array2<f64>, boundary: Boundary) -> Array1<f64> {
    let before = |index: usize, length: usize| match boundary {
        Boundary::Periodic => (index + length - 1) % length,
        _ => index.saturating_sub(1),
    };
    let across = image.indexed_iter().map(|((i, j), y)| y - image[(i, before(j, image.ncols()))]);
    let down = image.indexed_iter().map(|((i, j), y)| y - image[(before(i, image.nrows()), j)]);
    across.chain(down).collect()
}

/// The matrix of a linear map on images.
pub(crate) fn matrix(
    shape: (usize, usize),
    map: impl Fn(&Array2<f64>) -> Array1<f64>,
) -> Array2<f64> {
    let unit = |k: usize| Array2::from_shape_fn(shape, |(i, j)| f64::from(i * shape.1 + j == k));
    let columns: Vec<_> = (0..shape.0 * shape.1).map(|k| map(&unit(k))).collect();
    Array2::from_shape_fn((columns[0].len(), columns.len()), |(i, j)| columns[j][i])
}

/// Gaussian elimination, for a positive definite matrix.
pub(crate) fn solve(mut matrix: Array2<f64>, mut x: Array1<f64>) -> Array1<f64> {
    for k in 0..x.len() {
        let (row, value) = (matrix.row(k).to_owned(), x[k]);
        for i in (0..x.len()).filter(|&i| i != k) {
            let factor = matrix[(i, k)] / row[k];
            matrix.row_mut(i).scaled_add(-factor, &row);
            x[i] -= factor * value;
        }
    }
    x / matrix.diag()
}
