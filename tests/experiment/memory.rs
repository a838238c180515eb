//! Experiments in memory, which need none of the optional features.

use std::time::Duration;

use ratioprox::experiment::{Experiment, Method, Results, Spec};
use ratioprox::imaging::{ImageProblem, Restoration, Restorer, Watch};
use ratioprox::metrics::{psnr, relative_error};
use ratioprox::ndarray::Array1;
use ratioprox::recovery::{Control, Parameters, Problem, Solution, Solver, solver};
use ratioprox::{Error, Result, Status};

use crate::{PICTURES, SMALL, assert_mentions};

fn small() -> Spec {
    Spec::from_toml(SMALL).unwrap()
}

fn digest_of(results: &Results, method: &str) -> String {
    results.select("method", method).unwrap().digest()
}

/// A solver whose answer comes from a function of the number of unknowns.
pub(crate) struct Toy(pub(crate) &'static str, pub(crate) fn(usize) -> Result<Array1<f64>>);

impl Solver for Toy {
    fn name(&self) -> String {
        self.0.into()
    }

    fn solve_with(&self, problem: &Problem, _: Control) -> Result<Solution> {
        Ok(Solution::new(self.0, problem, self.1(problem.shape().1)?, Status::Converged, 1))
    }
}

#[test]
fn rows_come_by_setting_then_trial_then_method() {
    let results = small().run().unwrap();
    let label = |row: &ratioprox::experiment::Row| {
        format!("{} {} {}", row.get("s"), row.get("trial"), row.method())
    };
    let labels: Vec<_> = results.rows().iter().map(label).collect();
    assert_eq!(labels[..4], ["1 0 l1", "1 0 l-a1", "1 0 h2-apg", "1 1 l1"]);
    assert_eq!((labels.len(), &*labels[17]), (18, "6 2 h2-apg"));
}

#[test]
fn a_row_depends_on_the_seed_and_on_nothing_around_it() {
    let all = Experiment::new(small()).threads(1).run().unwrap();
    assert_eq!(all.digest(), Experiment::new(small()).threads(3).run().unwrap().digest());
    assert_ne!(all.digest(), Experiment::new(small()).seed(1).run().unwrap().digest());
    for method in all.methods() {
        let alone = small().only_methods(&[method]).unwrap().run().unwrap();
        assert_eq!(alone.digest(), digest_of(&all, method));
    }
    let corner = small().grid("s", [6]).unwrap().trials(1).run().unwrap();
    assert_eq!(corner.digest(), all.select("s", 6).unwrap().select("trial", 0).unwrap().digest());
}

#[test]
fn a_rebuilt_trial_gives_the_bits_of_its_row() {
    let results = small().run().unwrap().select("method", "l-a1").unwrap();
    for row in results.rows() {
        let trial = results.trial(row).unwrap();
        let x = solver("l-a1", &Parameters::default()).unwrap().solve(&trial.problem).unwrap().x;
        assert_eq!(Some(relative_error(&x, &trial.truth)), row.number("relative_error"));
    }
    assert!(results.image_trial(&results.rows()[0]).is_err());
    assert_mentions(&results.select("method", "l2").unwrap_err().to_string(), &["l-a1"]);
}

#[test]
fn a_solver_that_goes_wrong_keeps_its_rows_and_fails_them() {
    let results = Experiment::new(small())
        .solver(Toy("errs", |_| Err(Error::invalid("no luck"))))
        .solver(Toy("panics", |_| panic!("on purpose")))
        .solver(Toy("nan", |n| Ok(Array1::from_elem(n, f64::NAN))))
        .solver_as(Method::new("follower").start("errs"), Toy("", |n| Ok(Array1::ones(n))))
        .run()
        .unwrap();
    let causes =
        [("errs", "no luck"), ("panics", "on purpose"), ("nan", "finite"), ("follower", "start")];
    for (method, cause) in causes {
        let failures = results.select("method", method).unwrap();
        assert_eq!(failures.rows().len(), 6);
        for row in failures.rows() {
            assert_eq!((row.status(), row.number("relative_error")), ("failed", Some(1.0)));
            assert_mentions(row.text("note").unwrap(), &[cause]);
        }
    }
    assert_eq!(digest_of(&results, "l1"), digest_of(&small().run().unwrap(), "l1"));
}

#[test]
fn a_method_is_charged_for_the_start_that_it_shares() {
    let slow = Toy("slow", |n| {
        std::thread::sleep(Duration::from_millis(5));
        Ok(Array1::ones(n))
    });
    let quick = || Toy("", |n| Ok(Array1::ones(n)));
    let results = Experiment::new(small().trials(1).grid("s", [1]).unwrap())
        .solver(slow)
        .solver_as(Method::new("first").start("slow"), quick())
        .solver_as(Method::new("second").start("slow"), quick())
        .run()
        .unwrap();
    let seconds: Vec<_> =
        results.rows()[3..].iter().map(|row| row.number("seconds").unwrap()).collect();
    assert!(seconds[0] >= 0.005 && seconds[1] >= seconds[0] && seconds[2] >= seconds[0]);
}

#[test]
fn a_restorer_of_the_user_is_scored_on_the_trial_of_its_row() {
    struct DoNothing;

    impl Restorer for DoNothing {
        fn name(&self) -> String {
            "nothing".into()
        }

        fn restore_with(&self, problem: &ImageProblem, _: Watch) -> Result<Restoration> {
            Ok(Restoration::new(self.name(), problem.blurred().to_owned(), Status::Converged, 0))
        }
    }

    let results =
        Experiment::new(Spec::from_toml(PICTURES).unwrap()).restorer(DoNothing).run().unwrap();
    for row in results.select("method", "nothing").unwrap().rows() {
        let trial = results.image_trial(row).unwrap();
        assert_eq!(
            row.number("psnr"),
            psnr(trial.problem.blurred(), trial.truth.view(), 255.0).ok()
        );
        assert_eq!(row.number("distance_from_start"), Some(0.0));
    }
    let labels: Vec<_> = results.samples().iter().map(|sample| &sample.label).take(5).collect();
    assert_eq!(labels, ["original", "observed", "tikhonov", "h2-admm", "nothing"]);
}

#[test]
fn a_history_ends_at_the_last_iteration() {
    let text =
        SMALL.replace("trials = 3", "measure = \"convergence\"").replace("50", "333\ntol = 0");
    let results = Spec::from_toml(&text).unwrap().run().unwrap();
    let history = results.select("method", "h2-apg").unwrap().select("s", 6).unwrap();
    let column =
        |name| -> Vec<_> { history.rows().iter().map(|row| row.number(name).unwrap()).collect() };
    assert!(column("iteration").is_sorted_by(|a, b| a < b));
    assert_eq!(column("iteration").last(), Some(&333.0));
    assert!(column("objective").is_sorted_by(|a, b| *b <= a * (1.0 + 1e-12)));
}
