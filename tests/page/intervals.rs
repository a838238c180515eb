use ratioprox::metrics::{Interval, median};
use ratioprox::ndarray::Array1;
use ratioprox::random::Rng;

#[test]
fn wilson_ends_are_where_the_score_test_turns() {
    for (successes, trials) in [(1, 2), (7, 20), (49, 50), (3, 1000)] {
        let interval = Interval::wilson(successes, trials);
        for end in [interval.low, interval.high] {
            let score =
                (interval.estimate - end).abs() / (end * (1.0 - end) / trials as f64).sqrt();
            assert!((score - 1.959964).abs() < 1e-5, "{successes}/{trials}: {score}");
        }
    }
    assert_eq!((Interval::wilson(0, 50).low, Interval::wilson(50, 50).high), (0.0, 1.0));
    assert!(Interval::wilson(0, 0).estimate.is_nan() && Interval::wilson(3, 2).estimate.is_nan());
}

#[test]
fn bootstrap_covers_the_true_mean_about_95_times_in_100() {
    let mut rng = Rng::new(1);
    let covers = |seed: &u64| {
        let sample: Vec<f64> = (0..50).map(|_| 3.0 + rng.normal()).collect();
        Interval::bootstrap(&sample, *seed).contains(3.0)
    };
    let covered = (0..400).filter(covers).count();
    assert!((364..=392).contains(&covered), "{covered} of 400");
}

#[test]
fn pairing_finds_a_gain_that_the_trials_spread_would_hide() {
    let mut rng = Rng::new(2);
    let mut pair = |_| {
        let difficulty = 10.0 * rng.normal();
        (difficulty + 0.5 + 0.1 * rng.normal(), difficulty)
    };
    let pairs: Vec<(f64, f64)> = (0..30).map(&mut pair).collect();
    let gain = Interval::paired(&pairs, 7);
    assert!(gain.low > 0.4 && gain.high < 0.6, "{gain:?}");
    assert_eq!(gain, Interval::paired(&pairs, 7));
    assert_ne!(gain, Interval::paired(&pairs, 8));
}

#[test]
fn few_or_broken_values_are_handled() {
    assert_eq!(median(&[4.0, 1.0, 3.0, 2.0]), 2.5);
    assert_eq!(median(&[-f64::NAN, 1.0, 2.0]), 2.0);
    assert!(median(&[]).is_nan() && Interval::bootstrap(&[], 0).estimate.is_nan());
    assert_eq!(Interval::bootstrap(&[1.0, f64::INFINITY], 0).low, f64::INFINITY);
    assert_eq!(Interval::bootstrap(&[0.1; 3], 0).high, 0.1);
}

#[test]
fn bootstrap_is_as_wide_as_normal_theory_says() {
    let mut rng = Rng::new(3);
    let sample: Array1<f64> = (0..60).map(|_| rng.normal()).collect();
    let width = |seed| {
        let interval = Interval::bootstrap(&sample.to_vec(), seed);
        interval.high - interval.low
    };
    let expected = 2.0 * 1.96 * sample.std(0.0) / 60_f64.sqrt();
    let ratio = (0..10).map(width).sum::<f64>() / 10.0 / expected;
    assert!((ratio - 1.0).abs() < 0.025, "{ratio}");
}
