//! Objects made of ellipses.

use std::f64::consts::TAU;

use ndarray::Array2;

use crate::Result;
use crate::error::unknown_name;
use crate::random::Rng;

/// The head of Shepp and Logan (1974) with Toft's contrasts: value, half-axes, centre and degrees.
const HEAD: [[f64; 6]; 10] = [
    [1.0, 0.69, 0.92, 0.0, 0.0, 0.0],
    [-0.8, 0.6624, 0.874, 0.0, -0.0184, 0.0],
    [-0.2, 0.11, 0.31, 0.22, 0.0, -18.0],
    [-0.2, 0.16, 0.41, -0.22, 0.0, 18.0],
    [0.1, 0.21, 0.25, 0.0, 0.35, 0.0],
    [0.1, 0.046, 0.046, 0.0, 0.1, 0.0],
    [0.1, 0.046, 0.046, 0.0, -0.1, 0.0],
    [0.1, 0.046, 0.023, -0.08, -0.605, 0.0],
    [0.1, 0.023, 0.023, 0.0, -0.606, 0.0],
    [0.1, 0.023, 0.046, 0.06, -0.605, 0.0],
];

#[derive(Clone, Copy, Debug, PartialEq)]
struct Ellipse {
    value: f64,
    axes: (f64, f64),
    centre: (f64, f64),
    /// The sine and the cosine of its tilt.
    tilt: (f64, f64),
}

impl Ellipse {
    fn new([value, a, b, x, y, degrees]: [f64; 6]) -> Self {
        Self { value, axes: (a, b), centre: (x, y), tilt: libm::sincos(degrees.to_radians()) }
    }

    fn contains(&self, x: f64, y: f64) -> bool {
        let ((sin, cos), x, y) = (self.tilt, x - self.centre.0, y - self.centre.1);
        let (along, across) =
            ((x * cos + y * sin) / self.axes.0, (y * cos - x * sin) / self.axes.1);
        along * along + across * across <= 1.0
    }
}

/// An object in the square from −1 to 1, with values from 0 to 1. It can be drawn on any grid.
///
/// ```
/// use ratioprox::trial::Phantom;
///
/// assert_eq!(Phantom::head().draw(64)[(32, 32)], 0.2);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Phantom(Vec<Ellipse>);

impl Phantom {
    /// The names that [`named`](Self::named) knows.
    pub const NAMES: [&str; 3] = ["head", "moved-head", "disc"];

    /// The phantom that a spec means by this name.
    pub fn named(name: &str, rng: &mut Rng) -> Result<Self> {
        match name {
            "head" => Ok(Self::head()),
            "moved-head" => Ok(Self::moved_head(rng)),
            "disc" => Ok(Self::disc(rng)),
            _ => Err(unknown_name("phantom", name, &Self::NAMES)),
        }
    }

    /// The Shepp–Logan head.
    pub fn head() -> Self {
        Self(HEAD.map(Ellipse::new).into())
    }

    /// A head of slightly other proportions, whose inner ellipses are moved and turned.
    pub fn moved_head(rng: &mut Rng) -> Self {
        let mut within = |reach: f64| reach * (2.0 * rng.uniform() - 1.0);
        let stretch = (0.99 + within(0.04), 0.99 + within(0.04));
        let ellipses = HEAD.into_iter().enumerate().map(|(index, [value, a, b, x, y, degrees])| {
            let is_inner = f64::from(index >= 2);
            let (x, y) = (x + within(0.04 * is_inner), y + within(0.04 * is_inner));
            Ellipse::new([
                value,
                a * stretch.0,
                b * stretch.1,
                x,
                y,
                degrees + within(15.0 * is_inner),
            ])
        });
        Self(ellipses.collect())
    }

    /// A disc of one material, with holes of many sizes.
    pub fn disc(rng: &mut Rng) -> Self {
        let mut between = |low: f64, high: f64| low + (high - low) * rng.uniform();
        let mut ellipses =
            vec![Ellipse::new([1.0, 0.9, 0.9, between(-0.03, 0.03), between(-0.03, 0.03), 0.0])];
        for _ in 0..60 {
            let a = between(0.07, 0.26);
            let ((sin, cos), distance) =
                (libm::sincos(between(0.0, TAU)), (0.78 - a) * between(0.0, 1.0).sqrt());
            let hole = Ellipse::new([
                -1.0,
                a,
                a * between(0.35, 1.0),
                distance * cos,
                distance * sin,
                between(0.0, 180.0),
            ]);
            let is_clear = |other: &Ellipse| {
                libm::hypot(other.centre.0 - hole.centre.0, other.centre.1 - hole.centre.1)
                    > other.axes.0 + a + 0.02
            };
            if ellipses[1..].iter().all(is_clear) {
                ellipses.push(hole);
            }
        }
        Self(ellipses)
    }

    /// Its values at the centres of `size`×`size` pixels.
    pub fn draw(&self, size: usize) -> Array2<f64> {
        let position = |index: usize| (2 * index + 1) as f64 / size as f64 - 1.0;
        Array2::from_shape_fn((size, size), |(row, column)| {
            let covering =
                self.0.iter().filter(|ellipse| ellipse.contains(position(column), -position(row)));
            // Rounding to hundredths gives each tissue one value, whatever ellipses sum to it.
            let hundredths: f64 = covering.map(|ellipse| (100.0 * ellipse.value).round()).sum();
            hundredths.clamp(0.0, 100.0) / 100.0 + 0.0
        })
    }
}
