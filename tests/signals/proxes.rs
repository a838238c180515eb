//! The proximity operators against brute force.

use ratioprox::penalty::{H1, H2, L1, L1MinusL2, Penalty};
use ratioprox::random::Rng;

fn objective(penalty: &dyn Penalty, x: &[f64], t: f64, u: &[f64]) -> f64 {
    0.5 * x.iter().zip(u).map(|(x, u)| (x - u) * (x - u)).sum::<f64>() + t * penalty.value(u)
}

/// The lowest objective over 0, each entry alone, and a dense scan of thresholds, refined by zooming.
fn scan(penalty: &dyn Penalty, x: &[f64], t: f64) -> f64 {
    let at = |tau: f64| {
        let w: Vec<f64> = x.iter().map(|x| (x.abs() - tau).max(0.0).copysign(*x)).collect();
        let squares: f64 = w.iter().map(|w| w * w).sum();
        let gain = if squares > 0.0 {
            x.iter().zip(&w).map(|(x, w)| x * w).sum::<f64>() / squares
        } else {
            0.0
        };
        objective(penalty, x, t, &w.iter().map(|w| gain * w).collect::<Vec<_>>())
    };
    let (largest, total) =
        (x.iter().fold(0.0, |most: f64, x| most.max(x.abs())), at(f64::INFINITY));
    let (mut best, mut width) = (0.5 * largest, 0.5 * largest);
    for points in [300, 10, 10, 10, 10, 10] {
        let grid =
            (-points..=points).map(|k| (best + width * f64::from(k) / f64::from(points)).max(0.0));
        best = grid.map(|tau| (at(tau), tau)).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1;
        width /= f64::from(points);
    }
    at(best).min(total).min(total - 0.5 * largest * largest + t)
}

/// Vectors with ties and zeros, and indices around the size at which the answer turns 0.
fn cases(count: usize) -> impl Iterator<Item = (Vec<f64>, f64)> {
    let mut rng = Rng::new(6);
    (0..count).map(move |case| {
        let coarse = |x: f64| if case % 3 == 0 { (2.0 * x).round() / 2.0 } else { x };
        let length = 1 + rng.below(if case % 10 == 0 { 40 } else { 7 });
        let x = (0..length).map(|_| coarse(rng.normal())).collect();
        (x, 10_f64.powf(3.0 * rng.uniform() - 2.2))
    })
}

#[test]
fn the_ratio_proxes_equal_a_scan_over_thresholds() {
    for (x, t) in cases(500) {
        for penalty in [&H1 as &dyn Penalty, &H2] {
            let ours = objective(penalty, &x, t, &penalty.prox_of(&x, t).unwrap().to_vec());
            let brute = scan(penalty, &x, t);
            assert!(
                (ours - brute).abs() < 1e-10,
                "{}: {x:?}, t = {t}: {ours} against {brute}",
                penalty.name()
            );
        }
    }
}

/// This assumes nothing about the form of the answer.
#[test]
fn no_random_point_beats_any_prox() {
    let mut rng = Rng::new(7);
    for (x, t) in cases(120) {
        for penalty in [&H1 as &dyn Penalty, &H2, &L1, &L1MinusL2] {
            let u = penalty.prox_of(&x, t).unwrap().to_vec();
            let ours = objective(penalty, &x, t, &u);
            for attempt in 0..200 {
                let (centre, spread) =
                    (if attempt % 2 == 0 { &u } else { &x }, 10_f64.powf(-3.0 * rng.uniform()));
                let rival: Vec<f64> = centre
                    .iter()
                    .map(|c| if rng.below(4) == 0 { 0.0 } else { c + spread * rng.normal() })
                    .collect();
                assert!(
                    ours <= objective(penalty, &x, t, &rival) + 1e-12,
                    "{}: {x:?}, t = {t}",
                    penalty.name()
                );
            }
        }
    }
}

#[test]
fn the_ratio_proxes_work_at_any_scale() {
    for (x, t) in cases(200) {
        for penalty in [&H1 as &dyn Penalty, &H2] {
            let best = objective(penalty, &x, t, &penalty.prox_of(&x, t).unwrap().to_vec());
            for unit in [1e-100, 1e-17, 1e23, 1e100] {
                let scaled: Vec<f64> = x.iter().map(|x| x * unit).collect();
                let u = penalty.prox_of(&scaled, t * unit * unit).unwrap() / unit;
                assert!(
                    (objective(penalty, &x, t, &u.to_vec()) - best).abs() < 1e-11,
                    "{x:?} at {unit}"
                );
            }
        }
    }
}

#[test]
fn known_values() {
    let u = H2.prox_of(&[2.5, 1.5, 1.0, 0.5], 0.4).unwrap();
    let expected = [2.6498804, 1.3809111, 0.74642645, 0.11194181];
    assert!(u.iter().zip(expected).all(|(u, expected)| (u - expected).abs() < 1e-7));
    let tie = H2.prox_of(&[2.0, -2.0, 2.0], 1.0).unwrap();
    assert!(tie.iter().zip([2.0, -2.0, 2.0]).all(|(u, expected)| (u - expected).abs() < 1e-14));
    for penalty in [&H1 as &dyn Penalty, &H2] {
        assert_eq!(penalty.prox_of(&[0.0; 3], 1.0).unwrap().to_vec(), [0.0; 3]);
        assert_eq!(penalty.prox_of(&[3.0, 0.0, -1.0], 0.0).unwrap().to_vec(), [3.0, 0.0, -1.0]);
        assert!(penalty.prox_of(&[], 1.0).unwrap().is_empty());
        assert!(
            penalty.prox_of(&[f64::NAN], 1.0).is_err() && penalty.prox_of(&[1.0], -1.0).is_err()
        );
    }
}

#[test]
fn h1_can_keep_a_vector_whose_every_entry_is_small() {
    let (x, t) = ([1.0; 16], 1.0);
    assert!(H1.prox_of(&x, t).unwrap().iter().all(|u| (u - 1.0).abs() < 1e-12));
    assert_eq!(H2.prox_of(&x, t).unwrap().sum(), 0.0);
}
