//! Looks for a kernel's ripples in the picture's spectrum.
//!
//! A scene's power changes slowly with the frequency, whatever the scene is. So among neighbouring
//! frequencies the picture's power follows the kernel's squared gain if the kernel is right, and
//! does not if it is wrong. This says nothing of the phase, nor of a kernel whose gain is smooth.

use std::collections::BTreeMap;

use ndarray::ArrayView2;

use super::periodogram::{self, Bin, SECTORS, weighted_quantile};
use crate::operator::Kernel;

/// Frequencies count where the picture has this many times the power of its noise.
const CLEAR: f64 = 10.0;
/// The share of the frequencies whose power is taken to be noise alone.
const QUIETEST: f64 = 0.1;

/// The regression of the logarithm of the power on that of the squared gain.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Imprint {
    /// Near 1 for the right kernel, and near 0 for an unrelated one.
    pub(crate) slope: f64,
    /// The sum of squares on which the slope rests.
    pub(crate) weight: f64,
}

impl Imprint {
    /// For a picture with mean 0.
    pub(crate) fn of(kernel: &Kernel, picture: ArrayView2<f64>) -> Self {
        let bins = periodogram::windowed(picture, kernel);
        let powers = bins.iter().map(|bin| (bin.power, bin.count));
        let noise = weighted_quantile(powers, QUIETEST).unwrap_or(0.0);

        let mut cells = BTreeMap::<_, Vec<&Bin>>::new();
        for bin in &bins {
            cells.entry((bin.ring(), bin.sector(SECTORS))).or_default().push(bin);
        }
        let (mut products, mut weight) = (0.0, 0.0);
        for cell in cells.values() {
            let sum = |of: &dyn Fn(&Bin) -> f64| -> f64 {
                cell.iter().map(|bin| bin.count * of(bin)).sum()
            };
            let count = sum(&|_| 1.0);
            let (power, gain) = (sum(&|bin| bin.power) / count, sum(&Bin::gain) / count);
            if power > CLEAR * noise {
                let expected = |bin: &Bin| (bin.gain() / gain + noise / power).ln();
                let mean = sum(&expected) / count;
                products += sum(&|bin| (expected(bin) - mean) * bin.power.max(1e-300).ln());
                weight += sum(&|bin| (expected(bin) - mean).powi(2));
            }
        }
        Self { slope: products / weight.max(1e-9), weight }
    }
}
