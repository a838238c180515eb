//! Parameters are chosen on trials of their own.

use ratioprox::experiment::{Choice, Setting, Tune};
use ratioprox::prelude::*;

use super::traits::{Scaled, spike};
use crate::SMALL;

/// Tunes a factor on b, where the setting's `gain` has multiplied b. The best is 1 over the gain.
fn tuned(gains: &[f64], factors: &[f64], tune: Tune) -> Results {
    let spec = Spec::new("gains").free_grid("height", [1]).free_grid("gain", gains.to_vec());
    let amplified = |setting: &Setting, seed| {
        let Trial { problem, truth, .. } = spike(setting, seed)?;
        Trial::new(problem.with_measurements(&truth * setting.number("gain")?)?, truth)
    };
    let method = Method::new("mine").parameter("factor", factors.to_vec());
    Experiment::new(spec.trials(2).tuned(tune))
        .generator(amplified)
        .solver_from(method, |given| Ok(Scaled(given.number("factor")?)))
        .solver(Scaled(1.0))
        .run()
        .unwrap()
}

fn factor(choice: &Choice) -> (f64, bool) {
    (choice.parameters["factor"].number().unwrap(), choice.at_end == ["factor"])
}

#[test]
fn each_value_of_a_per_key_gets_its_own_choice_and_an_end_is_flagged() {
    let tune = Tune::minimise("relative_error").trials(3);
    let results = tuned(&[1.0, 8.0], &[2.0, 0.125, 1.0], tune.clone().per("gain"));
    assert_eq!(Vec::from_iter(results.choices().iter().map(factor)), [(1.0, false), (0.125, true)]);
    let mine = results.select("method", "mine").unwrap();
    assert!(mine.rows().len() == 4 && mine.rows().iter().all(Row::succeeded));
    // A method with nothing to choose sits out the tuning.
    assert_eq!(results.tuning().unwrap().rows().len(), 2 * 3 * 3);

    let together = tuned(&[1.0, 8.0], &[2.0, 0.125, 1.0], tune);
    let [choice] = together.choices() else { panic!("one choice serves every setting") };
    assert_eq!((factor(choice), choice.mean), ((0.125, true), Some(0.875 / 2.0)));
}

#[test]
fn the_middle_of_equals_wins_and_a_failure_does_not() {
    let results = tuned(&[1.0], &[0.999, 1.0, 1.001, 2.0], Tune::maximise("success"));
    assert_eq!(factor(&results.choices()[0]).0, 1.0);
    // The first overflows, and is scored as the answer 0, whose error is the smaller.
    let results = tuned(&[4.0], &[1e308, 1.0], Tune::minimise("relative_error"));
    assert_eq!(factor(&results.choices()[0]).0, 1.0);
}

#[test]
fn the_comparison_meets_the_usual_trials_and_tuning_meets_none_of_them() {
    let sweep = SMALL.replace("1e-3", "[1e-3, 1e-1, 10]");
    let spec = Spec::from_toml(&sweep).unwrap().tuned(Tune::minimise("relative_error").trials(3));
    let results = spec.run().unwrap();
    let lambda = results.choices()[0].parameters["lambda"].to_string();
    let fixed = Spec::from_toml(&SMALL.replace("1e-3", &lambda)).unwrap().run().unwrap();
    assert_eq!(results.digest(), fixed.digest());
    let truths = |results: &Results| -> Vec<_> {
        results.rows().iter().map(|row| results.trial(row).unwrap().truth).collect()
    };
    let compared = truths(&results);
    assert!(truths(results.tuning().unwrap()).iter().all(|truth| !compared.contains(truth)));
}
