//! Finishes a nearly flat image exactly: one value for each region between its edges, by least squares.

use super::scan::Scan;
use crate::linalg::{ConjugateGradients, Map};

/// Differences below these shares of the range are taken for 0, in turn.
const FLATNESS: [f64; 3] = [0.03, 0.01, 0.002];
/// A fit to this relative residual is exact. Data in single precision reach it.
pub(super) const EXACT: f64 = 1e-6;
/// An exact fit proves something only if there are this many numbers in the data for each region.
const DATA_PER_REGION: usize = 8;
const MOST_REGIONS: usize = 2000;
const STEPS_BETWEEN_CHECKS: usize = 8;

pub(super) struct Fit {
    pub(super) image: Vec<f64>,
    pub(super) regions: usize,
    pub(super) misfit: f64,
}

/// The first exact fit, or else the one with the fewest regions.
pub(super) fn fit_regions(scan: &Scan, image: &[f64], range: f64) -> Option<Fit> {
    let most = (scan.data.len() / DATA_PER_REGION).min(MOST_REGIONS);
    let (mut simplest, mut tried) = (None, 0);
    for flatness in FLATNESS {
        let (labels, regions) = label(image, scan.shape, flatness * range);
        if regions > most {
            break;
        }
        if std::mem::replace(&mut tried, regions) == regions {
            continue;
        }
        let fit = least_squares(scan, image, &labels, regions);
        if fit.misfit <= EXACT {
            return Some(fit);
        }
        simplest.get_or_insert(fit);
    }
    simplest
}

/// The region of each pixel, and their number.
fn label(image: &[f64], (rows, columns): (usize, usize), flat: f64) -> (Vec<usize>, usize) {
    let pixels = rows * columns;
    let is_flat =
        |a: usize, b: usize| image.chunks(pixels).all(|plane| (plane[a] - plane[b]).abs() < flat);
    let (mut labels, mut regions, mut open) = (vec![usize::MAX; pixels], 0, Vec::new());
    for seed in 0..pixels {
        if labels[seed] != usize::MAX {
            continue;
        }
        labels[seed] = regions;
        open.push(seed);
        while let Some(pixel) = open.pop() {
            let (row, column) = (pixel / columns, pixel % columns);
            let neighbours = [
                (column > 0).then(|| pixel - 1),
                (column + 1 < columns).then(|| pixel + 1),
                (row > 0).then(|| pixel - columns),
                (row + 1 < rows).then(|| pixel + columns),
            ];
            for neighbour in neighbours.into_iter().flatten() {
                if labels[neighbour] == usize::MAX && is_flat(pixel, neighbour) {
                    labels[neighbour] = regions;
                    open.push(neighbour);
                }
            }
        }
        regions += 1;
    }
    (labels, regions)
}

/// Conjugate gradients from the regions' means, for as long as the misfit falls briskly.
fn least_squares(scan: &Scan, image: &[f64], labels: &[usize], regions: usize) -> Fit {
    let planes = image.len() / labels.len();
    let owners: Vec<usize> = (0..planes)
        .flat_map(|plane| labels.iter().map(move |label| plane * regions + label))
        .collect();
    let paint =
        |values: &[f64]| -> Vec<f64> { owners.iter().map(|&owner| values[owner]).collect() };
    let gather = |image: &[f64]| {
        let mut sums = vec![0.0; planes * regions];
        owners.iter().zip(image).for_each(|(&owner, pixel)| sums[owner] += pixel);
        sums
    };
    let backproject = |data: &[f64]| {
        let mut image = vec![0.0; owners.len()];
        scan.operator.adjoint(data, &mut image);
        gather(&image)
    };
    let areas = gather(&vec![1.0; image.len()]);
    let mut values: Vec<f64> =
        gather(image).iter().zip(&areas).map(|(sum, area)| sum / area).collect();
    let mut residual: Vec<f64> =
        backproject(&scan.residual(&paint(&values))).iter().map(|slope| -slope).collect();

    let (mut measured, mut scratch) = (scan.data.to_vec(), vec![0.0; 2 * values.len()]);
    let apply = |map: Map, values: &[f64], out: &mut [f64]| match map {
        Map::System => {
            scan.operator.apply(&paint(values), &mut measured);
            out.copy_from_slice(&backproject(&measured));
        }
        // Scanners see low frequencies best, so a region's weight grows faster than its area.
        Map::Preconditioner => {
            out.iter_mut()
                .zip(values.iter().zip(&areas))
                .for_each(|(out, (value, area))| *out = value / (area * area.sqrt().sqrt()));
        }
    };
    let mut solver = ConjugateGradients::new(apply, &mut values, &mut residual, &mut scratch);
    let mut best = Fit { image: paint(solver.x), regions, misfit: f64::INFINITY };
    loop {
        let is_exhausted = (0..STEPS_BETWEEN_CHECKS).any(|_| solver.step().is_err());
        let image = paint(solver.x);
        let misfit = scan.misfit(&image);
        let is_brisk = misfit < 0.8 * best.misfit;
        if misfit < best.misfit {
            best = Fit { image, regions, misfit };
        }
        if is_exhausted || !is_brisk {
            scan.impose(&mut best.image);
            return Fit { misfit: scan.misfit(&best.image), ..best };
        }
    }
}
