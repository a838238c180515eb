//! Sixteen single-precision numbers that move in step, and short cosine transforms of them.
//!
//! A library transform handles one patch at a time. These handle sixteen, one in each lane of a
//! vector register, with no shuffling.

use std::array::from_fn;
use std::f32::consts::PI;
use std::ops::{Add, Div, Mul, Sub};

pub(super) const LANES: usize = 16;

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Lanes(pub(super) [f32; LANES]);

impl Lanes {
    pub(super) const ZERO: Self = Self::all(0.0);
    pub(super) const ONE: Self = Self::all(1.0);

    #[inline(always)]
    pub(super) const fn all(value: f32) -> Self {
        Self([value; LANES])
    }
}

macro_rules! lane_by_lane {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for lane in 0..LANES {
                    self.0[lane] = self.0[lane].$method(other.0[lane]);
                }
                self
            }
        }

        impl $trait<f32> for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f32) -> Self {
                self.$method(Self::all(other))
            }
        }
    )*};
}

lane_by_lane!(Add add, Sub sub, Mul mul, Div div);

/// The factors 1/(2·cos((2i + 1)π/2n)) of Lee's recursion, those of length n from index n/2 on.
pub(super) type Secants = [f32; 16];

pub(super) fn secants() -> Secants {
    from_fn(|index| {
        let half = 1 << index.max(1).ilog2();
        0.5 / ((index % half * 2 + 1) as f32 * PI / (4 * half) as f32).cos()
    })
}

/// The unnormalised DCT-II, Xₖ = Σ xᵢ·cos(πk(2i + 1)/2n), and its transpose (Lee, 1984).
pub(super) trait Line: Copy {
    fn dct(self, secants: &Secants) -> Self;
    fn transposed_dct(self, secants: &Secants) -> Self;
}

impl Line for [f32; 1] {
    #[inline(always)]
    fn dct(self, _: &Secants) -> Self {
        self
    }

    #[inline(always)]
    fn transposed_dct(self, _: &Secants) -> Self {
        self
    }
}

/// The steps are written out by the macro, since a loop here tempts the compiler to vectorise across
/// its iterations and not across the lanes.
macro_rules! halving {
    ($($n:literal: $($i:literal)*;)*) => {$(
        impl Line for [f32; $n] {
            #[inline(always)]
            fn dct(mut self, secants: &Secants) -> Self {
                let even = [$(self[$i] + self[$n - 1 - $i]),*].dct(secants);
                let odd = [$((self[$i] - self[$n - 1 - $i]) * secants[$n / 2 + $i]),*].dct(secants);
                $(
                    self[2 * $i] = even[$i];
                    self[2 * $i + 1] = match odd.get($i + 1) {
                        Some(&next) => odd[$i] + next,
                        None => odd[$i],
                    };
                )*
                self
            }

            #[inline(always)]
            fn transposed_dct(mut self, secants: &Secants) -> Self {
                let even = [$(self[2 * $i]),*].transposed_dct(secants);
                let odd = [$(match usize::checked_sub(2 * $i, 1) {
                    Some(previous) => self[2 * $i + 1] + self[previous],
                    None => self[1],
                }),*].transposed_dct(secants);
                $(
                    let scaled = odd[$i] * secants[$n / 2 + $i];
                    self[$i] = even[$i] + scaled;
                    self[$n - 1 - $i] = even[$i] - scaled;
                )*
                self
            }
        }
    )*};
}

halving! {
    2: 0;
    4: 0 1;
    8: 0 1 2 3;
    16: 0 1 2 3 4 5 6 7;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transforms_match_their_definitions() {
        let line: [f32; 16] = from_fn(|i| (i * i % 7) as f32 - 3.0);
        let cosine = |k: usize, i: usize| (PI * (k * (2 * i + 1) % 64) as f32 / 32.0).cos();
        let (forward, back) = (line.dct(&secants()), line.transposed_dct(&secants()));
        for k in 0..16 {
            let sum: f32 = (0..16).map(|i| line[i] * cosine(k, i)).sum();
            let transposed: f32 = (0..16).map(|i| line[i] * cosine(i, k)).sum();
            assert!((forward[k] - sum).abs() < 1e-3);
            assert!((back[k] - transposed).abs() < 1e-3);
        }
    }
}
