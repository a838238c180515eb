//! Which entries of a centred k-space are sampled.

use std::f64::consts::PI;

use ndarray::Array2;

use crate::random::Rng;

/// Lines through the centre at equal angles, the first of them level. Each runs from border to border
/// with one sample in each column or in each row, and is its own mirror image.
pub fn radial_mask((rows, columns): (usize, usize), lines: usize) -> Array2<bool> {
    let mut mask = Array2::from_elem((rows, columns), false);
    let (down, across) =
        (rows.saturating_sub(1) as f64 / 2.0, columns.saturating_sub(1) as f64 / 2.0);
    let reach = (rows.max(columns) / 2) as i64;
    for line in (0..lines).filter(|_| rows * columns > 0) {
        let (sin, cos) = libm::sincos(PI * line as f64 / lines as f64);
        for step in -reach..=reach {
            let distance = step as f64 / sin.abs().max(cos.abs());
            let (y, x) = ((distance * sin).round(), (distance * cos).round());
            if y.abs() <= down && x.abs() <= across {
                mask[(((rows / 2) as f64 - y) as usize, ((columns / 2) as f64 + x) as usize)] =
                    true;
            }
        }
    }
    mask
}

/// This share of the entries, drawn with a density that falls with the square of the frequency.
pub fn random_mask((rows, columns): (usize, usize), share: f64, rng: &mut Rng) -> Array2<bool> {
    let frequency =
        |index: usize, length: usize| (index as f64 - (length / 2) as f64) / length as f64;
    let waits = Array2::from_shape_fn((rows, columns), |(row, column)| {
        (frequency(row, rows).powi(2) + frequency(column, columns).powi(2)) * rng.uniform()
    });
    let mut sorted: Vec<f64> = waits.iter().copied().collect();
    sorted.sort_by(f64::total_cmp);
    let longest =
        sorted.get((share * sorted.len() as f64).ceil() as usize).copied().unwrap_or(f64::INFINITY);
    waits.mapv(|wait| wait < longest)
}
