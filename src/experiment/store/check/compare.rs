//! Pairs two sets of rows, and finds the cells in which they differ.

use std::collections::{HashMap, VecDeque};
use std::fmt;

use serde::Serialize;

use crate::experiment::rows::{Row, Value};
use crate::experiment::run::Results;

/// One cell, or one whole row, that is not the same on both sides.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The experiment's id.
    pub experiment: String,
    /// The method's label.
    pub method: String,
    /// The row's setting and trial.
    pub place: String,
    /// None if just one side has the row. The other side's value is then null.
    pub column: Option<String>,
    /// The value in the stored run, or in the first of two runs.
    pub before: Value,
    /// The value in the rerun, or in the second run.
    pub after: Value,
    /// The words for where the two come from.
    #[serde(skip)]
    sides: [&'static str; 2],
}

impl Difference {
    /// The relative size of the change, and infinity where there is no such thing.
    pub fn size(&self) -> f64 {
        let numbers = self.before.number().zip(self.after.number());
        let change = numbers.map(|(a, b)| (a - b).abs() / a.abs().max(b.abs()));
        change.filter(|change| change.is_finite()).unwrap_or(f64::INFINITY)
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { experiment, method, place, before, after, sides: [left, right], .. } = self;
        let shown = |value: &Value| match value {
            Value::Null => "empty".into(),
            value => value.to_string(),
        };
        write!(formatter, "{experiment}: {place}, method {method}: ")?;
        match &self.column {
            Some(column) => {
                write!(
                    formatter,
                    "{column} is {} {left}, but {} {right}",
                    shown(before),
                    shown(after)
                )
            }
            None if *after == Value::Null => {
                write!(formatter, "the row is {left}, but not {right}")
            }
            None => write!(formatter, "the row is {right}, but not {left}"),
        }
    }
}

pub(super) fn largest_first(differences: &mut [Difference]) {
    differences.sort_by(|a, b| b.size().total_cmp(&a.size()));
}

/// Some rows of an experiment, and the words for where they come from.
pub(super) struct Side<'a> {
    pub(super) name: &'static str,
    pub(super) results: &'a Results,
    pub(super) rows: Vec<&'a Row>,
}

impl<'a> Side<'a> {
    pub(super) fn all(name: &'static str, results: &'a Results) -> Self {
        Self { name, results, rows: results.rows.iter().collect() }
    }
}

/// The rows of one run of a method on both sides, or on one alone.
pub(super) struct Pair<'a> {
    pub(super) rows: [Option<&'a Row>; 2],
    pub(super) differences: Vec<Difference>,
}

pub(super) struct Comparison<'a> {
    pub(super) pairs: Vec<Pair<'a>>,
    /// The number, from 1, of the first row on the left whose partner is out of order.
    pub(super) misplaced: Option<usize>,
}

impl Comparison<'_> {
    pub(super) fn differences(&self) -> impl Iterator<Item = Difference> {
        self.pairs.iter().flat_map(|pair| &pair.differences).cloned()
    }
}

/// Pairs the rows of each setting, trial, method and swept value, and lists the cells that do not
/// `agree`, in every column that either side has.
pub(super) fn compare<'a>(
    left: &Side<'a>,
    right: &Side<'a>,
    agree: impl Fn(&str, &Row, &Row) -> bool,
) -> Comparison<'a> {
    let specs = [&left.results.spec, &right.results.spec];
    let setting = union(specs.map(|spec| spec.setting_columns()));
    let place = |row: &Row| {
        let swept = union(specs.map(|spec| spec.swept_by(row.method())));
        let keys = setting.iter().map(|key| (key, " = "));
        let details = ["trial"].iter().chain(&swept).chain(&["start", "iteration"]);
        let filled = keys
            .chain(details.map(|key| (key, " ")))
            .filter(|(key, _)| *row.get(key) != Value::Null);
        Vec::from_iter(filled.map(|(key, sign)| format!("{key}{sign}{}", row.get(key)))).join(", ")
    };
    let difference = |row: &Row, column: Option<&str>, before: &Value, after: &Value| Difference {
        experiment: specs[0].id.clone(),
        method: row.method().into(),
        place: place(row),
        column: column.map(Into::into),
        before: before.clone(),
        after: after.clone(),
        sides: [left.name, right.name],
    };
    let mut partners = HashMap::<_, VecDeque<_>>::new();
    for (index, row) in right.rows.iter().enumerate() {
        partners.entry((place(row), row.method())).or_default().push_back(index);
    }
    let columns = union([left.results.columns(), right.results.columns()]);
    let present = Value::from("present");
    let (mut pairs, mut misplaced, mut last) = (Vec::new(), None, None);
    for (number, &row) in (1..).zip(&left.rows) {
        let index = partners.get_mut(&(place(row), row.method())).and_then(VecDeque::pop_front);
        let partner = index.map(|index| right.rows[index]);
        let differences = match partner {
            Some(partner) => {
                let unequal = columns.iter().filter(|column| !agree(column, row, partner));
                unequal.map(|c| difference(row, Some(c), row.get(c), partner.get(c))).collect()
            }
            None => vec![difference(row, None, &present, &Value::Null)],
        };
        if index.is_some() && index < last {
            misplaced = misplaced.or(Some(number));
        }
        last = index.or(last);
        pairs.push(Pair { rows: [Some(row), partner], differences });
    }
    let mut unpaired: Vec<_> = partners.into_values().flatten().collect();
    unpaired.sort_unstable();
    pairs.extend(unpaired.into_iter().map(|index| right.rows[index]).map(|row| Pair {
        rows: [None, Some(row)],
        differences: vec![difference(row, None, &Value::Null, &present)],
    }));
    Comparison { pairs, misplaced }
}

fn union([mut first, second]: [Vec<&str>; 2]) -> Vec<&str> {
    for name in second {
        if !first.contains(&name) {
            first.push(name);
        }
    }
    first
}
