//! The templates and the style sheet, embedded from `templates/`.

use tera::{Context, Tera};

use crate::{Error, Result};

macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../../templates/", $name)))),*]
    };
}

pub(super) struct Templates(Tera);

impl Templates {
    pub(super) fn new() -> Result<Self> {
        let mut tera = Tera::new();
        let templates = embed![
            "components.html",
            "page.html",
            "overview.html",
            "auto.html",
            "errata.html",
            "manifest.html",
            "section.html",
            "style.css",
            "sections/convergence.html",
            "sections/success-rate.html",
            "sections/support.html",
            "sections/noisy-dct.html",
            "sections/noisy-gaussian.html",
            "sections/deblur.html",
            "sections/deblur-noisy.html",
        ];
        tera.add_raw_templates(templates).map_err(fault)?;
        Ok(Self(tera))
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.0.contains_template(name)
    }

    /// Every value is escaped, unless the template marks it `safe`.
    pub(super) fn render(&self, name: &str, context: &Context) -> Result<String> {
        self.0.render(name, context).map_err(fault)
    }
}

fn fault(cause: tera::Error) -> Error {
    Error::no_result(format!("the page could not be made: {cause}"))
}
