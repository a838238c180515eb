//! The paper's matrix B of first differences.

use rayon::prelude::*;

use super::Boundary;
use crate::linalg::vectorised;
use crate::operator::Operator;
use crate::transform::rows_of;

/// Each pixel less its left neighbour, followed by each pixel less the one above it.
///
/// In the first column and row the differences are 0, unless the boundary is periodic.
///
/// ```
/// use ratioprox::operator::{Boundary, Differences, Operator};
///
/// let mut out = [0.0; 8];
/// Differences::new((2, 2), Boundary::Reflect).apply(&[1.0, 3.0, 6.0, 10.0], &mut out);
/// assert_eq!(out, [0.0, 2.0, 0.0, 4.0, 0.0, 0.0, 5.0, 7.0]);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Differences {
    rows: usize,
    columns: usize,
    wraps: bool,
}

/// Pixels handled at a time, so that their differences stay on the stack.
pub(crate) const RUN: usize = 256;

impl Differences {
    /// The differences of images with this many (rows, columns).
    pub fn new((rows, columns): (usize, usize), boundary: Boundary) -> Self {
        Self { rows, columns, wraps: boundary == Boundary::Periodic }
    }

    pub(crate) fn image_shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    /// Calls `visit` in parallel with short runs of the horizontal and vertical differences of `image`,
    /// and the same runs of the two halves of `field`.
    pub(crate) fn each_run(
        &self,
        image: &[f64],
        field: &mut [f64],
        visit: impl Fn([&mut [f64]; 2], [&mut [f64]; 2]) + Sync,
    ) {
        let columns = self.columns.max(1);
        let (horizontal, vertical) = field.split_at_mut(image.len());
        let rows = rows_of(horizontal, columns).zip(vertical.par_chunks_mut(columns));
        rows.for_each(|((i, horizontal), vertical)| {
            let row = self.row(image, i);
            let above = self.row(image, self.before(i, self.rows));
            let (mut u, mut v) = ([0.0; RUN], [0.0; RUN]);
            let runs = horizontal.chunks_mut(RUN).zip(vertical.chunks_mut(RUN));
            for (j, (horizontal, vertical)) in (0..).step_by(RUN).zip(runs) {
                let (u, v) = (&mut u[..vertical.len()], &mut v[..vertical.len()]);
                u[0] = row[j] - row[self.before(j, columns)];
                subtract(&row[j + 1..], &row[j..], &mut u[1..]);
                subtract(&row[j..], &above[j..], v);
                visit([u, v], [horizontal, vertical]);
            }
        });
    }

    /// Writes `base` + `weight` · Bᵀ`field` into `out`. With no `base` it adds to `out`.
    pub(crate) fn add_adjoint(
        &self,
        base: Option<&[f64]>,
        weight: f64,
        field: &[f64],
        out: &mut [f64],
    ) {
        let (horizontal, vertical) = field.split_at(out.len());
        // Differences that B leaves at 0 play no part.
        let counts = |index: usize| if index > 0 || self.wraps { weight } else { 0.0 };
        rows_of(out, self.columns.max(1)).for_each(|(i, out)| {
            if let Some(base) = base {
                out.copy_from_slice(self.row(base, i));
            }
            let next = (i + 1) % self.rows;
            let (u, last) = (self.row(horizontal, i), self.columns - 1);
            let (v, below) = (self.row(vertical, i), self.row(vertical, next));
            let down = [counts(i), counts(next)];
            add_rows(u, v, below, weight, down, out);
            out[0] += (counts(0) - weight) * u[0];
            out[last] +=
                weight * u[last] - counts(0) * u[0] + down[0] * v[last] - down[1] * below[last];
        });
    }

    fn row<'a>(&self, image: &'a [f64], i: usize) -> &'a [f64] {
        &image[i * self.columns..][..self.columns]
    }

    fn before(&self, index: usize, length: usize) -> usize {
        index.checked_sub(1).unwrap_or(if self.wraps { length - 1 } else { 0 })
    }
}

vectorised! {
    fn subtract(a: &[f64], b: &[f64], out: &mut [f64]) {
        out.iter_mut().zip(a.iter().zip(b)).for_each(|(out, (a, b))| *out = a - b);
    }

    /// Adds a row of the adjoint, but for its last pixel.
    fn add_rows(u: &[f64], v: &[f64], below: &[f64], across: f64, down: [f64; 2], out: &mut [f64]) {
        let neighbours = u.iter().zip(&u[1..]).zip(v.iter().zip(below));
        for (out, ((u, right), (v, below))) in out.iter_mut().zip(neighbours) {
            *out += across * (u - right) + (down[0] * v - down[1] * below);
        }
    }
}

impl Operator for Differences {
    fn shape(&self) -> (usize, usize) {
        (2 * self.rows * self.columns, self.rows * self.columns)
    }

    fn apply(&self, image: &[f64], field: &mut [f64]) {
        self.each_run(image, field, |[u, v], [horizontal, vertical]| {
            horizontal.copy_from_slice(u);
            vertical.copy_from_slice(v);
        });
    }

    fn adjoint(&self, field: &[f64], image: &mut [f64]) {
        image.fill(0.0);
        self.add_adjoint(None, 1.0, field, image);
    }
}
