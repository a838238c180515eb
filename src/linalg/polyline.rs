//! A piecewise linear function, evaluated at many points in order: the inner loop of a projection.
//!
//! AVX2 loads each point's piece as one pair, which is faster than a gather. All levels give the
//! same bits.
#![allow(unsafe_code)]

use super::larger;

/// A running integral. Its first and last pieces are constant, and reach to infinity.
pub(crate) struct Polyline {
    /// The intercept and the slope of each piece.
    pieces: Vec<[f64; 2]>,
}

/// start + step·i.
#[derive(Clone, Copy)]
pub(crate) struct Affine {
    pub(crate) start: f64,
    pub(crate) step: f64,
}

impl Affine {
    #[inline(always)]
    pub(crate) fn at(self, i: f64) -> f64 {
        self.start + self.step * i
    }
}

/// Point i has the argument `x(cᵢ)`, and lies on piece ⌊`above(cᵢ)`/`below(cᵢ)`⌋. With no such
/// fraction the pieces have unit length, and it lies on piece ⌊x⌋.
#[derive(Clone, Copy)]
pub(crate) struct Points<'a> {
    pub(crate) coordinates: &'a [f64],
    pub(crate) x: Affine,
    pub(crate) fraction: Option<(Affine, Affine)>,
}

impl Polyline {
    pub(crate) fn new(pieces: usize) -> Self {
        assert!(pieces < i32::MAX as usize);
        Self { pieces: vec![[0.0; 2]; pieces + 2] }
    }

    /// Becomes the integral of the function that is `heights[k]` from `knots[k]` to `knots[k + 1]`.
    pub(crate) fn integrate(&mut self, knots: &[f64], heights: impl IntoIterator<Item = f64>) {
        let mut total = 0.0;
        for (piece, (ends, height)) in
            self.pieces[1..].iter_mut().zip(knots.windows(2).zip(heights))
        {
            *piece = [total - height * ends[0], height];
            total += height * (ends[1] - ends[0]);
        }
        self.pieces[knots.len()] = [total, 0.0];
    }

    /// Adds `weight` times its value at each point to `sums`.
    pub(crate) fn add_values(&self, points: Points, weight: f64, sums: &mut [f64]) {
        assert_eq!(points.coordinates.len(), sums.len());
        let done = self.add_by_fours(points, weight, sums);
        let last = (self.pieces.len() - 1) as f64;
        for (sum, &coordinate) in sums[done..].iter_mut().zip(&points.coordinates[done..]) {
            let x = points.x.at(coordinate);
            let piece = points
                .fraction
                .map_or(x, |(above, below)| above.at(coordinate) / below.at(coordinate));
            let [intercept, slope] = self.pieces[larger(piece + 1.0, 0.0).min(last) as usize];
            *sum += weight * (intercept + slope * x);
        }
    }

    /// Returns how many of the points it has dealt with.
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    fn add_by_fours(&self, points: Points, weight: f64, sums: &mut [f64]) -> usize {
        #[cfg(target_arch = "x86_64")]
        if super::level() >= super::Level::Avx2 {
            // SAFETY: the level shows that the processor has AVX2.
            return unsafe { avx2::add_values(&self.pieces, points, weight, sums) };
        }
        0
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{Affine, Points};

    /// Fours of points whose pieces are found before any is read, which keeps the loads off the long path.
    const RUN: usize = 32;

    #[target_feature(enable = "avx2")]
    pub(super) fn add_values(
        pieces: &[[f64; 2]],
        points: Points,
        weight: f64,
        sums: &mut [f64],
    ) -> usize {
        let (weight, last) = (_mm256_set1_pd(weight), _mm256_set1_pd((pieces.len() - 1) as f64));
        let at = |line: Affine, c| {
            _mm256_add_pd(_mm256_set1_pd(line.start), _mm256_mul_pd(_mm256_set1_pd(line.step), c))
        };
        // SAFETY: each holds four numbers.
        let load = |four: &[f64; 4]| unsafe { _mm256_loadu_pd(four.as_ptr()) };
        let (sums, coordinates) =
            (sums.as_chunks_mut::<4>().0, points.coordinates.as_chunks::<4>().0);
        let mut places = [[0_u32; 4]; RUN];
        for (sums, coordinates) in sums.chunks_mut(RUN).zip(coordinates.chunks(RUN)) {
            for (places, coordinates) in places.iter_mut().zip(coordinates) {
                let c = load(coordinates);
                let piece = match points.fraction {
                    Some((above, below)) => _mm256_div_pd(at(above, c), at(below, c)),
                    None => at(points.x, c),
                };
                // The maximum takes its second argument for a NaN.
                let place =
                    _mm256_max_pd(_mm256_add_pd(piece, _mm256_set1_pd(1.0)), _mm256_setzero_pd());
                let place = _mm256_cvttpd_epi32(_mm256_min_pd(place, last));
                // SAFETY: `places` holds four numbers.
                unsafe { _mm_storeu_si128(places.as_mut_ptr().cast(), place) };
            }
            for ((sums, coordinates), places) in sums.iter_mut().zip(coordinates).zip(&places) {
                // SAFETY: every place is between 0 and the last, and `sums` holds four numbers.
                unsafe {
                    let piece = |lane: usize| pieces.as_ptr().add(places[lane] as usize).cast();
                    let even = _mm256_loadu2_m128d(piece(2), piece(0));
                    let odd = _mm256_loadu2_m128d(piece(3), piece(1));
                    let rise = _mm256_mul_pd(
                        _mm256_unpackhi_pd(even, odd),
                        at(points.x, load(coordinates)),
                    );
                    let value = _mm256_add_pd(_mm256_unpacklo_pd(even, odd), rise);
                    _mm256_storeu_pd(
                        sums.as_mut_ptr(),
                        _mm256_add_pd(load(sums), _mm256_mul_pd(weight, value)),
                    );
                }
            }
        }
        4 * coordinates.len()
    }
}
