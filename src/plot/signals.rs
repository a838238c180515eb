//! The usual plots of a recovered signal.

use ndarray::{Array1, ArrayView1, AsArray};

use super::text::{escape, significant};
use super::{Chart, Figure, Table};
use crate::recovery::{Problem, Solution, Stacking};

/// A vector with more nonzeros than this, and than zeros, reads better as a line than as stems.
const MOST_STEMS: usize = 100;

/// A recovered signal against the true one. A dot inside a ring is an entry that was found.
///
/// ```
/// use ratioprox::{ndarray::array, plot};
///
/// let figure = plot::signal(&array![0.0, 1.9, 0.0, 0.1], &array![0.0, 2.0, 0.0, 0.0]);
/// assert!(figure.svg().contains("truth"));
/// ```
pub fn signal<'a, 'b>(answer: impl AsArray<'a, f64>, truth: impl AsArray<'b, f64>) -> Figure {
    let chart = with_vector(Chart::new("Index", "Value"), "truth", truth.into(), 0.0);
    with_vector(chart, "answer", answer.into(), 0.0).figure()
}

/// An answer x beside its fit: the measurements b and Ax.
///
/// A solution of another problem's size has no fit, so only b is drawn beside it.
pub fn fit(problem: &Problem, solution: &Solution) -> Figure {
    Chart::panels(&fit_charts(problem, solution, 0.0, ""), 2)
}

/// The two charts of [`fit`], for a caller that draws several answers in one figure. Entries
/// are counted from `first`, and each title starts with `prefix`.
pub(super) fn fit_charts(
    problem: &Problem,
    solution: &Solution,
    first: f64,
    prefix: &str,
) -> [Chart; 2] {
    let measured = shown(problem.stacking(), problem.b().to_vec());
    let (answer, places) =
        (answer_chart(solution, first, prefix), || indices(measured.len(), first));
    let chart = Chart::new("Measurement", value_label(problem.stacking())).points(
        "measured",
        places(),
        &measured,
    );
    if solution.x.len() != problem.shape().1 {
        return [answer, chart];
    }
    let fitted = shown(problem.stacking(), solution.predict(problem.operator().as_ref()));
    let title = format!("{prefix}Fit: residual {}", significant(solution.residual, 3));
    [answer, chart.points("fitted", places(), &fitted).title(&title)]
}

/// The objective of each solution against the iteration. The solutions must have kept their
/// history, as [`solve_with_history`](crate::recovery::Solver::solve_with_history) makes them do.
pub fn convergence<'a>(solutions: impl IntoIterator<Item = &'a Solution>) -> Figure {
    let mut chart = Chart::new("Iteration", "Objective");
    let mut all_positive = true;
    for solution in solutions {
        let history = &solution.history;
        if history.is_empty() {
            chart = chart.title(&format!("{} kept no history", solution.method));
            continue;
        }
        all_positive &= history.iter().all(|&objective| objective >= 0.0);
        // The history ends at the last iteration, whether or not it holds the start.
        let first = (solution.iterations + 1).saturating_sub(history.len()).min(1) as f64;
        chart = chart.line(&solution.method, indices(history.len(), first), history);
    }
    if all_positive { chart.log_y() } else { chart }.figure()
}

impl Solution {
    /// Shows how the run ended, and the answer, in an evcxr notebook.
    pub fn evcxr_display(&self) {
        let header =
            ["method", "status", "iterations", "nonzeros", "residual", "λ", "noise", "intercept"];
        let mut table = Table::new(header);
        table.push([
            self.method.as_str().into(),
            self.status.as_str().into(),
            self.iterations.into(),
            self.nonzeros().into(),
            self.residual.into(),
            self.lambda.into(),
            self.noise.into(),
            self.intercept.into(),
        ]);
        show_summary(table, &self.notes, &answer_chart(self, 0.0, "").figure());
    }
}

/// Shows a run's one-row table, its notes and its figure in a notebook.
pub(super) fn show_summary(table: Table, notes: &[String], figure: &Figure) {
    let notes: String = notes.iter().map(|note| format!("<p>{}</p>", escape(note))).collect();
    let table = table.without_empty_columns().html();
    super::show("text/html", &format!("{table}{notes}{}", figure.html_image()));
}

fn answer_chart(solution: &Solution, first: f64, prefix: &str) -> Chart {
    let title = format!("{prefix}{}: {} nonzeros", solution.method, solution.nonzeros());
    let chart = Chart::new("Index", value_label(solution.stacking)).title(&title);
    with_vector(chart, "answer", shown(solution.stacking, solution.x.to_vec()).view(), first)
}

/// Complex numbers are drawn by their moduli.
fn shown(stacking: Stacking, values: Vec<f64>) -> Array1<f64> {
    if stacking.complex { stacking.moduli(&values) } else { values }.into()
}

fn value_label(stacking: Stacking) -> &'static str {
    if stacking.complex { "Modulus" } else { "Value" }
}

fn indices(count: usize, first: f64) -> impl Iterator<Item = f64> {
    (0..count).map(move |index| first + index as f64)
}

fn with_vector(chart: Chart, name: &str, values: ArrayView1<f64>, first: f64) -> Chart {
    let nonzero = indices(values.len(), first).zip(values).filter(|(_, value)| **value != 0.0);
    let (at, heights): (Vec<f64>, Vec<f64>) = nonzero.unzip();
    if at.len() > MOST_STEMS.max(values.len() / 2) {
        return chart.line(name, indices(values.len(), first), values);
    }
    chart
        .baseline(first, first + values.len().saturating_sub(1) as f64, 0.0)
        .stems(name, at, heights)
}
