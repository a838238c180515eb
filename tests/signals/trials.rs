//! The generators against their definitions.

use std::collections::HashMap;

use ratioprox::metrics::support;
use ratioprox::ndarray::Array2;
use ratioprox::trial::Design;

use crate::{draw, entries};

#[test]
fn dct_columns_follow_the_cosines_recurrence() {
    let a = entries(&draw(Design::dct(16, 200, 10.0), 0).problem) * 4.0;
    for row in a.rows() {
        assert!(row[0] >= (std::f64::consts::TAU / 10.0).cos());
        assert!((row[1] - (2.0 * row[0] * row[0] - 1.0)).abs() < 1e-12);
        assert!((2..200).all(|j| (row[j] + row[j - 2] - 2.0 * row[0] * row[j - 1]).abs() < 1e-12));
    }
}

#[test]
fn gaussian_columns_have_the_correlation_and_orthonormal_rows_are() {
    let a = entries(&draw(Design::gaussian(20_000, 3, 0.6), 0).problem);
    let expected = Array2::from_shape_fn((3, 3), |(i, j)| if i == j { 1.0 } else { 0.6 });
    assert!((a.t().dot(&a) / 20_000.0 - expected).iter().all(|gap| gap.abs() < 0.04));
    let q = entries(&draw(Design::orthonormal(20, 50), 0).problem);
    assert!((q.dot(&q.t()) - Array2::<f64>::eye(20)).iter().all(|gap| gap.abs() < 1e-13));
}

#[test]
fn signals_keep_their_gap_and_range_where_room_is_tight() {
    for index in 0..20 {
        let truth = draw(Design::dct(2, 1024, 20.0).sparsity(26).range(5.0), index).truth;
        let places = support(&truth);
        assert!(places.len() == 26 && places.windows(2).all(|pair| pair[1] - pair[0] >= 40));
        assert!(places.iter().all(|&j| (1.0..=1e5).contains(&truth[j].abs())));
    }
    assert!(
        Design::dct(2, 1024, 20.0)
            .sparsity(27)
            .check()
            .unwrap_err()
            .to_string()
            .contains("at most 26")
    );
}

#[test]
fn every_allowed_support_is_equally_likely() {
    let mut counts = HashMap::new();
    for index in 0..3000 {
        *counts
            .entry(support(&draw(Design::gaussian(1, 7, 0.0).sparsity(2).gap(3), index).truth))
            .or_insert(0) += 1;
    }
    assert_eq!(counts.len(), 10);
    assert!(counts.values().all(|count| (240..360).contains(count)), "{counts:?}");
}

#[test]
fn the_oracles_formula_is_its_mean_squared_error() {
    let design = Design::orthonormal(30, 60).sparsity(10).noise(0.1);
    let (mut measured, mut expected) = (0.0, 0.0);
    for trial in (0..400).map(|index| draw(design.clone(), index)) {
        measured += (trial.oracle() - &trial.truth).mapv(|gap| gap * gap).sum();
        expected += trial.oracle_mse();
    }
    assert!((measured / expected - 1.0).abs() < 0.08);
}
