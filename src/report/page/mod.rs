//! The page: one self-contained HTML file, made from a stored run alone.
//!
//! The templates hold what is true of the paper whatever the rows say. Every sentence that states a
//! result is computed here.

mod agreement;
mod auto;
mod claims;
mod comparison;
mod exhibit;
mod figures;
mod findings;
mod methods;
mod overview;
mod printed;
mod section;
mod templates;

use exhibit::{Download, Exhibits};
use section::{Part, Section};
use templates::Templates;
use tera::Context;

use super::charts;
use super::rows::Rows;
use crate::Result;
use crate::experiment::{Results, Spec, StoredRun};

/// With fewer trials in a setting, a bootstrap interval is too narrow to decide anything.
const FEWEST_TRIALS: usize = 10;

/// Writes `index.html` and `figures/*.svg` into the run's folder. It reruns nothing.
///
/// ```no_run
/// use ratioprox::experiment::StoredRun;
///
/// ratioprox::report::write_page(&StoredRun::open("report/out")?)?;
/// # Ok::<(), ratioprox::Error>(())
/// ```
pub fn write_page(run: &StoredRun) -> Result<()> {
    let templates = Templates::new()?;
    let mut exhibits = Exhibits::new(charts::palette(run.experiments()));
    let claims = claims::judge(run);
    let mut experiments: Vec<&Results> = run.experiments().iter().collect();
    let order = Spec::builtin_ids();
    experiments.sort_by_key(|results| order.iter().position(|id| *id == results.spec().id()));

    let mut context = Context::new();
    for part in Part::ALL {
        let members = experiments.iter().filter(|results| Part::of(results.spec()) == part);
        let sections = members.map(|results| {
            Section::new(&Rows::of(results), &claims, &mut exhibits).render(&templates)
        });
        context.insert(part.name(), &sections.collect::<Result<Vec<_>>>()?);
    }
    context.insert("overview", &overview::Overview::new(run, &claims, &mut exhibits));
    context.insert("auto", &auto::standings(run, &mut exhibits));
    context.insert("manifest", run.manifest());
    context.insert("commands", &run.manifest().commands());
    let manifest = serde_json::to_string_pretty(run.manifest()).unwrap_or_default();
    context.insert("manifest_file", &Download::new("manifest", "json", &manifest));

    let mut files = exhibits.into_files();
    files.push(("index.html".into(), templates.render("page.html", &context)?.into_bytes()));
    run.write_page_files(&files)
}

/// The rows of one of the report's own experiments. A user's spec with the same id does not count.
fn built_in<'a>(run: &'a StoredRun, id: &str) -> Option<Rows<'a>> {
    run.results(id).filter(|results| results.spec().is_builtin()).map(Rows::of)
}
