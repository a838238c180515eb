//! The numbers that can be written: real and complex.

use std::io::{self, Write};

use num_complex::Complex64;

use super::number::shortest;

pub(crate) trait Scalar: Copy {
    const IS_COMPLEX: bool;

    /// The real part, and then any imaginary part.
    fn parts(self) -> impl Iterator<Item = f64>;

    /// The shortest text that reads back as this number.
    fn text(self) -> String;

    /// Writes the parts as little-endian doubles.
    fn write(self, out: &mut dyn Write) -> io::Result<()> {
        self.parts().try_for_each(|part| out.write_all(&part.to_le_bytes()))
    }
}

impl Scalar for f64 {
    const IS_COMPLEX: bool = false;

    fn parts(self) -> impl Iterator<Item = f64> {
        [self].into_iter()
    }

    fn text(self) -> String {
        shortest(self)
    }
}

impl Scalar for Complex64 {
    const IS_COMPLEX: bool = true;

    fn parts(self) -> impl Iterator<Item = f64> {
        [self.re, self.im].into_iter()
    }

    /// NumPy reads only `j`, and MATLAB reads both it and `i`.
    fn text(self) -> String {
        let sign = if self.im < 0.0 { '-' } else { '+' };
        format!("{}{sign}{}j", shortest(self.re), shortest(self.im.abs()))
    }
}
