//! The smooth background of a star field.

use ndarray::{Array2, ArrayView2, s};

use crate::imaging::regions::quantile;

/// The side of a cell of the mesh. Smaller ones follow a nebula better, and take more of a star's wings.
const CELL: usize = 40;
/// Pixels further than this many standard deviations from a cell's median are not sky.
const CLIP: f64 = 3.0;

/// The clipped mean of each cell of a mesh, interpolated between the cells' centres.
pub(super) fn background(picture: ArrayView2<f64>, noise: f64) -> Array2<f64> {
    let (rows, columns) = picture.dim();
    let cells = (rows.div_ceil(CELL), columns.div_ceil(CELL));
    let span = |index: usize, cells: usize, length: usize| {
        index * length / cells..(index + 1) * length / cells
    };
    let mesh = Array2::from_shape_fn(cells, |(i, j)| {
        let cell = picture.slice(s![span(i, cells.0, rows), span(j, cells.1, columns)]);
        let median = quantile(cell.iter().copied().collect(), 0.5);
        let near = cell.iter().filter(|&pixel| (pixel - median).abs() <= CLIP * noise);
        let (sum, count) = near.fold((0.0, 0.0), |(sum, count), pixel| (sum + pixel, count + 1.0));
        sum / count
    });
    interpolation(rows, cells.0).dot(&mesh).dot(&interpolation(columns, cells.1).t())
}

/// The matrix of linear interpolation from cells to pixels, which goes on straight at the ends.
fn interpolation(length: usize, cells: usize) -> Array2<f64> {
    if cells == 1 {
        return Array2::ones((length, 1));
    }
    let mut matrix = Array2::zeros((length, cells));
    for pixel in 0..length {
        let place = (pixel as f64 + 0.5) * cells as f64 / length as f64 - 0.5;
        let before = (place as usize).min(cells - 2);
        let share = place - before as f64;
        (matrix[(pixel, before)], matrix[(pixel, before + 1)]) = (1.0 - share, share);
    }
    matrix
}
