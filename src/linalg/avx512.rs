//! Aᵀy in AVX-512, where eight columns share their final additions. Compilers do not find this.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::matvec::lines_of;
use super::{LANES, Level, level};

/// Fills the leading entries of `out` if the processor allows, and returns how many.
/// The bits are those of the portable kernel.
pub(super) fn column_dots(columns: &[f64], y: &[f64], out: &mut [f64]) -> usize {
    if level() != Level::Avx512 {
        return 0;
    }
    let (columns, groups) = (columns.as_chunks().0, out.as_chunks_mut().0);
    let (y_lines, y_last) = lines_of(y);
    // SAFETY: the level shows that the processor has AVX-512.
    unsafe {
        match <&[[f64; LANES]; 8]>::try_from(y_lines) {
            Ok(y_lines) if y.len() == 8 * LANES => with_64_rows(columns, y_lines, groups),
            _ => with_any_rows(columns, y.len().div_ceil(LANES), y_lines, &y_last, groups),
        }
    }
    groups.len() * LANES
}

/// At the paper's size y stays in registers, and A is read in the order in which it is stored.
#[target_feature(enable = "avx512f")]
fn with_64_rows(columns: &[[f64; LANES]], y: &[[f64; LANES]; 8], out: &mut [[f64; LANES]]) {
    for (out, group) in out.iter_mut().zip(columns.as_chunks::<64>().0) {
        let mut sums = [_mm512_setzero_pd(); LANES];
        for (sum, column) in sums.iter_mut().zip(group.as_chunks::<8>().0) {
            let mut total = _mm512_setzero_pd();
            for (a, y) in column.iter().zip(y) {
                total = add_product(total, a, y);
            }
            // Left alone, the compiler interleaves the columns, which costs a tenth of the speed.
            // SAFETY: the assembly is empty.
            unsafe { std::arch::asm!("/* {0} */", inout(zmm_reg) total) };
            *sum = total;
        }
        *out = fold_each(sums);
    }
}

#[target_feature(enable = "avx512f")]
fn with_any_rows(
    columns: &[[f64; LANES]],
    height: usize,
    y_lines: &[[f64; LANES]],
    y_last: &[f64; LANES],
    out: &mut [[f64; LANES]],
) {
    for (out, group) in out.iter_mut().zip(columns.chunks_exact(LANES * height)) {
        let mut sums = [_mm512_setzero_pd(); LANES];
        for line in 0..height {
            let y = y_lines.get(line).unwrap_or(y_last);
            for (column, sum) in sums.iter_mut().enumerate() {
                *sum = add_product(*sum, &group[column * height + line], y);
            }
        }
        *out = fold_each(sums);
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn add_product(sum: __m512d, a: &[f64; LANES], y: &[f64; LANES]) -> __m512d {
    // SAFETY: both references cover eight doubles, and the loads need no alignment.
    let (a, y) = unsafe { (_mm512_loadu_pd(a.as_ptr()), _mm512_loadu_pd(y.as_ptr())) };
    _mm512_add_pd(sum, _mm512_mul_pd(a, y))
}

/// The sum of the lanes of each register, in the order of [`super::fold`].
#[inline]
#[target_feature(enable = "avx512f")]
fn fold_each(s: [__m512d; LANES]) -> [f64; LANES] {
    let halves = |a, b| {
        _mm512_add_pd(_mm512_shuffle_f64x2::<0x44>(a, b), _mm512_shuffle_f64x2::<0xee>(a, b))
    };
    let quarters = |a, b| {
        _mm512_add_pd(_mm512_shuffle_f64x2::<0x88>(a, b), _mm512_shuffle_f64x2::<0xdd>(a, b))
    };
    let even = quarters(halves(s[0], s[2]), halves(s[4], s[6]));
    let odd = quarters(halves(s[1], s[3]), halves(s[5], s[7]));
    let sums = _mm512_add_pd(_mm512_unpacklo_pd(even, odd), _mm512_unpackhi_pd(even, odd));
    // SAFETY: the two types have one size, and any bits are valid in both.
    unsafe { std::mem::transmute(sums) }
}
