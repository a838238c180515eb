//! Sums and updates over vectors.

use super::vectorised;

/// Doubles in the widest vector register, and in a cache line.
pub(crate) const LANES: usize = 8;

/// Independent partial sums in a long sum: enough to hide the latency of an addition.
const PARTIALS: usize = 2 * LANES;

/// The whole cache lines of y, and its last entries padded with zeros if any are left.
#[inline(always)]
pub(super) fn lines_of(y: &[f64]) -> (&[[f64; LANES]], [f64; LANES]) {
    let (lines, tail) = y.as_chunks::<LANES>();
    let mut last = [0.0; LANES];
    last[..tail.len()].copy_from_slice(tail);
    (lines, last)
}

/// Combines the second half of the lanes with the first until one is left.
#[inline(always)]
pub(crate) fn fold<const N: usize>(mut lanes: [f64; N], combine: impl Fn(f64, f64) -> f64) -> f64 {
    let mut half = N / 2;
    while half > 0 {
        for lane in 0..half {
            lanes[lane] = combine(lanes[lane], lanes[lane + half]);
        }
        half /= 2;
    }
    lanes[0]
}

/// K reductions of `terms(x[i], y[i])` in one pass. Term i goes to partial result i mod 16.
#[inline(always)]
fn reduce<const K: usize>(
    x: &[f64],
    y: &[f64],
    terms: impl Fn(f64, f64) -> [f64; K],
    combine: impl Fn(f64, f64) -> f64 + Copy,
) -> [f64; K] {
    let (x_blocks, x_tail) = x.as_chunks::<PARTIALS>();
    let (y_blocks, y_tail) = y[..x.len()].as_chunks::<PARTIALS>();
    let mut partials = [[0.0; PARTIALS]; K];
    for (x, y) in x_blocks.iter().zip(y_blocks) {
        for lane in 0..PARTIALS {
            let terms = terms(x[lane], y[lane]);
            for k in 0..K {
                partials[k][lane] = combine(partials[k][lane], terms[k]);
            }
        }
    }
    // Hiding the partial results keeps the compiler from narrowing the loop to suit what follows.
    let mut partials = std::hint::black_box(partials);
    let mut results = [0.0; K];
    for (k, partial) in partials.iter_mut().enumerate() {
        for (lane, (&x, &y)) in x_tail.iter().zip(y_tail).enumerate() {
            partial[lane] = combine(partial[lane], terms(x, y)[k]);
        }
        results[k] = fold(*partial, combine);
    }
    results
}

/// K sums of `terms(x[i], y[i])` in one pass and in the fixed order.
#[inline(always)]
pub(crate) fn sums<const K: usize>(
    x: &[f64],
    y: &[f64],
    terms: impl Fn(f64, f64) -> [f64; K],
) -> [f64; K] {
    reduce(x, y, terms, |a, b| a + b)
}

/// The larger of two numbers in one instruction, which `f64::max` is not.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

vectorised! {
    pub(crate) fn dot(x: &[f64], y: &[f64]) -> f64 {
        sums(x, y, |x, y| [x * y])[0]
    }

    pub(crate) fn norm1(x: &[f64]) -> f64 {
        sums(x, x, |x, _| [x.abs()])[0]
    }

    /// max |xᵢ|.
    pub(crate) fn peak(x: &[f64]) -> f64 {
        reduce(x, x, |x, _| [x.abs()], larger)[0]
    }

    /// The first place of the largest entry. None may be negative.
    pub(crate) fn place_of_peak(x: &[f64]) -> usize {
        let largest = reduce(x, x, |x, _| [x], larger)[0];
        let holds = |block: &[f64; 32]| block.iter().fold(false, |found, &x| found | (x == largest));
        let first = 32 * x.as_chunks().0.iter().take_while(|block| !holds(block)).count();
        x[first..].iter().position(|&x| x == largest).map_or(0, |place| first + place)
    }

    /// [‖sx‖₁, ‖sx‖₂²] for the scale s.
    fn scaled_norms(x: &[f64], scale: f64) -> [f64; 2] {
        sums(x, x, |x, _| [(scale * x).abs(), (scale * x) * (scale * x)])
    }

    /// [‖s(x − y)‖₂², ‖sx‖₂²] for the scale s.
    fn scaled_gap(x: &[f64], y: &[f64], scale: f64) -> [f64; 2] {
        sums(x, y, |x, y| [(scale * (x - y)) * (scale * (x - y)), (scale * x) * (scale * x)])
    }

    /// y ← y + a·x.
    pub(crate) fn axpy(a: f64, x: &[f64], y: &mut [f64]) {
        for (y, x) in y.iter_mut().zip(x) {
            *y += a * x;
        }
    }

    /// y ← x + a·y.
    pub(crate) fn xpay(x: &[f64], a: f64, y: &mut [f64]) {
        for (y, x) in y.iter_mut().zip(x) {
            *y = x + a * *y;
        }
    }

    /// out ← x + a·y.
    pub(crate) fn add_scaled(x: &[f64], a: f64, y: &[f64], out: &mut [f64]) {
        for ((out, x), y) in out.iter_mut().zip(x).zip(y) {
            *out = x + a * y;
        }
    }

    /// x ← a·x.
    pub(crate) fn scale(a: f64, x: &mut [f64]) {
        for x in x {
            *x *= a;
        }
    }

    /// Sets the negative entries to 0.
    pub(crate) fn clamp_negative(x: &mut [f64]) {
        for x in x {
            *x = larger(0.0, *x);
        }
    }
}

/// A power of two that brings `size` near 1. Multiplying by it is exact.
pub(crate) fn unit_scale(size: f64) -> f64 {
    let exponent = ((size.to_bits() >> 52) & 0x7ff).clamp(23, 2023);
    f64::from_bits((2046 - exponent) << 52)
}

/// Whether a sum of squares is clear of overflow and underflow.
fn in_range(squares: f64) -> bool {
    (1e-250..1e250).contains(&squares)
}

/// (‖x‖₁, ‖x‖₂), at any scale.
pub(crate) fn norms(x: &[f64]) -> (f64, f64) {
    let [sum, squares] = scaled_norms(x, 1.0);
    if in_range(squares) {
        return (sum, squares.sqrt());
    }
    let scale = unit_scale(peak(x));
    (sum, scaled_norms(x, scale)[1].sqrt() / scale)
}

/// ‖x‖₂, at any scale.
pub(crate) fn norm(x: &[f64]) -> f64 {
    norms(x).1
}

/// ‖x − previous‖₂/‖x‖₂ at any scale: 0 if they are equal, and infinite if x alone is 0.
pub(crate) fn relative_change(x: &[f64], previous: &[f64]) -> f64 {
    let [mut gap, mut size] = scaled_gap(x, previous, 1.0);
    if !in_range(size) {
        [gap, size] = scaled_gap(x, previous, unit_scale(peak(x)));
    }
    if gap == 0.0 { 0.0 } else { (gap / size).sqrt() }
}

/// The index of the first largest value, or 0 if there is none.
pub(crate) fn argmax(values: impl IntoIterator<Item = f64>) -> usize {
    let mut best = (0, f64::NEG_INFINITY);
    for (index, value) in values.into_iter().enumerate() {
        if value > best.1 {
            best = (index, value);
        }
    }
    best.0
}
