//! The cross-validated lasso, the relaxed lasso and orthogonal matching pursuit.

use ratioprox::metrics::{distance, support};
use ratioprox::random::Rng;
use ratioprox::recovery::{Lasso, LassoCv, Omp, Solver};

use crate::support::*;

#[test]
fn the_path_ends_at_the_lasso_of_its_lambda_and_relaxing_helps_a_strong_signal() {
    let mut rng = Rng::new(1);
    for (m, n) in [(80, 1200), (300, 40)] {
        let (a, x) = (gaussian(m, n, &mut rng), spikes(n, 4, &mut rng));
        let given = problem(&a, &(a.dot(&x) + noise(m, 0.5, &mut rng)));
        let lasso = LassoCv::default().solve(&given).unwrap();
        assert_near(&lasso, &Lasso::new(lasso.lambda.unwrap()).solve(&given).unwrap().x, 1e-9);
        assert_near(&lasso, &x, 0.3);
        let relaxed = LassoCv::relaxed().solve(&given).unwrap();
        assert!(distance(&relaxed.x, &x) < distance(&lasso.x, &x), "{relaxed}");
    }
}

#[test]
fn omp_stops_at_an_exact_fit_at_the_noise_or_where_held_out_rows_say() {
    let mut rng = Rng::new(2);
    let (a, x) = (gaussian(80, 300, &mut rng), spikes(300, 5, &mut rng));
    let exact = Omp::default().solve(&problem(&a, &a.dot(&x))).unwrap();
    assert_eq!(exact.iterations, 5);
    assert_near(&exact, &x, 1e-12);
    let noisy = problem(&a, &(a.dot(&x) + noise(80, 0.2, &mut rng)));
    for given in [noisy.clone(), noisy.with_noise(0.2).unwrap()] {
        assert_eq!(support(&Omp::default().solve(&given).unwrap().x), support(&x));
    }
}

#[test]
fn omp_is_blind_to_the_lengths_of_the_columns() {
    let mut rng = Rng::new(3);
    let (a, x) = (gaussian(80, 300, &mut rng), spikes(300, 5, &mut rng));
    let units = noise(300, 2.0, &mut rng).exp();
    let solution = Omp::default().solve(&problem(&a * &units, &a.dot(&x))).unwrap();
    assert_eq!(solution.iterations, 5);
    assert_near(&solution, &(x / units), 1e-9);
}
