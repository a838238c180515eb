//! What can be wrong with the kernel that the methods are given.

use ndarray::{Array2, s};

use crate::Result;
use crate::operator::Kernel;
use crate::random::Rng;
use crate::trial::camera_shake;

/// The standard deviation of the logarithm of the factor by which a rough weight is off.
const ROUGHNESS: f64 = 0.25;
/// A bead's frame has this margin, and the bead lies so many rows and columns off its centre.
const MARGIN: usize = 4;
const OFF_CENTRE: (usize, usize) = (2, 1);
/// The level under a bead and the noise on it, as shares of its peak.
const BACKGROUND: (f64, f64) = (0.05, 0.002);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    None,
    Rough,
    Turned,
    Bead,
    Other,
}

impl Fault {
    pub(super) const NAMES: [(&str, Self); 5] = [
        ("none", Self::None),
        ("rough", Self::Rough),
        ("turned", Self::Turned),
        ("bead", Self::Bead),
        ("other", Self::Other),
    ];

    pub(super) fn spoil(self, kernel: &Kernel, rng: &mut Rng) -> Result<Kernel> {
        let (weights, (rows, columns)) = (kernel.weights(), kernel.shape());
        match self {
            Self::None => Ok(kernel.clone()),
            Self::Rough => {
                Kernel::new(weights.mapv(|weight| weight * libm::exp(ROUGHNESS * rng.normal())))
            }
            Self::Turned => Kernel::new(weights.slice(s![..;-1, ..;-1]).to_owned()),
            Self::Other => camera_shake(rows.max(columns).max(5), rng),
            Self::Bead => {
                let peak = weights.fold(0.0, |peak, &weight| weight.max(peak));
                let shape = (rows + 2 * MARGIN, columns + 2 * MARGIN);
                let level = || peak * (BACKGROUND.0 + BACKGROUND.1 * rng.normal());
                let mut frame = Array2::from_shape_simple_fn(shape, level);
                let (top, left) = (MARGIN + OFF_CENTRE.0, MARGIN + OFF_CENTRE.1);
                frame
                    .slice_mut(s![top..top + rows, left..left + columns])
                    .scaled_add(1.0, &weights);
                Kernel::new(frame)
            }
        }
    }
}
