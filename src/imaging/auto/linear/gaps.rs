//! Gives the pixels that were not measured their most likely values.
//!
//! A residual r with spectral weights w costs Σ w·|r̂|². Conjugate gradients lower that cost over the
//! gaps alone, and each round goes on from the values of the last.

use ndarray::ArrayView2;
use num_complex::Complex64 as Complex;

use crate::imaging::pixels::Reading;
use crate::linalg::conjugate_gradients;
use crate::transform::Basis;

/// The steps of the first solve and of later ones. Each costs a pair of transforms, and more of them
/// help where the gaps are dense or wide.
const FIRST_STEPS: usize = 24;
const LATER_STEPS: usize = 4;
/// A solve also ends once its residual has shrunk by this factor, which isolated gaps soon reach.
const REDUCTION: f64 = 0.02;

struct Gap {
    index: usize,
    /// For a saturated pixel, how far it has been raised. It cannot go below where it began.
    raised: Option<f64>,
}

pub(super) struct Gaps {
    gaps: Vec<Gap>,
    steps: usize,
}

impl Gaps {
    /// The picture takes the top left of a grid with this many columns.
    pub(super) fn new(readings: ArrayView2<Reading>, columns: usize) -> Option<Self> {
        let gap = |((i, j), &reading): ((usize, usize), &Reading)| {
            let raised = (reading == Reading::AtLeast).then_some(0.0);
            (reading != Reading::Measured).then_some(Gap { index: i * columns + j, raised })
        };
        let gaps: Vec<_> = readings.indexed_iter().filter_map(gap).collect();
        (!gaps.is_empty()).then_some(Self { gaps, steps: FIRST_STEPS })
    }

    pub(super) fn impute(&mut self, basis: &mut Basis, residual: &mut [Complex], weights: &[f64]) {
        let mut image = basis.inverse(|i| residual[i] * weights[i]);
        let is_free = |gap: &&mut Gap| gap.raised != Some(0.0) || image[gap.index] < 0.0;
        let mut free: Vec<_> = self.gaps.iter_mut().filter(is_free).collect();
        let descent: Vec<_> = free.iter().map(|gap| -image[gap.index]).collect();

        let rows = basis.shape.0;
        let weigh = |values: &[f64], out: &mut [f64]| {
            if values.iter().all(|&value| value == 0.0) {
                return out.fill(0.0);
            }
            image.fill(0.0);
            free.iter().zip(values).for_each(|(gap, &value)| image[gap.index] = value);
            basis.scale(&mut image, |u| weights[u * rows..].iter().copied());
            free.iter().zip(out).for_each(|(gap, out)| *out = image[gap.index]);
        };
        let (mut changes, mut scratch) = (vec![0.0; descent.len()], vec![0.0; 3 * descent.len()]);
        let steps = std::mem::replace(&mut self.steps, LATER_STEPS);
        let reduction = if steps == FIRST_STEPS { REDUCTION * REDUCTION } else { REDUCTION };
        conjugate_gradients(weigh, &descent, &mut changes, (reduction, steps), &mut scratch);

        image.fill(0.0);
        for (gap, change) in free.iter_mut().zip(changes) {
            image[gap.index] = gap.raised.map_or(change, |raised| change.max(-raised));
            gap.raised = gap.raised.map(|raised| raised + image[gap.index]);
        }
        residual.iter_mut().zip(basis.forward(image)).for_each(|(entry, change)| *entry += change);
    }
}
