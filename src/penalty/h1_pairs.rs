//! The prox of h₁ on many pairs at once, by the method of [`super::h1`] without its branches.
//!
//! Each pair is divided by its larger size, which leaves (1, r) and the index s = t/size².

use crate::linalg::{larger, vectorised};

/// Pairs that take their Newton steps together.
const BLOCK: usize = 32;
/// Only near a double root are more needed, and there the largest entry alone is as good.
const MOST_STEPS: usize = 40;
/// After a relative step this small, the error is about its square.
const SETTLED: f64 = 1e-8;

vectorised! {
    pub(super) fn prox_pairs(first: &mut [f64], second: &mut [f64], t: f64) {
        for (first, second) in first.chunks_mut(BLOCK).zip(second.chunks_mut(BLOCK)) {
            let (mut r, mut s, mut tau) = ([0.0; BLOCK], [0.0; BLOCK], [0.0; BLOCK]);
            for ((r, s), (p, q)) in r.iter_mut().zip(&mut s).zip(first.iter().zip(&*second)) {
                let (a, b) = in_order(p.abs(), q.abs());
                let inverse = 1.0 / larger(a, f64::MIN_POSITIVE);
                (*r, *s) = (b * inverse, (t * inverse) * inverse);
            }
            for _ in 0..MOST_STEPS {
                let mut moving = 0_u64;
                for i in 0..BLOCK {
                    let next = newton_step(r[i], s[i], tau[i]);
                    moving += u64::from(next - tau[i] > SETTLED * next);
                    tau[i] = next;
                }
                if moving == 0 {
                    break;
                }
            }
            let roots = r.iter().zip(&s).zip(&tau);
            for ((p, q), ((&r, &s), &tau)) in first.iter_mut().zip(second).zip(roots) {
                let (major, minor) = best(r, s, tau);
                let (u, v) = if p.abs() >= q.abs() { (major, minor) } else { (minor, major) };
                let size = larger(p.abs(), q.abs());
                (*p, *q) = ((size * u).copysign(*p), (size * v).copysign(*q));
            }
        }
    }
}

#[inline(always)]
fn in_order(p: f64, q: f64) -> (f64, f64) {
    if p >= q { (p, q) } else { (q, p) }
}

/// Toward the first root of τ·c(τ) = s, or to r if there is none below r.
#[inline(always)]
fn newton_step(r: f64, s: f64, tau: f64) -> f64 {
    let (u, v) = (1.0 - tau, r - tau);
    let (squares, overlap, skew) = (u * u + v * v, u + r * v, tau * (1.0 - r));
    let slope = overlap * squares - skew * skew;
    let next = tau + (s * squares.sqrt() - tau * overlap) * squares / slope;
    if (slope > 0.0) & (next < r) & (tau < r) { next } else { r }
}

/// The best of 0, (1, 0) and the multiple of (1 − τ, r − τ) that is nearest to (1, r).
#[inline(always)]
fn best(r: f64, s: f64, tau: f64) -> (f64, f64) {
    let (u, v) = (1.0 - tau, r - tau);
    let (inverse, overlap) = (1.0 / (u * u + v * v), u + r * v);
    // Objectives less that of (1, 0), in a form that keeps its digits when r is small.
    let both = s * ((u + v) * inverse.sqrt() - 1.0) - 0.5 * v * (r * (u + overlap) - v) * inverse;
    let zero = 0.5 - s;
    let gain = overlap * inverse;
    let alone = if zero > 0.0 { 1.0 } else { 0.0 };
    if (tau < r) & (both < 0.0) & (both < zero) { (gain * u, gain * v) } else { (alone, 0.0) }
}
