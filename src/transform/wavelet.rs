//! Orthonormal wavelet transforms of any length, written by hand so that signals keep their bits.

use std::f64::consts::FRAC_1_SQRT_2;

/// A family of Daubechies wavelets, under the names of PyWavelets.
///
/// The signal is periodic. Where its length is a power of two, the coefficients are those of
/// `pywt.wavedec(x, name, mode="periodization")`, joined. At an odd length the last sample goes on
/// to the next level as it is, which keeps the transform orthonormal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wavelet {
    /// For signals that are constant between jumps.
    Haar,
    /// Four taps, for signals that are straight between jumps.
    Db2,
    /// Eight taps, for signals that are smooth between jumps.
    Db4,
}

impl Wavelet {
    /// The wavelet named `haar`, `db2` or `db4`.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "haar" => Some(Self::Haar),
            "db2" => Some(Self::Db2),
            "db4" => Some(Self::Db4),
            _ => None,
        }
    }

    fn low_pass(self) -> &'static [f64] {
        match self {
            Self::Haar => &[FRAC_1_SQRT_2, FRAC_1_SQRT_2],
            Self::Db2 => {
                &[0.48296291314453416, 0.8365163037378079, 0.2241438680420134, -0.12940952255126037]
            }
            Self::Db4 => &[
                0.2303778133088965,
                0.7148465705529157,
                0.6308807679298589,
                -0.027983769416859854,
                -0.18703481171909309,
                0.030841381835560764,
                0.0328830116668852,
                -0.010597401785069032,
            ],
        }
    }

    /// Replaces an image, or a signal as one column, by its coefficients. The coarsest come first.
    pub(crate) fn analyse(self, values: &mut [f64], shape: (usize, usize)) {
        self.passes(shape).into_iter().for_each(|pass| self.filter(values, pass, false));
    }

    /// The inverse of [`analyse`](Self::analyse), and its adjoint.
    pub(crate) fn synthesise(self, values: &mut [f64], shape: (usize, usize)) {
        self.passes(shape).into_iter().rev().for_each(|pass| self.filter(values, pass, true));
    }

    /// Each level halves the top left block along the axes that are still longer than the filter.
    fn passes(self, (mut rows, mut columns): (usize, usize)) -> Vec<Pass> {
        let (width, shortest) = (columns, 2 * (self.low_pass().len() - 1));
        let mut passes = Vec::new();
        while rows.max(columns) >= shortest {
            let down = Pass { length: rows, stride: width, lines: columns, line_stride: 1 };
            let across = Pass { length: columns, stride: 1, lines: rows, line_stride: width };
            for (pass, length) in [(down, &mut rows), (across, &mut columns)] {
                if *length >= shortest {
                    passes.push(pass);
                    *length = length.div_ceil(2);
                }
            }
        }
        passes
    }

    fn filter(self, values: &mut [f64], pass: Pass, is_inverse: bool) {
        let low = self.low_pass();
        let alternate = |(tap, weight): (usize, &f64)| if tap % 2 == 0 { *weight } else { -weight };
        let high: Vec<f64> = low.iter().rev().enumerate().map(alternate).collect();
        let (pairs, details) = (pass.length / 2, pass.length.div_ceil(2));
        let wrap = |position: usize| (position + 2 * pairs + 1 - low.len() / 2) % (2 * pairs);
        let samples: Vec<usize> = (0..2 * pairs + low.len() - 2).map(wrap).collect();
        let (mut old, mut new) = (vec![0.0; pass.length], vec![0.0; pass.length]);
        for line in 0..pass.lines {
            let line = &mut values[line * pass.line_stride..];
            old.iter_mut()
                .zip(line.iter().step_by(pass.stride))
                .for_each(|(old, value)| *old = *value);
            new.fill(0.0);
            for (pair, samples) in samples.windows(low.len()).step_by(2).enumerate() {
                let taps = samples.iter().zip(low.iter().zip(&high));
                if is_inverse {
                    let (smooth, detail) = (old[pair], old[details + pair]);
                    taps.for_each(|(&sample, (low, high))| {
                        new[sample] += low * smooth + high * detail
                    });
                } else {
                    (new[pair], new[details + pair]) =
                        taps.fold((0.0, 0.0), |sums, (&sample, (low, high))| {
                            (sums.0 + low * old[sample], sums.1 + high * old[sample])
                        });
                }
            }
            if details > pairs {
                let (to, from) = if is_inverse { (2 * pairs, pairs) } else { (pairs, 2 * pairs) };
                new[to] = old[from];
            }
            line.iter_mut().step_by(pass.stride).zip(&new).for_each(|(value, new)| *value = *new);
        }
    }
}

/// Lines to be halved: their length and number, and the steps along one and between two.
#[derive(Clone, Copy)]
struct Pass {
    length: usize,
    stride: usize,
    lines: usize,
    line_stride: usize,
}
