//! The two-dimensional DCT-II, which diagonalises symmetric blurs with the reflecting boundary.
//!
//! Makhoul's reordering (1980) turns a DCT into an FFT of the same length, and one complex FFT serves
//! two real lines. That puts the work in `rustfft`'s vector code, for any length.

use std::sync::Arc;

use rayon::prelude::*;
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use super::passes::{Strip, band, change_columns, workspaces};
use crate::linalg::vectorised;

/// Plans and workspace for images of one shape.
pub(crate) struct Cosine {
    shape: (usize, usize),
    across: Line,
    down: Line,
    workspaces: Vec<(Strip<f64>, Buffers)>,
}

impl Cosine {
    pub(crate) fn new(shape: (usize, usize)) -> Self {
        let mut planner = FftPlanner::new();
        let (down, across) = (Line::new(shape.0, &mut planner), Line::new(shape.1, &mut planner));
        let buffers = || Buffers {
            packed: vec![Complex64::ZERO; shape.0.max(shape.1)],
            scratch: vec![Complex64::ZERO; down.scratch_len().max(across.scratch_len())],
        };
        let workspaces = workspaces(shape, || (Strip::new(shape), buffers()));
        Self { shape, across, down, workspaces }
    }

    /// Replaces the image by Σ yᵢⱼ cos(πk(i + ½)/rows) cos(πl(j + ½)/columns) at (k, l).
    pub(crate) fn forward(&mut self, image: &mut [f64]) {
        self.change_rows(image, Line::forward);
        change_columns(image, self.shape, &mut self.workspaces, |_, first, second, buffers| {
            self.down.forward(first, second, buffers);
        });
    }

    /// Transforms the image, lets `change` alter each column of coefficients, and transforms it back.
    pub(crate) fn filter(&mut self, image: &mut [f64], change: impl Fn(usize, &mut [f64]) + Sync) {
        self.change_rows(image, Line::forward);
        change_columns(
            image,
            self.shape,
            &mut self.workspaces,
            |column, first, second, buffers| {
                self.down.forward(first, second, buffers);
                change(column, first);
                if column + 1 < self.shape.1 {
                    change(column + 1, second);
                }
                self.down.inverse(first, second, buffers);
            },
        );
        self.change_rows(image, Line::inverse);
    }

    fn change_rows(&mut self, image: &mut [f64], change: Pass) {
        let (rows, columns) = self.shape;
        let bands = image.par_chunks_mut(band(rows, self.workspaces.len()) * columns);
        bands.zip(&mut self.workspaces).for_each(|(band, (strip, buffers))| {
            for pair in band.chunks_mut(2 * columns) {
                let (first, second) = pair.split_at_mut(columns);
                if second.is_empty() {
                    let zeros = strip.zeros(columns);
                    change(&self.across, first, zeros, buffers);
                } else {
                    change(&self.across, first, second, buffers);
                }
            }
        });
    }
}

type Pass = fn(&Line, &mut [f64], &mut [f64], &mut Buffers);

struct Buffers {
    packed: Vec<Complex64>,
    scratch: Vec<Complex64>,
}

/// The transform of two lines of one length.
struct Line {
    forward: Arc<dyn Fft<f64>>,
    inverse: Arc<dyn Fft<f64>>,
    /// The cosine and sine of πk/2n.
    cos: Vec<f64>,
    sin: Vec<f64>,
}

impl Line {
    fn new(n: usize, planner: &mut FftPlanner<f64>) -> Self {
        let angle = |k: usize| std::f64::consts::FRAC_PI_2 * k as f64 / n as f64;
        let (sin, cos) = (0..n).map(|k| libm::sincos(angle(k))).unzip();
        Self {
            forward: planner.plan_fft_forward(n),
            inverse: planner.plan_fft_inverse(n),
            cos,
            sin,
        }
    }

    fn scratch_len(&self) -> usize {
        self.forward.get_inplace_scratch_len().max(self.inverse.get_inplace_scratch_len())
    }

    fn forward(&self, first: &mut [f64], second: &mut [f64], buffers: &mut Buffers) {
        let packed = &mut buffers.packed[..first.len()];
        reorder(first, second, packed);
        self.forward.process_with_scratch(packed, &mut buffers.scratch);
        rotate(packed, &self.cos, &self.sin, first, second);
    }

    fn inverse(&self, first: &mut [f64], second: &mut [f64], buffers: &mut Buffers) {
        let packed = &mut buffers.packed[..first.len()];
        rotate_back(first, second, &self.cos, &self.sin, packed);
        self.inverse.process_with_scratch(packed, &mut buffers.scratch);
        restore_order(packed, first, second);
    }
}

vectorised! {
    /// The even entries of a + ib in order, then the odd ones backwards.
    fn reorder(a: &[f64], b: &[f64], packed: &mut [Complex64]) {
        let n = a.len();
        let (even, odd) = packed.split_at_mut(n.div_ceil(2));
        even[(n - 1) / 2] = Complex64::new(a[(n - 1) & !1], b[(n - 1) & !1]);
        let pairs = a.as_chunks::<2>().0.iter().zip(b.as_chunks::<2>().0);
        for ((even, odd), (a, b)) in even.iter_mut().zip(odd.iter_mut().rev()).zip(pairs) {
            (*even, *odd) = (Complex64::new(a[0], b[0]), Complex64::new(a[1], b[1]));
        }
    }

    fn restore_order(packed: &[Complex64], a: &mut [f64], b: &mut [f64]) {
        let n = a.len();
        let (even, odd) = packed.split_at(n.div_ceil(2));
        (a[(n - 1) & !1], b[(n - 1) & !1]) = (even[(n - 1) / 2].re, even[(n - 1) / 2].im);
        let pairs = a.as_chunks_mut::<2>().0.iter_mut().zip(b.as_chunks_mut::<2>().0);
        for ((even, odd), (a, b)) in even.iter().zip(odd.iter().rev()).zip(pairs) {
            (*a, *b) = ([even.re, odd.re], [even.im, odd.im]);
        }
    }

    /// aₖ + ibₖ = (w̄ₖVₖ + wₖVₙ₋ₖ)/2, with wₖ = exp(iπk/2n).
    fn rotate(packed: &[Complex64], cos: &[f64], sin: &[f64], a: &mut [f64], b: &mut [f64]) {
        (a[0], b[0]) = (packed[0].re, packed[0].im);
        let mirrored = packed[1..].iter().zip(packed[1..].iter().rev());
        let outputs = a[1..].iter_mut().zip(&mut b[1..]);
        for (((v, mirror), (cos, sin)), (a, b)) in mirrored.zip(cos[1..].iter().zip(&sin[1..])).zip(outputs) {
            *a = 0.5 * (cos * (v.re + mirror.re) + sin * (v.im - mirror.im));
            *b = 0.5 * (cos * (v.im + mirror.im) - sin * (v.re - mirror.re));
        }
    }

    /// Vₖ = wₖ(Xₖ − iXₙ₋ₖ)/n, with X = a + ib.
    fn rotate_back(a: &[f64], b: &[f64], cos: &[f64], sin: &[f64], packed: &mut [Complex64]) {
        let scale = 1.0 / a.len() as f64;
        packed[0] = Complex64::new(scale * a[0], scale * b[0]);
        let (a, b) = (&a[1..], &b[1..]);
        let inputs = a.iter().zip(b.iter().rev()).zip(b.iter().zip(a.iter().rev()));
        let outputs = packed[1..].iter_mut().zip(cos[1..].iter().zip(&sin[1..]));
        for ((v, (cos, sin)), ((a, mirror_b), (b, mirror_a))) in outputs.zip(inputs) {
            let (re, im) = (scale * (a + mirror_b), scale * (b - mirror_a));
            *v = Complex64::new(cos * re - sin * im, sin * re + cos * im);
        }
    }
}
