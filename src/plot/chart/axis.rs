//! Ranges and ticks.
//!
//! They are chosen here and not by plotters, whose axes need a finite range of nonzero width and
//! label logarithmic ticks as decimals.

use crate::plot::text::{fixed, plain};

/// Larger values are drawn at this size, so that no span overflows.
const LARGEST: f64 = 1e307;

/// What the user asked of an axis.
#[derive(Clone, Debug, Default)]
pub(super) struct Axis {
    pub(super) label: String,
    pub(super) log: bool,
    pub(super) range: Option<(f64, f64)>,
    /// Names that stand at 0, 1, … in place of numbers.
    pub(super) categories: Vec<String>,
}

/// An axis fitted to its data. On a logarithmic one, `low` and `high` are exponents.
pub(super) struct Scale {
    log: bool,
    low: f64,
    high: f64,
    /// Each tick's value and label. A minor tick has no label, and `^` starts an exponent.
    pub(super) ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Fits the axis to `values`, with about `wanted` labelled ticks.
    pub(super) fn fit(&self, values: &[f64], wanted: f64) -> Scale {
        if !self.categories.is_empty() {
            let high = self.categories.len() as f64 - 0.5;
            return Scale { log: false, low: -0.5, high, ticks: Vec::new() };
        }
        let usable = |value: &f64| value.is_finite() && (!self.log || *value > 0.0);
        let asked =
            self.range.map(|(low, high)| [low, high]).filter(|ends| ends.iter().all(usable));
        let mut distinct: Vec<f64> = Vec::new();
        let (mut low, mut high, mut whole) = (f64::INFINITY, f64::NEG_INFINITY, asked.is_none());
        for value in asked.as_ref().map_or(values, |ends| ends).iter().copied().filter(usable) {
            let place = if self.log { value.log10() } else { value.clamp(-LARGEST, LARGEST) };
            (low, high) = (low.min(place), high.max(place));
            whole &= value.fract() == 0.0;
            if distinct.len() < 10 && !distinct.contains(&value) {
                distinct.push(value);
            }
        }
        if low > high {
            (low, high) = (0.0, 1.0);
        } else if self.log && high - low < 1e-3 {
            // Ticks this close would need labels of many digits.
            (low, high) = (low - 0.55, high + 0.55);
        } else if high - low <= 1e-12 * high.abs().max(1e-290) {
            let reach = if high.abs() < 1e-290 { 1.0 } else { high.abs() / 2.0 };
            (low, high) = (low - reach, high + reach);
        }
        let margin = 0.04 * (high - low);
        let mut scale =
            Scale { log: self.log, low: low - margin, high: high + margin, ticks: Vec::new() };
        distinct.sort_by(f64::total_cmp);
        let apart = |pair: &[f64]| scale.place(pair[1]) - scale.place(pair[0]) > 0.11;
        let is_grid = whole && (3..10).contains(&distinct.len()) && distinct.windows(2).all(apart);
        scale.ticks = if self.log {
            log_ticks(scale.low, scale.high, wanted)
        } else if is_grid && low.abs().max(high.abs()) < 1e4 {
            distinct.iter().map(|&value| (value, plain(value))).collect()
        } else {
            linear_ticks(scale.low, scale.high, wanted, whole && distinct.len() > 1)
        };
        scale
    }
}

impl Scale {
    /// How far along the axis a value lies, from 0 to 1. What lies outside, as zero does on a
    /// logarithmic axis, is held at the edge. NaN stays NaN.
    pub(super) fn place(&self, value: f64) -> f64 {
        let place = match self.log {
            true if value <= 0.0 => f64::NEG_INFINITY,
            true => value.log10(),
            false => value,
        };
        (place.clamp(self.low, self.high) - self.low) / (self.high - self.low)
    }

    /// Whether a value lies on the axis.
    pub(super) fn covers(&self, value: f64) -> bool {
        (self.low..=self.high).contains(&if self.log { value.log10() } else { value })
    }
}

/// The multiples of 1, 2 or 5 times a power of ten that lie in the range.
fn linear_ticks(low: f64, high: f64, wanted: f64, whole: bool) -> Vec<(f64, String)> {
    let rough = ((high - low) / wanted).max(if whole { 1.0 } else { 0.0 });
    let power = rough.log10().floor();
    let (multiple, power) = match rough / 10f64.powf(power) {
        ..1.5 => (1.0, power),
        ..3.2 => (2.0, power),
        ..7.0 => (5.0, power),
        _ => (1.0, power + 1.0),
    };
    let step = multiple * 10f64.powf(power);
    let size = low.abs().max(high.abs()).log10().floor();
    let label = |value: f64| {
        if value == 0.0 {
            "0".into()
        } else if (-3.0..6.0).contains(&size) {
            fixed(value, (-power).max(0.0) as usize)
        } else {
            let mantissa = fixed(value / 10f64.powf(size), (size - power).max(0.0) as usize);
            format!("{mantissa}×10^{}", fixed(size, 0))
        }
    };
    let first = (low / step).ceil();
    let values = (0..30).map(|index| (first + f64::from(index)) * step);
    values.take_while(|&value| value <= high).map(|value| (value, label(value))).collect()
}

fn log_ticks(low: f64, high: f64, wanted: f64) -> Vec<(f64, String)> {
    if high - low < 1.0 {
        return linear_ticks(10f64.powf(low), 10f64.powf(high).min(LARGEST), wanted - 1.0, false);
    }
    let stride = ((high - low) / (wanted + 1.0)).ceil() as i32;
    let mut ticks = Vec::new();
    for power in low.floor() as i32..=high.ceil() as i32 {
        for multiple in 1..if stride == 1 { 10 } else { 2 } {
            let value = f64::from(multiple) * 10f64.powf(power.into());
            let exponent = fixed(power.into(), 0);
            let label = match multiple {
                1 if power % stride == 0 => format!("10^{exponent}"),
                3 if high - low < 2.0 => format!("3×10^{exponent}"),
                _ => String::new(),
            };
            if (low..=high).contains(&value.log10()) && (stride < 6 || !label.is_empty()) {
                ticks.push((value, label));
            }
        }
    }
    ticks
}
