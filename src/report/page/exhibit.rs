//! Figures and tables as the page shows them, with their downloads.

use std::collections::HashSet;

use serde::Serialize;

use crate::plot::text::data_address;
use crate::plot::{Figure, Palette, Sheet, Table};

/// The bytes that figures and tables may take, which keeps the whole page under 10 MB.
const BUDGET: usize = 9_000_000;

/// A file that the page holds within itself.
#[derive(Serialize)]
pub(super) struct Download {
    label: &'static str,
    file: String,
    address: String,
}

impl Download {
    pub(super) fn new(name: &str, extension: &str, contents: &str) -> Self {
        let (label, mime_type) = match extension {
            "svg" => ("SVG", "image/svg+xml"),
            "csv" => ("CSV", "text/csv;charset=utf-8"),
            "tex" => ("LaTeX", "application/x-tex"),
            _ => ("JSON", "application/json"),
        };
        Self {
            label,
            file: format!("{name}.{extension}"),
            address: data_address(mime_type, contents),
        }
    }
}

/// A figure or a table.
#[derive(Default, Serialize)]
pub(super) struct Exhibit {
    name: String,
    title: String,
    caption: String,
    /// `charts`, `images` or `table`.
    kind: &'static str,
    /// A figure's panels as SVG, or a table as HTML. It is empty if the page had no room.
    parts: Vec<String>,
    /// The entries of the legend, as SVG.
    keys: Vec<String>,
    columns: usize,
    /// The width that a figure was drawn for, in pixels.
    width: usize,
    downloads: Vec<Download>,
}

/// Makes the exhibits of one page, with distinct names and one style for each method.
pub(super) struct Exhibits {
    pub(super) palette: Palette,
    names: HashSet<String>,
    files: Vec<(String, Vec<u8>)>,
    room: usize,
}

impl Exhibits {
    pub(super) fn new(palette: Palette) -> Self {
        Self { palette, names: HashSet::new(), files: Vec::new(), room: BUDGET }
    }

    /// The figures, each with its path in the run's folder.
    pub(super) fn into_files(self) -> Vec<(String, Vec<u8>)> {
        self.files
    }

    pub(super) fn figure(
        &mut self,
        name: &str,
        [title, caption]: [&str; 2],
        sheet: &Sheet,
    ) -> Option<Exhibit> {
        let first = sheet.tiles.first()?;
        let (name, svg) = (self.unique(name), sheet.figure().svg());
        let exhibit = Exhibit {
            title: title.into(),
            caption: caption.into(),
            kind: if svg.contains("<image") { "images" } else { "charts" },
            parts: sheet.tiles.iter().map(Figure::svg).collect(),
            keys: sheet.keys.iter().map(Figure::svg).collect(),
            columns: sheet.columns,
            width: sheet.columns * first.width() as usize,
            downloads: vec![Download::new(&name, "svg", &svg)],
            name,
        };
        self.files.push((format!("figures/{}.svg", exhibit.name), svg.into_bytes()));
        Some(self.fitted(exhibit))
    }

    pub(super) fn table(
        &mut self,
        name: &str,
        [title, caption]: [&str; 2],
        table: &Table,
    ) -> Option<Exhibit> {
        if table.is_empty() {
            return None;
        }
        let name = self.unique(name);
        let latex = table.captioned_latex(&format!("{title}. {caption}"));
        Some(self.fitted(Exhibit {
            title: title.into(),
            caption: caption.into(),
            kind: "table",
            parts: vec![table.html()],
            downloads: vec![
                Download::new(&name, "csv", &table.csv()),
                Download::new(&name, "tex", &latex),
            ],
            name,
            ..Exhibit::default()
        }))
    }

    /// A name that is safe for a file and new even where case does not count.
    fn unique(&mut self, name: &str) -> String {
        let safe = |c: char| if c.is_ascii_alphanumeric() || c == '_' { c } else { '-' };
        let stem: String = name.chars().take(120).map(safe).collect();
        let (mut name, mut count) = (stem.clone(), 1);
        while !self.names.insert(name.to_lowercase()) {
            count += 1;
            name = format!("{stem}-{count}");
        }
        name
    }

    fn fitted(&mut self, exhibit: Exhibit) -> Exhibit {
        let addresses = exhibit.downloads.iter().map(|download| &download.address);
        let size: usize =
            exhibit.parts.iter().chain(&exhibit.keys).chain(addresses).map(String::len).sum();
        if size > self.room {
            return Exhibit {
                parts: Vec::new(),
                keys: Vec::new(),
                downloads: Vec::new(),
                ..exhibit
            };
        }
        self.room -= size;
        exhibit
    }
}
