//! Groups, joint vectors and complex data.

use num_complex::Complex64;
use ratioprox::Status;
use ratioprox::metrics::{relative_error, support};
use ratioprox::ndarray::{Array1, Array2, Axis};
use ratioprox::penalty::{Grouped, Groups, H1, H2, Penalty};
use ratioprox::random::Rng;
use ratioprox::recovery::{Auto, Problem, Solver, solver};
use ratioprox::trial::{Design, Trial};

use crate::{draw, gaussian, l2, normals, parameters, solve};

fn complex(rng: &mut Rng, m: usize, n: usize) -> Array2<Complex64> {
    Array2::from_shape_simple_fn((m, n), || Complex64::new(rng.normal(), rng.normal()))
}

fn size<'a>(entries: impl IntoIterator<Item = &'a Complex64>) -> f64 {
    entries.into_iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()
}

/// A complex 20×40 matrix, and two vectors with the same three nonzero rows.
fn complex_system() -> (Array2<Complex64>, Array2<Complex64>) {
    let mut rng = Rng::new(5);
    let (a, mut x) = (complex(&mut rng, 20, 40), Array2::zeros((40, 2)));
    [3, 17, 38].iter().for_each(|&j| x.row_mut(j).assign(&complex(&mut rng, 1, 2).row(0)));
    (a, x)
}

fn blocks_of(size: usize, n: usize) -> Groups {
    Groups::new((0..n).map(|j| j / size))
}

fn untold(trial: &Trial) -> Problem {
    Problem::new(trial.problem.operator().clone(), trial.problem.b().to_owned()).unwrap()
}

#[test]
fn no_point_beats_the_prox_on_groups() {
    let (mut rng, groups) = (Rng::new(1), Groups::new(["a", "b", "a", "c", "b", "a"]));
    for h in [Grouped::new(H1, groups.clone()), Grouped::new(H2, groups)] {
        for t in [0.05, 0.4, 1.5] {
            let x = normals(&mut rng, 6);
            let cost = |u: &Array1<f64>| 0.5 * l2(&(u - &x)).powi(2) + t * h.value(&u.to_vec());
            let mut prox = x.to_vec();
            h.prox(&mut prox, t, &mut Vec::new());
            // A random descent on each set of groups.
            for set in 1..8 {
                let mask = Array1::from_iter([0, 1, 0, 2, 1, 0].map(|g| f64::from(set >> g & 1)));
                let mut best = &x * &mask;
                for step in 0..400 {
                    let next = &best + normals(&mut rng, 6) * &mask * 0.3 * 0.985_f64.powi(step);
                    if cost(&next) < cost(&best) {
                        best = next;
                    }
                }
                assert!(cost(&prox.clone().into()) <= cost(&best) + 1e-12, "{} at {t}", h.name());
            }
        }
    }
}

#[test]
fn the_lasso_is_optimal_on_complex_joint_groups() {
    let (a, x) = complex_system();
    let (b, lambda) = (a.dot(&x) + complex(&mut Rng::new(2), 20, 2), 25.0);
    let problem = Problem::complex(a.view(), b.view()).unwrap().with_groups(blocks_of(2, 40));
    let solution = solve("l1", &problem.unwrap(), |p| (p.lambda, p.joint) = (Some(lambda), true));
    let found = solution.complex_vectors();
    let residual = &b - a.dot(&found);
    assert!((solution.residual - size(&residual)).abs() < 1e-10);
    let slopes = a.t().mapv(|entry| entry.conj()).dot(&residual);
    let mut active = 0;
    for (x, slope) in found.axis_chunks_iter(Axis(0), 2).zip(slopes.axis_chunks_iter(Axis(0), 2)) {
        if size(x) == 0.0 {
            assert!(size(slope) <= lambda * (1.0 + 1e-6));
        } else {
            active += 1;
            assert!(size(&(&slope - &x * (lambda / size(x)))) < 1e-4 * lambda);
        }
    }
    assert!((3..20).contains(&active), "{active}");
}

#[test]
fn every_method_recovers_complex_vectors_or_says_that_it_cannot() {
    let (a, x) = complex_system();
    let problem = Problem::complex(a.view(), a.dot(&x).view()).unwrap();
    for joint in [false, true] {
        for name in ["auto", "l1", "spgl1", "h1-fbs", "h2-apg", "h2-admm", "l1-l2"] {
            let found = solve(name, &problem, |p| p.joint = joint).complex_vectors();
            assert!(size(&(found - &x)) < 1e-3 * size(&x), "{name}, joint: {joint}");
        }
    }
    for name in ["l-a1", "d-qp", "d-lpmm", "mba", "omp", "lasso-cv"] {
        let fault = solver(name, &parameters(|_| ())).unwrap().solve(&problem).unwrap_err();
        assert!(fault.to_string().contains("takes no complex data"), "{name}: {fault}");
    }
    assert!(Auto::default().solve(&problem.nonnegative()).is_err());
}

#[test]
fn complex_answers_follow_units_phases_and_offsets() {
    let (a, x) = complex_system();
    let units = Array1::from_shape_fn(40, |j| {
        Complex64::from_polar(10_f64.powi(j as i32 % 9 - 4), j as f64)
    });
    let offset = Complex64::new(3.0, -7.0);
    let problem = Problem::complex((&a * &units).view(), (a.dot(&x) + offset).view()).unwrap();
    let solution = solve("auto", &problem, |p| (p.joint, p.intercept) = (true, true));
    assert_eq!(solution.status, Status::Certified);
    assert!(size(&(solution.complex_vectors() * units.insert_axis(Axis(1)) - &x)) < 1e-9);
    assert!(size(&(solution.intercepts().unwrap() - offset)) < 1e-9);
}

#[test]
fn groups_of_one_change_nothing() {
    let trial = draw(Design::gaussian(30, 60, 0.0).sparsity(4).noise(0.05), 0);
    let grouped = trial.problem.clone().with_groups(blocks_of(1, 60)).unwrap();
    for name in ["l1", "h1-apg", "h2-admm"] {
        let run =
            |problem| solve(name, problem, |p| (p.lambda, p.tol) = (Some(0.5), Some(1e-10))).x;
        assert!(relative_error(&run(&grouped), &run(&trial.problem)) < 1e-6, "{name}");
    }
}

#[test]
fn auto_is_exact_far_beyond_the_reach_of_l1() {
    let joint = Design::gaussian(40, 200, 0.0).sparsity(24).vectors(8);
    for design in [joint, Design::fourier(48, 256).sparsity(20).complex()] {
        let trials: Vec<Trial> = (0..10).map(|index| draw(design.clone(), index)).collect();
        let error = |name, trial: &Trial| {
            relative_error(&solve(name, &trial.problem, |p| p.joint = true).x, &trial.truth)
        };
        let exact = trials.iter().filter(|trial| error("auto", trial) < 1e-9).count();
        assert!(exact >= 9, "{design}: {exact}");
        assert!(error("l1", &trials[0]) > 1e-2, "{design}");
    }
}

#[test]
fn vectors_that_are_nearly_alike_help_as_much() {
    let mut rng = Rng::new(6);
    for _ in 0..3 {
        let (a, mut x) = (gaussian(&mut rng, 40, 200), Array2::zeros((200, 8)));
        (0..24).for_each(|k| x.row_mut(8 * k).assign(&(normals(&mut rng, 8) * 0.1 + 1.0)));
        let problem = Problem::joint(&a, a.dot(&x).view()).unwrap();
        let found = solve("auto", &problem, |p| (p.joint, p.max_iter) = (true, Some(7))).vectors();
        assert!((found - x).iter().all(|error| error.abs() < 1e-9));
    }
}

/// Sixteen sensors, a grid of whole degrees, and two of three sources within one beam.
#[test]
fn an_array_tells_close_sources_apart() {
    let phase = |sensor: usize, angle: usize| {
        std::f64::consts::PI * sensor as f64 * (angle as f64 - 90.0).to_radians().sin()
    };
    let a = Array2::from_shape_fn((16, 180), |(i, j)| Complex64::cis(phase(i, j)));
    let (mut rng, sources) = (Rng::new(7), [60, 95, 100]);
    for noise in [0.0, 1e-3, 0.05] {
        let b = a.select(Axis(1), &sources).dot(&complex(&mut rng, 3, 20))
            + complex(&mut rng, 16, 20) * noise;
        let solution = Auto::default().solve(&Problem::complex(a.view(), b.view()).unwrap());
        let chosen = solution.unwrap().chosen();
        assert_eq!((&chosen[..3], chosen.len()), (&sources[..], 3 * 20), "noise {noise}");
    }
}

#[test]
fn groups_are_chosen_whole_and_come_near_the_oracle() {
    for index in 0..4 {
        let trial = draw(Design::gaussian(50, 160, 0.0).sparsity(20).blocks(4).noise(0.1), index);
        let problem = untold(&trial).with_groups(blocks_of(4, 160)).unwrap();
        let solution = Auto::default().solve(&problem).unwrap();
        assert_eq!(solution.chosen(), support(&trial.truth));
        assert!(relative_error(&solution.x, &trial.oracle()) < 1e-9);
        assert!((0.06..0.15).contains(&solution.noise.unwrap()));
    }
}

#[test]
fn joint_noise_chooses_nothing() {
    let mut rng = Rng::new(3);
    for _ in 0..6 {
        let problem = Problem::joint(gaussian(&mut rng, 30, 80), gaussian(&mut rng, 30, 3).view());
        let solution =
            solve("auto", &problem.unwrap(), |p| (p.joint, p.max_iter) = (true, Some(6)));
        assert_eq!(solution.chosen(), [0; 0]);
    }
}

#[test]
fn sizes_that_do_not_match_are_errors() {
    let (a, x) = complex_system();
    assert!(Problem::complex(a.view(), x.view()).is_err());
    assert!(Problem::complex(a.view(), Array2::zeros((20, 0)).view()).is_err());
    let mut b = a.dot(&x);
    let problem = Problem::complex(a.view(), b.view()).unwrap();
    let fault = problem.with_groups(blocks_of(2, 39)).unwrap_err();
    assert!(fault.to_string().contains("39 group labels for 40 columns"));
    b[(4, 1)].im = f64::NAN;
    assert!(Problem::complex(a.view(), b.view()).is_err());
}

#[test]
fn a_chosen_group_keeps_to_the_sign_rule() {
    let mut rng = Rng::new(8);
    let (a, mut x) = (gaussian(&mut rng, 40, 60), Array1::zeros(60));
    // The group's other entries are 0, so least squares would make about half of them negative.
    (x[6], x[7], x[30], x[33]) = (3.0, 2.0, 4.0, 1.0);
    let b = a.dot(&x) + normals(&mut rng, 40) * 0.05;
    let problem = Problem::new(a, b).unwrap().with_groups(blocks_of(6, 60)).unwrap();
    let solution = solve("auto", &problem, |p| p.nonnegative = true);
    assert!(solution.x.iter().all(|&entry| entry >= 0.0), "{}", solution.x);
    assert!(relative_error(&solution.x, &x) < 0.02);
}
