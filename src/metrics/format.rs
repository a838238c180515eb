//! How numbers are rounded for a reader.

/// How a number is rounded for reading. Files always have every digit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    /// As its author would write it: 0.392, 14 or 1e−8.
    Plain,
    Decimals(usize),
    /// With this many significant digits, and an exponent only if it is very large or small.
    Digits(usize),
    /// With this many decimals before an exponent of two digits, so that a column lines up.
    Exponent(usize),
}

impl Format {
    pub(crate) fn show(self, value: f64) -> String {
        match self {
            Self::Plain => plain(value),
            Self::Decimals(places) if value.abs() < 1e9 => fixed(value, places),
            Self::Decimals(_) => significant(value, 3),
            Self::Digits(digits) => significant(value, digits),
            Self::Exponent(places) => {
                let text = format!("{:.places$e}", value.abs());
                let parts = text.split_once('e').filter(|_| value != 0.0);
                let Some((mantissa, exponent)) = parts else { return fixed(value, 0) };
                let sign = if value < 0.0 { "−" } else { "" };
                format!("{sign}{mantissa}e{:+03}", exponent.parse().unwrap_or(0))
            }
        }
    }
}

pub(crate) fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        return fixed(value, 0);
    }
    let scientific = format!("{value:.*e}", digits.max(1) - 1);
    match scientific.rsplit('e').next().and_then(|exponent| exponent.parse::<i32>().ok()) {
        Some(exponent @ -2..=4) => fixed(value, (digits as i32 - 1 - exponent).max(0) as usize),
        _ => scientific.replace('-', "−"),
    }
}

/// A number with `decimals` places, a true minus sign and no negative zero.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{:.decimals$}", value.abs());
    let is_zero = text.chars().all(|character| matches!(character, '0' | '.'));
    if value < 0.0 && !is_zero { format!("−{text}") } else { text }
}

/// A setting as its author would write it: 0.392, 14 or 1e−8.
pub(crate) fn plain(value: f64) -> String {
    let is_moderate = value == 0.0 || (1e-3..1e6).contains(&value.abs());
    if is_moderate { format!("{}", value + 0.0) } else { format!("{value:e}") }.replace('-', "−")
}
