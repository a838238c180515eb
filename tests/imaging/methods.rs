use std::ops::ControlFlow;

use ratioprox::imaging::*;
use ratioprox::metrics::psnr;
use ratioprox::ndarray::{Array2, array, s};
use ratioprox::operator::{Boundary, Kernel};
use ratioprox::penalty::H2;
use ratioprox::random::Rng;
use ratioprox::trial::{ImageTrial, Scene};
use ratioprox::{Status, Stop};

use crate::naive::{self, BOUNDARIES, gap};

pub(crate) fn kernels() -> [Kernel; 3] {
    let lopsided = array![[0.0, 1.0, 0.0, 0.0], [0.0, 2.0, 0.0, 0.0], [1.0, 5.0, 3.0, 2.0]];
    [Kernel::average(3), Kernel::average(4), Kernel::new(lopsided)].map(Result::unwrap)
}

pub(crate) fn trial(side: usize, kernel: &Kernel, boundary: Boundary, noise: f64) -> ImageTrial {
    let scene = Scene::Leaves.draw((side, side + 3), 3);
    ImageTrial::new(scene.view(), kernel.clone(), boundary, noise, &mut Rng::new(4)).unwrap()
}

fn score(image: &Array2<f64>, trial: &ImageTrial) -> f64 {
    psnr(image.view(), trial.truth.view(), 255.0).unwrap()
}

fn paper_and_baseline_methods() -> impl Iterator<Item = Box<dyn Restorer>> {
    let names = method_names().into_iter().filter(|&name| !name.starts_with("auto"));
    names.map(|name| restorer(name, &Parameters::default()).unwrap())
}

#[test]
fn every_method_sharpens_with_any_kernel_and_boundary_and_no_settings() {
    for kernel in kernels() {
        for boundary in BOUNDARIES {
            let trial = trial(72, &kernel, boundary, 1.0);
            let before = score(&trial.problem.blurred().to_owned(), &trial);
            for method in paper_and_baseline_methods() {
                let restoration = method.restore(&trial.problem).unwrap();
                let label = format!("{} {boundary} {:?}", method.name(), kernel.shape());
                // These are meant for flat regions, and the scene has textures.
                let flattens = method.name().contains("gradient");
                let gain = score(&restoration.image, &trial) - before;
                assert!(gain > if flattens { 1.0 } else { 2.0 }, "{label}");
                if restoration.lambda.is_some() {
                    assert!((0.5..1.5).contains(&restoration.noise.unwrap()), "{label}");
                    assert!(restoration.notes[0].contains("Chose λ"), "{label}");
                }
                let may_run_out = flattens || method.name().contains("papc");
                assert!(may_run_out || restoration.status == Status::Converged, "{label}");
            }
        }
    }
}

#[test]
fn chosen_weights_follow_the_units_and_a_stated_noise_level() {
    let [kernel, ..] = kernels();
    let trial = trial(48, &kernel, Boundary::Reflect, 1.0);
    let small = ImageProblem::new(&trial.problem.blurred() / 1024.0, kernel).unwrap();
    let small = small.with_boundary(Boundary::Reflect);
    for method in paper_and_baseline_methods().filter(|method| method.name() != "richardson-lucy") {
        let plain = method.restore(&trial.problem).unwrap();
        assert!(gap(&(method.restore(&small).unwrap().image * 1024.0), &plain.image) < 1e-6);
        let told = method.restore(&trial.problem.clone().with_noise(4.0).unwrap()).unwrap();
        assert!(told.lambda.unwrap() > 4.0 * plain.lambda.unwrap() && told.noise.is_none());
    }
}

#[test]
fn flat_and_tiny_images_come_back_as_they_are() {
    for (shape, grey, size) in
        [((9, 9), 0.0, 3), ((9, 12), 7.0, 4), ((1, 1), 3.0, 1), ((1, 5), -2.0, 1)]
    {
        let image = Array2::from_elem(shape, grey);
        let problem = ImageProblem::new(image.clone(), Kernel::average(size).unwrap()).unwrap();
        for boundary in BOUNDARIES {
            for method in paper_and_baseline_methods() {
                if grey < 0.0 && method.name() == "richardson-lucy" {
                    assert!(method.restore(&problem).is_err());
                    continue;
                }
                let restoration = method.restore(&problem.clone().with_boundary(boundary)).unwrap();
                assert!(gap(&restoration.image, &image) < 1e-3, "{boundary} {restoration:?}");
                assert_eq!(restoration.status, Status::Converged, "{boundary} {restoration:?}");
            }
        }
    }
}

#[test]
fn the_number_of_threads_changes_no_bit() {
    let [symmetric, _, lopsided] = kernels();
    for (kernel, boundary) in [(symmetric, Boundary::Reflect), (lopsided, Boundary::Periodic)] {
        let problem = trial(333, &kernel, boundary, 1.0).problem;
        let method = ImageAdmm::new(H2).stop(Stop::default().max_iterations(3));
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| method.restore(&problem).unwrap().image)
        });
        assert_eq!(one, three);
    }
}

#[test]
fn the_oracle_keeps_the_best_iterate_that_a_watch_sees() {
    let trial = trial(64, &kernels()[0], Boundary::Reflect, 1.0);
    let (method, mut scores) = (ImageAdmm::new(H2).lambda(0.02).rho(0.003), Vec::new());
    let mut record = |iteration, image: ratioprox::ndarray::ArrayView2<f64>| {
        scores.push(score(&image.to_owned(), &trial));
        if iteration == 12 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let watched = method.restore_with(&trial.problem, Watch::new(&mut record)).unwrap();
    assert_eq!((watched.status, watched.iterations, scores.len()), (Status::Stopped, 12, 12));

    let best =
        restore_with_oracle(&method, &trial.problem, trial.truth.view(), Oracle::BestIterate)
            .unwrap();
    assert_eq!(score(&best.image, &trial), scores.iter().copied().fold(0.0, f64::max));
    assert_eq!(scores[best.iterations - 1], score(&best.image, &trial));
}

#[test]
fn bad_settings_are_refused_with_the_cause() {
    let message = |name: &str, set: fn(&mut Parameters)| {
        let mut parameters = Parameters::default();
        set(&mut parameters);
        restorer(name, &parameters).err().unwrap().to_string()
    };
    assert!(message("h2-amdm", |_| ()).contains("did you mean `h2-admm`"));
    assert!(message("tv", |given| given.rho = Some(1.0)).contains("takes no rho"));
    assert!(message("tv", |given| given.lambda = Some(-1.0)).contains("lambda must be a positive"));
    assert!(message("h1-admm", |given| given.max_iter = Some(0)).contains("at least 1"));
    let problem = |pixel| ImageProblem::new(array![[pixel]], Kernel::average(1).unwrap());
    assert!(problem(f64::NAN).unwrap_err().to_string().contains("of the image is NaN"));
    assert!(problem(1e200).unwrap_err().to_string().contains("largest pixel"));
}

#[test]
fn with_the_unknown_boundary_the_answer_fits_the_picture_without_ringing() {
    let trial = trial(96, &Kernel::motion(9.0, 30.0).unwrap(), Boundary::Unknown, 0.05);
    let method = Tikhonov::default().lambda(1e-5);
    let restoration = method.restore(&trial.problem).unwrap();
    assert_eq!(restoration.status, Status::Converged);
    let reflected = method.restore(&trial.problem.clone().with_boundary(Boundary::Reflect));
    assert!(score(&restoration.image, &trial) > score(&reflected.unwrap().image, &trial) + 10.0);

    // The answer explains the picture wherever the kernel stays inside it.
    let again = naive::blur(&restoration.image, trial.problem.kernel(), Boundary::Unknown);
    let (top, left) = trial.problem.kernel().centre();
    let seen = trial
        .problem
        .blurred()
        .slice_move(s![top..top + again.nrows(), left..left + again.ncols()]);
    assert!(gap(&again, &seen.to_owned()) < 0.05 * (again.len() as f64).sqrt());
}

#[test]
fn progress_rises_to_one() {
    let mut shares = Vec::new();
    let mut record = |share| shares.push(share);
    let problem = trial(32, &kernels()[0], Boundary::Reflect, 1.0).problem;
    TotalVariation::default().restore_with(&problem, Watch::progress(&mut record)).unwrap();
    assert!(shares.is_sorted() && shares[0] < 0.1 && shares.last() == Some(&1.0), "{shares:?}");
}
