//! Hermitian Toeplitz systems.

use rustfft::num_complex::Complex64;

/// Levinson's recursion for Tx = b, where T has this first column. On entry `x` holds b.
pub(crate) fn levinson(first: &[Complex64], x: &mut [Complex64], predictor: &mut [Complex64]) {
    // The leading block of T takes the predictor to (error, 0, …, 0).
    let mut error = first[0].re;
    predictor.fill(Complex64::ZERO);
    predictor[0] = Complex64::ONE;
    for k in 0..x.len() {
        let row_times = |v: &[Complex64]| -> Complex64 {
            first[1..=k].iter().rev().zip(v).map(|(t, v)| t * v).sum()
        };
        let reflection = row_times(predictor) / error;
        for i in 0..=k / 2 {
            let (near, far) = (predictor[i], predictor[k - i]);
            predictor[i] = near - reflection * far.conj();
            predictor[k - i] = far - reflection * near.conj();
        }
        error *= 1.0 - reflection.norm_sqr();
        if error.is_nan() || error <= 0.0 {
            // The solution of the leading block will still serve a preconditioner.
            return x[k..].fill(Complex64::ZERO);
        }
        let step = (x[k] - row_times(x)) / error;
        x[k] = Complex64::ZERO;
        x.iter_mut().zip(predictor[..=k].iter().rev()).for_each(|(x, p)| *x += step * p.conj());
    }
}
