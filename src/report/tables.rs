//! Rows as tables.

use super::names;
use super::quantity::Quantity;
use super::rows::Rows;
use crate::experiment::{Measure, Row};
use crate::metrics::{Interval, median};
use crate::plot::{Cell, Format, Table};
use crate::recovery::NEGLIGIBLE_MOVE;

pub(super) fn has_no_answer(row: &Row) -> bool {
    matches!(row.status(), "failed" | "infeasible" | "missing")
}

pub(super) fn stayed_at_start(row: &Row) -> bool {
    row.number("distance_from_start").is_some_and(|distance| distance < NEGLIGIBLE_MOVE)
}

/// One row for each run: a convergence experiment's last, and all of any other's.
pub(super) fn ends<'a>(rows: &Rows<'a>) -> Rows<'a> {
    if rows.spec().measure() != Measure::Convergence {
        return rows.clone();
    }
    let runs = rows.groups(&[rows.spec().axes(), vec!["method", "start", "trial"]].concat());
    let address = std::ptr::from_ref::<Row>;
    let last: std::collections::HashSet<_> =
        runs.iter().filter_map(|(_, run)| run.iter().last()).map(address).collect();
    rows.filter(|row| last.contains(&std::ptr::from_ref(row)))
}

/// Each method's scores in each setting.
pub(super) fn summary(rows: &Rows) -> Table {
    let mut axes = rows.spec().axes();
    if rows.spec().measure() == Measure::Convergence {
        axes.push("start");
    }
    scores(&ends(rows), &axes)
}

/// The parameters that some method sweeps.
pub(super) fn swept(rows: &Rows) -> Vec<&'static str> {
    rows.spec().axes().into_iter().filter(|axis| names::PARAMETERS.contains(axis)).collect()
}

/// Each method's scores over all the settings. `rows` has one row for each run.
pub(super) fn pooled(rows: &Rows) -> Table {
    let start = (rows.spec().measure() == Measure::Convergence).then_some("start");
    scores(rows, &swept(rows).into_iter().chain(start).collect::<Vec<_>>())
}

/// One line for each setting, and one column for each method.
pub(super) fn across(rows: &Rows, quantity: Quantity) -> Table {
    let (axes, methods) = (rows.spec().axes(), rows.methods());
    let settings = axes.iter().map(|axis| names::symbol(axis).to_string());
    let mut table =
        Table::new(settings.chain(methods.iter().map(|method| names::label(rows.spec(), method))));
    for (setting, group) in rows.groups(&axes) {
        let means = methods.iter().map(|method| group.method(&method.name).mean(quantity));
        table.push(
            setting.cells().into_iter().chain(means.map(|mean| quantity.format().cell(mean))),
        );
    }
    table
}

/// Each method's scores in each group of rows that agree in `axes`.
fn scores(rows: &Rows, axes: &[&'static str]) -> Table {
    use Quantity as Q;
    let main = Quantity::main(rows.results);
    // The first quantities get an interval, and the others a bare mean.
    let (mut leading, others) = match rows.spec().measure() {
        Measure::Image => (vec![Q::PSNR], vec![Q::SSIM, Q::SSIM_PAPER]),
        Measure::Scan => (vec![Q::ERROR], vec![Q::PSNR, Q::SSIM]),
        Measure::Convergence => (vec![Q::ERROR], vec![Q::OBJECTIVE]),
        Measure::Mse => (vec![Q::DISTANCE], vec![Q::MSE]),
        _ if main == Q::SUCCESS => (vec![Q::SUCCESS, Q::ERROR], vec![Q::MISSING, Q::MISIDENTIFIED]),
        _ => (vec![Q::ERROR], vec![Q::MISSING, Q::MISIDENTIFIED]),
    };
    let middle = leading[leading.len() - 1];
    leading.extend(Some(main).filter(|main| !leading.contains(main) && !others.contains(main)));
    let others = [others, vec![Q::ITERATIONS, Q::SECONDS]].concat();

    let mut header: Vec<&str> = axes.iter().map(|axis| names::symbol(axis)).collect();
    let median_name = format!("median {}", middle.name());
    header.extend(["method", "runs"]);
    header.extend(leading.iter().map(|quantity| quantity.name()));
    header.push(&median_name);
    header.extend(others.iter().map(|quantity| quantity.name()));
    header.push("no answer");
    let mut table = Table::new(header);
    let any_unanswered = rows.count(has_no_answer) > 0;
    for (setting, group) in rows.groups(axes) {
        for method in group.methods() {
            let own = group.method(&method.name);
            let mut cells = setting.cells();
            cells.extend([names::label(rows.spec(), method).into(), own.len().into()]);
            cells.extend(leading.iter().map(|&of| of.format().estimate(own.estimate(of))));
            cells.push(middle.format().cell(own.median(middle).filter(|_| own.len() > 1)));
            cells.extend(others.iter().map(|&of| of.format().cell(own.mean(of))));
            cells.push(any_unanswered.then(|| own.count(has_no_answer)).into());
            table.push(cells);
        }
    }
    table.without_empty_columns()
}

/// Every other method against each of `references`, trial by trial over all the settings.
pub(super) fn paired(rows: &Rows, quantity: Quantity, references: &[&str]) -> Table {
    let difference = format!("difference in {}", quantity.name());
    let header = ["method", "minus", "pairs", &difference, "median ratio", "better", "worse"];
    let mut table = Table::new(header);
    for (index, reference) in references.iter().enumerate() {
        let others = rows.filter(|row| !references[..=index].contains(&row.method())).variants();
        for (reference, theirs) in rows.method(reference).variants() {
            for (label, own) in &others {
                let pairs = own.pairs(&theirs, quantity);
                let ratios: Vec<f64> =
                    pairs.iter().map(|&(a, b)| if a == b { 1.0 } else { a / b }).collect();
                let ahead = |sign: f64| -> Cell {
                    let leads = |(a, b): &&(f64, f64)| sign * (a - b) > 1e-9 * (1.0 + b.abs());
                    pairs.iter().filter(leads).count().into()
                };
                let interval = Interval::paired(&pairs, rows.results.seed());
                table.push([
                    label.as_str().into(),
                    reference.as_str().into(),
                    pairs.len().into(),
                    quantity.difference_format().estimate((!pairs.is_empty()).then_some(interval)),
                    Format::Digits(3).cell(quantity.is_logarithmic().then(|| median(&ratios))),
                    ahead(quantity.direction()),
                    ahead(-quantity.direction()),
                ]);
            }
        }
    }
    table.without_empty_columns()
}

/// How each method's runs ended, and what they cost.
pub(super) fn endings(rows: &Rows) -> Table {
    let rows = ends(rows);
    let statuses: Vec<String> = rows.groups(&["status"]).iter().map(|g| g.0.label()).collect();
    let mut header = vec!["method", "runs"];
    header.extend(statuses.iter().map(String::as_str));
    header.extend(["stayed at start", "median iterations", "mean seconds"]);
    let mut table = Table::new(header);
    for method in rows.methods() {
        let own = rows.method(&method.name);
        let has_start = own.mean(Quantity("distance_from_start")).is_some();
        let mut cells: Vec<Cell> = vec![names::label(rows.spec(), method).into(), own.len().into()];
        cells.extend(statuses.iter().map(|status| own.count(|row| row.status() == status).into()));
        cells.extend([
            has_start.then(|| own.count(stayed_at_start)).into(),
            Format::Plain.cell(own.median(Quantity::ITERATIONS)),
            Quantity::SECONDS.format().cell(own.mean(Quantity::SECONDS)),
        ]);
        table.push(cells);
    }
    table.without_empty_columns()
}
