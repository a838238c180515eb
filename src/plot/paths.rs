//! Answers along λ.

use super::{Chart, Figure};
use crate::recovery::{LambdaPath, Solution};

/// The entries that get a name in the legend, and those that are drawn at all.
const MOST_NAMED: usize = 6;
const MOST_DRAWN: usize = 60;

/// The paths side by side: above, the entries of x against λ, and below, the error on held-out rows
/// or else the number of nonzeros. Entries are named after `column_names`, or counted from 1.
///
/// Complex entries and those of joint vectors are drawn by their norms.
pub fn paths(paths: &[LambdaPath], column_names: Option<&[String]>) -> Figure {
    let entries: Vec<Vec<Vec<f64>>> =
        paths.iter().map(|path| path.points.iter().map(heights).collect()).collect();
    let order = by_prominence(&entries);
    let name = |column: usize| match column_names.and_then(|names| names.get(column)) {
        Some(name) if !name.is_empty() => format!("{name:.24}"),
        _ => format!("column {}", column + 1),
    };
    let mut charts = Vec::new();
    for (path, entries) in paths.iter().zip(&entries) {
        let mut chart = Chart::new("λ", "Entry of x").log_x().title(&title(path));
        for (rank, &column) in order.iter().enumerate().take(MOST_DRAWN) {
            let heights =
                entries.iter().map(|point| point.get(column).copied().unwrap_or(f64::NAN));
            chart = match rank < MOST_NAMED {
                true => chart.line(&name(column), &path.lambdas, heights),
                false => chart.hairline(&path.lambdas, heights),
            };
        }
        charts.push(chart);
    }
    let errors = paths.iter().flat_map(|path| path.cv_errors.iter().flatten().copied());
    let (least, most) = errors
        .fold((f64::INFINITY, 0.0), |(least, most), error| (error.min(least), error.max(most)));
    for path in paths {
        charts.push(match &path.cv_errors {
            Some(errors) => Chart::new("λ", "Error on held-out rows")
                .log_x()
                .y_range(0.0, 1.05 * most.max(least))
                .line(&path.method, &path.lambdas, errors),
            None => {
                let counts = path.points.iter().map(|point| point.nonzeros() as f64);
                Chart::new("λ", "Nonzeros").log_x().line(&path.method, &path.lambdas, counts)
            }
        });
    }
    Chart::panels(&charts, paths.len().max(2))
}

fn title(path: &LambdaPath) -> String {
    if path.method == "l1" { "The lasso".into() } else { path.method.clone() }
}

/// One number for each column.
fn heights(point: &Solution) -> Vec<f64> {
    let (values, blocks) = (point.sparse().to_vec(), point.stacking.blocks());
    let n = values.len() / blocks;
    let norm =
        |column| values[column..].iter().step_by(n).fold(0.0, |norm: f64, &part| norm.hypot(part));
    if blocks == 1 { values } else { (0..n).map(norm).collect() }
}

/// The columns that are ever chosen, from the largest mean share of ‖x‖₁ down.
fn by_prominence(entries: &[Vec<Vec<f64>>]) -> Vec<usize> {
    let mut weights = vec![0.0; entries.iter().flatten().map(Vec::len).max().unwrap_or(0)];
    for path in entries {
        for point in path {
            let total: f64 = point.iter().map(|entry| entry.abs()).sum();
            for (weight, entry) in weights.iter_mut().zip(point).filter(|(_, entry)| **entry != 0.0)
            {
                *weight += entry.abs() / total / path.len() as f64;
            }
        }
    }
    let mut columns: Vec<usize> =
        (0..weights.len()).filter(|&column| weights[column] > 0.0).collect();
    columns.sort_by(|&i, &j| weights[j].total_cmp(&weights[i]));
    columns
}
