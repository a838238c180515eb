//! The methods against their definitions, on problems small enough to write out.

use ratioprox::Stop;
use ratioprox::imaging::*;
use ratioprox::ndarray::{Array1, Array2};
use ratioprox::operator::Boundary;
use ratioprox::penalty::{H1, H2, Penalty};
use ratioprox::random::Rng;

use crate::methods::kernels;
use crate::naive::{self, gap, random};

/// A small problem with its A, B and b written out.
struct Dense {
    problem: ImageProblem,
    a: Array2<f64>,
    differences: Array2<f64>,
    b: Array1<f64>,
}

fn dense_problems() -> Vec<Dense> {
    let (rng, mut problems) = (&mut Rng::new(5), Vec::new());
    for (kernel, shape) in kernels().into_iter().zip([(7, 9), (8, 6), (6, 7)]) {
        for boundary in [Boundary::Reflect, Boundary::Periodic] {
            let blurred =
                naive::blur(&(random(shape, rng) * 100.0), &kernel, boundary) + random(shape, rng);
            problems.push(Dense {
                a: naive::matrix(shape, |y| naive::blur(y, &kernel, boundary).into_flat()),
                differences: naive::matrix(shape, |y| naive::differences(y, boundary)),
                b: blurred.clone().into_flat(),
                problem: ImageProblem::new(blurred, kernel.clone())
                    .unwrap()
                    .with_boundary(boundary),
            });
        }
    }
    problems
}

impl Dense {
    /// (AᵀA + ρBᵀB)⁻¹(Aᵀb + Bᵀv).
    fn solve(&self, rho: f64, v: &Array1<f64>) -> Array1<f64> {
        let (a, differences) = (&self.a, &self.differences);
        let matrix = a.t().dot(a) + differences.t().dot(differences) * rho;
        naive::solve(matrix, a.t().dot(&self.b) + differences.t().dot(v))
    }

    fn distance(&self, method: impl Restorer, expected: Array1<f64>) -> f64 {
        let expected = expected.into_shape_with_order(self.problem.shape()).unwrap();
        gap(&method.restore(&self.problem).unwrap().image, &expected)
    }
}

#[test]
fn tikhonov_solves_its_normal_equations() {
    for dense in dense_problems() {
        let method = Tikhonov::default().lambda(0.01).stop(Stop::default().tolerance(1e-13));
        let expected = dense.solve(0.01, &Array1::zeros(2 * dense.b.len()));
        assert!(dense.distance(method, expected) < 1e-8);
    }
}

#[test]
fn admm_follows_algorithm_4() {
    fn check(dense: &Dense, penalty: impl Penalty + 'static) {
        let (lambda, pixels) = (0.5, dense.b.len());
        let (mut rho, mut y, mut z) =
            (lambda * 0.02, Array1::<f64>::zeros(pixels), Array1::<f64>::zeros(2 * pixels));
        for _ in 0..6 {
            let mut x = dense.differences.dot(&y) - &z / rho;
            for i in 0..pixels {
                let pair = penalty.prox_of(&[x[i], x[pixels + i]], lambda / rho).unwrap();
                (x[i], x[pixels + i]) = (pair[0], pair[1]);
            }
            y = dense.solve(rho, &(&x * rho + &z));
            z = z + (x - dense.differences.dot(&y)) * rho;
            rho *= 2.0;
        }
        let method = ImageAdmm::new(penalty).lambda(lambda).rho(0.02);
        assert!(dense.distance(method.stop(Stop::default().max_iterations(6)), y) < 1e-8);
    }
    // Where no transform diagonalises the model, the solves are inexact by design.
    let is_exact = |problem: &ImageProblem| {
        problem.kernel().is_symmetric() || problem.boundary() == Some(Boundary::Periodic)
    };
    for dense in dense_problems().iter().filter(|dense| is_exact(&dense.problem)) {
        check(dense, H1);
        check(dense, H2);
    }
}

#[test]
fn both_tv_methods_reach_the_minimum_that_reweighted_least_squares_finds() {
    for (dense, anisotropic) in dense_problems().iter().zip([false, true, true, false, false, true])
    {
        let (lambda, pixels) = (0.3, dense.b.len());
        let sizes = |y: &Array1<f64>| {
            let field = dense.differences.dot(y);
            let partner =
                |i: usize| if anisotropic { 0.0 } else { field[(i + pixels) % (2 * pixels)] };
            Array1::from_shape_fn(2 * pixels, |i| field[i].hypot(partner(i)))
        };
        let objective = |y: &Array1<f64>| {
            let residual = dense.a.dot(y) - &dense.b;
            residual.dot(&residual) / 2.0
                + lambda * sizes(y).sum() / if anisotropic { 1.0 } else { 2.0 }
        };
        let (mut y, gram) = (dense.b.clone(), dense.a.t().dot(&dense.a));
        for _ in 0..300 {
            let weights = sizes(&y).mapv(|size| lambda / size.max(1e-8));
            let matrix = (&dense.differences.t() * &weights).dot(&dense.differences) + &gram;
            y = naive::solve(matrix, dense.a.t().dot(&dense.b));
        }
        for method in [TotalVariation::default(), TotalVariation::papc()] {
            let method = if anisotropic { method.anisotropic() } else { method }.lambda(lambda);
            let method = method.stop(Stop::default().tolerance(1e-8).max_iterations(30_000));
            let image = method.restore(&dense.problem).unwrap().image.into_flat();
            assert!((objective(&image) / objective(&y) - 1.0).abs() < 1e-4, "{method:?}");
        }
    }
}

#[test]
fn the_prox_of_pairs_is_as_good_as_the_prox_of_each() {
    let rng = &mut Rng::new(7);
    for penalty in [&H1 as &dyn Penalty, &H2] {
        for (scale, index) in [(1.0, 0.0), (1.0, 1e-9), (1.0, 0.1), (1e-100, 0.5), (1e100, 1.0)] {
            let mut pairs = vec![[0.0, 0.0], [2.0, -2.0], [0.0, 3.0], [1.1, 1.1], [-2.0, 1e-7]];
            pairs.extend((0..2000).map(|_| [rng.normal(), rng.normal()]));
            let side = |k: usize| pairs.iter().map(|pair| scale * pair[k]).collect::<Vec<_>>();
            let (mut first, mut second) = (side(0), side(1));
            penalty.prox_pairs(&mut first, &mut second, index * scale * scale);
            for (pair, (u, v)) in pairs.iter().zip(first.iter().zip(&second)) {
                let objective = |u: &[f64]| {
                    (u[0] - pair[0]).hypot(u[1] - pair[1]).powi(2) / 2.0 + index * penalty.value(u)
                };
                let least = objective(&penalty.prox_of(pair, index).unwrap().to_vec());
                assert!(objective(&[u / scale, v / scale]) < least + 1e-14, "{pair:?} {index}");
            }
        }
    }
}

#[test]
fn papc_takes_the_papers_steps() {
    // A periodic blur whose weights are positive and sum to 1 has a norm of 1.
    let is_periodic = |dense: &&Dense| dense.problem.boundary() == Some(Boundary::Periodic);
    for dense in dense_problems().iter().filter(is_periodic) {
        let (a, differences) = (&dense.a, &dense.differences);
        let (lambda, step, dual_step) = (0.3, 1.999, 0.125);
        let bound = step * lambda / dual_step;
        let (mut y, mut x) = (dense.b.clone(), Array1::<f64>::zeros(2 * dense.b.len()));
        for _ in 0..5 {
            let half = &y - a.t().dot(&(a.dot(&y) - &dense.b)) * step;
            let predicted = &half - differences.t().dot(&x) * dual_step;
            x = (x + differences.dot(&predicted)).mapv(|entry| entry.clamp(-bound, bound));
            y = half - differences.t().dot(&x) * dual_step;
        }
        let method = TotalVariation::papc().anisotropic().lambda(lambda);
        assert!(dense.distance(method.stop(Stop::default().max_iterations(5)), y) < 1e-8);
    }
}
