//! The operators against their adjoints and against formulas.

use std::f64::consts::TAU;

use ratioprox::imaging::reconstruction::Problem;
use ratioprox::ndarray::Array2;
use ratioprox::operator::{Beam, FourierSampling, Geometry, Operator, PixelMask, Projection};
use ratioprox::random::Rng;
use ratioprox::trial::k_space;

use crate::{dot, error, product, run};

const FAN: Beam = Beam::Fan { source_to_centre: 150.0, source_to_detector: 220.0 };

fn assert_adjoint(operator: &dyn Operator, rng: &mut Rng) {
    let (rows, columns) = operator.shape();
    let [x, y] = [columns, rows].map(|length| Vec::from_iter((0..length).map(|_| rng.normal())));
    let (forward, mut back) = (product(operator, x.clone()), vec![f64::NAN; columns]);
    operator.adjoint(&y, &mut back);
    let scale = (dot(&forward, &forward) * dot(&y, &y)).sqrt();
    assert!((dot(&forward, &y) - dot(&x, &back)).abs() <= 1e-11 * scale, "{rows}×{columns}");
}

#[test]
fn every_operator_has_its_adjoint() {
    let rng = &mut Rng::new(1);
    for _ in 0..60 {
        let shape = (1 + rng.below(40), 1 + rng.below(40));
        let mut mask = Array2::from_shape_simple_fn(shape, || rng.uniform() < 0.4);
        mask[(0, 0)] = true;
        assert_adjoint(&FourierSampling::new(mask.view()).unwrap(), rng);
        assert_adjoint(&PixelMask::new(mask.view()).unwrap(), rng);

        // The near source makes a fan of well over 90°.
        let wide = Beam::Fan { source_to_centre: 31.0, source_to_detector: 35.0 };
        for beam in [Beam::Parallel, FAN, wide] {
            let angles = vec![0.0, 45.0, 90.0, 180.0, 720.0 * rng.uniform() - 360.0];
            let mut geometry = Geometry::new(beam, angles, shape);
            geometry.detector_spacing = 0.3 + 2.0 * rng.uniform();
            geometry.detector_offset = rng.normal();
            assert_adjoint(&Projection::new(geometry, 8 + rng.below(70)).unwrap(), rng);
        }
    }
}

#[test]
fn k_space_is_the_centred_unitary_transform() {
    let rng = &mut Rng::new(2);
    for (rows, columns) in [(4, 6), (5, 7), (6, 3), (1, 5)] {
        let image = Array2::from_shape_simple_fn((rows, columns), || rng.normal());
        let centred = |index: usize, side: usize| index as f64 - (side / 2) as f64;
        for ((k, l), found) in k_space(image.view()).unwrap().indexed_iter() {
            let (mut real, mut imaginary) = (0.0, 0.0);
            for ((i, j), pixel) in image.indexed_iter() {
                let down = centred(k, rows) * centred(i, rows) / rows as f64;
                let across = centred(l, columns) * centred(j, columns) / columns as f64;
                let (sin, cos) = (-TAU * (down + across)).sin_cos();
                (real, imaginary) = (real + pixel * cos, imaginary + pixel * sin);
            }
            let scale = (image.len() as f64).sqrt();
            assert!((found.re - real / scale).hypot(found.im - imaginary / scale) < 1e-12);
        }
    }
}

/// A Gaussian spot right of and above the centre, and its line integrals from the stated conventions.
fn spot(beam: Beam, angles: Vec<f64>) -> (Array2<f64>, Geometry, Array2<f64>) {
    let ((x0, y0), width, cells) = ((9.0, 5.0), 4.0, 140);
    let mut geometry = Geometry::new(beam, angles, (80, 96));
    (geometry.pixel_size, geometry.detector_spacing, geometry.detector_offset) = (0.5, 0.7, 1.3);
    let bell = |distance: f64| (-0.5 * (distance / width).powi(2)).exp();
    let image = Array2::from_shape_fn(geometry.shape, |(row, column)| {
        bell((0.5 * (column as f64 - 47.5) - x0).hypot(0.5 * (39.5 - row as f64) - y0))
    });
    let sinogram = Array2::from_shape_fn((geometry.angles.len(), cells), |(view, cell)| {
        let (sin, cos) = geometry.angles[view].to_radians().sin_cos();
        let position = 0.7 * (cell as f64 - 69.5) + 1.3;
        let (sideways, forward) = (x0 * cos + y0 * sin, y0 * cos - x0 * sin);
        let distance = match beam {
            Beam::Fan { source_to_centre, source_to_detector } => {
                let slope = position / source_to_detector;
                (sideways - slope * (source_to_centre + forward)) / slope.hypot(1.0)
            }
            _ => sideways - position,
        };
        width * TAU.sqrt() * bell(distance)
    });
    (image, geometry, sinogram)
}

#[test]
fn projections_are_line_integrals_in_the_stated_conventions() {
    for beam in [Beam::Parallel, FAN] {
        let (image, geometry, sinogram) = spot(beam, (0..24).map(|k| 15.0 * k as f64).collect());
        let found = product(&Projection::new(geometry, sinogram.ncols()).unwrap(), image);
        let worst = found.iter().zip(&sinogram).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        // The pixels' steps account for 0.07. A shift of half a pixel would give 0.4.
        assert!(worst < 0.1, "{beam:?} misses a peak of 10 by {worst}");
    }
}

#[test]
fn filtered_backprojection_inverts_whole_half_and_short_scans() {
    for (beam, arc) in
        [(Beam::Parallel, 180.0), (Beam::Parallel, 360.0), (FAN, 360.0), (FAN, 230.0)]
    {
        let (image, geometry, sinogram) =
            spot(beam, (0..120).map(|k| arc * k as f64 / 120.0).collect());
        let problem = Problem::from_sinogram(sinogram.view(), geometry).unwrap();
        let found = error(&run(&problem, "direct", &[]), &image);
        assert!(found < 0.03, "{beam:?} over {arc}°: {found}");
    }
}
