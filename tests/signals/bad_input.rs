//! Every named method on input that is wrong, or right but extreme.

use ratioprox::ndarray::{Array1, Array2, array};
use ratioprox::operator::FnOperator;
use ratioprox::random::Rng;
use ratioprox::recovery::{Parameters, Problem, Solver, method_names, solver};
use ratioprox::trial::Design;
use ratioprox::{Error, Result, Status};

use crate::{draw, gaussian, normals};

fn message<T>(result: Result<T>) -> String {
    result.err().expect("an error").to_string()
}

fn methods() -> impl Iterator<Item = Box<dyn Solver>> {
    method_names().into_iter().map(|name| solver(name, &Parameters::default()).unwrap())
}

#[test]
fn a_bad_problem_names_its_cause() {
    let a = array![[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]];
    assert!(message(Problem::new(&a, array![1.0, 2.0, 3.0])).contains("transposed"));
    assert!(message(Problem::new(&a, array![1.0, f64::INFINITY])).contains("entry 2 of b"));
    assert!(
        message(Problem::new(array![[1.0, f64::NAN]], array![1.0])).contains("row 1, column 2")
    );
    assert!(message(Problem::new(&a * 0.0, array![1.0, 2.0])).contains("every entry of A is 0"));
    assert!(message(Problem::new(Array2::zeros((0, 3)), Array1::zeros(0))).contains("0×3"));
    assert!(
        message(Problem::new(&a, array![1.0, 2.0]).unwrap().with_noise(-1.0)).contains("noise")
    );
    let lopsided = FnOperator::new((2, 2), |x, out| out.copy_from_slice(x), |y, out| out[0] = y[1]);
    assert!(message(Problem::new(lopsided, array![1.0, 2.0])).contains("adjoint"));
}

#[test]
fn bad_settings_name_their_cause() {
    let with = |change: fn(&mut Parameters)| {
        let mut parameters = Parameters::default();
        change(&mut parameters);
        message(solver("h2-admm", &parameters))
    };
    assert!(with(|p| p.lambda = Some(-1.0)).contains("lambda"));
    assert!(with(|p| p.rho = Some(0.0)).contains("rho"));
    assert!(with(|p| p.tol = Some(f64::NAN)).contains("tolerance"));
    assert!(with(|p| p.max_iter = Some(0)).contains("limit"));
    assert!(message(solver("h2-agp", &Parameters::default())).contains("did you mean `h2-apg`"));
    let problem = draw(Design::gaussian(5, 9, 0.0).noise(0.1), 0).problem;
    for method in methods() {
        assert!(message(method.solve_from(&problem, array![1.0].view())).contains("9 columns"));
    }
}

#[test]
fn zero_measurements_give_zero() {
    let problem = draw(Design::gaussian(5, 9, 0.0).sparsity(0), 0).problem;
    for method in methods() {
        let solution = method.solve_from(&problem, Array1::ones(9).view()).unwrap();
        assert!(
            solution.x == Array1::<f64>::zeros(9) && solution.status.has_answer(),
            "{solution}"
        );
    }
}

#[test]
fn no_shape_scale_or_sign_rule_gives_a_panic_or_a_nan() {
    let mut rng = Rng::new(10);
    // Refusing every problem, or answering 0 to each, would pass all the checks in the loop.
    let mut fitted = vec![0; method_names().len()];
    for case in 0..120 {
        let (m, n) = (1 + rng.below(7), 1 + rng.below(9));
        let [unit_a, unit_b] = [(); 2].map(|()| [1.0, 1.0, 1e-9, 1e9, 1e-160, 1e160][rng.below(6)]);
        let mut a = gaussian(&mut rng, m, n).mapv(|a| if case % 2 == 0 { a.round() } else { a });
        a[[0, 0]] = 1.0;
        let mut problem = Problem::new(a * unit_a, normals(&mut rng, m) * unit_b).unwrap();
        problem = if case % 3 == 0 { problem.with_noise(0.1 * unit_b).unwrap() } else { problem };
        problem = if case % 5 == 0 { problem.nonnegative() } else { problem };
        for (method, fitted) in methods().zip(&mut fitted) {
            let solution = match method.solve(&problem) {
                Ok(solution) => solution,
                Err(Error::Invalid(_) | Error::NoResult(_)) => continue,
                Err(error) => panic!("{error}"),
            };
            assert!(solution.x.iter().all(|x| x.is_finite()) && solution.residual.is_finite());
            if problem.is_nonnegative() && solution.status.has_answer() {
                assert!(solution.x.iter().all(|&x| x >= 0.0), "case {case}: {solution}");
            }
            // No method's answer may fit worse than 0 does and still be called converged.
            let of_zero = problem.residual_norm(&Array1::zeros(n));
            let sound =
                solution.status != Status::Converged || solution.residual <= of_zero * (1.0 + 1e-6);
            assert!(sound, "case {case}: {solution}, against {of_zero:e}");
            let fits = problem.residual_norm(&solution.x) < 0.5 * of_zero;
            *fitted += usize::from(fits && solution.status.has_answer());
        }
    }
    let counts: Vec<_> = method_names().into_iter().zip(fitted).collect();
    assert!(counts.iter().all(|&(_, fitted)| fitted >= 20), "{counts:?}");
}

#[test]
fn a_problem_that_is_beyond_a_method_is_refused_with_the_cause() {
    let run =
        |name, problem: &Problem| solver(name, &Parameters::default()).unwrap().solve(problem);
    let copy = |x: &[f64], out: &mut [f64]| out.copy_from_slice(x);
    let large = Problem::new(FnOperator::new((6000, 6000), copy, copy), Array1::ones(6000));
    assert!(message(run("d-lpmm", &large.unwrap())).contains("factorises A densely"));

    let trial = draw(Design::gaussian(10, 20, 0.0).sparsity(2).noise(0.1), 0);
    let huge = Problem::new(crate::entries(&trial.problem), &trial.problem.b() * 1e200).unwrap();
    assert!(message(run("h2-apg", &huge)).contains("rescale A and b"));
}
