//! Judges a study's claims and runs the functions in its text.

use std::sync::{Arc, Mutex, PoisonError};

use tera::{Context, ErrorKind, Kwargs, State, Tera, TeraResult, Value};

use super::draft::Draft;
use super::finished::Document;
use super::functions::{self, Function, OF_AN_EXPERIMENT, OF_THE_STUDY};
use super::material::Material;
use super::page;
use crate::error::unknown_name;
use crate::report::claim::Claim;
use crate::report::exhibit::charts;
use crate::report::manuscript::Manuscript;
use crate::report::markup::{called_functions, shield, unbalanced_formula, unshield};
use crate::report::query::Arguments;
use crate::{Error, Result};

/// The functions that tera brings itself.
const TERA_FUNCTIONS: [&str; 2] = ["range", "throw"];

/// tera's functions must own what they use.
struct Shared {
    material: Material,
    draft: Mutex<Draft>,
}

pub(crate) fn compose(material: Material) -> Result<Document> {
    let draft = Mutex::new(first_draft(&material)?);
    let shared = Arc::new(Shared { material, draft });
    let text = run_functions(&shared)?;
    let mut draft =
        std::mem::take(&mut *shared.draft.lock().unwrap_or_else(PoisonError::into_inner));
    let text = text + &functions::closing(&shared.material, &mut draft)?;
    page::finish(&shared.material, &draft, &text)
}

fn first_draft(material: &Material) -> Result<Draft> {
    let manuscript = &material.manuscript;
    let mut claims = Vec::new();
    for entry in &manuscript.claims {
        claims.push(material.read(entry, |keys| {
            let rows = material.rows(keys)?;
            Claim::judge(&entry.id, keys, &rows, manuscript.fewest_trials)
        })?);
    }
    manuscript.printed.iter().try_for_each(|entry| material.printed(&entry.id).map(drop))?;
    let designs =
        material.experiments().chain(material.other_experiments()).map(|rows| rows.design);
    let number_prefix = manuscript.number_prefix.clone();
    Ok(Draft { claims, palette: charts::palette(designs), number_prefix, ..Draft::default() })
}

/// The text as Markdown alone.
fn run_functions(shared: &Arc<Shared>) -> Result<String> {
    let manuscript = &shared.material.manuscript;
    let body = manuscript.body();
    let names = OF_AN_EXPERIMENT.iter().chain(OF_THE_STUDY).map(|function| function.0);
    let names: Vec<&str> = names.chain(TERA_FUNCTIONS).collect();
    let fault_at = |place: usize, error| {
        manuscript.fault_on_line(1 + body[..place].matches('\n').count(), error)
    };
    if let Some((place, formula)) = unbalanced_formula(&body) {
        let cause = format!("the braces of the formula `{formula}` do not pair up");
        return Err(fault_at(place, Error::invalid(cause)));
    }
    if let Some((place, name)) =
        called_functions(&body).into_iter().find(|call| !names.contains(&call.1))
    {
        return Err(fault_at(place, unknown_name("function", name, &names)));
    }
    let mut tera = Tera::new();
    for (functions, takes_experiment) in [(OF_AN_EXPERIMENT, true), (OF_THE_STUDY, false)] {
        for &(name, function) in functions {
            let shared = shared.clone();
            tera.register_function(
                name,
                move |arguments: Kwargs, state: &State| -> TeraResult<Value> {
                    let experiment =
                        if takes_experiment { state.get::<Value>("experiment")? } else { None };
                    let result = shared.call(function, &arguments, experiment);
                    result.map_err(|cause| tera::Error::message(format!("{name}: {cause}")))
                },
            );
        }
    }
    // The name decides nothing but what tera's own messages say: the text is never escaped here.
    let name = manuscript.path.display().to_string() + " ";
    let text = tera
        .add_raw_template(&name, &shield(&body))
        .and_then(|()| tera.render(&name, &Context::new()));
    text.map(|text| unshield(&text)).map_err(|cause| explain(manuscript, &cause))
}

impl Shared {
    fn call(
        &self,
        function: Function,
        arguments: &Kwargs,
        experiment: Option<Value>,
    ) -> Result<Value> {
        let fault = |cause: serde_json::Error| Error::invalid(cause.to_string());
        let mut given = Arguments::default();
        if let Some(experiment) = experiment {
            given.set("experiment", serde_json::to_value(experiment).map_err(fault)?);
        }
        for (name, value) in arguments.iter() {
            if value.is_undefined() {
                return Err(Error::invalid(format!(
                    "the value of `{name}` is undefined; a text needs quotation marks"
                )));
            }
            given.set(&name.to_string(), serde_json::to_value(value).map_err(fault)?);
        }
        let mut draft = self.draft.lock().unwrap_or_else(PoisonError::into_inner);
        let value = function(&self.material, &mut draft, &mut given)?;
        given.finish().map(|()| value)
    }
}

fn explain(manuscript: &Manuscript, cause: &tera::Error) -> Error {
    match cause.kind() {
        ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report) => {
            manuscript.fault_on_line(report.span().start_line, unshield(report.message()))
        }
        _ => Error::file(&manuscript.path, unshield(&cause.to_string())),
    }
}
