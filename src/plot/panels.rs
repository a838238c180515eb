//! Panels that share a legend.

use super::drawing::Figure;

/// The parts of a figure, kept apart so that they can be laid out for a phone or for a column.
pub(crate) struct Panels {
    /// Draws every panel at a given width.
    paint: Box<dyn Fn(f64) -> Vec<Figure>>,
    narrowest: f64,
    /// The panels at their width for a screen.
    pub(crate) panels: Vec<Figure>,
    pub(crate) columns: usize,
    pub(crate) legend: Vec<Figure>,
}

impl Panels {
    pub(super) fn new(
        paint: impl Fn(f64) -> Vec<Figure> + 'static,
        [usual, narrowest]: [f64; 2],
        columns: usize,
        legend: Vec<Figure>,
    ) -> Self {
        let panels = paint(usual);
        let columns = columns.clamp(1, panels.len().max(1));
        Self { paint: Box::new(paint), narrowest, panels, columns, legend }
    }

    /// The panels in their rows, above a legend that wraps to their width.
    pub(crate) fn figure(&self) -> Figure {
        self.above_legend(Figure::grid(&self.panels, self.columns))
    }

    /// The same, drawn anew to be `width` pixels wide with text of the usual size.
    pub(crate) fn figure_of_width(&self, width: f64) -> Figure {
        let columns = ((width / self.narrowest) as usize).clamp(1, self.columns);
        let panels = (self.paint)(width / columns as f64);
        self.above_legend(Figure::grid(&panels, columns)).padded(width)
    }

    fn above_legend(&self, panels: Figure) -> Figure {
        let (room, mut used) = (panels.width(), 0.0);
        let fits = |previous: &Figure, next: &Figure| {
            used += previous.width();
            let fits = used + next.width() <= room;
            used = if fits { used } else { 0.0 };
            fits
        };
        let mut parts = vec![panels];
        parts.extend(self.legend.chunk_by(fits).map(|row| Figure::grid(row, row.len())));
        Figure::grid(&parts, 1)
    }
}
