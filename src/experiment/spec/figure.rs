//! A spec's `[figure]` table.

use serde::{Deserialize, Serialize};

use super::{Measure, Spec};
use crate::error::unknown_name;
use crate::experiment::columns;
use crate::experiment::rows::value::Kind;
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

    /// Checks that the figure can be drawn as asked. This is for a spec as it was written: one that
    /// is cut down later, as by `--quick`, gets the nearest figure.
    pub(super) fn check_drawable(&self, spec: &Spec) -> Result<()> {
        let axes = match spec.measure() {
            Measure::Convergence => vec!["iteration"],
            _ => spec.axes(),
        };
        let varying = if axes.is_empty() { "nothing".into() } else { axes.join(", ") };
        let refuse = |why: &str| Err(Error::invalid(format!("{why}; what varies here: {varying}")));
        for (key, axis) in [("x", &self.x), ("y", &self.y)] {
            if let Some(axis) = axis.as_deref().filter(|axis| !axes.contains(axis)) {
                return refuse(&format!("the figure's `{key}` cannot be {axis}"));
            }
        }
        if self.y.is_some() && self.x == self.y {
            return refuse("the figure's `y` must differ from its `x`");
        }
        if self.kind == FigureKind::Heatmap && axes.len() < 2 {
            return refuse("a `heatmap` needs two axes");
        }
        // A method for images may choose its own ρ, and report it.
        let has_rho = spec.measure() == Measure::Image
            || spec.methods.iter().any(|method| !method.rho.is_empty() || method.table.is_some());
        if self.value.as_deref() == Some("rho") && !has_rho {
            return Err(Error::invalid("the figure's `value` is rho, which no method is given"));
        }
        Ok(())
    }
}
