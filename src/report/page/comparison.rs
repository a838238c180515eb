//! A printed table beside the rerun.

use serde::Serialize;

use super::exhibit::{Exhibit, Exhibits};
use super::printed::{self, Counterpart, Printed};
use crate::metrics::median;
use crate::plot::{Cell, Format, Table};
use crate::report::names::{self, counted};
use crate::report::quantity::Quantity;
use crate::report::rows::Rows;

/// One line of a table, as its columns' names and cells.
type Line = Vec<(String, Cell)>;

#[derive(Serialize)]
pub(super) struct Comparison {
    number: usize,
    /// How well each method agrees, in sentences.
    findings: Vec<String>,
    /// The printed methods of which some row differs. The templates explain only those.
    differing: Vec<&'static str>,
    /// Laid out as in the paper.
    tables: Vec<Exhibit>,
    /// One line for each printed row, with all that is known of it.
    details: Option<Exhibit>,
}

impl Comparison {
    pub(super) fn new(rows: &Rows, exhibits: &mut Exhibits) -> Option<Self> {
        let printed = printed::of(rows)?;
        let lines = Some(printed.beside(rows)).filter(|lines| !lines.is_empty())?;
        let (number, (agreeing, judged)) = (printed.number, printed::agreement(&lines));
        let caption = match (judged, printed.is_of_images()) {
            (0, _) => "The run has too few trials to say which numbers agree.",
            (_, true) => {
                "† marks a PSNR more than 0.1 dB from the printed one. SSIM is in the paper's convention."
            }
            (_, false) => "† marks a mean more than two standard errors from the printed one.",
        };
        let mut tables = Vec::new();
        for (index, &(column, format)) in printed.scores.iter().enumerate() {
            let name = format!(
                "table-{number}{}",
                if index == 0 { String::new() } else { format!("-{column}") }
            );
            let title = format!("Table {number} and the rerun: {}", Quantity(column).name());
            let table = side_by_side(printed, &lines, rows, (column, format));
            tables.extend(exhibits.table(&name, [&title, caption], &table));
        }
        let title = format!("Table {number}, row by row");
        let table = table_of(lines.iter().map(|line| details(printed, line)).collect());
        let words =
            [title.as_str(), "The printed numbers beside all that the rerun gives for them."];
        let details = exhibits.table(&format!("table-{number}-rows"), words, &table);

        let mut findings =
            vec![format!("This run has {} of the table's {} rows.", lines.len(), printed.len())];
        findings.retain(|_| lines.len() < printed.len());
        let (mut parts, mut differing) = (Vec::new(), Vec::new());
        for method in printed.methods() {
            let own = || lines.iter().filter(|line| line.text("method") == method);
            let (agreeing, judged) = printed::agreement(own());
            parts.extend((judged > 0).then(|| {
                format!("{method} {agreeing} of {judged}{}", typical_gap(printed, own()))
            }));
            differing.extend((agreeing < judged).then_some(method));
        }
        if judged > 0 {
            let unit =
                if printed.is_of_images() { "rerun − paper, in dB" } else { "rerun ÷ paper" };
            let (total, parts) = (counted(judged, "row"), parts.join(", "));
            findings.push(format!(
                "{agreeing} of {total} agree. By method, with the median of {unit}: {parts}."
            ));
            findings.extend(other_readings(printed, rows));
        }
        Some(Self { number, findings, differing, tables, details })
    }
}

fn typical_gap<'a>(printed: &Printed, lines: impl Iterator<Item = &'a Counterpart<'a>>) -> String {
    let gaps: Vec<f64> = lines.filter_map(Counterpart::gap).collect();
    let format = Format::Decimals(if printed.is_of_images() { 3 } else { 2 });
    if gaps.is_empty() { String::new() } else { format!(" ({})", format.show(median(&gaps))) }
}

/// How well the printed rows of H2-APG and H2-ADMM agree with each other reading that was run.
fn other_readings(printed: &'static Printed, rows: &Rows) -> Option<String> {
    let part = |(suffix, reading): (&str, &str)| {
        let lines = printed
            .beside_method(rows, |name| name.starts_with("h2-").then(|| format!("{name}{suffix}")));
        let (agreeing, judged) = printed::agreement(&lines);
        (judged > 0).then(|| {
            format!("{reading}, {agreeing} of {judged}{}", typical_gap(printed, lines.iter()))
        })
    };
    let readings = [
        ("-rescaled", "with b rescaled"),
        ("-from-l-a1", "from L-A1's answer"),
        ("-from-l1", "from the ℓ1 answer"),
    ];
    let parts: Vec<String> = readings.into_iter().filter_map(part).collect();
    (!parts.is_empty()).then(|| {
        format!("The rows of H2-APG and H2-ADMM under another reading: {}.", parts.join("; "))
    })
}

/// One line for each setting, with each method's printed score beside its rerun, and then `auto`.
fn side_by_side(
    printed: &Printed,
    lines: &[Counterpart],
    rows: &Rows,
    (column, format): (&str, Format),
) -> Table {
    let quantity = Quantity(column);
    let is_skewed = quantity.is_logarithmic();
    let rounding = if is_skewed {
        Format::Exponent(1)
    } else if column == "mse" {
        quantity.format()
    } else {
        format
    };
    let line = |methods: &[Counterpart]| {
        let mut cells = setting(printed, &methods[0]);
        let mut add =
            |method: &str, name: &str, cell: Cell| cells.push((format!("{method}\n{name}"), cell));
        for line in methods {
            let (method, mean) = (line.text("method"), rounding.cell(line.ours.mean(quantity)));
            add(method, "paper", format.cell(line.printed(column)));
            add(method, "rerun", mean.flagged(line.agrees_in(column) == Some(false)));
            if is_skewed {
                add(method, "median", rounding.cell(line.ours.median(quantity)));
            } else if printed.is_of_images() {
                add(method, "SSIM, paper", format.cell(line.printed("ssim")));
                add(method, "SSIM, rerun", format.cell(line.ours.mean(Quantity::SSIM_PAPER)));
            }
        }
        add(
            "auto",
            "(ours)",
            rounding.cell(methods[0].in_setting(&rows.method("auto")).mean(quantity)),
        );
        cells
    };
    table_of(lines.chunk_by(|a, b| setting(printed, a) == setting(printed, b)).map(line).collect())
}

fn setting(printed: &Printed, line: &Counterpart) -> Line {
    printed.keys.iter().map(|&key| (names::symbol(key).into(), line.cell(key))).collect()
}

fn details(printed: &Printed, line: &Counterpart) -> Line {
    let mut cells = setting(printed, line);
    let mut add = |name: &str, cell: Cell| cells.push((name.into(), cell));
    add("method", line.cell("method"));
    if printed.is_of_images() {
        add("λ", line.cell("lambda"));
        add("ρ", line.cell("rho"));
        for (name, column, ours) in [
            ("PSNR", "psnr", "psnr"),
            ("SSIM", "ssim", "ssim_paper"),
            ("seconds", "seconds", "seconds"),
        ] {
            add(&format!("{name}\npaper"), line.cell(column));
            add(
                &format!("{name}\nrerun"),
                Format::Decimals(3).cell(line.ours.mean(Quantity(ours))),
            );
        }
        add("iterate kept", Format::Plain.cell(line.ours.mean(Quantity::ITERATIONS)));
    } else {
        for &(column, format) in printed.scores {
            let (quantity, name) = (Quantity(column), Quantity(column).name());
            add(&format!("{name}\npaper"), format.cell(line.printed(column)));
            add(&format!("{name}\nmean"), quantity.format().estimate(line.ours.estimate(quantity)));
            add(&format!("{name}\nmedian"), quantity.format().cell(line.ours.median(quantity)));
        }
    }
    add("agrees", line.agrees().map(|agrees| if agrees { "yes" } else { "no" }).into());
    cells
}

/// The table whose columns are those that any line names.
fn table_of(lines: Vec<Line>) -> Table {
    let mut header: Vec<&String> = Vec::new();
    for (name, _) in lines.iter().flatten() {
        if !header.contains(&name) {
            header.push(name);
        }
    }
    let mut table = Table::new(header.iter().copied());
    for line in &lines {
        let cell = |name: &&String| {
            line.iter().find(|cell| cell.0 == **name).map(|cell| cell.1.clone()).into()
        };
        table.push(header.iter().map(cell));
    }
    table.without_empty_columns()
}
