//! Filtered backprojection (Kak, Slaney 1988, chapter 3), for any set of angles.

use std::f64::consts::PI;

use num_complex::Complex64;
use rayon::prelude::*;
use rustfft::FftPlanner;

use super::geometry::{Beam, Geometry};
use crate::transform::{fast_length, rows_of};

/// Over this many degrees the weight of a scan's first and last views fades, if others repeat their rays.
const FADE: f64 = 10.0;

pub(super) fn reconstruct(geometry: &Geometry, cells: usize, sinogram: &[f64]) -> Vec<f64> {
    let filtered = filter(geometry, cells, sinogram);
    let ((rows, columns), pixel) = (geometry.shape, geometry.pixel_size);
    let closeness = match geometry.beam {
        Beam::Parallel => 0.0,
        Beam::Fan { source_to_centre, .. } => 1.0 / source_to_centre,
    };
    let cells_in_length = geometry.magnification() / geometry.detector_spacing;
    let central_cell = -geometry.detector_position(0.5, cells) / geometry.detector_spacing;
    let mut image = vec![0.0; rows * columns];
    rows_of(&mut image, columns).for_each(|(i, row)| {
        let y = ((rows - 1) as f64 / 2.0 - i as f64) * pixel;
        for (angle, view) in geometry.angles.iter().zip(&filtered) {
            let (sin, cos) = libm::sincos(angle.to_radians());
            for (j, value) in row.iter_mut().enumerate() {
                let x = (j as f64 - (columns - 1) as f64 / 2.0) * pixel;
                let nearness = 1.0 / (1.0 + closeness * (y * cos - x * sin));
                let cell = central_cell + cells_in_length * nearness * (x * cos + y * sin);
                if cell >= 0.0
                    && let Some(&[left, right]) = view.get(cell as usize..cell as usize + 2)
                {
                    *value += nearness
                        * nearness
                        * (left + (cell - (cell as usize) as f64) * (right - left));
                }
            }
        }
    });
    image
}

/// Weights each view, and convolves it with the ramp up to the finest detail that the pixels can hold.
fn filter(geometry: &Geometry, cells: usize, sinogram: &[f64]) -> Vec<Vec<f64>> {
    let (length, mut planner) = (fast_length(2 * cells), FftPlanner::new());
    let (forward, inverse) = (planner.plan_fft_forward(length), planner.plan_fft_inverse(length));
    let spacing = geometry.detector_spacing / geometry.magnification();
    let tap = |index: usize| match index.min(length - index) {
        0 => 0.25,
        distance if distance % 2 == 1 => -1.0 / (PI * distance as f64).powi(2),
        _ => 0.0,
    };
    let mut ramp: Vec<Complex64> =
        (0..length).map(|index| (tap(index) / (spacing * length as f64)).into()).collect();
    forward.process(&mut ramp);
    let finest = 0.5 * length as f64 * spacing / geometry.pixel_size;
    for (index, gain) in ramp.iter_mut().enumerate() {
        *gain *= (2.0 - index.min(length - index) as f64 / finest).clamp(0.0, 1.0);
    }

    let coverage = Coverage::of(&geometry.angles);
    let tilts: Vec<f64> = (0..cells)
        .map(|cell| geometry.ray(geometry.detector_position(cell as f64 + 0.5, cells)).0)
        .collect();
    let views = sinogram.par_chunks(cells).zip(&geometry.angles).zip(&coverage.shares);
    let filtered = views.map(|((view, &angle), share)| {
        let mut line = vec![Complex64::ZERO; length];
        for ((entry, value), &tilt) in line.iter_mut().zip(view).zip(&tilts) {
            let (own, opposite) =
                (coverage.at(angle), coverage.at(angle + 180.0 - 2.0 * tilt.to_degrees()));
            entry.re = value * libm::cos(tilt) * share.to_radians() * own / (own + opposite);
        }
        forward.process(&mut line);
        line.iter_mut().zip(&ramp).for_each(|(entry, gain)| *entry *= gain);
        inverse.process(&mut line);
        line[..cells].iter().map(|entry| entry.re).collect()
    });
    filtered.collect()
}

/// The arc that a scan covers. A ray and its opposite share one weight (Noo and others 2002).
struct Coverage {
    start: f64,
    length: f64,
    /// The degrees for which each view stands.
    shares: Vec<f64>,
}

impl Coverage {
    fn of(angles: &[f64]) -> Self {
        let (count, turn) = (angles.len(), |view: usize| angles[view].rem_euclid(360.0));
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by(|&a, &b| turn(a).total_cmp(&turn(b)));
        let gap_after = |place: usize| match order.get(place + 1) {
            Some(&next) => turn(next) - turn(order[place]),
            None => 360.0 + turn(order[0]) - turn(order[place]),
        };
        let mut gaps: Vec<f64> = (0..count).map(gap_after).collect();
        let widest = crate::linalg::argmax(gaps.iter().copied());
        let mut others = gaps.clone();
        others.swap_remove(widest);
        let usual = others.into_iter().reduce(f64::max).filter(|&gap| gap > 0.0).unwrap_or(180.0);
        let mut length = f64::INFINITY;
        if gaps[widest] > 1.5 * usual {
            length = 360.0 - gaps[widest] + usual;
            gaps[widest] = usual;
        }
        let mut shares = vec![0.0; count];
        for (place, &view) in order.iter().enumerate() {
            shares[view] = gaps[place].midpoint(gaps[(place + count - 1) % count]);
        }
        Self { start: turn(order[(widest + 1) % count]) - usual / 2.0, length, shares }
    }

    fn at(&self, angle: f64) -> f64 {
        if self.length.is_infinite() {
            return 1.0;
        }
        let along = (angle - self.start).rem_euclid(360.0);
        let depth = (along.min(self.length - along) / FADE).clamp(0.0, 1.0);
        libm::sin(0.5 * PI * depth).powi(2)
    }
}
