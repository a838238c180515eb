//! The same scan on a coarser grid.

use super::geometry::Geometry;

/// Doubles the pixels, and averages the cells and the views that those can no longer tell apart.
/// Returns the geometry, its number of cells and its sinogram.
pub(super) fn halved(
    geometry: &Geometry,
    cells: usize,
    sinogram: &[f64],
) -> (Geometry, usize, Vec<f64>) {
    let pixel_size = 2.0 * geometry.pixel_size;
    let in_pixel = pixel_size * geometry.magnification() / geometry.detector_spacing;
    let width = ((in_pixel + 0.25) as usize).clamp(1, cells);
    let wide_cells = cells / width;
    let mut coarse = Geometry {
        angles: Vec::new(),
        shape: (geometry.shape.0.div_ceil(2), geometry.shape.1.div_ceil(2)),
        pixel_size,
        detector_spacing: width as f64 * geometry.detector_spacing,
        // The cells that are left over at the far end are dropped.
        detector_offset: geometry.detector_position((wide_cells * width) as f64 / 2.0, cells),
        ..*geometry
    };

    // Within a group of views, a corner of the image moves by at most this many pixels.
    const SMEAR: f64 = 2.5;
    let widest_turn = (SMEAR * pixel_size / geometry.radius()).to_degrees();
    let (mut binned, mut first) = (Vec::new(), 0);
    while let Some(&start) = geometry.angles.get(first) {
        let is_near = |angle: &&f64| (**angle - start).abs() <= widest_turn;
        let count = geometry.angles[first..].iter().take_while(is_near).take(2).count();
        coarse
            .angles
            .push(geometry.angles[first..first + count].iter().sum::<f64>() / count as f64);
        let views = &sinogram[first * cells..(first + count) * cells];
        binned.extend((0..wide_cells).map(|cell| {
            let values = views.chunks(cells).flat_map(|view| &view[cell * width..][..width]);
            values.sum::<f64>() / (count * width) as f64
        }));
        first += count;
    }
    (coarse, wide_cells, binned)
}
