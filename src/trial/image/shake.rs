//! The kernel of a shaken camera.

use ndarray::Array2;

use super::texture::between;
use crate::operator::Kernel;
use crate::random::Rng;
use crate::{Error, Result};

const STEPS: usize = 400;
/// The standard deviation of the spot that draws the trail, in pixels.
const SPOT: f64 = 0.42;

/// The trail of a hand-held camera in a square of `size` pixels, with its centre of mass near the middle.
///
/// The camera drifts one way, and a tremor of a few frequencies bends its path and varies its speed.
///
/// ```
/// use ratioprox::random::Rng;
/// use ratioprox::trial::camera_shake;
///
/// let kernel = camera_shake(21, &mut Rng::new(1))?;
/// assert!(kernel.shape() == (21, 21) && !kernel.is_symmetric());
/// # Ok::<(), ratioprox::Error>(())
/// ```
pub fn camera_shake(size: usize, rng: &mut Rng) -> Result<Kernel> {
    if !(5..=501).contains(&size) {
        return Err(Error::invalid(format!("a shake needs a size from 5 to 501, not {size}")));
    }
    let [down, across] = [(); 2].map(|()| wander(rng));
    let farthest = down.iter().chain(&across).fold(0.0, |most, place| place.abs().max(most));
    let (middle, scale) = ((size / 2) as f64, ((size - 1) / 2 - 1) as f64 / farthest);
    let spots = |path: &[f64]| {
        Array2::from_shape_fn((STEPS, size), |(step, pixel)| {
            let distance = (pixel as f64 - middle - scale * path[step]) / SPOT;
            if distance.abs() < 3.5 { libm::exp(-0.5 * distance * distance) } else { 0.0 }
        })
    };
    let (down, across) = (spots(&down), spots(&across));
    Kernel::new(Array2::from_shape_fn((size, size), |(i, j)| {
        down.column(i).iter().zip(across.column(j)).map(|(down, across)| down * across).sum()
    }))
}

/// One coordinate of the path, with mean 0.
fn wander(rng: &mut Rng) -> Vec<f64> {
    let drift = rng.normal();
    let tremors = [3.0, 6.0, 10.0].map(|pace: f64| {
        (
            pace * between(0.7, 1.3, rng),
            between(0.0, std::f64::consts::TAU, rng),
            rng.normal() / pace,
        )
    });
    let place = |time: f64| {
        let tremor =
            tremors.iter().map(|(pace, phase, size)| size * libm::sin(pace * time + phase));
        drift * time + tremor.sum::<f64>()
    };
    let path: Vec<_> = (0..STEPS).map(|step| place(step as f64 / STEPS as f64)).collect();
    let mean = path.iter().sum::<f64>() / STEPS as f64;
    path.iter().map(|place| place - mean).collect()
}
