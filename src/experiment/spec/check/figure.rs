//! What a spec's `[figure]` may ask for.

use super::scores::check_value;
use crate::error::unknown_name;
use crate::experiment::spec::definition::Spec;
use crate::experiment::spec::figure::FigureKind;
use crate::experiment::spec::measure::Measure;
use crate::experiment::spec::method::Method;
use crate::experiment::spec::mistake::{At, Checked, Mistake};

/// Checks that the columns which the figure names are among those of the spec.
pub(super) fn check_names(spec: &Spec) -> Checked {
    let figure = &spec.figure;
    let mut axes = [spec.setting_columns(), vec!["lambda", "rho", "iteration"]].concat();
    axes.extend(spec.methods.iter().flat_map(Method::sweeps).map(|(name, _)| name));
    for (key, axis) in [("x", &figure.x), ("y", &figure.y)] {
        if let Some(axis) = axis.as_deref().filter(|axis| !axes.contains(axis)) {
            return Err(unknown_name("axis", axis, &axes)).at(&[key]);
        }
    }
    if figure.kind == FigureKind::Lines && figure.y.is_some() {
        let message = "`y` is a heat map's second axis; `value` names what lines show";
        return Err(Mistake::new(&["y"], message));
    }
    figure.value.iter().try_for_each(|value| check_value(spec, value)).at(&["value"])
}

pub(super) fn check_drawable(spec: &Spec) -> Checked {
    let figure = &spec.figure;
    let axes = match spec.measure() {
        Measure::Convergence => vec!["iteration"],
        _ => spec.axes(),
    };
    let varying = if axes.is_empty() { "nothing".into() } else { axes.join(", ") };
    let refuse =
        |key, why: &str| Err(Mistake::new(&[key], format!("{why}; what varies here: {varying}")));
    for (key, axis) in [("x", &figure.x), ("y", &figure.y)] {
        if let Some(axis) = axis.as_deref().filter(|axis| !axes.contains(axis)) {
            return refuse(key, &format!("the figure's `{key}` cannot be {axis}"));
        }
    }
    if figure.y.is_some() && figure.x == figure.y {
        return refuse("y", "the figure's `y` must differ from its `x`");
    }
    if figure.kind == FigureKind::Heatmap && axes.len() < 2 {
        return refuse("kind", "a `heatmap` needs two axes");
    }
    let is_given_rho = |method: &Method| !method.values("rho").is_empty() || method.table.is_some();
    // A method for images may choose its own ρ, and report it.
    let has_rho = spec.measure() == Measure::Image || spec.methods.iter().any(is_given_rho);
    if figure.value.as_deref() == Some("rho") && !has_rho {
        let message = "the figure's `value` is rho, which no method is given";
        return Err(Mistake::new(&["value"], message));
    }
    Ok(())
}
