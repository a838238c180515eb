//! Kernels that are rough, turned, wrong, or cut from the picture of a bead.

use ratioprox::imaging::{ChosenKernel, KernelVerdict, Psf, restorer};
use ratioprox::ndarray::{Array2, s};
use ratioprox::operator::{Boundary, Kernel};
use ratioprox::random::Rng;
use ratioprox::solve::Observer;
use ratioprox::trial::{ImageTrial, Scene};

use crate::support::{deblur, leaves, picture, score, shake};

fn checked(trial: &ImageTrial, kernel: &Kernel) -> ChosenKernel {
    picture(trial).choose_kernel(&Psf::Given(kernel.clone()), Observer::default()).unwrap()
}

fn restored(trial: &ImageTrial, kernel: &Kernel) -> f64 {
    score(deblur(picture(trial), &Psf::Given(kernel.clone())).channels[0].image.view(), trial)
}

#[test]
fn a_right_kernel_is_left_alone() {
    let named = ["disk:5", "gaussian:15:2.5", "gaussian:5:0.4", "motion:15:30", "average:4"];
    let kernels = named.map(|name| name.parse().unwrap()).into_iter();
    for (seed, kernel) in kernels.chain((1..6).map(|seed| shake(15, seed))).enumerate() {
        let chosen = checked(&leaves(128, &kernel, seed as u64), &kernel);
        assert!(
            chosen.warnings.is_empty() && chosen.kernel == kernel,
            "{seed}: {:?}",
            chosen.warnings
        );
    }
}

#[test]
fn a_right_kernel_is_left_alone_on_a_texture_with_little_noise() {
    for scene in [Scene::Ridges, Scene::Leaves].map(|scene| scene.draw((300, 300), 1)) {
        for name in ["average:9", "average:13", "disk:6", "gaussian:19:3"] {
            let (kernel, rng): (Kernel, _) = (name.parse().unwrap(), &mut Rng::new(1));
            let trial = ImageTrial::new(scene.view(), kernel.clone(), Boundary::Unknown, 0.3, rng);
            assert_eq!(checked(&trial.unwrap(), &kernel).verdict, KernelVerdict::Given, "{name}");
        }
    }
}

#[test]
fn a_turned_kernel_is_turned_back() {
    for seed in 1..4 {
        let kernel = shake(15, seed);
        let turned = Kernel::new(kernel.weights().slice(s![..;-1, ..;-1]).to_owned()).unwrap();
        let chosen = checked(&leaves(160, &kernel, seed), &turned);
        assert_eq!(chosen.verdict, KernelVerdict::Turned, "{seed}");
        assert!(chosen.warnings[0].contains("180°"));
        assert!((&chosen.kernel.weights() - &kernel.weights()).abs().sum() < 1e-12);
    }
}

#[test]
fn a_wrong_kernel_gets_a_warning_and_does_little_harm() {
    let trial = leaves(144, &"motion:11:20".parse().unwrap(), 1);
    for wrong in ["motion:11:110".parse().unwrap(), "disk:8".parse().unwrap(), shake(25, 3)] {
        assert_eq!(checked(&trial, &wrong).verdict, KernelVerdict::Wrong);
        let (before, after) = (score(trial.problem.blurred(), &trial), restored(&trial, &wrong));
        assert!(after > before - 0.5, "{before} to {after}");
    }
}

#[test]
fn a_wrong_kernel_does_little_harm_to_a_named_method_with_its_own_weight() {
    let trial = leaves(144, &"motion:11:20".parse().unwrap(), 1);
    let (wrong, before) =
        (Psf::Given("disk:8".parse().unwrap()), score(trial.problem.blurred(), &trial));
    for name in ["tikhonov", "tv", "h2-admm"] {
        let method = restorer(name, &Default::default()).unwrap();
        let result = picture(&trial).deblur(&wrong, &*method, Observer::default()).unwrap();
        let run = &result.channels[0];
        assert!(run.notes.iter().any(|note| note.contains("does not fit")), "{name}");
        assert!(score(run.image.view(), &trial) > before - 1.0, "{name}");
    }
}

#[test]
fn a_rough_kernel_costs_little() {
    let (kernel, mut rng) = (shake(15, 2), Rng::new(3));
    let rough = Kernel::new(kernel.weights().mapv(|w| w * (0.25 * rng.normal()).exp())).unwrap();
    let trial = leaves(144, &kernel, 2);
    assert!(checked(&trial, &rough).warnings.is_empty());
    let before = score(trial.problem.blurred(), &trial);
    let (exact, rough) = (restored(&trial, &kernel) - before, restored(&trial, &rough) - before);
    assert!(rough > 0.7 * exact, "a gain of {rough} against {exact}");
}

#[test]
fn a_kernel_of_nearly_the_right_size_and_direction_is_adjusted() {
    for (right, near) in [("motion:15:30", "motion:15:38"), ("motion:15:100", "motion:15:93")] {
        let (trial, near) = (leaves(176, &right.parse().unwrap(), 2), near.parse().unwrap());
        assert_eq!(checked(&trial, &near).verdict, KernelVerdict::Adjusted, "{right}");
        let trusting = deblur(picture(&trial), &Psf::Trusted(near.clone())).channels.remove(0);
        let (trusting, adjusted) = (score(trusting.image.view(), &trial), restored(&trial, &near));
        assert!(adjusted > trusting + 2.0, "{right}: {adjusted} against {trusting}");
    }
}

#[test]
fn a_bead_loses_its_background_and_is_centred() {
    let mut rng = Rng::new(1);
    let bead = Array2::from_shape_fn((21, 21), |(i, j)| {
        let square = (i as f64 - 12.3).powi(2) + (j as f64 - 8.6).powi(2);
        100.0 + 2000.0 * (-square / (2.0 * 1.5 * 1.5)).exp() + 3.0 * rng.normal()
    });
    let (bead, kernel) = (Kernel::new(bead).unwrap(), "gaussian:13:1.5".parse().unwrap());
    let trial = leaves(128, &kernel, 3);
    assert_eq!(checked(&trial, &bead).warnings.len(), 2);
    let (exact, mended) = (restored(&trial, &kernel), restored(&trial, &bead));
    assert!(mended > exact - 0.5, "{mended} against {exact}");
    let trusted = picture(&trial).choose_kernel(&Psf::Trusted(bead.clone()), Observer::default());
    assert_eq!(trusted.unwrap().kernel, bead);
}
