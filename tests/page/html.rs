//! A written page, and just enough reading of its HTML.

use std::fs;
use std::sync::LazyLock;

use base64::prelude::{BASE64_STANDARD, Engine};
use ratioprox::experiment::{Experiment, Spec, StoredRun};
use ratioprox::report::write_page;

/// The page of every built-in experiment at its quick size, on stand-in images.
pub(crate) static QUICK: LazyLock<Page> = LazyLock::new(|| {
    let quick = |id| Experiment::new(Spec::builtin(id).unwrap().quick());
    Page::of(Spec::builtin_ids().into_iter().map(quick))
});

pub(crate) struct Page {
    pub(crate) html: String,
    /// The name and the contents of each SVG file in `figures`.
    pub(crate) figures: Vec<(String, String)>,
}

impl Page {
    /// Runs the experiments into one folder, and writes the page from what was stored there.
    pub(crate) fn of(experiments: impl IntoIterator<Item = Experiment>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for experiment in experiments {
            experiment.run_into(folder.path()).unwrap();
        }
        write_page(&StoredRun::open(folder.path()).unwrap()).unwrap();
        let read = |entry: fs::DirEntry| {
            (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap())
        };
        let figures = fs::read_dir(folder.path().join("figures"))
            .into_iter()
            .flatten()
            .flatten()
            .filter(|entry| entry.path().extension().is_some_and(|kind| kind == "svg"))
            .map(read)
            .collect();
        Self { html: fs::read_to_string(folder.path().join("index.html")).unwrap(), figures }
    }

    /// Every value of an attribute.
    pub(crate) fn attributes(&self, name: &str) -> Vec<&str> {
        let opening = format!(" {name}=\"");
        self.html.split(&opening).skip(1).filter_map(|rest| rest.split('"').next()).collect()
    }

    /// The name and the contents of each file that the page holds.
    pub(crate) fn downloads(&self) -> Vec<(&str, String)> {
        let links = self.html.split("<a download=\"").skip(1);
        let file = |link| {
            let (_, contents) = between(link, " href=\"", "\"").split_once(";base64,")?;
            let contents = BASE64_STANDARD.decode(contents).unwrap();
            Some((between(link, "", "\""), String::from_utf8_lossy(&contents).into()))
        };
        links.filter_map(file).collect()
    }

    pub(crate) fn download(&self, name: &str) -> Option<String> {
        self.downloads().into_iter().find(|file| file.0 == name).map(|file| file.1)
    }

    /// The verdict at the head of a claim's evidence.
    pub(crate) fn verdict(&self, claim: &str) -> &str {
        let evidence = between(&self.html, &format!("id=\"claim-{claim}\""), "</article>");
        between(between(evidence, "class=\"badge", "/span>"), ">", "<")
    }
}

pub(crate) fn between<'a>(text: &'a str, opening: &str, closing: &str) -> &'a str {
    let rest = text.split_once(opening).unwrap_or_else(|| panic!("`{opening}` is absent")).1;
    rest.split(closing).next().unwrap()
}
