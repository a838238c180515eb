//! No method that chooses its own weights may return something worse than its input.

use ratioprox::imaging::{Parameters, restorer};
use ratioprox::operator::Blur;

use super::*;

const METHODS: [&str; 4] = ["auto", "tv", "h2-admm", "tikhonov"];

fn restore(method: &str, problem: &ImageProblem) -> Restoration {
    restorer(method, &Parameters::default()).unwrap().restore(problem).unwrap()
}

fn smoothed(picture: ArrayView2<f64>) -> Array2<f64> {
    let blur = Blur::new(&kernel("gaussian:7:0.8"), picture.dim(), Boundary::Reflect).unwrap();
    blur.picture(picture).unwrap()
}

/// Keeps every second row and column, and interpolates the rest.
fn enlarged(picture: ArrayView2<f64>) -> Array2<f64> {
    let ends =
        |at: usize, length: usize| [at / 2 * 2, (at.div_ceil(2) * 2).min((length - 1) / 2 * 2)];
    Array2::from_shape_fn(picture.dim(), |(i, j)| {
        let row = |i| ends(j, picture.ncols()).map(|j| picture[(i, j)]).iter().sum::<f64>();
        ends(i, picture.nrows()).map(row).iter().sum::<f64>() / 4.0
    })
}

/// Rounds the cosine coefficients of 8×8 blocks, the finer ones more coarsely, as JPEG does.
fn compressed(picture: ArrayView2<f64>) -> Array2<f64> {
    let cosines = Array2::from_shape_fn((8, 8), |(k, i)| {
        let norm = if k == 0 { 0.125_f64.sqrt() } else { 0.5 };
        norm * (std::f64::consts::PI * k as f64 * (i as f64 + 0.5) / 8.0).cos()
    });
    let steps = Array2::from_shape_fn((8, 8), |(u, v)| 6.0 + 3.5 * (u + v) as f64);
    let mut result = picture.to_owned();
    for mut block in result.exact_chunks_mut((8, 8)) {
        let kept = (cosines.dot(&block).dot(&cosines.t()) / &steps).round() * &steps;
        block.assign(&cosines.t().dot(&kept).dot(&cosines).round());
    }
    result
}

#[test]
fn noise_that_is_not_white_ruins_no_method() {
    let trial = leaves(kernel("gaussian:11:1.5"), Boundary::Unknown, 2.0);
    for (index, process) in [smoothed, enlarged, compressed].into_iter().enumerate() {
        let picture = process(trial.problem.blurred());
        let before = score(picture.view(), &trial);
        let problem = ImageProblem::new(picture, trial.problem.kernel().clone()).unwrap();
        for method in METHODS {
            let gain = score(restore(method, &problem).image.view(), &trial) - before;
            assert!(gain > 0.5, "{method} in case {index}: {gain}");
        }
    }
}

#[test]
fn strong_noise_that_was_enlarged_does_not_pass_for_a_wrong_kernel() {
    for name in ["average:7", "gaussian:15:2.2"] {
        let trial = leaves(kernel(name), Boundary::Unknown, 12.0);
        let picture = smoothed(enlarged(trial.problem.blurred()).view());
        let before = score(picture.view(), &trial);
        let problem = ImageProblem::new(picture, kernel(name)).unwrap();
        let gain = score(auto(&problem).image.view(), &trial) - before;
        assert!(gain > 0.5, "{name}: {gain}");
    }
}

#[test]
fn all_methods_report_one_noise_level() {
    let problem = leaves(kernel("disk:3"), Boundary::Reflect, 2.0).problem;
    let levels = METHODS.map(|method| restore(method, &problem).noise.unwrap());
    assert!(levels.iter().all(|level| (level / levels[0] - 1.0).abs() < 1e-6), "{levels:?}");
    assert!((levels[0] - 2.0).abs() < 0.2);
}

#[test]
fn an_answer_worse_than_the_picture_is_damped_and_says_so() {
    // The scene does not wrap round, so a method that is told that it does rings from the border.
    let ramp = Array2::from_shape_fn((96, 96), |(i, j)| 4.0 * (i + j) as f64);
    let scene = Scene::Leaves.draw((96, 96), 1) + ramp;
    let blur = kernel("gaussian:9:1.5");
    let trial = ImageTrial::new(scene.view(), blur, Boundary::Unknown, 1.0, &mut Rng::new(1));
    let trial = trial.unwrap();
    let problem = trial.problem.clone().with_boundary(Boundary::Periodic);
    for method in METHODS {
        let restoration = restore(method, &problem);
        let gain = score(restoration.image.view(), &trial) - score(problem.blurred(), &trial);
        assert!(gain > -0.2, "{method}: {gain}");
        let cause = if method == "auto" { "does not wrap round" } else { "worse than the input" };
        assert!(mentions(&restoration, cause), "{method}");
    }
}

#[test]
fn a_sharp_edge_where_a_periodic_scene_wraps_round_is_no_seam() {
    let ramp = Array2::from_shape_fn((48, 48), |(i, j)| 4.0 * (i + j) as f64);
    for blur in [kernel("gaussian:5:0.4"), kernel("average:3"), hook()] {
        let trial = ImageTrial::new(ramp.view(), blur, Boundary::Periodic, 0.1, &mut Rng::new(1));
        assert!(!mentions(&auto(&trial.unwrap().problem), "wrap round"));
    }
}

#[test]
fn slight_blur_with_much_noise_is_measured_and_improved() {
    let trial = leaves(kernel("gaussian:5:0.4"), Boundary::Periodic, 8.0);
    let before = score(trial.problem.blurred(), &trial);
    for (method, least) in METHODS.into_iter().zip([3.0, 1.0, -0.2, -0.2]) {
        let restoration = restore(method, &trial.problem);
        let noise = restoration.noise.unwrap();
        assert!((noise / 8.0 - 1.0).abs() < 0.15, "{method}: {noise}");
        let gain = score(restoration.image.view(), &trial) - before;
        assert!(gain > least, "{method}: {gain}");
    }
}

#[test]
fn the_blocks_of_compression_do_not_pass_for_detail_under_a_slight_blur() {
    let trial = leaves(kernel("gaussian:5:0.7"), Boundary::Unknown, 0.0);
    // Cropping moves the grid.
    let part = ratioprox::ndarray::s![3..120, 5..136];
    let (picture, truth) = (compressed(trial.problem.blurred()), trial.truth.slice(part));
    let problem =
        ImageProblem::new(picture.slice(part).to_owned(), kernel("gaussian:5:0.7")).unwrap();
    let before = psnr(problem.blurred(), truth, 255.0).unwrap();
    for method in METHODS {
        let restoration = restore(method, &problem);
        let gain = psnr(restoration.image.view(), truth, 255.0).unwrap() - before;
        assert!(gain > 0.0 && mentions(&restoration, "not white"), "{method}: {gain}");
    }
}

#[test]
fn a_scene_of_squares_does_not_pass_for_compression() {
    let mut rng = Rng::new(3);
    let levels = Array2::from_shape_simple_fn((12, 12), || 255.0 * rng.uniform());
    let scene = Array2::from_shape_fn((96, 96), |(i, j)| levels[(i / 8, j / 8)]);
    for name in ["gaussian:5:0.4", "gaussian:5:0.7"] {
        let trial = ImageTrial::new(scene.view(), kernel(name), Boundary::Reflect, 0.5, &mut rng);
        let noise = auto(&trial.unwrap().problem).noise.unwrap();
        assert!(noise < 2.0, "{name}: {noise}");
    }
}
