//! What the methods find.

use ratioprox::imaging::reconstruction::{Auto, Problem, Reconstruction, Reconstructor, methods};
use ratioprox::imaging::{GradientRatio, Restorer, TotalVariation};
use ratioprox::ndarray::{Array2, s};
use ratioprox::operator::{Beam, Boundary, FnOperator, Geometry, Kernel, PixelMask, Projection};
use ratioprox::random::Rng;
use ratioprox::solve::{Cancel, Observer};
use ratioprox::trial::{
    ImageTrial, Phantom, ScanNoise, ScanTrial, Scanner, Scene, k_space, radial_mask,
};
use ratioprox::{Error, Status, metrics};

use crate::{error, in_unit_range, product, run, scan};

fn blocks(shape: (usize, usize)) -> Array2<f64> {
    let mut image = Array2::zeros(shape);
    image.slice_mut(s![3..12, 2..9]).fill(1.0);
    image.slice_mut(s![7..14, 6..15]).fill(0.4);
    image
}

#[test]
fn the_ratio_finds_a_head_that_total_variation_misses() {
    let trial = scan(&Phantom::head().draw(128), 1, Scanner::Radial(9), 0.0);
    let problem = in_unit_range(&trial);
    assert!(error(&run(&problem, "tv", &[("lambda", 0.0)]), &trial.truth) > 0.05);
    for method in ["auto", "h1-gradient", "h2-gradient"] {
        let answer = run(&problem, method, &[]);
        assert_eq!(answer.status, Status::Certified, "{method}");
        assert!(error(&answer, &trial.truth) < 1e-6, "{method}");
    }
}

#[test]
fn too_few_lines_are_never_certified() {
    let trial = scan(&Phantom::head().draw(48), 1, Scanner::Radial(2), 0.0);
    assert_ne!(run(&in_unit_range(&trial), "auto", &[]).status, Status::Certified);
}

/// Denoising a step of n and m columns moves its sides together by λ/n and λ/m.
#[test]
fn total_variation_has_the_known_minimum() {
    let step = Array2::from_shape_fn((6, 12), |(_, column)| f64::from(column >= 4));
    let all = PixelMask::new(step.mapv(|_| true).view()).unwrap();
    let problem = Problem::new(all, step.clone(), step.dim()).unwrap();
    for method in ["tv", "tv-isotropic"] {
        let image = run(&problem, method, &[("lambda", 0.4), ("tol", 1e-10)]).image;
        let expected = step.mapv(|side| if side > 0.0 { 1.0 - 0.4 / 8.0 } else { 0.4 / 4.0 });
        assert!((image - expected).iter().all(|miss| miss.abs() < 1e-6), "{method}");
    }
}

#[test]
fn a_ratio_lowers_its_own_objective_below_that_of_total_variation_s_answer() {
    let trial = scan(&blocks((24, 24)), 1, Scanner::Radial(8), 0.03);
    let problem = in_unit_range(&trial);
    let length = problem.data().iter().map(|datum| datum * datum).sum::<f64>().sqrt();
    for (method, power, lambda) in [("h1-gradient", 1, 0.2), ("h2-gradient", 2, 0.015)] {
        let objective = |answer: &Reconstruction| {
            let (x, mut l1, mut squares) = (&answer.image, 0.0, 0.0);
            for ((i, j), pixel) in x.indexed_iter() {
                for difference in [x[((i + 1) % 24, j)] - pixel, x[(i, (j + 1) % 24)] - pixel] {
                    (l1, squares) = (l1 + difference.abs(), squares + difference * difference);
                }
            }
            0.5 * (answer.residual * length).powi(2) + lambda * (l1 / squares.sqrt()).powi(power)
        };
        let own = objective(&run(&problem, method, &[("lambda", lambda)]));
        for weight in [0.01, 0.03, 0.1] {
            assert!(own < objective(&run(&problem, "tv", &[("lambda", weight)])), "{method}");
        }
    }
}

#[test]
fn two_views_along_the_axes_find_a_box() {
    let mut truth = Array2::zeros((20, 20));
    truth.slice_mut(s![4..12, 6..12]).fill(1.0);
    let geometry = Geometry::new(Beam::Parallel, vec![0.0, 90.0], truth.dim());
    let projection = Projection::new(geometry, 20).unwrap();
    let data = product(&projection, truth.clone());
    let problem = Problem::new(projection, data, truth.dim()).unwrap();
    assert_eq!(run(&problem.with_levels(&[0.0, 1.0]).unwrap(), "auto", &[]).image, truth);
}

#[test]
fn auto_is_near_the_best_total_variation_on_a_texture() {
    let object = Scene::Leaves.draw((96, 96), 4) / 255.0;
    for (scanner, noise) in [(Scanner::Random(0.3), 0.02), (Scanner::Parallel(24, 180.0), 0.01)] {
        let trial = scan(&object, 2, scanner, noise);
        let problem = in_unit_range(&trial);
        let tv = |lambda| {
            error(&run(&problem, "tv", &[("lambda", lambda), ("tol", 3e-4)]), &trial.truth)
        };
        let best = [1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 3e-2].map(tv).into_iter().fold(1.0, f64::min);
        let found = error(&run(&problem, "auto", &[]), &trial.truth);
        assert!(found < 1.08 * best, "{scanner:?}: {found} against {best}");
    }
}

#[test]
fn a_lead_by_chance_does_not_win_a_texture_for_the_ratio() {
    let scene = Scene::Leaves.draw((128, 128), 3) / 255.0;
    let (scanner, noise) = (Scanner::Random(0.3), ScanNoise::Gaussian(0.02));
    let trial = ScanTrial::new(scene.view(), 2, scanner, noise, &mut Rng::new(1)).unwrap();
    let [tv, auto] =
        ["tv", "auto"].map(|method| error(&run(&in_unit_range(&trial), method, &[]), &trial.truth));
    assert!(auto < 1.1 * tv, "{auto} against {tv}");
}

#[test]
fn levels_segment_a_disc_from_sixty_degrees() {
    let trial = scan(&Phantom::disc(&mut Rng::new(3)).draw(128), 2, Scanner::Fan(30, 60.0), 0.005);
    let answer = run(&trial.problem.clone().with_levels(&[0.0, 1.0]).unwrap(), "auto", &[]);
    assert!(answer.image.iter().all(|pixel| [0.0, 1.0].contains(pixel)));
    let found = metrics::matthews(answer.image.view(), trial.truth.view(), 0.5).unwrap();
    assert!(found > 0.93, "{found}");
}

#[test]
fn every_method_works_on_a_closure_and_keeps_the_constraints() {
    let (truth, rng) = (blocks((16, 20)), &mut Rng::new(5));
    let a = Array2::from_shape_simple_fn((200, truth.len()), || rng.normal());
    let times = |a: Array2<f64>| {
        move |x: &[f64], out: &mut [f64]| {
            out.copy_from_slice(&a.dot(&ratioprox::ndarray::aview1(x)).to_vec());
        }
    };
    let operator = FnOperator::new(a.dim(), times(a.clone()), times(a.t().to_owned()));
    let support = Array2::from_shape_fn(truth.dim(), |(_, column)| column < 17);
    let data = product(&operator, truth.clone());
    let problem = Problem::new(operator, data, truth.dim()).unwrap().with_bounds(0.0, 1.0).unwrap();
    let problem = problem.with_support(support.view()).unwrap();
    for method in methods().names() {
        let answer = run(&problem, method, &[]);
        assert!(answer.image.iter().all(|pixel| (0.0..=1.0).contains(pixel)), "{method}");
        assert!(answer.image.slice(s![.., 17..]).iter().all(|&pixel| pixel == 0.0), "{method}");
        let allowed = if method == "direct" || method.ends_with("wavelet") { 0.6 } else { 1e-6 };
        assert!(error(&answer, &truth) < allowed, "{method}: {}", error(&answer, &truth));
    }
}

#[test]
fn a_complex_image_keeps_its_phase_in_any_units() {
    let (real, imaginary) = (blocks((25, 32)), blocks((32, 25)).reversed_axes());
    let [of_real, of_imaginary] = [&real, &imaginary].map(|part| k_space(part.view()).unwrap());
    let i = num_complex::Complex64::I;
    for scale in [1e-9, 1e7] {
        let data = (&of_real + &of_imaginary * i) * scale;
        let problem = Problem::from_k_space(data.view(), radial_mask((25, 32), 12).view()).unwrap();
        let truth = (imaginary.mapv(|value| value * i) + &real) * scale;
        let found = run(&problem, "auto", &[]).score(truth.view()).unwrap().relative_error;
        assert!(found < 1e-6, "{scale}: {found}");
    }
}

#[test]
fn a_run_reports_progress_and_can_be_cancelled() {
    let trial = scan(&Phantom::head().draw(32), 1, Scanner::Radial(6), 0.01);
    let (cancel, mut shares) = (Cancel::new(), Vec::new());
    let mut note = |share| {
        shares.push(share);
        if shares.len() == 20 {
            cancel.cancel();
        }
    };
    let observer = Observer::default().on_progress(&mut note).cancelled_by(&cancel);
    assert!(matches!(Auto.reconstruct_observed(&trial.problem, observer), Err(Error::Cancelled)));
    assert!(shares.is_sorted() && shares.len() <= 22);
}

#[test]
fn deblurring_with_the_ratio_beats_total_variation_on_flat_regions() {
    let (head, kernel) = (Phantom::head().draw(96) * 255.0, Kernel::average(5).unwrap());
    let trial =
        ImageTrial::new(head.view(), kernel, Boundary::Reflect, 2.0, &mut Rng::new(1)).unwrap();
    let psnr = |method: &dyn Restorer| {
        let image = method.restore(&trial.problem).unwrap().image;
        metrics::psnr(image.view(), head.view(), 255.0).unwrap()
    };
    let tv = psnr(&TotalVariation::default());
    for method in [GradientRatio::h1(), GradientRatio::h2()] {
        assert!(psnr(&method) > tv + 1.0, "{} against {tv}", psnr(&method));
    }
}

#[test]
fn an_answer_that_misses_the_data_says_so() {
    let (image, mask) = (blocks((16, 16)), radial_mask((16, 16), 8));
    let warns = |highest: f64| {
        let problem = Problem::from_k_space(k_space(image.view()).unwrap().view(), mask.view());
        let answer = run(&problem.unwrap().with_bounds(0.0, highest).unwrap(), "tv", &[]);
        answer.warnings.iter().any(|warning| warning.contains("misses the data"))
    };
    assert!(warns(0.2) && !warns(1.0));
}
