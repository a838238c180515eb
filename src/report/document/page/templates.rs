//! The templates and the style sheet, embedded from `templates/`.

use serde::Serialize;
use tera::{Context, Tera};

use crate::plot::text::data_address;
use crate::report::document::side_files::File;
use crate::{Error, Result};

macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../../../templates/page/", $name)))),*]
    };
}

pub(super) struct Templates(Tera);

impl Templates {
    pub(super) fn new() -> Result<Self> {
        let mut tera = Tera::new();
        let templates = embed![
            "components.html",
            "page.html",
            "exhibit.html",
            "claim.html",
            "verdicts.html",
            "manifest.html",
            "style.css"
        ];
        tera.add_raw_templates(templates).map_err(fault)?;
        Ok(Self(tera))
    }

    /// Every value is escaped, unless the template marks it `safe`.
    pub(super) fn render(&self, name: &str, context: &Context) -> Result<String> {
        self.0.render(name, context).map_err(fault)
    }
}

fn fault(cause: tera::Error) -> Error {
    Error::no_result(format!("the page could not be made: {cause}"))
}

#[derive(Serialize)]
pub(super) struct Download {
    label: &'static str,
    file: String,
    pub(super) address: String,
}

impl Download {
    /// A link to a file beside the page.
    pub(super) fn beside((path, _): &File) -> Self {
        Self {
            label: kind(path).0,
            file: path.rsplit('/').next().unwrap_or(path).into(),
            address: path.clone(),
        }
    }

    /// A file that the page holds within itself.
    pub(super) fn within(file: &File) -> Self {
        Self { address: data_address(kind(&file.0).1, &file.1), ..Self::beside(file) }
    }
}

/// The label and the media type of a file.
fn kind(path: &str) -> (&'static str, &'static str) {
    match path.rsplit('.').next() {
        Some("svg") => ("SVG", "image/svg+xml"),
        Some("pdf") => ("PDF", "application/pdf"),
        Some("csv") => ("CSV", "text/csv;charset=utf-8"),
        Some("tex") => ("LaTeX", "application/x-tex"),
        _ => ("JSON", "application/json"),
    }
}
