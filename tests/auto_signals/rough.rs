//! Signals that are only roughly sparse.

use ratioprox::Status;
use ratioprox::metrics::relative_error;
use ratioprox::ndarray::Array1;
use ratioprox::random::Rng;
use ratioprox::recovery::{BasisPursuit, Solver};

use crate::support::*;

#[test]
fn a_power_law_is_fitted_about_as_well_as_by_basis_pursuit_and_called_approximate() {
    for (seed, power) in [0.8, 1.0, 1.5, 2.0, 3.0].into_iter().enumerate() {
        let mut rng = Rng::new(seed as u64);
        let a = gaussian(80, 256, &mut rng);
        let x =
            Array1::from_shape_fn(256, |j| rng.sign() * ((j * 37 % 256 + 1) as f64).powf(-power));
        let untold = problem(&a, &a.dot(&x));
        let rival = relative_error(&BasisPursuit::default().solve(&untold).unwrap().x, &x);
        let told = auto(&untold.clone().with_noise(0.0).unwrap());
        assert!(told.residual < 1e-9);
        for solution in [told, auto(&untold)] {
            assert_eq!(solution.status, Status::Approximate);
            assert!(solution.notes[0].contains("roughly sparse"));
            assert_near(&solution, &x, 1.2 * rival);
        }
    }
}

#[test]
fn a_dense_signal_is_found_where_the_data_determine_it() {
    let mut rng = Rng::new(1);
    let x = noise(30, 1.0, &mut rng);
    for (m, deviation, tolerance) in
        [(30, 0.0, 1e-9), (31, 0.0, 1e-9), (100, 0.0, 1e-9), (100, 0.01, 0.003)]
    {
        let a = gaussian(m, 30, &mut rng);
        let untold = problem(&a, &(a.dot(&x) + noise(m, deviation, &mut rng)));
        for solution in [auto(&untold), auto(&untold.with_noise(deviation).unwrap())] {
            // In noise, an entry near 0 may leave the support in doubt.
            assert!(solution.status == Status::Converged || deviation > 0.0, "{solution}");
            assert_near(&solution, &x, tolerance);
        }
    }
}
