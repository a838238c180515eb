//! The rays of one view that cross the image's rows, or its columns, one after another.
//!
//! This is distance-driven projection (De Man, Basu 2004). On each line of pixels, a detector cell
//! takes the mean of the pixels between the rays through its two edges. That mean is a difference of
//! the line's running sum, and the adjoint is a difference of the view's running sum, so both
//! directions only look values up. Lengths here are in pixels.

use std::ops::Range;

use super::geometry::{Beam, Geometry};
use crate::linalg::{Affine, Points, Polyline};

/// A view keeps to one kind of line while its rays are within 60° of crossing them squarely.
const STEEPEST: f64 = 1.732;

/// Components along the lines of pixels, and across them.
#[derive(Clone, Copy)]
struct Vector {
    along: f64,
    across: f64,
}

pub(super) struct Sweep {
    /// Its entries of the sinogram.
    pub(super) entries: Range<usize>,
    pub(super) by_columns: bool,
    /// The ray through edge j meets line i at `base(i) + depth(i)·rays[j]`.
    rays: Vec<f64>,
    base: Affine,
    depth: Affine,
    /// The sign of the depth in front of the source.
    ahead: f64,
    /// The ray r meets the detector at the edge number `edge.0(r)/edge.1(r)`.
    edge: (Affine, Affine),
    /// For each cell, its ray's length within a line over the difference of its two `rays`.
    gains: Vec<f64>,
}

impl Sweep {
    /// Most views are one sweep. A wide fan takes up to three.
    pub(super) fn of_view(geometry: &Geometry, view: usize, cells: usize) -> Vec<Self> {
        let (sin, cos) = libm::sincos(geometry.angles[view].to_radians());
        let spread = match geometry.beam {
            Beam::Parallel => 0.0,
            Beam::Fan { source_to_detector, .. } => 1.0 / source_to_detector,
        };
        let crosses_columns = |cell: usize| {
            let tangent = spread * geometry.detector_position(cell as f64 + 0.5, cells);
            let (x, y) = ((tangent * cos - sin).abs(), (tangent * sin + cos).abs());
            if sin.abs() > cos.abs() { y <= STEEPEST * x } else { x > STEEPEST * y }
        };
        let all: Vec<usize> = (0..cells).collect();
        let runs = all.chunk_by(|&a, &b| crosses_columns(a) == crosses_columns(b));
        runs.map(|run| {
            Self::new(geometry, view, cells, run[0]..run[0] + run.len(), crosses_columns(run[0]))
        })
        .collect()
    }

    fn new(
        geometry: &Geometry,
        view: usize,
        cells: usize,
        own: Range<usize>,
        by_columns: bool,
    ) -> Self {
        let (sin, cos) = libm::sincos(geometry.angles[view].to_radians());
        let vector = |right: f64, down: f64| match by_columns {
            true => Vector { along: down, across: right },
            false => Vector { along: right, across: down },
        };
        let (forward, sideways) = (vector(-sin, -cos), vector(cos, -sin));
        let centre = vector(geometry.shape.1 as f64 / 2.0, geometry.shape.0 as f64 / 2.0);
        let pixel = geometry.pixel_size;
        let position = |edge: usize| geometry.detector_position(edge as f64, cells) / pixel;
        let (first, spacing) = (position(own.start), geometry.detector_spacing / pixel);
        let edges = (own.start..=own.end).map(position);

        let (rays, base, depth, ahead, above, below): (Vec<f64>, _, _, _, _, _);
        let slope = forward.along / forward.across;
        if let Beam::Fan { source_to_centre, source_to_detector } = geometry.beam {
            let (radius, reach) = (source_to_centre / pixel, source_to_detector / pixel);
            let along = |u: f64| reach * forward.along + u * sideways.along;
            let across = |u: f64| reach * forward.across + u * sideways.across;
            rays = edges.map(|u| along(u) / across(u)).collect();
            base = Affine { start: centre.along - radius * forward.along, step: 0.0 };
            depth = Affine { start: 0.5 - centre.across + radius * forward.across, step: 1.0 };
            ahead = across(first).signum();
            above = Affine { start: -along(first), step: across(first) };
            below = Affine { start: spacing * sideways.along, step: -spacing * sideways.across };
        } else {
            let stretch = sideways.along - slope * sideways.across;
            rays = edges.map(|u| stretch * u).collect();
            base = Affine { start: centre.along + (0.5 - centre.across) * slope, step: slope };
            (depth, ahead) = (Affine { start: 1.0, step: 0.0 }, 1.0);
            above = Affine { start: -stretch * first, step: 1.0 };
            below = Affine { start: stretch * spacing, step: 0.0 };
        }
        let gain = |ends: &[f64]| {
            let slope =
                if geometry.beam == Beam::Parallel { slope } else { ends[0].midpoint(ends[1]) };
            pixel * (1.0 + slope * slope).sqrt() / (ends[1] - ends[0])
        };
        let gains = rays.windows(2).map(gain).collect();
        let entries = view * cells + own.start..view * cells + own.end;
        Self { entries, by_columns, rays, base, depth, ahead, edge: (above, below), gains }
    }

    /// The base and the depth of a line in front of the source.
    fn meets(&self, line: usize) -> Option<(f64, f64)> {
        let depth = self.depth.at(line as f64);
        (depth * self.ahead > 0.25).then(|| (self.base.at(line as f64), depth))
    }

    /// Adds one line, given as its running sum, to the `sums` at the detector's edges.
    pub(super) fn project_line(&self, line: usize, pixels: &Polyline, sums: &mut [f64]) {
        if let Some((base, depth)) = self.meets(line) {
            let x = Affine { start: base, step: depth };
            pixels.add_values(
                Points { coordinates: &self.rays, x, fraction: None },
                1.0 / depth,
                sums,
            );
        }
    }

    /// Turns the sums over all lines into the cells' values.
    pub(super) fn finish(&self, sums: &[f64], cells: &mut [f64]) {
        for ((cell, ends), gain) in cells.iter_mut().zip(sums.windows(2)).zip(&self.gains) {
            *cell = gain * (ends[1] - ends[0]);
        }
    }

    /// The running sum of its part of a sinogram.
    pub(super) fn integral(&self, sinogram: &[f64]) -> Polyline {
        let mut integral = Polyline::new(self.gains.len());
        let cells = sinogram[self.entries.clone()].iter().zip(&self.gains);
        integral.integrate(&self.rays, cells.map(|(cell, gain)| cell * gain.abs()));
        integral
    }

    /// Adds the view's `integral` to the `sums` at one line's pixel `edges`, which are 0, 1, 2, ….
    pub(super) fn backproject_line(
        &self,
        line: usize,
        integral: &Polyline,
        edges: &[f64],
        sums: &mut [f64],
    ) {
        if let Some((base, depth)) = self.meets(line) {
            let ray = Affine { start: -base / depth, step: 1.0 / depth };
            let of_ray = |f: Affine| Affine { start: f.at(ray.start), step: f.step * ray.step };
            let fraction = Some((of_ray(self.edge.0), of_ray(self.edge.1)));
            integral.add_values(Points { coordinates: edges, x: ray, fraction }, self.ahead, sums);
        }
    }
}
