//! Wavelets as the basis of a signal.

use ratioprox::ndarray::{Array1, Array2};
use ratioprox::random::Rng;
use ratioprox::recovery::{Problem, Solution, methods};
use ratioprox::solve::Parameters;

use crate::dot;

fn recover(a: Array2<f64>, x: &Array1<f64>, basis: &str) -> Solution {
    let (mut parameters, b) = (Parameters::default(), a.dot(x));
    parameters.set("basis", basis.into()).unwrap();
    methods().build("l1", &parameters).unwrap().solve(&Problem::new(a, b).unwrap()).unwrap()
}

#[test]
fn the_transform_keeps_lengths_at_any_size() {
    let rng = &mut Rng::new(1);
    for (basis, n) in
        [("haar", 1), ("haar", 13), ("db2", 22), ("db2", 37), ("db4", 64), ("db4", 45)]
    {
        let x = Array1::from_shape_simple_fn(n, || rng.normal());
        let solution = recover(Array2::eye(n), &x, basis);
        let c = solution.coefficients.unwrap().to_vec();
        assert!((dot(&c, &c) / x.dot(&x) - 1.0).abs() < 1e-10, "{basis} at {n}");
        assert!((solution.x - x).iter().all(|miss| miss.abs() < 1e-10), "{basis} at {n}");
    }
}

#[test]
fn each_wavelet_recovers_its_own_kind_of_signal() {
    let rng = &mut Rng::new(2);
    for (basis, degree) in [("haar", 0), ("db2", 1), ("db4", 3)] {
        let x =
            Array1::from_shape_fn(
                256,
                |i| if i < 77 { 0.0 } else { (i as f64 / 256.0).powi(degree) },
            );
        let solution =
            recover(Array2::from_shape_simple_fn((150, 256), || rng.normal()), &x, basis);
        assert!(ratioprox::metrics::relative_error(&solution.x, &x) < 1e-8, "{basis}");
    }
}
