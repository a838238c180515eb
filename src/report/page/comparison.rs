//! A printed table beside the rerun.

use serde::Serialize;

use super::agreement;
use super::exhibit::{Exhibit, Exhibits};
use super::printed::{self, Counterpart, Printed};
use crate::plot::{Cell, Format, Table};
use crate::report::names::{self, counted};
use crate::report::quantity::Quantity;
use crate::report::rows::Rows;

/// One line of a table, as its columns' names and cells.
type Line = Vec<(String, Cell)>;

#[derive(Serialize)]
pub(super) struct Comparison {
    number: usize,
    /// How much of the table agrees, in sentences.
    findings: Vec<String>,
    /// The printed methods of which some row differs. The templates explain only those.
    differing: Vec<&'static str>,
    /// The numbers laid out as in the paper, and then where they agree.
    tables: Vec<Exhibit>,
    /// One line for each printed row, with all that is known of it.
    details: Option<Exhibit>,
}

impl Comparison {
    pub(super) fn new(rows: &Rows, exhibits: &mut Exhibits) -> Option<Self> {
        let printed = printed::of(rows)?;
        let lines = Some(printed.beside(rows)).filter(|lines| !lines.is_empty())?;
        let (number, (agreeing, judged)) = (printed.number, agreement::count(&lines));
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

        let mut findings = Vec::new();
        if lines.len() < printed.len() {
            findings.push(format!(
                "This run has {} of the table's {} rows.",
                lines.len(),
                printed.len()
            ));
        }
        if judged > 0 {
            findings.push(format!(
                "The rerun agrees with {agreeing} of {}.",
                counted(judged, "printed row")
            ));
        }
        let caption = match printed.scores {
            [_, (last, _)] => format!(
                "A row agrees if both counts do. The ratios are of {}, where the paper has any.",
                Quantity(last).name()
            ),
            _ => String::new(),
        };
        let (name, title) =
            (format!("table-{number}-agreement"), format!("Where Table {number} agrees"));
        tables.extend(exhibits.table(
            &name,
            [&title, &caption],
            &agreement::table(printed, &lines, rows),
        ));
        Some(Self { number, findings, differing: agreement::differing(&lines), tables, details })
    }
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
