//! `imaging::Auto`, on generated pictures. `benches/quality/images.py` measures it on real ones.

mod calibration;
mod colour;
mod hard_cases;
mod noise;
mod pixels;
mod quality;

use ratioprox::imaging::{Auto, ImageProblem, Restoration, Restorer};
use ratioprox::metrics::psnr;
use ratioprox::ndarray::{Array2, ArrayView2, array};
use ratioprox::operator::{Boundary, Kernel};
use ratioprox::random::Rng;
use ratioprox::trial::{ImageTrial, Scene};

const BOUNDARIES: [Boundary; 3] = [Boundary::Unknown, Boundary::Reflect, Boundary::Periodic];

fn kernel(spec: &str) -> Kernel {
    spec.parse().unwrap()
}

/// Even-sized, lopsided and not normalised.
fn hook() -> Kernel {
    let weights = array![
        [3., 0., 0., 0., 0., 0.],
        [4., 0., 0., 0., 0., 1.],
        [5., 0., 0., 0., 0., 2.],
        [6., 5., 5., 4., 3., 3.]
    ];
    Kernel::new(weights).unwrap()
}

fn leaves(kernel: Kernel, boundary: Boundary, noise: f64) -> ImageTrial {
    let scene = Scene::Leaves.draw((131, 142), 5);
    ImageTrial::new(scene.view(), kernel, boundary, noise, &mut Rng::new(6)).unwrap()
}

fn auto(problem: &ImageProblem) -> Restoration {
    Auto::default().restore(problem).unwrap()
}

fn mentions(restoration: &Restoration, word: &str) -> bool {
    restoration.notes.iter().any(|note| note.contains(word))
}

fn score(image: ArrayView2<f64>, trial: &ImageTrial) -> f64 {
    psnr(image, trial.truth.view(), 255.0).unwrap()
}

/// The same blur, with other pixels.
fn with_pixels(problem: &ImageProblem, change: impl FnMut(f64) -> f64) -> ImageProblem {
    let changed = ImageProblem::new(problem.blurred().mapv(change), problem.kernel().clone());
    changed.unwrap().with_boundary(problem.boundary().unwrap())
}

fn largest_difference(a: &Array2<f64>, b: &Array2<f64>) -> f64 {
    (a - b).fold(0.0, |largest, difference| difference.abs().max(largest))
}
