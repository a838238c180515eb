//! The types in which binary files store numbers.

use std::io::{self, Read};

use super::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::io) enum Kind {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::io) enum Endian {
    Little,
    Big,
}

impl Endian {
    pub(in crate::io) const NATIVE: Self =
        if cfg!(target_endian = "big") { Self::Big } else { Self::Little };

    /// The unsigned number in at most eight `bytes`.
    pub(in crate::io) fn whole(self, bytes: &[u8]) -> u64 {
        let push = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        match self {
            Self::Big => bytes.iter().fold(0, push),
            Self::Little => bytes.iter().rfold(0, push),
        }
    }

    /// Turns items of `size` bytes from this order into this machine's, or back.
    pub(in crate::io) fn swap(self, bytes: &mut [u8], size: usize) {
        if self != Self::NATIVE && size > 1 {
            bytes.chunks_exact_mut(size).for_each(<[u8]>::reverse);
        }
    }
}

/// A kind of number and its width in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::io) struct Element {
    pub(in crate::io) kind: Kind,
    pub(in crate::io) size: usize,
}

impl Element {
    pub(in crate::io) const U8: Self = Self { kind: Kind::Unsigned, size: 1 };
    pub(in crate::io) const U16: Self = Self { kind: Kind::Unsigned, size: 2 };
    pub(in crate::io) const I16: Self = Self { kind: Kind::Signed, size: 2 };
    pub(in crate::io) const I32: Self = Self { kind: Kind::Signed, size: 4 };
    pub(in crate::io) const F32: Self = Self { kind: Kind::Float, size: 4 };
    pub(in crate::io) const F64: Self = Self { kind: Kind::Float, size: 8 };

    pub(in crate::io) fn new(kind: Kind, size: usize) -> Option<Self> {
        let exists = match kind {
            Kind::Float => matches!(size, 2 | 4 | 8 | 16),
            _ => matches!(size, 1 | 2 | 4 | 8),
        };
        exists.then_some(Self { kind, size })
    }

    /// The name that NumPy gives this type.
    pub(in crate::io) fn name(self) -> String {
        let kind = match self.kind {
            Kind::Unsigned => "uint",
            Kind::Signed => "int",
            Kind::Float => "float",
        };
        format!("{kind}{}", 8 * self.size)
    }

    /// The type in which such numbers are written: itself, but for floats that Rust lacks.
    pub(in crate::io) fn writable(self) -> Self {
        match self.size {
            2 if self.kind == Kind::Float => Self::F32,
            16 => Self::F64,
            _ => self,
        }
    }

    /// The smallest float that holds every value of this type, or comes nearest.
    pub(in crate::io) fn as_float(self) -> Self {
        if self.size <= 2 || self == Self::F32 { Self::F32 } else { Self::F64 }
    }

    /// The least and the greatest value.
    pub(in crate::io) fn range(self) -> (f64, f64) {
        let values = libm::scalbn(1.0, 8 * self.size as i32);
        match self.kind {
            Kind::Unsigned => (0.0, values - 1.0),
            Kind::Signed => (-values / 2.0, values / 2.0 - 1.0),
            Kind::Float if self.size == 4 => (f32::MIN.into(), f32::MAX.into()),
            Kind::Float => (f64::MIN, f64::MAX),
        }
    }

    /// Appends the numbers in `bytes` to `out`.
    pub(in crate::io) fn decode(self, bytes: &[u8], endian: Endian, out: &mut Vec<f64>) {
        macro_rules! each {
            ($stored:ty, $convert:expr) => {{
                let items = bytes.as_chunks().0.iter();
                match endian {
                    Endian::Little => {
                        out.extend(items.map(|b| <$stored>::from_le_bytes(*b)).map($convert))
                    }
                    Endian::Big => {
                        out.extend(items.map(|b| <$stored>::from_be_bytes(*b)).map($convert))
                    }
                }
            }};
        }
        match (self.kind, self.size) {
            (Kind::Unsigned, 1) => each!(u8, f64::from),
            (Kind::Unsigned, 2) => each!(u16, f64::from),
            (Kind::Unsigned, 4) => each!(u32, f64::from),
            (Kind::Unsigned, _) => each!(u64, |value| value as f64),
            (Kind::Signed, 1) => each!(i8, f64::from),
            (Kind::Signed, 2) => each!(i16, f64::from),
            (Kind::Signed, 4) => each!(i32, f64::from),
            (Kind::Signed, _) => each!(i64, |value| value as f64),
            (Kind::Float, 2) => each!(u16, half),
            (Kind::Float, 4) => each!(f32, f64::from),
            (Kind::Float, 8) => each!(f64, |value| value),
            (Kind::Float, _) => each!(u128, extended),
        }
    }

    /// Reads `count` numbers, a block at a time.
    pub(in crate::io) fn read(
        self,
        reader: &mut dyn Read,
        endian: Endian,
        count: usize,
    ) -> io::Result<Vec<f64>> {
        const BLOCK: usize = 8192;
        let mut values = limits::with_capacity(count)?;
        let mut buffer = vec![0; count.min(BLOCK) * self.size];
        while values.len() < count {
            let bytes = &mut buffer[..(count - values.len()).min(BLOCK) * self.size];
            reader.read_exact(bytes)?;
            self.decode(bytes, endian, &mut values);
        }
        Ok(values)
    }

    /// The nearest values of a [writable](Self::writable) type, in this machine's byte order.
    pub(in crate::io) fn encode(self, values: impl ExactSizeIterator<Item = f64>) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(values.len() * self.size);
        macro_rules! each {
            ($stored:ty, $round:expr) => {
                values.for_each(|value| bytes.extend(($round(value) as $stored).to_ne_bytes()))
            };
        }
        match (self.kind, self.size) {
            (Kind::Unsigned, 1) => each!(u8, f64::round),
            (Kind::Unsigned, 2) => each!(u16, f64::round),
            (Kind::Unsigned, 4) => each!(u32, f64::round),
            (Kind::Unsigned, _) => each!(u64, f64::round),
            (Kind::Signed, 1) => each!(i8, f64::round),
            (Kind::Signed, 2) => each!(i16, f64::round),
            (Kind::Signed, 4) => each!(i32, f64::round),
            (Kind::Signed, _) => each!(i64, f64::round),
            (Kind::Float, 4) => each!(f32, f64::from),
            (Kind::Float, _) => each!(f64, f64::from),
        }
        bytes
    }
}

/// IEEE 754 binary16.
fn half(bits: u16) -> f64 {
    let fraction = f64::from(bits & 0x3ff);
    let magnitude = match i32::from(bits >> 10 & 0x1f) {
        0 => libm::scalbn(fraction, -24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => libm::scalbn(1024.0 + fraction, exponent - 25),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}

/// NumPy's `longdouble` on x86: 80 bits and padding. Other processors store another format under
/// the same name, which lacks the explicit leading one and so comes out as NaN, to be refused.
fn extended(bits: u128) -> f64 {
    let significand = bits as u64;
    let magnitude = match (bits >> 64) as i32 & 0x7fff {
        0 => 0.0,
        _ if significand >> 63 == 0 => f64::NAN,
        exponent => libm::scalbn(significand as f64, exponent - 16383 - 63),
    };
    if bits >> 79 & 1 == 1 { -magnitude } else { magnitude }
}
