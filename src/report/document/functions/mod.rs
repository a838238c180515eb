//! The functions that a study's text can call. `docs/studies.md` describes each.

mod claims;
mod figures;
mod numbers;
mod printed;
mod sections;
mod tables;

use tera::Value;

pub(super) use sections::closing;

use super::draft::Draft;
use super::material::Material;
use crate::Result;
use crate::report::query::Arguments;

/// A text that it returns is Markdown.
pub(super) type Function = fn(&Material, &mut Draft, &mut Arguments) -> Result<Value>;

/// The functions of one experiment, for which `{% set experiment = … %}` gives a default.
pub(super) const OF_AN_EXPERIMENT: &[(&str, Function)] = &[
    ("mean", numbers::mean),
    ("median", numbers::median),
    ("rate", numbers::rate),
    ("difference", numbers::difference),
    ("count", numbers::count),
    ("wins", numbers::wins),
    ("rival", numbers::rival),
    ("has", numbers::has),
    ("whole_grid", numbers::whole_grid),
    ("figure", figures::figure),
    ("gallery", figures::gallery),
    ("table", tables::table),
    ("ablation", tables::ablation),
    ("standings", tables::standings),
    ("claims", claims::claims),
    ("description", sections::description),
    ("design", sections::design),
    ("findings", sections::findings),
    ("notes", sections::notes),
    ("details", sections::details),
    ("summary", sections::summary),
];

pub(super) const OF_THE_STUDY: &[(&str, Function)] = &[
    ("claim", claims::claim),
    ("verdict", claims::verdict),
    ("verdicts", claims::verdicts),
    ("tally", claims::tally),
    ("printed", printed::printed),
    ("agreement", printed::agreement),
    ("differs", printed::differs),
    ("reaches", printed::reaches),
    ("ref", sections::reference),
    ("others", sections::others),
];
