//! Kernels that compilers do not find, with the bits of the portable ones. Processors with AVX-512
//! use them too, since the cache sets their speed and not the arithmetic.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{LANES, Level, level};

type Line = [f64; LANES];

/// Writes the product of y with column `index(k)` into that entry of `out`, for all but the last
/// few k below `count`. Returns how many it wrote, which is none without AVX2.
pub(super) fn column_dots(
    columns: &[f64],
    y: &[f64],
    count: usize,
    index: impl Fn(usize) -> usize,
    out: &mut [f64],
) -> usize {
    if level() < Level::Avx2 {
        return 0;
    }
    // SAFETY: the level shows that the processor has AVX2.
    unsafe { dots_by_quarters(columns.as_chunks().0, y, count / 4, index, out) };
    count / 4 * 4
}

/// Takes one column from each quarter at a time. The processor then prefetches four steady streams,
/// which is half again as fast as reading four neighbours.
#[target_feature(enable = "avx2")]
fn dots_by_quarters(
    columns: &[Line],
    y: &[f64],
    quarter: usize,
    index: impl Fn(usize) -> usize,
    out: &mut [f64],
) {
    let height = y.len().div_ceil(LANES);
    let (y_lines, y_last) = super::lines_of(y);
    let column = |j: usize| &columns[j * height..][..height];
    for k in 0..quarter {
        let (a, b) = (index(k), index(k + quarter));
        let (c, d) = (index(k + 2 * quarter), index(k + 3 * quarter));
        let four = [column(a), column(b), column(c), column(d)];
        [out[a], out[b], out[c], out[d]] = four_dots(four, y_lines, &y_last);
    }
}

/// `last` is the padded end of y, for columns that are a line longer than `y`.
#[inline]
#[target_feature(enable = "avx2")]
fn four_dots([a, b, c, d]: [&[Line]; 4], y: &[Line], last: &Line) -> [f64; 4] {
    let mut sums = [[_mm256_setzero_pd(); 2]; 4];
    for ((((a, b), c), d), y) in a.iter().zip(b).zip(c).zip(d).zip(y) {
        add_products(&mut sums, [a, b, c, d], y);
    }
    if a.len() > y.len() {
        add_products(&mut sums, [&a[y.len()], &b[y.len()], &c[y.len()], &d[y.len()]], last);
    }
    fold_each(sums)
}

#[inline]
#[target_feature(enable = "avx2")]
fn add_products(sums: &mut [[__m256d; 2]; 4], lines: [&Line; 4], y: &Line) {
    let y = halves(y);
    for k in 0..4 {
        let line = halves(lines[k]);
        sums[k][0] = _mm256_add_pd(sums[k][0], _mm256_mul_pd(line[0], y[0]));
        sums[k][1] = _mm256_add_pd(sums[k][1], _mm256_mul_pd(line[1], y[1]));
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn halves(line: &Line) -> [__m256d; 2] {
    // SAFETY: the reference covers eight doubles, and the loads need no alignment.
    unsafe { [_mm256_loadu_pd(line.as_ptr()), _mm256_loadu_pd(line.as_ptr().add(4))] }
}

/// The sum of the eight lanes of each column, in the order of [`super::fold`].
#[inline]
#[target_feature(enable = "avx2")]
fn fold_each(sums: [[__m256d; 2]; 4]) -> [f64; 4] {
    let fours = |k: usize| _mm256_add_pd(sums[k][0], sums[k][1]);
    let pairs = |a, b| {
        _mm256_add_pd(_mm256_permute2f128_pd::<0x20>(a, b), _mm256_permute2f128_pd::<0x31>(a, b))
    };
    let (even, odd) = (pairs(fours(0), fours(2)), pairs(fours(1), fours(3)));
    let totals = _mm256_add_pd(_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd));
    // SAFETY: the two types have one size, and any bits are valid in both.
    unsafe { std::mem::transmute(totals) }
}
