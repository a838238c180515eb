//! The paper's five tables, beside our rows.

use crate::experiment::{Row, Value};
use crate::metrics::{mean, median};
use crate::plot::{Cell, Format, Table};
use crate::report::names;
use crate::report::quantity::Quantity;
use crate::report::rows::Rows;

/// Two PSNRs agree if they are this close, in dB.
const PSNR_TOLERANCE: f64 = 0.1;
const IMAGE_SIDE: f64 = 512.0;
/// The names of the paper's images, and the SHA-256 digests of the files that reproduce Table 4.
pub(super) const IMAGES: [(&str, &str); 2] = [
    ("barbara", "6a773a9dbb85d072d27df58c805d05ccedeb5b8ebc0024f762f60076396ff17c"),
    ("fingerprint", "2e3a06a8b9e2edeb5f7a895c83d8c166de5b8acf56095bedff49dbf593b7a380"),
];

/// One of the paper's tables.
pub(super) struct Printed {
    pub(super) number: usize,
    pub(super) experiment: &'static str,
    csv: &'static str,
    /// The columns that, with the method, name a row.
    keys: &'static [&'static str],
    /// The number of trials behind each printed number.
    trials: usize,
    /// The columns that must agree, and how the paper rounds them.
    scores: &'static [(&'static str, Format)],
}

const IMAGE_KEYS: &[&str] = &["image", "kernel", "noise"];

pub(super) const TABLES: [Printed; 5] = [
    Printed {
        number: 1,
        experiment: "support",
        csv: include_str!("../../../report/paper/table1.csv"),
        keys: &["e", "d", "s"],
        trials: 50,
        scores: &[("missing", Format::Decimals(2)), ("misidentified", Format::Decimals(2))],
    },
    Printed {
        number: 2,
        experiment: "noisy-dct",
        csv: include_str!("../../../report/paper/table2.csv"),
        keys: &["s", "e", "d"],
        trials: 20,
        scores: &[("relative_error", Format::Exponent(3))],
    },
    Printed {
        number: 3,
        experiment: "noisy-gaussian",
        csv: include_str!("../../../report/paper/table3.csv"),
        keys: &["m"],
        trials: 20,
        scores: &[("mse", Format::Decimals(4))],
    },
    Printed::of_images(4, "deblur", include_str!("../../../report/paper/table4.csv")),
    Printed::of_images(5, "deblur-noisy", include_str!("../../../report/paper/table5.csv")),
];

/// Whether every row is of one of the paper's images, whole.
pub(super) fn has_paper_images(rows: &Rows) -> bool {
    rows.iter().all(|row| {
        IMAGES.iter().any(|(name, _)| row.text("image") == Some(name))
            && row.number("size").is_none_or(|size| size == IMAGE_SIDE)
    })
}

/// A printed row with the rows of ours that answer to it.
pub(super) struct Counterpart<'a> {
    table: &'static Printed,
    cells: Vec<(&'static str, &'static str)>,
    pub(super) ours: Rows<'a>,
}

impl Printed {
    const fn of_images(number: usize, experiment: &'static str, csv: &'static str) -> Self {
        let scores = &[("psnr", Format::Decimals(3))];
        Self { number, experiment, csv, keys: IMAGE_KEYS, trials: 1, scores }
    }

    pub(super) fn is_of_images(&self) -> bool {
        self.keys == IMAGE_KEYS
    }

    fn lines(&self) -> Vec<Vec<(&'static str, &'static str)>> {
        let mut lines = self.csv.lines().filter(|line| !line.starts_with('#'));
        let header = lines.next().unwrap_or_default().split(',');
        lines.map(|line| header.clone().zip(line.split(',')).collect()).collect()
    }

    pub(super) fn len(&self) -> usize {
        self.lines().len()
    }

    /// The printed rows that the run has too, each beside the rows of the same method.
    pub(super) fn beside<'a>(&'static self, rows: &Rows<'a>) -> Vec<Counterpart<'a>> {
        self.beside_method(rows, |printed| Some(printed.into()))
    }

    /// The same, with `ours` naming the method of ours that answers to a printed one, if any does.
    pub(super) fn beside_method<'a>(
        &'static self,
        rows: &Rows<'a>,
        ours: impl Fn(&str) -> Option<String>,
    ) -> Vec<Counterpart<'a>> {
        if self.is_of_images() && !has_paper_images(rows) {
            return Vec::new();
        }
        let counterpart = |cells: Vec<(&'static str, &'static str)>| {
            let has_setting = |row: &Row| {
                let mut keys = cells.iter().filter(|(column, _)| self.keys.contains(column));
                keys.all(|&(column, text)| row.get(column).matches(&value(text)))
            };
            let ours = rows.method(&ours(cells[0].1)?).filter(has_setting).present()?;
            Some(Counterpart { table: self, cells, ours })
        };
        self.lines().into_iter().filter_map(counterpart).collect()
    }

    /// The printed numbers and ours, side by side.
    pub(super) fn table(&self, lines: &[Counterpart]) -> Table {
        let columns: Vec<Vec<(String, Cell)>> = lines.iter().map(Counterpart::columns).collect();
        let mut table = Table::new(columns.iter().take(1).flatten().map(|column| &column.0));
        columns.into_iter().for_each(|line| table.push(line.into_iter().map(|column| column.1)));
        table
    }
}

fn value(text: &str) -> Value {
    text.parse().map_or_else(|_| text.into(), Value::Float)
}

impl Counterpart<'_> {
    pub(super) fn text(&self, column: &str) -> &'static str {
        self.cells.iter().find(|cell| cell.0 == column).map_or("", |cell| cell.1)
    }

    pub(super) fn printed(&self, column: &str) -> Option<f64> {
        self.text(column).parse().ok()
    }

    /// How far the table's last score is from the printed one: a difference in dB for images, and
    /// otherwise a ratio, unless the printed value is 0.
    pub(super) fn gap(&self) -> Option<f64> {
        let column = self.table.scores.last()?.0;
        let (ours, printed) = (self.ours.mean(Quantity(column))?, self.printed(column)?);
        if self.table.is_of_images() { Some(ours - printed) } else { (printed > 0.0).then(|| ours / printed) }
    }

    /// Whether every score is within sampling error of the printed one. The paper gives no spread,
    /// so its trials are taken to vary as ours do. One trial of a signal gives no answer.
    pub(super) fn agrees(&self) -> Option<bool> {
        if self.table.is_of_images() {
            return Some(self.gap()?.abs() <= PSNR_TOLERANCE);
        }
        let agrees = |&(column, _): &(&str, Format)| {
            let values = Some(self.ours.values(Quantity(column))).filter(|values| values.len() > 1)?;
            let (centre, count) = (mean(&values), values.len() as f64);
            let variance = values.iter().map(|v| (v - centre).powi(2)).sum::<f64>() / (count - 1.0);
            let error = (variance * (1.0 / count + 1.0 / self.table.trials as f64)).sqrt();
            Some((centre - self.printed(column)?).abs() <= 2.0 * error)
        };
        self.table.scores.iter().map(agrees).try_fold(true, |all, one| Some(all & one?))
    }

    fn columns(&self) -> Vec<(String, Cell)> {
        let mut columns = Vec::new();
        let mut add = |name: &str, cell: Cell| columns.push((name.to_string(), cell));
        let as_printed = |column: &str| match self.printed(column) {
            None if !self.text(column).is_empty() => self.text(column).into(),
            number => Format::Plain.cell(number),
        };
        for &key in self.table.keys.iter().chain(&["method"]) {
            add(names::symbol(key), as_printed(key));
        }
        let ours = |quantity: Quantity| self.ours.mean(quantity);
        if self.table.is_of_images() {
            let (fine, coarse) = (Format::Decimals(3), Format::Decimals(2));
            add("λ", as_printed("lambda"));
            add("ρ", as_printed("rho"));
            add("PSNR, printed", fine.cell(self.printed("psnr")));
            add("PSNR, ours", fine.cell(ours(Quantity::PSNR)));
            add("ours − printed", fine.cell(self.gap()));
            add("SSIM, printed", fine.cell(self.printed("ssim")));
            add("SSIM, ours", fine.cell(ours(Quantity::SSIM_PAPER)));
            add("seconds, printed", coarse.cell(self.printed("seconds")));
            add("seconds, ours", coarse.cell(ours(Quantity::SECONDS)));
            add("iterate kept", Format::Plain.cell(ours(Quantity::ITERATIONS)));
        } else {
            for &(column, format) in self.table.scores {
                let quantity = Quantity(column);
                let name = quantity.name().trim_end_matches(" entries");
                add(&format!("{name}, printed"), format.cell(self.printed(column)));
                add(&format!("{name}, our mean"), quantity.format().estimate(self.ours.estimate(quantity)));
                add(&format!("{name}, our median"), quantity.format().cell(self.ours.median(quantity)));
            }
            if self.table.scores.len() == 1 {
                add("mean ÷ printed", Format::Digits(3).cell(self.gap()));
            }
        }
        add("agrees", self.agrees().map(|agrees| if agrees { "yes" } else { "no" }).into());
        columns
    }
}

/// How many of the lines agree, and how many could be judged.
pub(super) fn agreement<'a>(lines: impl IntoIterator<Item = &'a Counterpart<'a>>) -> (usize, usize) {
    let answers: Vec<bool> = lines.into_iter().filter_map(Counterpart::agrees).collect();
    (answers.iter().filter(|&&agrees| agrees).count(), answers.len())
}

/// For each printed method, how well its rows agree.
pub(super) fn by_method(printed: &Printed, lines: &[Counterpart]) -> (Table, Vec<&'static str>) {
    let gap = if printed.is_of_images() { "ours − printed (dB)" } else { "ours ÷ printed" };
    let mut table = Table::new(["method", "rows", "agree", &format!("median of {gap}"), "least", "greatest"]);
    let (mut seen, mut differing) = (Vec::new(), Vec::new());
    for method in lines.iter().map(|line| line.text("method")) {
        if seen.contains(&method) {
            continue;
        }
        seen.push(method);
        let own = || lines.iter().filter(|line| line.text("method") == method);
        let (agreeing, judged) = agreement(own());
        let mut gaps: Vec<f64> = own().filter_map(Counterpart::gap).collect();
        gaps.sort_by(f64::total_cmp);
        let spread = [gaps.first().map(|_| median(&gaps)), gaps.first().copied(), gaps.last().copied()];
        let counts = [method.into(), own().count().into(), (judged > 0).then_some(agreeing).into()];
        table.push(counts.into_iter().chain(spread.map(|gap| Format::Decimals(3).cell(gap))));
        differing.extend((agreeing < judged).then_some(method));
    }
    (table, differing)
}
