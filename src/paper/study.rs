//! The paper's study, and the page of a run for which no study was named.

use crate::experiment::{Spec, StoredRun};
use crate::report::{Document, Study};
use crate::{Error, Result};

macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../report/paper/", $name)))),*]
    };
}

const TEXT: &str = include_str!("../../report/paper/study.md");
const FILES: &[(&str, &str)] =
    embed!["references.bib", "table1.csv", "table2.csv", "table3.csv", "table4.csv", "table5.csv"];

impl Study {
    /// The reproduction of the paper, which `ratioprox report` runs unless it is given another.
    pub fn paper() -> Result<Self> {
        let file = |name: &str| match FILES.iter().find(|file| file.0 == name) {
            Some((_, text)) => Ok(text.to_string()),
            None => Err(Error::invalid(format!("`{name}` is not built into the program"))),
        };
        let spec = |name: &str| {
            Spec::builtin(name.trim_start_matches("experiments/").trim_end_matches(".toml"))
        };
        Self::embedded("report/paper/study.md", TEXT, file, spec)
    }
}

/// Writes `index.html`, its figures and its tables into the run's folder. It reruns nothing.
///
/// The page is that of the study which the folder keeps. Without one it is the paper's if the run has
/// any of the paper's experiments, and every other experiment gets the usual section.
///
/// ```no_run
/// use ratioprox::experiment::StoredRun;
///
/// ratioprox::report::write_page(&StoredRun::open("report/out")?)?;
/// # Ok::<(), ratioprox::Error>(())
/// ```
pub fn write_page(run: &StoredRun) -> Result<()> {
    Study::stored(run.path())?
        .map_or_else(|| write_usual_page(run), |study| study.write(run))
        .map(drop)
}

/// A user's spec with the id of one of the paper's is not held against the paper.
pub(crate) fn write_usual_page(run: &StoredRun) -> Result<Document> {
    let study = match run.experiments() {
        all if all.iter().any(|results| results.spec().is_builtin()) => Study::paper()?,
        [only] => Study::blank(only.spec().title())?,
        _ => Study::blank("Experiments with ratioprox")?,
    };
    study.write_with(run, Spec::is_builtin, |_| true)
}
