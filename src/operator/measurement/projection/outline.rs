//! Whether the object's shadows are those of a disc, as a cylindrical sample's are.

use super::geometry::Geometry;
use crate::linalg::{conjugate_gradients, dot, peak};

/// A shadow begins at this share of the longest path.
const SHADOW: f64 = 0.04;
/// The edges may miss a circle by this share of its radius, or of a cell.
const ROUNDNESS: f64 = 0.002;
const SHARE_OF_CELL: f64 = 0.35;
/// Fewer views, or a narrower arc (as the variance of the rays' directions), would fit any shape.
const LEAST_VIEWS: usize = 5;
const LEAST_SPREAD: f64 = 0.01;

/// How deep each pixel's centre lies within the circle that touches every shadow's edges, in pixels.
pub(super) fn depth_in_disc(
    geometry: &Geometry,
    cells: usize,
    sinogram: &[f64],
) -> Option<Vec<f64>> {
    let threshold = SHADOW * peak(sinogram);
    // A ray with the normal n, at the distance d from the origin, touches if n·centre ± radius = d.
    let mut tangents: Vec<([f64; 3], f64)> = Vec::new();
    for (view, angle) in sinogram.chunks(cells).zip(&geometry.angles) {
        let first = view.iter().position(|&value| value > threshold).filter(|&cell| cell > 0)?;
        let last =
            view.iter().rposition(|&value| value > threshold).filter(|&cell| cell + 1 < cells)?;
        for (inner, outer, side) in [(first, first - 1, -1.0), (last, last + 1, 1.0)] {
            let beyond = (view[inner] - threshold) / (view[inner] - view[outer]);
            let (tilt, distance) =
                geometry.ray(geometry.detector_position(inner as f64 + 0.5 + side * beyond, cells));
            let (sin, cos) = libm::sincos(angle.to_radians() - tilt);
            tangents.push(([cos, sin, side], distance));
        }
    }
    let (circle, count) = (least_squares(&tangents), tangents.len() as f64);
    let [x, y, radius] = circle;
    let miss =
        tangents.iter().map(|(row, distance)| (dot(row, &circle) - distance).powi(2)).sum::<f64>();
    let cell = geometry.detector_spacing / geometry.magnification();
    let is_round = (miss / count).sqrt() <= (ROUNDNESS * radius).max(SHARE_OF_CELL * cell);
    let mean = |axis: usize| tangents.iter().map(|(row, _)| row[axis]).sum::<f64>() / count;
    let is_telling = geometry.angles.len() >= LEAST_VIEWS
        && 1.0 - mean(0).powi(2) - mean(1).powi(2) >= LEAST_SPREAD;

    let ((rows, columns), pixel) = (geometry.shape, geometry.pixel_size);
    let depth = |index: usize| {
        let across = (index % columns) as f64 - (columns - 1) as f64 / 2.0 - x / pixel;
        let up = (rows - 1) as f64 / 2.0 - (index / columns) as f64 - y / pixel;
        radius / pixel - libm::hypot(across, up)
    };
    (is_round && is_telling).then(|| (0..rows * columns).map(depth).collect())
}

/// A row of a linear system, and its right-hand side.
type Equation = ([f64; 3], f64);

fn least_squares(equations: &[Equation]) -> [f64; 3] {
    let combine = |weight: &dyn Fn(&Equation) -> f64| -> [f64; 3] {
        std::array::from_fn(|axis| {
            equations.iter().map(|equation| equation.0[axis] * weight(equation)).sum()
        })
    };
    let normal =
        |x: &[f64], out: &mut [f64]| out.copy_from_slice(&combine(&|(row, _)| dot(row, x)));
    let mut solution = [0.0; 3];
    conjugate_gradients(
        normal,
        &combine(&|equation| equation.1),
        &mut solution,
        (1e-12, 10),
        &mut [0.0; 9],
    );
    solution
}
