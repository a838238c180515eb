//! A Fourier transform of 32 points, for sixteen lines at a time.

use std::array::from_fn;
use std::f32::consts::TAU;
use std::hint::black_box;

use super::lanes::Lanes;

pub(crate) const N: usize = 32;

/// The real and the imaginary parts.
pub(crate) type ComplexLanes = [Lanes; 2];
pub(crate) const COMPLEX_ZERO: ComplexLanes = [Lanes::ZERO; 2];

/// Where entry `index` of a line goes before the transform.
#[inline(always)]
pub(crate) fn slot(index: usize) -> usize {
    const SLOTS: [u8; N] = {
        let (mut slots, mut index) = ([0; N], 0);
        while index < N {
            slots[index] = (index as u8).reverse_bits() >> (u8::BITS - N.ilog2());
            index += 1;
        }
        slots
    };
    usize::from(SLOTS[index]) % N
}

/// The sine and cosine of each N-th of a turn.
pub(crate) struct Fft([(f32, f32); N]);

impl Fft {
    pub(crate) fn new() -> Self {
        Self(from_fn(|i| (TAU * i as f32 / N as f32).sin_cos()))
    }

    /// Xₖ = Σ xᵢ·exp(`sign`·2πi·ik/N), from entries in their [`slot`]s to the natural order.
    #[inline(always)]
    pub(crate) fn run(&self, line: &mut [ComplexLanes; N], sign: f32) {
        for four in line.as_chunks_mut::<4>().0 {
            let [[a, ai], [b, bi], [c, ci], [d, di]] = *four;
            let (s, si, t, ti) = (a + b, ai + bi, a - b, ai - bi);
            let (u, ui, v, vi) = (c + d, ci + di, (di - ci) * sign, (c - d) * sign);
            *four = [[s + u, si + ui], [t + v, ti + vi], [s - u, si - ui], [t - v, ti - vi]];
            black_box(());
        }
        self.join::<4>(line, sign);
        self.join::<8>(line, sign);
        self.join::<16>(line, sign);
    }

    /// Joins pairs of transforms of length `HALF`.
    #[inline(always)]
    fn join<const HALF: usize>(&self, line: &mut [ComplexLanes; N], sign: f32) {
        for [low, high] in line.as_chunks_mut::<HALF>().0.as_chunks_mut().0 {
            for (k, (low, high)) in low.iter_mut().zip(high).enumerate() {
                let (sin, cos) = self.0[k * N / (2 * HALF)];
                let ([a, ai], [b, bi], sin) = (*low, *high, sin * sign);
                let (t, ti) = (b * cos - bi * sin, b * sin + bi * cos);
                (*low, *high) = ([a + t, ai + ti], [a - t, ai - ti]);
                black_box(());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rustfft::FftPlanner;
    use rustfft::num_complex::Complex32;

    use super::*;

    #[test]
    fn transform_matches_the_library() {
        let entry = |i: usize| Complex32::new((i * i % 7) as f32 - 3.0, (i % 5) as f32);
        let mut planner = FftPlanner::new();
        for (sign, plan) in
            [(-1.0, planner.plan_fft_forward(N)), (1.0, planner.plan_fft_inverse(N))]
        {
            let (mut expected, mut line): ([_; N], _) = (from_fn(entry), [COMPLEX_ZERO; N]);
            (0..N).for_each(|i| line[slot(i)] = [entry(i).re, entry(i).im].map(Lanes::all));
            plan.process(&mut expected);
            Fft::new().run(&mut line, sign);
            for ([re, im], expected) in line.iter().zip(expected) {
                assert!((Complex32::new(re.0[3], im.0[3]) - expected).norm() < 1e-4);
            }
        }
    }
}
