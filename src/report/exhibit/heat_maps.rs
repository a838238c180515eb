//! Rows as heat maps.

use ndarray::Array2;

use super::layout::{Layout, MOST_PANELS};
use crate::experiment::Value;
use crate::metrics::Metric;
use crate::metrics::table::SUCCESS;
use crate::plot::{HeatMap, Panels};
use crate::report::query::Rows;
use crate::report::query::names::{self, capitalised};

/// One heat map for each method over two axes, if there are two.
pub(crate) fn of(rows: &Rows, layout: &Layout, metric: &Metric) -> Option<Panels> {
    let (design, x) = (rows.design, layout.x);
    let y = layout.y.or(layout.panels.last().copied())?;
    let others: Vec<_> = layout.panels.iter().copied().filter(|axis| *axis != y).collect();
    let ticks = |column: &'static str| {
        let mut values: Vec<&Value> =
            rows.groups(&[column]).iter().map(|group| group.0.first()).collect();
        values.sort_by(|a, b| a.number().unwrap_or(0.0).total_cmp(&b.number().unwrap_or(0.0)));
        values
    };
    let (across, up) = (ticks(x), ticks(y));
    let shown = |mean: f64| if metric.is_logarithmic { mean.max(1e-16).log10() } else { mean };
    let mut grids = Vec::new();
    for (setting, panel) in rows.groups(&others) {
        for method in panel.methods() {
            let mut values = Array2::from_elem((up.len(), across.len()), f64::NAN);
            for (height, line) in panel.method(&method.name).groups(&[y]) {
                for (place, cell) in line.groups(&[x]) {
                    let row = up.iter().position(|value| *value == height.first())?;
                    let column = across.iter().position(|value| *value == place.first())?;
                    values[(row, column)] = cell.mean(metric).map_or(f64::NAN, shown);
                }
            }
            grids.push((
                names::joined([design.method_label(&method.name), setting.label()]),
                values,
            ));
        }
    }
    let finite =
        || grids.iter().flat_map(|grid| &grid.1).copied().filter(|value| value.is_finite());
    let range = match *metric == SUCCESS {
        true => (0.0, 1.0),
        false => (finite().fold(f64::MAX, f64::min), finite().fold(f64::MIN, f64::max)),
    };
    let axis = |column, ticks: &[&Value]| {
        (design.axis_label(column), ticks.iter().map(|tick| names::value(tick)).collect())
    };
    let quantity = match metric.is_logarithmic {
        true => format!("log10 of the mean {}", metric.label()),
        false => capitalised(metric.label()),
    };
    let map = |(title, values)| HeatMap {
        title,
        x: axis(x, &across),
        y: axis(y, &up),
        quantity: quantity.clone(),
        range,
        values,
    };
    Some(Panels::of_heat_maps(grids.into_iter().take(MOST_PANELS).map(map).collect()))
}
