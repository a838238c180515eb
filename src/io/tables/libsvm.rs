//! LIBSVM and SVMlight: on each line a label, and then `index:value` for each feature that is not 0.

use std::io;

use crate::io::base::fault::{bad, excerpt, within};
use crate::io::base::limits::{self, MAX_SIDE, MAX_VALUES};
use crate::io::base::lines::Lines;
use crate::io::base::stored::{Numbers, Stored};
use crate::io::matrix::Matrix;

/// The names by which the labels and the features can be picked.
const LABELS: &str = "y";
const FEATURES: [&str; 2] = ["X", "A"];

/// The words of a line, without its comment and the query that ranking files add.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let data = line.split('#').next().unwrap_or_default();
    data.split_whitespace().filter(|word| !word.starts_with("qid:"))
}

fn feature(word: &str) -> Option<(usize, f64)> {
    let (index, value) = word.split_once(':')?;
    index.parse().ok().zip(value.parse().ok())
}

pub(in crate::io) fn recognises(lines: &mut Lines) -> io::Result<bool> {
    // A column of times, such as `12:30`, is no feature.
    let is_time = |word: &str| {
        let is_clock = feature(word).is_some_and(|(hour, minute)| hour <= 24 && minute < 60.0);
        is_clock
            && word
                .split_once(':')
                .is_some_and(|(_, minute)| minute.len() == 2 && minute.parse::<u8>().is_ok())
    };
    let (mut pairs, mut others, mut are_times) = (0, 0, true);
    for line in lines.head()? {
        for (position, word) in words(&line).enumerate().skip(1) {
            if feature(word).is_some() {
                pairs += 1;
                are_times &= is_time(word) && position == 1;
            } else {
                others += 1;
            }
        }
    }
    // A few flaws are reported when their lines are read.
    Ok(pairs > 4 * others && !are_times)
}

/// Reads the labels if they are `wanted`, or else the features.
pub(in crate::io) fn read(lines: &mut Lines, wanted: Option<&str>) -> io::Result<Matrix> {
    if let Some(name) = wanted.filter(|name| *name != LABELS && !FEATURES.contains(name)) {
        let name = excerpt(name);
        return Err(bad(format!(
            "it has no {name}. In LIBSVM text the labels are `y`, and the features `X`"
        )));
    }
    let mut table = Table::default();
    while let Some(line) = lines.next()? {
        table.add(&line).map_err(|fault| within(format!("line {}", lines.number()), fault))?;
    }
    if wanted == Some(LABELS) {
        let mut labels = Matrix::from_rows(table.labels, 1, "LIBSVM text, its labels".into())?;
        labels.column_names = Some(vec![LABELS.into()]);
        return Ok(labels);
    }
    let first = usize::from(!table.counts_from_zero);
    let width = table.places.iter().map(|place| place.1 as usize + 1 - first).max().unwrap_or(0);
    let places =
        table.places.iter().zip(0..).map(|(&(i, j), k)| (i as usize, j as usize - first, k));
    let stored = Stored::sparse([table.labels.len() as u64, width as u64], places, table.values)?;
    Matrix::from_stored(stored.named(format!("LIBSVM text, features counted from {first}")))
}

#[derive(Default)]
struct Table {
    labels: Numbers,
    places: Vec<(u32, u32)>,
    values: Numbers,
    /// LIBSVM counts from 1, and scikit-learn from 0.
    counts_from_zero: bool,
}

impl Table {
    fn add(&mut self, line: &str) -> io::Result<()> {
        self.counts_from_zero |= line.starts_with("# Column indices are zero-based");
        let mut words = words(line);
        let Some(label) = words.next() else { return Ok(()) };
        let label: f64 = label
            .parse()
            .map_err(|_| bad(format!("the label {} is not one number", excerpt(label))))?;
        let row = limits::count(&[self.labels.len() as u64], MAX_SIDE)? as u32;
        self.labels.push(label.into())?;
        let start = self.places.len();
        for word in words {
            let (index, value) = feature(word)
                .ok_or_else(|| bad(format!("{} is not INDEX:VALUE", excerpt(word))))?;
            limits::sides(&[index as u64])?;
            self.counts_from_zero |= index == 0;
            limits::reserve(&mut self.places, 1)?;
            self.places.push((row, index as u32));
            self.values.push(value.into())?;
        }
        limits::count(&[self.places.len() as u64], MAX_VALUES)?;
        let mut indices: Vec<u32> = self.places[start..].iter().map(|place| place.1).collect();
        indices.sort_unstable();
        match indices.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(bad(format!("feature {} is given twice", pair[0]))),
            None => Ok(()),
        }
    }
}
