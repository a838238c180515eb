//! A finished drawing.

use std::fmt;
use std::path::Path;

use super::canvas::SUBPIXELS;
use super::text::{data_address, escape};
use crate::{Error, Result, atomic};

/// A drawing held as SVG. A notebook shows it, and [`save`](Self::save) writes it to a file.
///
/// ```
/// use ratioprox::plot::Chart;
///
/// let figure = Chart::new("x", "x²").line("square", [0.0, 1.0, 2.0], [0.0, 1.0, 4.0]).figure();
/// assert!(figure.svg().starts_with("<svg"));
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("square.svg");
/// figure.save(path)?;
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, PartialEq)]
#[must_use]
pub struct Figure {
    pub(super) width: f64,
    pub(super) height: f64,
    /// The elements inside the root, in units of 1/`SUBPIXELS` of a pixel.
    pub(super) body: String,
    /// What a screen reader says.
    pub(super) description: String,
}

impl Figure {
    /// Lays figures out in rows of `columns`, each row centred.
    pub fn grid(figures: &[Figure], columns: usize) -> Self {
        let rows = || figures.chunks(columns.max(1));
        let row_width = |row: &[Figure]| row.iter().map(|figure| figure.width).sum::<f64>();
        let width = rows().map(row_width).fold(1.0, f64::max);
        let (mut body, mut top) = (String::new(), 0.0);
        for row in rows() {
            // A short last row stays under its columns.
            let mut left = if row.len() < columns { 0.0 } else { (width - row_width(row)) / 2.0 };
            for figure in row {
                let (x, y) = ((left * SUBPIXELS).round(), (top * SUBPIXELS).round());
                body += &format!("<g transform=\"translate({x} {y})\">{}</g>\n", figure.body);
                left += figure.width;
            }
            top += row.iter().map(|figure| figure.height).fold(0.0, f64::max);
        }
        let descriptions = figures.iter().map(|figure| figure.description.as_str());
        let description = descriptions.filter(|text| !text.is_empty()).collect::<Vec<_>>();
        Self { width, height: top.max(1.0), body, description: description.join("; ") }
    }

    pub(crate) fn width(&self) -> f64 {
        self.width
    }

    /// The figure as an SVG document, which refers to no other file and to no particular font.
    pub fn svg(&self) -> String {
        let (width, height) = (self.width.ceil(), self.height.ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {} {}\" role=\"img\" aria-label=\"{}\" stroke-linejoin=\"round\" \
             font-family=\"Helvetica, Arial, sans-serif\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#FFFFFF\"/>\n{}</svg>\n",
            width * SUBPIXELS,
            height * SUBPIXELS,
            escape(&self.description),
            self.body,
        )
    }

    /// Writes the figure to a file whose name ends in `.svg`.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        Self::check_name(path.as_ref())?;
        atomic::write(path, self.svg().as_bytes())
    }

    /// Refuses a name that promises another format, so that a command can fail before its work.
    pub(crate) fn check_name(path: &Path) -> Result<()> {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
            return Ok(());
        }
        Err(Error::file(path, "figures are written as SVG, so the name must end in .svg"))
    }

    /// The figure as an HTML element that survives the sanitisers of notebook viewers.
    pub(crate) fn html_image(&self) -> String {
        let address = data_address("image/svg+xml", &self.svg());
        format!("<img alt=\"{}\" src=\"{address}\">", escape(&self.description))
    }

    /// Shows the figure in an evcxr notebook.
    pub fn evcxr_display(&self) {
        super::show("image/svg+xml", &self.svg());
    }
}

impl fmt::Debug for Figure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Figure({:.0}×{:.0}, {:?})", self.width, self.height, self.description)
    }
}
