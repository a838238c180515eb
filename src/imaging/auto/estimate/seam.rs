//! Notices a picture that is said to wrap round, but whose opposite borders do not meet.
//!
//! No blurred scene has such a seam, so inverting the blur there would drown the whole picture.

use ndarray::{ArrayView2, Axis};

use crate::operator::Kernel;

/// The step across a seam is this many times the largest that the steps beside it allow. A lower
/// value notices fainter seams, and doubts more pictures that do wrap round.
const CONTRAST: f64 = 3.0;

pub(crate) fn has_seam(picture: ArrayView2<f64>, kernel: &Kernel) -> bool {
    let along = |axis: usize| {
        let length = picture.len_of(Axis(axis));
        // An edge of the scene shows as steps in proportion to this profile.
        let mut profile = kernel.weights().sum_axis(Axis(1 - axis)).abs().to_vec();
        profile.sort_by(|a, b| b.total_cmp(a));
        let reach = profile.len();
        if reach < 2 || length < 2 * reach + 2 {
            return false;
        }
        let line = |index: usize| picture.index_axis(Axis(axis), index % length);
        let step = |index: usize| (&line(index) - &line(index - 1)).pow2().sum().sqrt();
        let beside = (1..=reach).flat_map(|distance| [length - distance, length + distance]);
        step(length) * profile[1] > CONTRAST * profile[0] * beside.map(step).fold(0.0, f64::max)
    };
    along(0) || along(1)
}
