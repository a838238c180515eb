//! Dead leaves: ellipses that hide each other, with radii of density r⁻³ so that no scale stands out.

use ndarray::Array2;

use super::texture::{between, clouds, direction, grain};
use crate::random::Rng;

const SMALLEST: f64 = 5.0;
const LARGEST: f64 = 160.0;
const PIXELS_PER_LEAF: f64 = 170.0;
/// The most by which a leaf's colour departs from its grey.
const TINT: f64 = 40.0;

/// In grey, or in the primary colour that lies at the angle `primary` on the circle of hues.
pub(super) fn draw(shape: (usize, usize), primary: Option<f64>, rng: &mut Rng) -> Array2<f64> {
    let (grain, folds) = (grain(shape, rng), clouds(shape, 24, rng));
    let mut image = &grain * 10.0 + 120.0;
    let (height, width) = (shape.0 as f64 + 2.0 * LARGEST, shape.1 as f64 + 2.0 * LARGEST);
    let mut leaves: Vec<(f64, f64)> = (0..(height * width / PIXELS_PER_LEAF) as usize)
        .map(|_| {
            let radius =
                between(1.0 / (LARGEST * LARGEST), 1.0 / (SMALLEST * SMALLEST), rng).sqrt().recip();
            (radius, rng.uniform() / radius.sqrt())
        })
        .collect();
    // Large leaves tend to lie on top, as near things do, which leaves calm areas between busy ones.
    leaves.sort_by(|a, b| b.1.total_cmp(&a.1));
    for (radius, _) in leaves {
        let centre = (height * rng.uniform() - LARGEST, width * rng.uniform() - LARGEST);
        let mut leaf = Leaf::new(radius, rng);
        if let Some(primary) = primary {
            // The last digits of other draws give the hue and its strength, so that the grey scene stays the same.
            let [hue, strength] = [leaf.grey, leaf.stretch].map(|drawn| (1000.0 * drawn).fract());
            leaf.grey += TINT * strength * libm::cos(std::f64::consts::TAU * hue - primary);
        }
        let span = |centre: f64, length: usize| {
            (centre - radius - 3.0) as usize..((centre + radius + 4.0) as usize).min(length)
        };
        for i in span(centre.0, shape.0) {
            for j in span(centre.1, shape.1) {
                let offset = (i as f64 - centre.0, j as f64 - centre.1);
                leaf.paint(&mut image[(i, j)], offset, grain[(i, j)], folds[(i, j)]);
            }
        }
    }
    image
}

struct Leaf {
    radius: f64,
    /// The long axis over the short one.
    stretch: f64,
    axis: (f64, f64),
    /// The width of the edge in pixels, since not everything is in focus.
    softness: f64,
    grey: f64,
    shading: f64,
    roughness: f64,
    stripes: f64,
    frequency: f64,
}

impl Leaf {
    fn new(radius: f64, rng: &mut Rng) -> Self {
        let striped = radius > 15.0 && rng.uniform() < 0.3;
        Self {
            radius,
            stretch: between(1.0, 2.0, rng),
            axis: direction(rng),
            softness: between(1.2, 3.5, rng),
            grey: between(45.0, 210.0, rng),
            shading: between(-30.0, 30.0, rng),
            roughness: 12.0 * rng.uniform() * rng.uniform(),
            stripes: if striped { between(12.0, 36.0, rng) } else { 0.0 },
            frequency: std::f64::consts::TAU / between(3.5, 10.0, rng),
        }
    }

    fn paint(&self, pixel: &mut f64, (y, x): (f64, f64), grain: f64, fold: f64) {
        let (sin, cos) = self.axis;
        let (along, across) = (x * cos + y * sin, (y * cos - x * sin) * self.stretch);
        let depth = self.radius * (1.0 + 0.01 * fold) - (along * along + across * across).sqrt();
        let cover = (0.5 + depth / (self.softness * self.stretch.sqrt())).min(1.0);
        if cover > 0.0 {
            let mut grey = self.grey + self.shading * along / self.radius + self.roughness * grain;
            if self.stripes > 0.0 {
                grey += self.stripes * libm::sin(self.frequency * (along + 2.5 * fold));
            }
            *pixel += cover * (grey - *pixel);
        }
    }
}
