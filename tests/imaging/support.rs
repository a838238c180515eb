//! Pictures that several tests share.

use ratioprox::imaging::{Auto, Deblurred, Picture, Psf};
use ratioprox::metrics::psnr;
use ratioprox::ndarray::ArrayView2;
use ratioprox::operator::{Boundary, Kernel};
use ratioprox::random::Rng;
use ratioprox::solve::Observer;
use ratioprox::trial::{ImageTrial, Scene, camera_shake};

pub(crate) fn shake(size: usize, seed: u64) -> Kernel {
    camera_shake(size, &mut Rng::new(seed)).unwrap()
}

pub(crate) fn leaves(side: usize, kernel: &Kernel, seed: u64) -> ImageTrial {
    let scene = Scene::Leaves.draw((side, side + 9), seed);
    ImageTrial::new(scene.view(), kernel.clone(), Boundary::Unknown, 1.0, &mut Rng::new(seed))
        .unwrap()
}

pub(crate) fn picture(trial: &ImageTrial) -> Picture {
    Picture::grey(trial.problem.blurred().to_owned()).unwrap()
}

pub(crate) fn deblur(picture: Picture, psf: &Psf) -> Deblurred {
    picture.deblur(psf, &Auto::default(), Observer::default()).unwrap()
}

/// The PSNR of an image as 8 bits would hold it.
pub(crate) fn score(image: ArrayView2<f64>, trial: &ImageTrial) -> f64 {
    psnr(image.clamp(0.0, 255.0).view(), trial.truth.view(), 255.0).unwrap()
}
