//! The shapes of markers.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Marker {
    Circle,
    /// A circle wide enough to hold another marker.
    Ring,
    Square,
    Diamond,
    Up,
    Down,
    Left,
    Right,
    Pentagon,
    Bowtie,
    Star,
    Plus,
    Cross,
}

impl Marker {
    /// The outline, as each corner's turn from straight up and its distance from the centre.
    pub(super) fn corners(self) -> Vec<(f64, f64)> {
        let regular = |sides: u32, first: f64, reach: f64| {
            (0..sides).map(|corner| (first + f64::from(corner) / f64::from(sides), reach)).collect()
        };
        let spokes = |first: f64| {
            (0..8).map(|i| (first + f64::from(i / 2) / 4.0, 1.4 * f64::from(i % 2))).collect()
        };
        match self {
            Self::Circle | Self::Ring => Vec::new(),
            Self::Square => regular(4, 0.125, 1.25),
            Self::Diamond => regular(4, 0.0, 1.35),
            Self::Up => regular(3, 0.0, 1.4),
            Self::Right => regular(3, 0.25, 1.4),
            Self::Down => regular(3, 0.5, 1.4),
            Self::Left => regular(3, 0.75, 1.4),
            Self::Pentagon => regular(5, 0.0, 1.25),
            Self::Bowtie => [0.125, 0.375, 0.875, 0.625].map(|turn| (turn, 1.5)).into(),
            Self::Star => (0..10).map(|i| (i as f64 / 10.0, [1.7, 0.7][i % 2])).collect(),
            Self::Plus => spokes(0.0),
            Self::Cross => spokes(0.125),
        }
    }
}
