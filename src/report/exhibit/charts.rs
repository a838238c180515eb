//! Rows as charts.

use super::layout::{Layout, MOST_PANELS};
use crate::experiment::Value;
use crate::metrics::table::SUCCESS;
use crate::metrics::{Interval, Metric};
use crate::plot::{Chart, Palette, Panels};
use crate::report::query::names::{self, capitalised};
use crate::report::query::{Design, Rows};

/// One style for every method of the given experiments.
pub(crate) fn palette<'a>(experiments: impl IntoIterator<Item = Design<'a>>) -> Palette {
    let mut palette = Palette::default();
    for design in experiments {
        let labels: Vec<String> =
            design.spec.methods.iter().map(|method| design.method_label(&method.name)).collect();
        for (label, method) in labels.iter().zip(&design.spec.methods) {
            palette.alias(label, &method.name);
        }
        palette.add(labels.iter().map(String::as_str));
    }
    palette
}

/// Each method's mean, with its interval as a band.
pub(crate) fn means(rows: &Rows, layout: &Layout, metric: &Metric) -> Vec<Chart> {
    let style = |chart: Chart| match metric.is_logarithmic {
        _ if *metric == SUCCESS => chart.y_range(0.0, 1.0),
        true => chart.log_y(),
        false => chart,
    };
    let charts = charts(rows, layout, &capitalised(metric.label()), |own| own.estimate(metric));
    charts.into_iter().map(style).collect()
}

/// Each method's paired difference from the one method of `reference`.
pub(crate) fn differences(
    rows: &Rows,
    layout: &Layout,
    metric: &Metric,
    reference: &Rows,
) -> Vec<Chart> {
    let name = reference.methods().first().map(|method| rows.design.method_name(&method.name));
    let label = format!("{} minus {}'s", capitalised(metric.label()), name.unwrap_or_default());
    let charts = charts(rows, layout, &label, |own| own.minus(reference, metric));
    // Differences invite comparison from panel to panel, so these share one scale.
    let heights = charts.iter().flat_map(Chart::heights).filter(|height| height.is_finite());
    let (low, high) = heights.fold((0.0, 0.0), |(low, high), y| (y.min(low), y.max(high)));
    charts.into_iter().map(|chart| chart.y_range(low, high)).collect()
}

/// One chart for each panel. `estimate` gets a method's rows at one x.
fn charts(
    rows: &Rows,
    layout: &Layout,
    label: &str,
    estimate: impl Fn(&Rows) -> Option<Interval>,
) -> Vec<Chart> {
    let (design, column) = (rows.design, layout.x);
    let mut places: Vec<&Value> = rows.groups(&[column]).iter().map(|(at, _)| at.first()).collect();
    places.retain(|at| **at != Value::Null);
    let mut numbers: Vec<f64> = places.iter().filter_map(|place| place.number()).collect();
    numbers.sort_by(f64::total_cmp);
    let is_named = numbers.len() < places.len().max(2);
    let is_wide =
        numbers.first().zip(numbers.last()).is_some_and(|(a, z)| *a > 0.0 && z / a >= 100.0);
    let methods = rows.methods();
    let mut charts = Vec::new();
    for (title, panel) in panels(rows, &layout.panels).into_iter().take(MOST_PANELS) {
        let mut chart = Chart::new(&design.axis_label(column), label).title(&title).dodged();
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
                let Some(interval) = estimate(&own) else { continue };
                let x = match places.iter().position(|place| *place == at.first()) {
                    Some(place) if is_named => vec![place as f64 + shift],
                    Some(place) => places[place].number().into_iter().collect(),
                    // A method without the swept parameter runs level across the chart.
                    None if is_named => {
                        (0..places.len()).map(|place| place as f64 + shift).collect()
                    }
                    None => numbers.clone(),
                };
                points.extend(x.into_iter().map(|x| (x, interval)));
            }
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            chart = with_series(chart, &design.method_label(&method.name), &points, is_named);
        }
        charts.push(chart);
    }
    charts
}

/// Each panel's title and rows. A method that does not sweep a parameter is in the panels of all its values.
fn panels<'a>(rows: &Rows<'a>, axes: &[&'static str]) -> Vec<(String, Rows<'a>)> {
    let (mut parameters, keys): (Vec<_>, Vec<_>) =
        axes.iter().copied().partition(|axis| rows.design.swept().contains(axis));
    parameters.retain(|&parameter| {
        rows.groups(&[parameter]).iter().filter(|(at, _)| *at.first() != Value::Null).count() > 1
    });
    let mut panels = Vec::new();
    for (setting, group) in rows.groups(&keys) {
        let (fixed, swept): (Vec<_>, Vec<_>) =
            group.groups(&parameters).into_iter().partition(|(at, _)| at.label().is_empty());
        for (at, own) in &swept {
            let shown = own.iter().chain(fixed.iter().flat_map(|(_, others)| others.iter()));
            panels.push((names::joined([setting.label(), at.label()]), group.among(shown)));
        }
        if swept.is_empty() {
            panels.push((setting.label(), group));
        }
    }
    panels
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

/// Lays the charts out so that the last of the panels' axes runs across. A lone one is drawn at the
/// size of one of two, which a phone can still show.
pub(crate) fn arrange(rows: &Rows, layout: &Layout, charts: &[Chart], palette: &Palette) -> Panels {
    let across = layout.panels.last().map_or(1, |&axis| rows.groups(&[axis]).len());
    Panels::of_charts(charts, if across == 4 { 2 } else { across.clamp(2, 3) }, palette)
}

/// Metrics along the iterations of each setting's first trial.
pub(crate) fn trajectories(rows: &Rows, metrics: &[Metric], palette: &Palette) -> Panels {
    let first = rows.filter(|row| {
        row.number("trial").unwrap_or(0.0) == 0.0 && row.number("iteration") > Some(0.0)
    });
    let starts = first.groups(&["start"]);
    let mut charts = Vec::new();
    for (metric, (start, from_start)) in
        metrics.iter().flat_map(|metric| starts.iter().map(move |start| (metric, start)))
    {
        for (setting, panel) in from_start.settings() {
            let title =
                [setting.label(), if starts.len() > 1 { start.label() } else { String::new() }];
            let chart = Chart::new("Iteration", &capitalised(metric.label())).log_x().log_y();
            let add = |chart: Chart, (label, own): (String, Rows)| {
                let column = |name: &str| {
                    own.iter().map(|row| row.number(name).unwrap_or(f64::NAN)).collect::<Vec<_>>()
                };
                chart.line(&label, column("iteration"), column(metric.name()))
            };
            charts.push(panel.variants().into_iter().fold(chart.title(&names::joined(title)), add));
        }
    }
    charts.truncate(MOST_PANELS);
    // With several starts, each has a row of its own.
    let settings = first.settings().len();
    Panels::of_charts(
        &charts,
        if starts.len() > 1 && settings <= 4 { settings.max(2) } else { 2 },
        palette,
    )
}
