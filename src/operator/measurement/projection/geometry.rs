//! Where the source, the detector and the image are.

use serde::Deserialize;

use crate::error::{all_finite, positive};
use crate::{Error, Result};

/// The limits of a geometry, far beyond any one slice.
const MOST_VIEWS: usize = 100_000;
const LONGEST_SIDE: usize = 8192;
/// This many angles within 2π "degrees" were surely meant as radians.
const TELLING_VIEWS: usize = 4;

/// The shape of the rays.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Beam {
    /// All rays of a view have one direction.
    Parallel,
    /// The rays leave one point, and meet a flat detector.
    Fan {
        /// From the source to the centre of rotation.
        source_to_centre: f64,
        /// From the source to the detector.
        source_to_detector: f64,
    },
}

/// A scan of one slice, in ASTRA's conventions. All lengths have one unit.
///
/// With x to the right and y up, the source at the angle θ lies in the direction (sin θ, −cos θ) from
/// the image's centre, and the detector's index runs along (cos θ, sin θ).
///
/// It deserialises from the keys of a [geometry file](Self::parse), in any format of serde's.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "File")]
#[non_exhaustive]
pub struct Geometry {
    /// The shape of the rays.
    pub beam: Beam,
    /// Each view's angle, in degrees.
    pub angles: Vec<f64>,
    /// The image's (rows, columns).
    pub shape: (usize, usize),
    /// The side of a pixel.
    pub pixel_size: f64,
    /// The width of a cell of the detector.
    pub detector_spacing: f64,
    /// How far the middle of the detector lies from the central ray, toward higher indices.
    pub detector_offset: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    beam: String,
    angles: Angles,
    angle_unit: Option<String>,
    size: Size,
    pixel_size: Option<f64>,
    detector_spacing: Option<f64>,
    detector_offset: Option<f64>,
    #[serde(alias = "source_to_center")]
    source_to_centre: Option<f64>,
    source_to_detector: Option<f64>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a list of angles, or { from = 0, step = 1, count = 180 }")]
enum Angles {
    List(Vec<f64>),
    Even { from: f64, step: f64, count: usize },
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a number of pixels, or [rows, columns]")]
enum Size {
    Square(usize),
    Oblong(usize, usize),
}

impl Geometry {
    /// A geometry whose pixels and cells have the size 1.
    pub fn new(beam: Beam, angles: Vec<f64>, shape: (usize, usize)) -> Self {
        Self { beam, angles, shape, pixel_size: 1.0, detector_spacing: 1.0, detector_offset: 0.0 }
    }

    /// Reads the text of a geometry file, whose keys `docs/reconstruct.md` lists.
    pub fn parse(text: &str) -> Result<Self> {
        let file = toml::from_str(text.trim_start_matches('\u{feff}'));
        Self::described(file.map_err(|fault| Error::invalid(fault.to_string().trim_end()))?)
    }

    fn described(file: File) -> Result<Self> {
        let beam = match (&*file.beam, file.source_to_centre, file.source_to_detector) {
            ("parallel", ..) => Beam::Parallel,
            ("fan", Some(source_to_centre), Some(source_to_detector)) => {
                Beam::Fan { source_to_centre, source_to_detector }
            }
            ("fan", ..) => {
                return Err(Error::invalid("a fan needs source_to_centre and source_to_detector"));
            }
            (other, ..) => {
                return Err(Error::invalid(format!("beam is `fan` or `parallel`, not `{other}`")));
            }
        };
        let angles = match file.angles {
            Angles::List(angles) => angles,
            Angles::Even { from, step, count } => {
                (0..count.min(MOST_VIEWS + 1)).map(|view| from + step * view as f64).collect()
            }
        };
        let shape = match file.size {
            Size::Square(side) => (side, side),
            Size::Oblong(rows, columns) => (rows, columns),
        };
        let pixel_size = file.pixel_size.unwrap_or(1.0);
        let geometry = Self {
            pixel_size,
            detector_spacing: file.detector_spacing.unwrap_or(pixel_size),
            detector_offset: file.detector_offset.unwrap_or(0.0),
            ..Self::new(beam, in_degrees(angles, file.angle_unit.as_deref())?, shape)
        };
        geometry.check().map(|()| geometry)
    }

    pub(super) fn check(&self) -> Result<()> {
        let (rows, columns) = self.shape;
        if rows.min(columns) == 0 || rows.max(columns) > LONGEST_SIDE {
            return Err(Error::invalid(format!(
                "the size is {rows}×{columns}, but a side has 1 to {LONGEST_SIDE} pixels"
            )));
        }
        if !(1..=MOST_VIEWS).contains(&self.angles.len()) {
            return Err(Error::invalid(format!("a scan has 1 to {MOST_VIEWS} angles")));
        }
        all_finite("the angles", &self.angles)?;
        all_finite("detector_offset", [&self.detector_offset])?;
        let cell = positive("detector_spacing", self.detector_spacing)?
            / positive("pixel_size", self.pixel_size)?;
        if !(1e-4..=1e4).contains(&cell) {
            return Err(Error::invalid(
                "detector_spacing and pixel_size differ more than 10,000-fold; give them in one unit",
            ));
        }
        if let Beam::Fan { source_to_centre, source_to_detector } = self.beam {
            if positive("source_to_detector", source_to_detector)?
                < positive("source_to_centre", source_to_centre)?
            {
                return Err(Error::invalid(
                    "source_to_detector is less than source_to_centre; it is measured from the source, not from the centre",
                ));
            }
            if source_to_centre < self.radius() + self.pixel_size {
                return Err(Error::invalid(format!(
                    "the source, {source_to_centre} from the centre, would pass through the image, whose corners \
                     are {:.4} from it; is pixel_size in the unit of the other lengths?",
                    self.radius()
                )));
            }
        }
        Ok(())
    }

    /// From the centre to a corner of the image.
    pub(super) fn radius(&self) -> f64 {
        0.5 * self.pixel_size * libm::hypot(self.shape.0 as f64, self.shape.1 as f64)
    }

    /// How far from the central ray the detector's edge of this number lies. Edge 0 begins cell 0.
    pub(super) fn detector_position(&self, edge: f64, cells: usize) -> f64 {
        (edge - cells as f64 / 2.0) * self.detector_spacing + self.detector_offset
    }

    /// How much larger something at the centre appears on the detector.
    pub(super) fn magnification(&self) -> f64 {
        match self.beam {
            Beam::Parallel => 1.0,
            Beam::Fan { source_to_centre, source_to_detector } => {
                source_to_detector / source_to_centre
            }
        }
    }

    /// The angle between the central ray and the one to this position on the detector, in radians,
    /// and the signed distance at which that ray passes the centre.
    pub(super) fn ray(&self, position: f64) -> (f64, f64) {
        let Beam::Fan { source_to_centre, source_to_detector } = self.beam else {
            return (0.0, position);
        };
        let angle = libm::atan(position / source_to_detector);
        (angle, source_to_centre * libm::sin(angle))
    }
}

impl TryFrom<File> for Geometry {
    type Error = Error;

    fn try_from(file: File) -> Result<Self> {
        Self::described(file)
    }
}

fn in_degrees(angles: Vec<f64>, unit: Option<&str>) -> Result<Vec<f64>> {
    let span = angles.iter().copied().fold(f64::MIN, f64::max)
        - angles.iter().copied().fold(f64::MAX, f64::min);
    match unit {
        None if angles.len() >= TELLING_VIEWS && span > 0.0 && span <= 6.3 => {
            Err(Error::invalid(format!(
                "the {} angles span only {span:.3}, so they seem to be in radians, but they are read as degrees; \
             convert them, or add angle_unit = \"radians\" (or \"degrees\", if they are)",
                angles.len()
            )))
        }
        None | Some("degrees") => Ok(angles),
        Some("radians") => Ok(angles.into_iter().map(f64::to_degrees).collect()),
        Some(other) => {
            Err(Error::invalid(format!("angle_unit is `degrees` or `radians`, not `{other}`")))
        }
    }
}
