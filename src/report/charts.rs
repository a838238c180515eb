//! Rows as figures.

use ndarray::Array2;

use super::names::{self, capitalised};
use super::quantity::Quantity;
use super::rows::Rows;
use crate::experiment::{Results, Value};
use crate::metrics::Interval;
use crate::plot::{Chart, HeatMap, Palette, Sheet};

/// A figure shows only this many panels. The tables and the result files have the rest.
pub(super) const MOST_PANELS: usize = 24;

/// One style for every method of the given experiments.
pub(super) fn palette<'a>(experiments: impl IntoIterator<Item = &'a Results>) -> Palette {
    let mut palette = Palette::default();
    for results in experiments {
        let labels: Vec<String> = results
            .spec()
            .methods
            .iter()
            .map(|method| names::label(results.spec(), method))
            .collect();
        palette.add(labels.iter().map(String::as_str));
    }
    palette
}

/// The column for the horizontal axis, and the other axes, which make the panels.
pub(super) fn layout(rows: &Rows) -> (&'static str, Vec<&'static str>) {
    let mut axes = rows.spec().axes();
    let asked = rows.spec().figure.x.as_deref();
    let liked = asked.into_iter().chain(["lambda", "rho", "s", "kernel", "m"]);
    let x = liked.filter_map(|name| axes.iter().find(|axis| **axis == name)).next();
    let x = x.or(axes.last()).copied().unwrap_or("method");
    axes.retain(|axis| *axis != x);
    (x, axes)
}

/// Each method's mean, with its interval as a band.
pub(super) fn means(rows: &Rows, quantity: Quantity, palette: &Palette) -> Sheet {
    let style = |chart: Chart| match quantity {
        Quantity::SUCCESS => chart.y_range(0.0, 1.0),
        _ if quantity.is_logarithmic() => chart.log_y(),
        _ => chart,
    };
    let label = capitalised(quantity.name());
    let charts = panels(rows, &label, |own, _| own.estimate(quantity)).into_iter().map(style);
    sheet(rows, &charts.collect::<Vec<_>>(), palette)
}

/// Each method's paired difference from `reference`, which must sweep no parameter.
pub(super) fn differences(
    rows: &Rows,
    quantity: Quantity,
    reference: &str,
    palette: &Palette,
) -> Sheet {
    let label = format!("{} minus {reference}'s", capitalised(quantity.name()));
    let charts = panels(rows, &label, |own, all| own.minus(&all.method(reference), quantity));
    // Differences invite comparison from panel to panel, so these share one scale.
    let heights = charts.iter().flat_map(Chart::heights).filter(|height| height.is_finite());
    let (low, high) = heights.fold((0.0, 0.0), |(low, high), y| (y.min(low), y.max(high)));
    let charts: Vec<Chart> = charts.into_iter().map(|chart| chart.y_range(low, high)).collect();
    sheet(rows, &charts, palette)
}

/// One chart for each panel. `estimate` gets a method's rows at one x, and every row of the panel.
fn panels(
    rows: &Rows,
    label: &str,
    estimate: impl Fn(&Rows, &Rows) -> Option<Interval>,
) -> Vec<Chart> {
    let (column, others) = layout(rows);
    let places = rows.groups(&[column]);
    let places: Vec<&Value> =
        places.iter().map(|(at, _)| at.first()).filter(|at| **at != Value::Null).collect();
    let mut numbers: Vec<f64> = places.iter().filter_map(|place| place.number()).collect();
    numbers.sort_by(f64::total_cmp);
    let is_named = numbers.len() < places.len().max(2);
    let is_wide =
        numbers.first().zip(numbers.last()).is_some_and(|(a, z)| *a > 0.0 && z / a >= 100.0);
    let methods = rows.methods();
    let mut charts = Vec::new();
    for (setting, panel) in rows.groups(&others).into_iter().take(MOST_PANELS) {
        let mut chart = Chart::new(&names::axis(column), label).title(&setting.label()).dodged();
        if is_named {
            chart = chart.categories(places.iter().map(|place| names::value(place)).collect());
        } else if is_wide {
            chart = chart.log_x();
        }
        for (index, method) in methods.iter().enumerate() {
            // Where x is a name, the methods stand side by side within its place.
            let shift = 0.8 * ((index as f64 + 0.5) / methods.len() as f64 - 0.5);
            let shift = if column == "method" { 0.0 } else { shift };
            let mut points: Vec<(f64, Interval)> = Vec::new();
            for (at, own) in panel.method(&method.name).groups(&[column]) {
                let Some(interval) = estimate(&own, &panel) else { continue };
                let place = places.iter().position(|place| *place == at.first());
                let x = match place {
                    Some(place) if is_named => vec![place as f64 + shift],
                    Some(place) => places[place].number().into_iter().collect(),
                    // A method without the swept parameter runs level across the chart.
                    None => numbers.clone(),
                };
                points.extend(x.into_iter().map(|x| (x, interval)));
            }
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            chart = with_series(chart, &names::label(rows.spec(), method), &points, is_named);
        }
        charts.push(chart);
    }
    charts
}

fn with_series(chart: Chart, name: &str, points: &[(f64, Interval)], apart: bool) -> Chart {
    let part = |pick: fn(&(f64, Interval)) -> f64| points.iter().map(pick).collect::<Vec<_>>();
    let (x, y) = (part(|point| point.0), part(|point| point.1.estimate));
    let (low, high) = (part(|point| point.1.low), part(|point| point.1.high));
    match (points.is_empty(), apart) {
        (true, _) => chart,
        (_, true) => chart.points(name, &x, y).whiskers(name, &x, &low, &high),
        (_, false) => chart.band(name, &x, low, high).line(name, &x, y),
    }
}

/// Lays the panels out so that the last of their axes runs across. A lone panel is drawn at the size
/// of one of two, which a phone can still show.
fn sheet(rows: &Rows, charts: &[Chart], palette: &Palette) -> Sheet {
    let across = layout(rows).1.last().map_or(1, |&axis| rows.groups(&[axis]).len());
    Sheet::of_charts(charts, if across == 4 { 2 } else { across.clamp(2, 3) }, palette)
}

/// A quantity along the iterations of each setting's first trial.
pub(super) fn trajectories(rows: &Rows, quantity: Quantity, palette: &Palette) -> Sheet {
    let first = rows.filter(|row| row.number("trial").unwrap_or(0.0) == 0.0);
    let has_starts = first.groups(&["start"]).len() > 1;
    let mut charts = Vec::new();
    for (start, from_start) in first.groups(&["start"]) {
        for (setting, panel) in from_start.settings() {
            let title = [setting.label(), if has_starts { start.label() } else { String::new() }];
            let chart = Chart::new("Iteration", &capitalised(quantity.name())).log_x().log_y();
            let add = |chart: Chart, (label, own): (String, Rows)| {
                let heights = own.iter().map(|row| quantity.of(row).unwrap_or(f64::NAN));
                chart.line(&label, own.values(Quantity("iteration")), heights)
            };
            let panel = panel.filter(|row| row.number("iteration") > Some(0.0));
            charts.push(panel.variants().into_iter().fold(chart.title(&names::joined(title)), add));
        }
    }
    charts.truncate(MOST_PANELS);
    // With several starts, each has a row of its own.
    let settings = first.settings().len();
    Sheet::of_charts(
        &charts,
        if has_starts && settings <= 4 { settings.max(2) } else { 2 },
        palette,
    )
}

/// One heat map for each method over two axes, if the spec has two.
pub(super) fn heat_maps(rows: &Rows, quantity: Quantity) -> Option<Sheet> {
    let (mut x, mut others) = layout(rows);
    let hints = &rows.spec().figure;
    if hints.x.is_none() && hints.y.as_deref() == Some(x) {
        x = std::mem::replace(others.last_mut()?, x);
    }
    let asked = others.iter().position(|axis| Some(*axis) == hints.y.as_deref());
    let y = others.remove(asked.or(others.len().checked_sub(1))?);
    let ticks = |column: &'static str| {
        let mut values: Vec<Value> =
            rows.groups(&[column]).iter().map(|g| g.0.first().clone()).collect();
        values.sort_by(|a, b| a.number().unwrap_or(0.0).total_cmp(&b.number().unwrap_or(0.0)));
        values
    };
    let (across, up) = (ticks(x), ticks(y));
    let shown = |mean: f64| if quantity.is_logarithmic() { mean.max(1e-16).log10() } else { mean };
    let mut grids = Vec::new();
    for (setting, panel) in rows.groups(&others) {
        for method in panel.methods() {
            let mut values = Array2::from_elem((up.len(), across.len()), f64::NAN);
            for (height, line) in panel.method(&method.name).groups(&[y]) {
                for (place, cell) in line.groups(&[x]) {
                    let row = up.iter().position(|value| value == height.first())?;
                    let column = across.iter().position(|value| value == place.first())?;
                    values[(row, column)] = cell.mean(quantity).map_or(f64::NAN, shown);
                }
            }
            grids.push((
                names::joined([names::label(rows.spec(), method), setting.label()]),
                values,
            ));
        }
    }
    let finite = || grids.iter().flat_map(|grid| &grid.1).copied().filter(|v| v.is_finite());
    let range = match quantity {
        Quantity::SUCCESS => (0.0, 1.0),
        _ => (finite().fold(f64::MAX, f64::min), finite().fold(f64::MIN, f64::max)),
    };
    let axis =
        |column, ticks: &[Value]| (names::axis(column), ticks.iter().map(names::value).collect());
    let quantity = match quantity.is_logarithmic() {
        true => format!("log10 of the mean {}", quantity.name()),
        false => capitalised(quantity.name()),
    };
    let tiles = grids.into_iter().take(MOST_PANELS).map(|(title, values)| {
        let (x, y, quantity) = (axis(x, &across), axis(y, &up), quantity.clone());
        HeatMap { title, x, y, quantity, range, values }.figure()
    });
    Some(Sheet::of_tiles(tiles.collect(), 2))
}
