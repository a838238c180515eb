//! The paper's five tables, and which of our rows answer to each printed one.

use super::FEWEST_TRIALS;
use crate::experiment::{Row, Value};
use crate::metrics::mean;
use crate::plot::{Cell, Format};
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
    pub(super) keys: &'static [&'static str],
    /// The number of trials behind each printed number.
    trials: usize,
    /// The columns that must agree, and how the paper rounds them.
    pub(super) scores: &'static [(&'static str, Format)],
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

/// The table that an experiment reproduces, if any.
pub(super) fn of(rows: &Rows) -> Option<&'static Printed> {
    TABLES.iter().find(|table| rows.spec().is_builtin() && table.experiment == rows.spec().id())
}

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
            let mut line =
                Counterpart { table: self, ours: rows.method(&ours(cells[0].1)?), cells };
            line.ours = line.in_setting(&line.ours).present()?;
            Some(line)
        };
        self.lines().into_iter().filter_map(counterpart).collect()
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

    /// A printed entry as it stands.
    pub(super) fn cell(&self, column: &str) -> Cell {
        match self.printed(column) {
            None if !self.text(column).is_empty() => self.text(column).into(),
            number => Format::Plain.cell(number),
        }
    }

    /// Those of `rows` that have this line's setting.
    pub(super) fn in_setting<'a>(&self, rows: &Rows<'a>) -> Rows<'a> {
        let wanted: Vec<_> =
            self.table.keys.iter().map(|key| (key, value(self.text(key)))).collect();
        rows.filter(|row: &Row| wanted.iter().all(|(key, value)| row.get(key).matches(value)))
    }

    /// How far the table's last score is from the printed one: a difference in dB for images, and
    /// otherwise a ratio, unless the printed value is 0.
    pub(super) fn gap(&self) -> Option<f64> {
        let column = self.table.scores.last()?.0;
        let (ours, printed) = (self.ours.mean(Quantity(column))?, self.printed(column)?);
        if self.table.is_of_images() {
            Some(ours - printed)
        } else {
            (printed > 0.0).then(|| ours / printed)
        }
    }

    pub(super) fn agrees(&self) -> Option<bool> {
        self.table.scores.iter().try_fold(true, |all, score| Some(all & self.agrees_in(score.0)?))
    }

    /// Whether a score is within sampling error of the printed one. The paper gives no spread, so
    /// its trials are taken to vary as ours do. A few trials of a signal give no answer.
    pub(super) fn agrees_in(&self, column: &str) -> Option<bool> {
        if self.table.is_of_images() {
            return Some(self.gap()?.abs() <= PSNR_TOLERANCE);
        }
        let values =
            Some(self.ours.values(Quantity(column))).filter(|all| all.len() >= FEWEST_TRIALS)?;
        let (centre, count) = (mean(&values), values.len() as f64);
        let variance = values.iter().map(|v| (v - centre).powi(2)).sum::<f64>() / (count - 1.0);
        let error = (variance * (1.0 / count + 1.0 / self.table.trials as f64)).sqrt();
        Some((centre - self.printed(column)?).abs() <= 2.0 * error)
    }
}
