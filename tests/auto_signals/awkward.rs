//! Odd shapes, ranks, units and kinds of operator.

use ratioprox::Status;
use ratioprox::metrics::support;
use ratioprox::ndarray::{Array1, Array2, Axis, array, concatenate};
use ratioprox::operator::{DenseMatrix, FnOperator, Operator};
use ratioprox::random::Rng;

use crate::support::*;

#[test]
fn tiny_problems_are_solved() {
    assert_near(&auto(&problem(array![[2.0]], &array![-6.0])), &array![-3.0], 1e-15);
    assert_near(&auto(&problem(array![[1.0], [1.0]], &array![2.1, 1.9])), &array![2.0], 1e-2);
    assert_near(
        &auto(&problem(Array2::eye(3), &array![1.0, 2.0, 3.0])),
        &array![1.0, 2.0, 3.0],
        1e-15,
    );
    let a = gaussian(3, 5, &mut Rng::new(1));
    for (x, status) in [
        (array![0.0, 0.0, 2.0, 0.0, 0.0], Status::Certified),
        (array![1.0, 0.0, 0.0, -2.0, 0.0], Status::Converged),
        (Array1::zeros(5), Status::Converged),
    ] {
        let solution = auto(&problem(&a, &a.dot(&x)));
        assert_eq!(solution.status, status);
        assert_near(&solution, &x, 1e-12);
    }
    assert!(auto(&problem(&a, &array![1.0, -0.7, 0.4])).residual < 1e-12);
}

#[test]
fn every_small_shape_gives_an_answer_no_worse_than_zero() {
    let mut rng = Rng::new(2);
    for case in 0..600 {
        let (m, n) = (1 + rng.below(9), 1 + rng.below(9));
        let mut a = gaussian(m, n, &mut rng).mapv(|a| if case % 2 == 0 { a.round() } else { a });
        a[(0, 0)] = 1.0;
        let b = noise(m, 1.0, &mut rng).mapv(|b| if case % 5 == 0 { b.round() } else { b });
        let mut given = problem(&a, &b);
        if let Some(level) = [None, Some(0.0), Some(1e-3), Some(0.5), Some(1e200)][rng.below(5)] {
            given = given.with_noise(level).unwrap();
        }
        let given = if case % 3 == 0 { given.nonnegative() } else { given };
        let solution = auto(&given);
        assert!(solution.status.has_answer(), "{case}: {solution}");
        assert!(solution.residual <= b.dot(&b).sqrt() * (1.0 + 1e-9), "{case}: {solution}");
        assert!(case % 3 != 0 || solution.x.iter().all(|&x| x >= 0.0), "{case}");
    }
}

#[test]
fn the_answer_follows_the_units_of_b_and_of_each_column() {
    let mut rng = Rng::new(3);
    for (k, deviation) in [(5, 0.0), (14, 0.0), (5, 0.05), (20, 1.0)] {
        let (a, x) = (gaussian(40, 120, &mut rng), spikes(120, k, &mut rng));
        let b = a.dot(&x) + noise(40, deviation, &mut rng);
        let plain = auto(&problem(&a, &b));
        for unit in [1e-150, 3e7, 1e150] {
            let units =
                Array1::from_shape_simple_fn(120, || 10_f64.powf(80.0 * rng.uniform() - 40.0));
            let mut scaled = auto(&problem(&a * &units, &(&b * unit)));
            scaled.x = &scaled.x * &units / unit;
            assert_eq!(scaled.status, plain.status);
            assert_near(&scaled, &plain.x, 1e-7);
        }
    }
}

#[test]
fn repeated_rows_rows_in_other_units_and_zero_columns_do_no_harm() {
    let mut rng = Rng::new(4);
    let (mut a, x) = (gaussian(30, 60, &mut rng), spikes(60, 4, &mut rng));
    a.column_mut(x.iter().position(|&x| x == 0.0).unwrap()).fill(0.0);
    let thrice = |a: &Array2<f64>| concatenate![Axis(0), *a, *a, *a];
    let units = Array2::from_shape_simple_fn((30, 1), || 10_f64.powf(4.0 * rng.uniform()));
    for a in [a.clone(), thrice(&a), &a * &units] {
        let solution = auto(&problem(&a, &a.dot(&x)));
        assert_eq!(solution.status, Status::Certified);
        assert_near(&solution, &x, 1e-10);
    }
    let once = a.dot(&x) + noise(30, 0.01, &mut rng);
    let copied = concatenate![Axis(0), once, once, once];
    for b in [&copied + noise(90, 0.01, &mut rng), copied] {
        assert_eq!(support(&auto(&problem(thrice(&a), &b)).x), support(&x));
    }
}

#[test]
fn closures_give_the_answer_of_their_matrix() {
    let mut rng = Rng::new(5);
    let (a, x) = (gaussian(30, 90, &mut rng), spikes(90, 6, &mut rng));
    let b = a.dot(&x) + noise(30, 0.01, &mut rng);
    let [forward, back] = [(); 2].map(|()| DenseMatrix::new(a.view()));
    let closures =
        FnOperator::new((30, 90), move |x, b| forward.apply(x, b), move |y, x| back.adjoint(y, x));
    assert_near(&auto(&problem(closures, &b)), &auto(&problem(&a, &b)).x, 1e-12);
}

#[test]
fn a_nonnegative_problem_gets_no_negative_entry_and_gains_from_the_constraint() {
    let mut rng = Rng::new(6);
    let (a, x) = (gaussian(40, 160, &mut rng), spikes(160, 15, &mut rng).abs());
    let exact = auto(&problem(&a, &a.dot(&x)).nonnegative());
    assert_eq!(exact.status, Status::Certified);
    assert_near(&exact, &x, 1e-10);
    let noisy = problem(&a, &(a.dot(&x) + noise(40, 0.01, &mut rng))).nonnegative();
    assert_near(&auto(&noisy.with_noise(0.01).unwrap()), &x, 0.01);
    let against = auto(&problem(&a, &a.dot(&spikes(160, 8, &mut rng))).nonnegative());
    assert!(against.status != Status::Certified && against.x.iter().all(|&x| x >= 0.0));
}
