use ratioprox::operator::Blur;

use super::*;

#[test]
fn the_noise_is_estimated() {
    for (boundary, sd) in BOUNDARIES.into_iter().zip([0.3, 2.0, 10.0]) {
        let restoration = auto(&leaves(kernel("disk:3"), boundary, sd).problem);
        assert!((restoration.noise.unwrap() / sd - 1.0).abs() < 0.1, "{boundary}");
        assert!(!mentions(&restoration, "photon") && !mentions(&restoration, "kernel"));
    }
}

#[test]
fn a_stated_noise_level_is_used() {
    let trial = leaves(kernel("average:5"), Boundary::Reflect, 1.0);
    let stated = |sd| auto(&trial.problem.clone().with_noise(sd).unwrap());
    assert_eq!(stated(1.0).noise, None);
    let [right, high] = [1.0, 10.0].map(|sd| score(stated(sd).image.view(), &trial));
    assert!((right - score(auto(&trial.problem).image.view(), &trial)).abs() < 0.1);
    assert!(right > high + 2.0);
}

#[test]
fn rounding_counts_as_noise_even_if_the_data_are_called_exact() {
    let trial = leaves(kernel("gaussian:9:1.5"), Boundary::Reflect, 0.0);
    let restoration = auto(&with_pixels(&trial.problem, f64::round).with_noise(0.0).unwrap());
    assert!(mentions(&restoration, "rounded"));
    assert!(score(restoration.image.view(), &trial) > score(trial.problem.blurred(), &trial) + 3.0);
}

#[test]
fn exact_averages_of_whole_numbers_do_not_count_as_rounded() {
    let trial = leaves(kernel("average:5"), Boundary::Reflect, 0.0);
    assert!(score(auto(&trial.problem).image.view(), &trial) > 60.0);
}

#[test]
fn a_wrong_kernel_is_noticed() {
    let trial = leaves(kernel("motion:15:30"), Boundary::Unknown, 0.5);
    let problem = ImageProblem::new(trial.problem.blurred().to_owned(), kernel("motion:16:36"));
    let restoration = auto(&problem.unwrap());
    assert!(mentions(&restoration, "kernel"));
    assert!(score(restoration.image.view(), &trial) > score(trial.problem.blurred(), &trial));
}

/// The best PSNR among 100 iterates of Richardson–Lucy, which is told the offset.
fn richardson_lucy(trial: &ImageTrial, offset: f64) -> f64 {
    let counts = trial.problem.blurred().mapv(|pixel| pixel - offset);
    let blur = Blur::new(trial.problem.kernel(), counts.dim(), Boundary::Reflect).unwrap();
    let mut estimate = Array2::from_elem(counts.dim(), counts.mean().unwrap());
    let step = |_| {
        // The kernel is symmetric, so the blur is its own adjoint.
        let ratio = &counts / blur.picture(estimate.view()).unwrap();
        estimate *= &blur.picture(ratio.view()).unwrap();
        score((&estimate + offset).view(), trial)
    };
    (0..100).map(step).fold(f64::NEG_INFINITY, f64::max)
}

#[test]
fn photon_noise_is_met_as_well_as_by_richardson_lucy() {
    for photons in [100.0, 3000.0] {
        let (kernel, rng) = (kernel("gaussian:13:2"), &mut Rng::new(8));
        let trial = ImageTrial::microscope((128, 128), kernel, photons, 100.0, rng).unwrap();
        let restoration = auto(&trial.problem);
        assert!(mentions(&restoration, "photon"));
        assert!(score(restoration.image.view(), &trial) > richardson_lucy(&trial, 100.0));
        let light = |image: &Array2<f64>| image.mean().unwrap() - 100.0;
        assert!((light(&restoration.image) / light(&trial.truth) - 1.0).abs() < 0.05);
    }
}

#[test]
fn bright_beads_keep_their_light_and_stay_above_the_ground() {
    let (mut rng, mut scene) = (Rng::new(9), Array2::from_elem((96, 96), 20.0));
    for _ in 0..10 {
        scene[(10 + rng.below(76), 10 + rng.below(76))] += 5e4 * (1.0 + rng.uniform());
    }
    let trial =
        ImageTrial::new(scene.view(), kernel("gaussian:9:1.5"), Boundary::Unknown, 0.0, &mut rng);
    let trial = trial.unwrap();
    let image =
        auto(&with_pixels(&trial.problem, |light| rng.poisson(light) + 100.0)).image - 120.0;
    let truth = &trial.truth - 20.0;
    assert!((image.sum() / truth.sum() - 1.0).abs() < 0.05);
    assert!(image.iter().all(|&light| light > -10.0));
    assert!((&image - &truth).pow2().sum() < 0.05 * truth.pow2().sum());
}
