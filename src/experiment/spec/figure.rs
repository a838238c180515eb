//! A spec's `[figure]` table.

use serde::{Deserialize, Serialize};

use super::Spec;
use crate::error::unknown_name;
use crate::experiment::columns;
use crate::experiment::value::Kind;
use crate::{Error, Result};

/// How a spec would like to be drawn. What it leaves out, the page chooses.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct FigureHints {
    pub(crate) kind: FigureKind,
    /// The column along the horizontal axis.
    pub(crate) x: Option<String>,
    /// The column along a heat map's vertical axis.
    pub(crate) y: Option<String>,
    /// `success`, or the column to show.
    pub(crate) value: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FigureKind {
    #[default]
    Lines,
    Heatmap,
}

impl FigureHints {
    /// Checks that the columns named here are among those of the spec.
    pub(super) fn check(&self, spec: &Spec) -> Result<()> {
        let mut axes = spec.setting_columns();
        axes.extend(["lambda", "rho", "iteration"]);
        if let Some(axis) = self.x.iter().chain(&self.y).find(|x| !axes.contains(&x.as_str())) {
            return Err(unknown_name("axis", axis, &axes));
        }
        if self.kind == FigureKind::Lines && self.y.is_some() {
            return Err(Error::invalid(
                "`y` is a heat map's second axis; `value` names what lines show",
            ));
        }
        let columns = columns::of(spec);
        let numbers = columns.iter().filter(|column| column.kind != Kind::Text);
        let mut values: Vec<_> = numbers.map(|column| column.name.as_str()).collect();
        values.extend(values.contains(&"relative_error").then_some("success"));
        match &self.value {
            Some(value) if !values.contains(&value.as_str()) => {
                Err(unknown_name("column", value, &values))
            }
            _ => Ok(()),
        }
    }
}
