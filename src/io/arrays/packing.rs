//! Values that a file stores scaled, shifted or marked as missing, as netCDF and FITS do.

use crate::io::base::element::{Element, Kind};
use crate::io::base::number::shortest;
use crate::io::base::stored::{Array, Stored};

/// What netCDF leaves in a float that was never written.
const UNWRITTEN_FLOAT: f64 = 9.969_209_968_386_869e36;

pub(super) struct Packing {
    pub(super) scale: f64,
    pub(super) offset: f64,
    /// Stored values that stand for none.
    pub(super) missing: Vec<f64>,
    /// The least and the greatest stored value that count.
    pub(super) valid: [f64; 2],
    /// Whether integers that are labelled as signed are not.
    pub(super) is_unsigned: bool,
}

impl Packing {
    pub(super) fn new(scale: Option<f64>, offset: Option<f64>) -> Self {
        Self {
            scale: scale.unwrap_or(1.0),
            offset: offset.unwrap_or(0.0),
            missing: Vec::new(),
            valid: [f64::NEG_INFINITY, f64::INFINITY],
            is_unsigned: false,
        }
    }

    /// From the numeric attributes of the CF conventions. Only netCDF itself fills unwritten
    /// values with marks that no attribute names.
    pub(super) fn of_attributes(
        attribute: impl Fn(&str) -> Vec<f64>,
        element: Element,
        is_netcdf: bool,
    ) -> Self {
        let first = |name| attribute(name).first().copied();
        let mut packing = Self::new(first("scale_factor"), first("add_offset"));
        let unwritten = match element.kind {
            _ if !is_netcdf || element.size == 1 => None,
            Kind::Float => Some(UNWRITTEN_FLOAT),
            Kind::Signed => Some(element.range().0 + 1.0),
            Kind::Unsigned => Some(element.range().1),
        };
        packing.missing = attribute("missing_value");
        packing.missing.extend(first("_FillValue").or(unwritten));
        packing.valid = attribute("valid_range").try_into().unwrap_or_else(|_| {
            [
                first("valid_min").unwrap_or(f64::NEG_INFINITY),
                first("valid_max").unwrap_or(f64::INFINITY),
            ]
        });
        packing
    }

    /// Turns stored values into true ones, with NaN for those that are missing.
    pub(super) fn unpack(&self, stored: &mut Stored) {
        let (least, most) = stored.element.range();
        let wraps = self.is_unsigned && stored.element.kind == Kind::Signed;
        let unsigned = |value: f64| if wraps && value < 0.0 { value - 2.0 * least } else { value };
        let [low, high] = self.valid.map(unsigned);
        // An attribute may be a double where the values are single.
        let is_single = stored.element == Element::F32;
        let marks: Vec<f64> = self
            .missing
            .iter()
            .map(|&mark| if is_single { f64::from(mark as f32) } else { mark })
            .collect();
        let is_scaled = (self.scale, self.offset) != (1.0, 0.0);
        let mut gaps = 0;
        for part in stored.parts.iter_mut() {
            let Array::Dense(array) = part else { continue };
            array.mapv_inplace(|raw| {
                let value = unsigned(raw);
                if marks.contains(&raw) || value < low || value > high {
                    gaps += 1;
                    return f64::NAN;
                }
                if is_scaled { value * self.scale + self.offset } else { value }
            });
        }

        // An offset of half the range only changes whether the integers have a sign.
        let Element { kind, size } = stored.element;
        let kind = match kind {
            Kind::Signed if wraps && !is_scaled => Some(Kind::Unsigned),
            Kind::Signed if (self.scale, self.offset) == (1.0, -least) => Some(Kind::Unsigned),
            Kind::Unsigned if (self.scale, self.offset) == (1.0, -(most + 1.0) / 2.0) => {
                Some(Kind::Signed)
            }
            _ => Some(kind).filter(|_| !is_scaled),
        };
        stored.element = match kind {
            Some(kind) if gaps == 0 => Element { kind, size },
            Some(_) => stored.element.as_float(),
            None => Element::F64,
        };
        if kind.is_none() {
            let (scale, offset) = (shortest(self.scale), shortest(self.offset));
            stored.notes.push(format!("its values were unpacked: times {scale}, plus {offset}"));
        }
        if gaps > 0 {
            stored.notes.push(format!("{gaps} of its values are marked as missing"));
        }
    }
}
