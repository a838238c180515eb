//! Problems that are too large to factorise.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ratioprox::Status;
use ratioprox::metrics::support;
use ratioprox::ndarray::Array1;
use ratioprox::operator::{FnOperator, Operator, SparseMatrix};
use ratioprox::random::Rng;
use ratioprox::trial::Design;

use crate::support::*;

const SHAPE: (usize, usize) = (1000, 5000);

/// Twelve entries in each column. The last column is a multiple of `twin`, if there is one.
fn sparse(rng: &mut Rng, twin: Option<usize>) -> SparseMatrix {
    let (m, n) = SHAPE;
    let mut entries: Vec<_> =
        (0..12 * n).map(|at| (rng.below(m), at / 12, rng.sign() * (1.0 + rng.uniform()))).collect();
    for at in twin.into_iter().flat_map(|j| 12 * j..12 * j + 12) {
        entries[12 * (n - 1) + at % 12] = (entries[at].0, n - 1, 2.0 * entries[at].2);
    }
    SparseMatrix::from_triplets(m, n, entries).unwrap()
}

fn measure(a: &dyn Operator, x: &Array1<f64>) -> Array1<f64> {
    let mut b = vec![0.0; a.shape().0];
    a.apply(&x.to_vec(), &mut b);
    b.into()
}

#[test]
fn exact_data_are_certified_with_or_without_signs() {
    let mut rng = Rng::new(1);
    let a = sparse(&mut rng, None);
    for k in [50, 250] {
        let x = spikes(SHAPE.1, k, &mut rng);
        let signed = (problem(a.clone(), &measure(&a, &x)), x.clone());
        for (given, x) in
            [signed, (problem(a.clone(), &measure(&a, &x.abs())).nonnegative(), x.abs())]
        {
            let solution = auto(&given);
            assert_eq!((solution.status, solution.nonzeros()), (Status::Certified, k));
            assert_near(&solution, &x, 1e-10);
        }
    }
}

#[test]
fn noisy_data_give_the_support_the_level_and_the_same_bits_on_any_number_of_threads() {
    let mut rng = Rng::new(2);
    let (a, x) = (gaussian(1000, 2200, &mut rng), spikes(2200, 40, &mut rng));
    let untold = problem(&a, &(a.dot(&x) + noise(1000, 0.5, &mut rng)));
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| auto(&untold))
    });
    assert_eq!(one, three);
    assert_eq!((one.status, support(&one.x)), (Status::Converged, support(&x)));
    assert!(one.noise.is_some_and(|noise| (0.45..0.55).contains(&noise)));
}

#[test]
fn closures_cost_far_fewer_products_than_they_have_columns() {
    let mut rng = Rng::new(3);
    let (a, x) = (Arc::new(sparse(&mut rng, None)), spikes(SHAPE.1, 80, &mut rng));
    let (b, products) = (measure(&*a, &x), Arc::new(AtomicUsize::new(0)));
    let [(a, counted), at] = [(); 2].map(|()| (a.clone(), products.clone()));
    let apply = move |x: &[f64], b: &mut [f64]| {
        counted.fetch_add(1, Ordering::Relaxed);
        a.apply(x, b);
    };
    let solution =
        auto(&problem(FnOperator::new(SHAPE, apply, move |y, x| at.0.adjoint(y, x)), &b));
    assert_eq!(solution.status, Status::Certified);
    assert_near(&solution, &x, 1e-10);
    assert!(products.load(Ordering::Relaxed) < 500, "{products:?}");
}

#[test]
fn a_duplicate_column_is_named() {
    let mut rng = Rng::new(4);
    let x = spikes(SHAPE.1, 50, &mut rng);
    let (twin, last) = (support(&x)[7], SHAPE.1 - 1);
    let a = sparse(&mut rng, Some(twin));
    for deviation in [0.0, 0.01] {
        let solution =
            auto(&problem(a.clone(), &(measure(&a, &x) + noise(SHAPE.0, deviation, &mut rng))));
        assert_eq!((solution.status, solution.nonzeros()), (Status::Converged, 50));
        assert!([[(twin, last)], [(last, twin)]].iter().any(|pairs| solution.lookalikes == pairs));
    }
}

#[test]
fn a_power_law_is_fitted_and_called_approximate() {
    let (mut rng, n) = (Rng::new(5), SHAPE.1);
    let a = sparse(&mut rng, None);
    let x = Array1::from_shape_fn(n, |j| rng.sign() / (j * 37 % n + 1) as f64);
    let untold = problem(a.clone(), &measure(&a, &x));
    for solution in [auto(&untold), auto(&untold.with_noise(0.0).unwrap())] {
        assert_eq!(solution.status, Status::Approximate);
        assert_near(&solution, &x, 0.1);
    }
}

#[test]
fn a_long_train_of_blurred_spikes_is_resolved() {
    let (mut rng, n) = (Rng::new(6), 3000_usize);
    let tap = |i: usize, j: usize| (i, j, (-(i.abs_diff(j).pow(2) as f64) / 8.0).exp());
    let band = (0..n).flat_map(|j| (j.saturating_sub(10)..n.min(j + 11)).map(move |i| tap(i, j)));
    let (a, x) = (SparseMatrix::from_triplets(n, n, band).unwrap(), spikes(n, 100, &mut rng));
    for (deviation, tolerance) in [(0.0, 1e-9), (0.01, 0.02)] {
        let solution =
            auto(&problem(a.clone(), &(measure(&a, &x) + noise(n, deviation, &mut rng))));
        assert_near(&solution, &x, tolerance);
    }
}

#[test]
fn the_switch_to_large_problems_costs_no_accuracy_among_coherent_columns() {
    let design = Design::correlated(13_000, 400, 0.9999).equal_sizes().sparsity(40).noise(0.001);
    let trial = design.trial(1, 0).unwrap();
    let solution = auto(&without_level(&trial.problem));
    assert_eq!(solution.status, Status::Converged);
    assert_near(&solution, &trial.oracle(), 1e-6);
}
