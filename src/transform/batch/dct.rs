//! Cosine transforms of 4 and 8 points, written so that a loop over lanes vectorises.

use std::array::from_fn;
use std::f32::consts::PI;

/// The factors 1/(2·cos((2i + 1)π/2n)) of Lee's recursion, those of length n from index n/2 on.
pub(crate) type Secants = [f32; 8];

pub(crate) fn secants() -> Secants {
    from_fn(|index| {
        let half = 1 << index.max(1).ilog2();
        0.5 / ((index % half * 2 + 1) as f32 * PI / (4 * half) as f32).cos()
    })
}

/// The unnormalised DCT-II, Xₖ = Σ xᵢ·cos(πk(2i + 1)/2n), and its transpose (Lee, 1984).
pub(crate) trait Line: Copy {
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
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transforms_match_their_definitions() {
        let line: [f32; 8] = from_fn(|i| (i * i % 7) as f32 - 3.0);
        let cosine = |k: usize, i: usize| (PI * (k * (2 * i + 1) % 32) as f32 / 16.0).cos();
        let (forward, back) = (line.dct(&secants()), line.transposed_dct(&secants()));
        for k in 0..8 {
            let sum: f32 = (0..8).map(|i| line[i] * cosine(k, i)).sum();
            let transposed: f32 = (0..8).map(|i| line[i] * cosine(i, k)).sum();
            assert!((forward[k] - sum).abs() < 1e-3);
            assert!((back[k] - transposed).abs() < 1e-3);
        }
    }
}
