//! Generators, methods and scorers in Rust.

use ratioprox::experiment::{Answer, Setting};
use ratioprox::prelude::*;

use crate::assert_mentions;

/// One spike of the setting's height, at a random place, seen through the identity.
pub(super) fn spike(setting: &Setting, seed: u64) -> Result<Trial> {
    let mut x = Array1::zeros(50);
    x[Rng::new(seed).below(50)] = setting.number("height")?;
    Trial::new(Problem::new(Array2::eye(50), x.clone())?, x)
}

/// Answers with a multiple of b.
pub(super) struct Scaled(pub(super) f64);

impl Solver for Scaled {
    fn name(&self) -> String {
        "scaled".into()
    }

    fn solve_with(&self, problem: &Problem, _: Control) -> Result<Solution> {
        Ok(Solution::new("scaled", problem, &problem.b() * self.0, Status::Converged, 1))
    }
}

fn excess(answer: &Answer) -> Result<Vec<(String, f64)>> {
    Ok(vec![("excess".into(), answer.x.sum() - answer.truth.sum())])
}

fn experiment() -> Experiment {
    Experiment::new(Spec::new("spike").free_grid("height", [1, 10]).trials(2))
}

fn column(results: &Results, name: &str) -> Vec<f64> {
    results.rows().iter().map(|row| row.number(name).unwrap()).collect()
}

#[test]
fn the_three_roles_meet_in_the_rows() {
    let method = Method::new("mine").parameter("factor", [0.5, 2.0]);
    let results = experiment()
        .generator(spike)
        .solver_from(method, |given| Ok(Scaled(given.number("factor")?)))
        .scorer(excess)
        .run()
        .unwrap();
    assert_eq!(column(&results, "factor"), [0.5, 2.0].repeat(4));
    assert_eq!(column(&results, "excess"), [-0.5, 1.0, -0.5, 1.0, -5.0, 10.0, -5.0, 10.0]);
    let truth = |row: usize| results.trial(&results.rows()[row]).unwrap().truth;
    assert!(truth(0) == truth(1) && truth(0) != truth(2), "methods are paired, and trials differ");
}

#[test]
fn a_generator_or_a_scorer_that_panics_fails_its_rows() {
    let sometimes = |setting: &Setting, seed| {
        assert!(setting.number("height")? < 5.0, "too high");
        spike(setting, seed)
    };
    let never = |_: &Answer| -> Result<Vec<(String, f64)>> { panic!("no score") };
    let results =
        experiment().generator(sometimes).solver(Scaled(1.0)).scorer(never).run().unwrap();
    let note = |row: usize| results.rows()[row].text("note").unwrap();
    assert_mentions(note(0), &["the scorer failed", "no score"]);
    assert_mentions(note(3), &["the generator failed", "too high"]);
}

#[test]
fn a_scorer_may_say_what_a_success_is() {
    let lenient = |answer: &Answer| Ok(vec![("success".into(), f64::from(answer.x.sum() > 1.0))]);
    let results = experiment().generator(spike).solver(Scaled(0.5)).scorer(lenient).run().unwrap();
    let successes: Vec<_> = results.rows().iter().map(Row::succeeded).collect();
    assert_eq!(successes, [false, false, true, true]);
}

#[cfg(feature = "report")]
#[test]
fn stored_rows_are_reused_under_versions_and_verified_with_the_code() {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use ratioprox::experiment::Verifier;

    static DRAWN: AtomicUsize = AtomicUsize::new(0);
    let counted = |setting: &Setting, seed| {
        DRAWN.fetch_add(1, Ordering::Relaxed);
        spike(setting, seed)
    };
    let with = |version: &str, factor| {
        let method = Method::new("mine").version(version);
        experiment()
            .generator_as("1", counted)
            .solver_as(method, Scaled(factor))
            .scorer_as("1", excess)
    };
    let folder = tempfile::tempdir().unwrap();
    let draws = |experiment: Experiment| {
        experiment.run_into(&folder).unwrap();
        DRAWN.swap(0, Ordering::Relaxed)
    };
    let unversioned = || with("1", 2.0).generator(counted);
    assert_eq!(
        [unversioned(), unversioned(), with("1", 2.0), with("1", 2.0)].map(draws),
        [4, 4, 4, 0]
    );

    let verdict = |code: Option<Experiment>| {
        let verifier = code.iter().fold(Verifier::default(), Verifier::with_code_of);
        let found = verifier.verify(&folder).unwrap();
        (found.rerun, found.reproduces(), found.is_verified())
    };
    assert_eq!(verdict(None), (0, true, true));
    assert_eq!(verdict(Some(with("1", 2.0))), (4, true, true));
    assert_eq!(verdict(Some(with("1", 3.0))), (4, false, false));
    assert_eq!(verdict(Some(with("2", 3.0))), (4, true, false));
}
