//! The same scan on coarser grids, where an iteration costs about an eighth.

use super::scan::Scan;
use crate::imaging::solve::OperatorSystem;
use crate::imaging::solve::staged::{Constraints, Engine};

/// `None` if the operator has no coarser version.
pub(super) fn halved(scan: &Scan) -> Option<Scan> {
    let (operator, data) = scan.hints()?.halved(&scan.data)?;
    Some(Scan {
        operator,
        data: data.into(),
        shape: half(scan.shape),
        constraints: halved_constraints(scan),
        noise: None,
    })
}

/// Carries a run and its ℓ1 weight from a [`halved`] scan to the `fine` one, whose system is given.
pub(super) fn refined(
    (engine, weight): (&Engine, f64),
    (coarse, fine): (&Scan, &Scan),
    system: &OperatorSystem,
) -> (Engine, f64) {
    let start = resample(&engine.image(), coarse.shape, fine.shape, 0.5);
    let engine = Engine::new(system, start, fine.constraints.clone(), engine.range, system.gain());
    // The same objective has more terms in its misfit, and edges of twice as many pixels.
    (engine, 0.5 * weight * fine.data.len() as f64 / coarse.data.len() as f64)
}

fn half(shape: (usize, usize)) -> (usize, usize) {
    (shape.0.div_ceil(2), shape.1.div_ceil(2))
}

pub(super) fn halved_constraints(scan: &Scan) -> Constraints {
    let Constraints { lower, upper, levels } = &scan.constraints;
    let means = |bounds| resample(bounds, scan.shape, half(scan.shape), 2.0);
    Constraints { lower: means(lower), upper: means(upper), levels: levels.clone() }
}

/// Interpolates linearly on a grid with the same centre, whose pixels are `size` times as large.
fn resample(image: &[f64], from: (usize, usize), to: (usize, usize), size: f64) -> Vec<f64> {
    let between = |index: usize, from: usize, to: usize| {
        let position = (index as f64 - (to - 1) as f64 / 2.0) * size + (from - 1) as f64 / 2.0;
        let position = position.clamp(0.0, (from - 1) as f64);
        (position as usize, (position as usize + 1).min(from - 1), position.fract())
    };
    let mix = |a: f64, b: f64, share: f64| a + share * (b - a);
    let pixel = |index: usize| {
        let ((top, bottom, down), (left, right, across)) =
            (between(index / to.1, from.0, to.0), between(index % to.1, from.1, to.1));
        let along =
            |row: usize| mix(image[row * from.1 + left], image[row * from.1 + right], across);
        mix(along(top), along(bottom), down)
    };
    (0..to.0 * to.1).map(pixel).collect()
}
