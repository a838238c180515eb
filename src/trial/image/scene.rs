//! The generated stand-ins for photographs.

use ndarray::Array2;

use super::{leaves, points, ridges};
use crate::random::Rng;

/// A kind of generated picture, with whole grey levels from 0 to 255. Only stars and lamps are brighter.
///
/// ```
/// use ratioprox::trial::Scene;
///
/// let image = Scene::Leaves.draw((64, 96), 7);
/// assert_eq!(image, Scene::Leaves.draw((64, 96), 7));
/// assert!(image.iter().all(|grey| (0.0..=255.0).contains(grey)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scene {
    /// Overlapping shapes of all sizes, shaded, grainy or striped. Such "dead leaves" have the edges
    /// and the spectrum of a photograph (Lee, Mumford, Huang 2001).
    Leaves,
    /// Curved ridges that fork and end, like a fingerprint.
    Ridges,
    /// Dim leaves, and small lamps that are far brighter than white.
    Night,
    /// Stars of one pixel on a smooth sky.
    Stars,
}

impl Scene {
    /// The name in result files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Leaves => "leaves",
            Self::Ridges => "ridges",
            Self::Night => "night",
            Self::Stars => "stars",
        }
    }

    /// The picture with this many (rows, columns). It has the same bits on every processor.
    pub fn draw(self, shape: (usize, usize), seed: u64) -> Array2<f64> {
        self.channel(shape, None, seed)
    }

    /// Its red, green and blue. Only leaves have colours of their own.
    pub fn draw_in_colour(self, shape: (usize, usize), seed: u64) -> [Array2<f64>; 3] {
        [0.0, 1.0, 2.0]
            .map(|third| self.channel(shape, Some(third * std::f64::consts::TAU / 3.0), seed))
    }

    fn channel(self, shape: (usize, usize), primary: Option<f64>, seed: u64) -> Array2<f64> {
        if shape.0 == 0 || shape.1 == 0 {
            return Array2::zeros(shape);
        }
        let rng = &mut Rng::for_trial(seed, self.name(), 0);
        let image = match self {
            Self::Leaves => leaves::draw(shape, primary, rng),
            Self::Night => {
                return points::by_night(Self::Leaves.channel(shape, primary, seed), rng);
            }
            Self::Stars => return points::stars(shape, rng),
            Self::Ridges => ridges::draw(shape, rng),
        };
        // Photographs have a grain of their own, which no method can tell from noise.
        image.mapv_into(|grey| (grey + 1.5 * rng.normal()).round().clamp(0.0, 255.0))
    }
}
