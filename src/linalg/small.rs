//! Single-precision matrices whose rows are a few vectors long, for the many small systems of an image.

// Indices of constant range are what lets the sums stay in registers.
#![allow(clippy::needless_range_loop)]

use super::wide::Wide;

/// A row of `N` vectors.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Row<const N: usize>(pub(crate) [[f32; 16]; N]);

impl<const N: usize> Row<N> {
    pub(crate) const ZERO: Self = Self([[0.0; 16]; N]);

    #[inline(always)]
    pub(crate) fn entries(&self) -> &[f32] {
        self.0.as_flattened()
    }

    #[inline(always)]
    pub(crate) fn entries_mut(&mut self) -> &mut [f32] {
        self.0.as_flattened_mut()
    }
}

/// Writes AB into `out`, or adds it. A's rows are a multiple of 4, and its columns beyond B's rows
/// are ignored.
#[inline(always)]
pub(crate) fn product<W: Wide, const A: usize, const B: usize>(
    a: &[Row<A>],
    b: &[Row<B>],
    add: bool,
    out: &mut [Row<B>],
) {
    for (rows, out) in a.as_chunks::<4>().0.iter().zip(out.as_chunks_mut::<4>().0) {
        // Four sums at a time leave AVX2 enough registers.
        for j in 0..B {
            let mut sums = [W::splat(0.0); 4];
            for (k, b) in b[..b.len().min(16 * A)].iter().enumerate() {
                let part = W::load(&b.0[j]);
                for i in 0..4 {
                    sums[i] = sums[i].add(part.mul(W::splat(rows[i].entries()[k])));
                }
            }
            for i in 0..4 {
                out[i].0[j] =
                    if add { sums[i].add(W::load(&out[i].0[j])) } else { sums[i] }.store();
            }
        }
    }
}

/// Writes as many of A's columns into `out` as that has rows. It is kept apart from vector code,
/// where the compiler would turn it into slow gathers.
#[inline(never)]
pub(crate) fn transpose<const A: usize, const B: usize>(a: &[Row<A>], out: &mut [Row<B>]) {
    let a = &a[..16 * B];
    for (j, column) in out.iter_mut().take(16 * A).enumerate() {
        for (entry, row) in column.entries_mut().iter_mut().zip(a) {
            *entry = row.entries()[j];
        }
    }
}

/// Replaces M by I + `factor`·M.
#[inline(always)]
pub(crate) fn scale_and_add_identity<W: Wide, const A: usize>(matrix: &mut [Row<A>], factor: f32) {
    for (k, row) in matrix.iter_mut().enumerate() {
        for part in &mut row.0 {
            *part = W::load(part).mul(W::splat(factor)).store();
        }
        row.entries_mut()[k] += 1.0;
    }
}

/// Inverts a positive definite matrix by Gauss–Jordan elimination.
#[inline(always)]
pub(crate) fn invert<W: Wide, const A: usize>(matrix: &mut [Row<A>]) {
    for k in 0..16 * A {
        let inverse = W::splat(1.0 / matrix[k].entries()[k]);
        matrix[k].entries_mut()[k] = 1.0;
        // Clearing column k by a product avoids a store that the next load would wait for.
        let mut others = Row([[1.0; 16]; A]);
        others.entries_mut()[k] = 0.0;
        let (mut pivot, mut kept) = ([inverse; A], [inverse; A]);
        for j in 0..A {
            (pivot[j], kept[j]) = (W::load(&matrix[k].0[j]).mul(inverse), W::load(&others.0[j]));
        }
        for row in matrix.iter_mut() {
            let factor = W::splat(row.entries()[k]);
            for j in 0..A {
                row.0[j] = W::load(&row.0[j]).mul(kept[j]).sub(pivot[j].mul(factor)).store();
            }
        }
        for (part, pivot) in matrix[k].0.iter_mut().zip(pivot) {
            *part = pivot.store();
        }
    }
}
