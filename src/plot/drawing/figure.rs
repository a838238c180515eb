//! A finished drawing.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::element::Element;
use super::svg::{self, SUBPIXELS};
use crate::plot::text::{data_address, escape};
use crate::{Error, Result, atomic};

/// A finished drawing. A notebook shows it, and [`save`](Self::save) writes it to a file.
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
    pub(super) elements: Arc<[Element]>,
    /// What a screen reader says.
    pub(super) description: String,
}

impl Figure {
    /// Lays figures out in rows of `columns`, each row centred.
    pub fn grid(figures: &[Figure], columns: usize) -> Self {
        let rows = || figures.chunks(columns.max(1));
        let row_width = |row: &[Figure]| row.iter().map(|figure| figure.width).sum::<f64>();
        let width = rows().map(row_width).fold(1.0, f64::max);
        let (mut groups, mut top) = (Vec::new(), 0.0);
        for row in rows() {
            // A short last row stays under its columns.
            let mut left = if row.len() < columns { 0.0 } else { (width - row_width(row)) / 2.0 };
            for figure in row {
                groups.push(Element::Group {
                    offset: (left, top),
                    elements: figure.elements.clone(),
                });
                left += figure.width;
            }
            top += row.iter().map(|figure| figure.height).fold(0.0, f64::max);
        }
        let descriptions = figures.iter().map(|figure| figure.description.as_str());
        let description = descriptions.filter(|text| !text.is_empty()).collect::<Vec<_>>();
        Self {
            width,
            height: top.max(1.0),
            elements: groups.into(),
            description: description.join("; "),
        }
    }

    pub(crate) fn height(&self) -> f64 {
        self.height
    }

    pub(crate) fn width(&self) -> f64 {
        self.width
    }

    /// The figure, centred in a box of this width.
    pub(crate) fn padded(self, width: f64) -> Self {
        let offset = ((width - self.width) / 2.0, 0.0);
        Self {
            width,
            elements: [Element::Group { offset, elements: self.elements }].into(),
            ..self
        }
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
            svg::body(&self.elements, (width, height)),
        )
    }

    /// Writes the figure to a file whose name ends in `.svg` or, with the feature `report`, in `.pdf`.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        Self::check_name(path)?;
        #[cfg(feature = "report")]
        if has_extension(path, "pdf") {
            return atomic::write(path, &self.pdf()?);
        }
        atomic::write(path, self.svg().as_bytes())
    }

    /// Refuses a name that promises another format, so that a command can fail before its work.
    pub(crate) fn check_name(path: &Path) -> Result<()> {
        let formats: &[&str] = if cfg!(feature = "report") { &["svg", "pdf"] } else { &["svg"] };
        if formats.iter().any(|format| has_extension(path, format)) {
            return Ok(());
        }
        Err(Error::file(
            path,
            format!("the name of a figure must end in .{}", formats.join(" or .")),
        ))
    }

    /// The figure as an HTML element that survives the sanitisers of notebook viewers.
    pub(crate) fn html_image(&self) -> String {
        let address = data_address("image/svg+xml", &self.svg());
        format!("<img alt=\"{}\" src=\"{address}\">", escape(&self.description))
    }

    /// Shows the figure in an evcxr notebook.
    pub fn evcxr_display(&self) {
        crate::plot::show("image/svg+xml", &self.svg());
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

impl fmt::Debug for Figure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Figure({:.0}×{:.0}, {:?})", self.width, self.height, self.description)
    }
}
