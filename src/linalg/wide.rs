//! Sixteen single-precision numbers in vector registers, for kernels that the compiler does not
//! vectorise by itself. Nothing is fused or reordered, so every width gives the same bits.

#[cfg(target_arch = "x86_64")]
use super::dispatch::Level;
use super::dispatch::level;

pub(crate) trait Wide: Copy {
    fn load(values: &[f32; 16]) -> Self;
    fn store(self) -> [f32; 16];
    fn splat(value: f32) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;

    /// Adds the lanes by halves, which takes four steps and not fifteen.
    #[inline(always)]
    fn sum(self) -> f32 {
        let mut lanes = self.store();
        for half in [8, 4, 2, 1] {
            for i in 0..half {
                lanes[i] += lanes[i + half];
            }
        }
        lanes[0]
    }
}

/// Work that is written once for every [`Wide`]. `run` and all that it calls must be
/// `#[inline(always)]`, to be compiled for the instructions that are chosen.
pub(crate) trait WideKernel {
    fn run<W: Wide>(self);
}

/// Runs the kernel with the widest registers there are.
#[allow(unsafe_code)]
pub(crate) fn run_wide(kernel: impl WideKernel) {
    // SAFETY: `level` names only instructions that this processor has.
    match level() {
        #[cfg(target_arch = "x86_64")]
        Level::Avx512 => unsafe { x86::avx512(kernel) },
        #[cfg(target_arch = "x86_64")]
        Level::Avx2 => unsafe { x86::avx2(kernel) },
        _ => kernel.run::<Portable>(),
    }
}

/// Implements [`Wide`] for `$count` registers of one type, from the operations on one of them.
macro_rules! wide {
    ($name:ident: [$register:ty; $count:literal], $splat:expr, $($method:ident = $operation:expr),*) => {
        #[derive(Clone, Copy)]
        struct $name([$register; $count]);

        // SAFETY: both arrays are 64 bytes of floats, and the type is used only by `run_wide`, on a
        // processor that has its instructions.
        #[allow(unsafe_code, unused_unsafe)]
        impl Wide for $name {
            #[inline(always)]
            fn load(values: &[f32; 16]) -> Self {
                Self(unsafe { std::mem::transmute::<[f32; 16], [$register; $count]>(*values) })
            }

            #[inline(always)]
            fn store(self) -> [f32; 16] {
                unsafe { std::mem::transmute::<[$register; $count], [f32; 16]>(self.0) }
            }

            #[inline(always)]
            fn splat(value: f32) -> Self {
                Self([unsafe { $splat(value) }; $count])
            }

            $(
                #[inline(always)]
                fn $method(mut self, other: Self) -> Self {
                    for i in 0..$count {
                        self.0[i] = unsafe { $operation(self.0[i], other.0[i]) };
                    }
                    self
                }
            )*
        }
    };
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Wide, WideKernel};

    wide!(Avx512: [__m512; 1], _mm512_set1_ps, add = _mm512_add_ps, sub = _mm512_sub_ps, mul = _mm512_mul_ps);
    wide!(Avx2: [__m256; 2], _mm256_set1_ps, add = _mm256_add_ps, sub = _mm256_sub_ps, mul = _mm256_mul_ps);

    #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512bw,popcnt")]
    pub(super) fn avx512(kernel: impl WideKernel) {
        kernel.run::<Avx512>();
    }

    #[target_feature(enable = "avx2,popcnt")]
    pub(super) fn avx2(kernel: impl WideKernel) {
        kernel.run::<Avx2>();
    }
}

/// Plain arithmetic on four numbers, which compilers turn into any processor's vectors.
macro_rules! by_fours {
    ($operator:tt) => {
        |a: [f32; 4], b: [f32; 4]| [a[0] $operator b[0], a[1] $operator b[1], a[2] $operator b[2], a[3] $operator b[3]]
    };
}

wide!(Portable: [[f32; 4]; 4], |value| [value; 4], add = by_fours!(+), sub = by_fours!(-), mul = by_fours!(*));
