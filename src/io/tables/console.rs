//! An array pasted from the console of MATLAB, Octave or R. These print a common factor above the
//! numbers, or wrap a wide array into blocks, so such text is no plain table.

use std::io;

use crate::io::base::fault::{bad, excerpt, within};
use crate::io::base::limits;
use crate::io::base::lines::Lines;
use crate::io::base::number::{Mark, join_complex, real_or_complex, shortest};
use crate::io::base::stored::{Numbers, Parts};
use crate::io::matrix::Matrix;

enum Line<'a> {
    /// `b =`, perhaps with a size behind it.
    Variable,
    /// `1.0e+03 *`.
    Factor(f64),
    /// `Columns 8 through 14`, or R's `[,8] [,9]`, with the number of the first.
    Columns(usize),
    /// What follows R's `[8]`, with that number.
    Entries(usize, &'a str),
    /// A prompt, a comment, a size or nothing.
    Remark,
    Other(&'a str),
}

fn classify(line: &str) -> Line<'_> {
    let line = line.trim();
    let is_name = |name: &str| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || "_.(),:".contains(c))
    };
    let is_size = |size: &str| size.is_empty() || size.contains('×');
    if line.is_empty() || line.starts_with(['>', '%', '#', '`']) || line.starts_with("octave:") {
        return Line::Remark;
    }
    if line.split_once('=').is_some_and(|(name, size)| is_name(name.trim()) && is_size(size)) {
        return Line::Variable;
    }
    // `14×1 single column vector`
    let first_word = line.split_whitespace().next().and_then(|word| word.split_once('×'));
    if first_word
        .is_some_and(|(rows, columns)| [rows, columns].iter().all(|n| n.parse::<usize>().is_ok()))
    {
        return Line::Remark;
    }
    if let Some(factor) = factor(line) {
        return Line::Factor(factor);
    }
    if let Some(first) = first_column(line) {
        return Line::Columns(first);
    }
    match line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((label, rest)) => {
            match (label.parse(), label.strip_suffix(',').map(str::parse::<usize>)) {
                (Ok(first), _) if !rest.is_empty() => Line::Entries(first, rest),
                (_, Some(Ok(_))) => Line::Other(rest),
                _ => Line::Other(line),
            }
        }
        None => Line::Other(line),
    }
}

pub(super) fn factor(line: &str) -> Option<f64> {
    let text = match line.strip_prefix("Common scale factor is") {
        Some(text) => text,
        None => line.strip_suffix(['*', '×'])?,
    };
    // The Live Editor raises the exponent of 10³, which is copied as `103`.
    match text.trim().strip_prefix("10").filter(|_| line.ends_with('×')) {
        Some(power) => format!("1e{}", power.trim_start_matches('^')).parse().ok(),
        None => text.trim_matches([' ', '\t', ',', ';']).parse().ok(),
    }
}

fn first_column(line: &str) -> Option<usize> {
    if let Some(rest) = line.strip_prefix("[,") {
        return rest.split_once(']')?.0.parse().ok();
    }
    if !line.starts_with("Column") {
        return None;
    }
    match line.trim_end_matches(':').split_whitespace().collect::<Vec<_>>()[..] {
        ["Columns", first, "through" | "and", _] => first.parse().ok(),
        ["Column", only] => only.parse().ok(),
        _ => None,
    }
}

pub(in crate::io) fn recognises(lines: &mut Lines) -> io::Result<bool> {
    let head = lines.head()?;
    let is_named = head.iter().any(|line| matches!(classify(line), Line::Variable));
    Ok(head.iter().any(|line| match classify(line) {
        // A plain table may have the header `Column 1`.
        Line::Columns(first) => is_named || (first == 1 && line.trim() != "Column 1"),
        Line::Factor(_) | Line::Entries(1, _) => true,
        _ => false,
    }))
}

pub(in crate::io) fn read(lines: &mut Lines, limit: usize) -> io::Result<Matrix> {
    let mut paste = Paste::default();
    lines.rewind()?;
    while let Some(line) = lines.next()? {
        let added = paste.add(classify(&join_complex(line)), limit);
        added.map_err(|fault| within(format!("line {}", lines.number()), fault))?;
    }
    let width = paste.rows.first().map_or(0, Vec::len);
    if let Some(row) = paste.rows.iter().position(|row| row.len() != width) {
        let found = paste.rows[row].len();
        return Err(bad(format!(
            "row {} has {found} numbers, where the first has {width}",
            row + 1
        )));
    }
    let mut values = Numbers::default();
    paste.rows.into_iter().flatten().try_for_each(|number| values.push(number))?;
    if let Some(factor) = paste.factor {
        values.iter_mut().flatten().for_each(|value| *value *= factor);
    }
    let mut matrix = Matrix::from_rows(values, width, "text from a console".into())?;
    matrix.mark = Some(Mark::Point);
    matrix.notes.extend(paste.factor.map(|factor| {
        format!("its numbers were multiplied by the factor {} above them, and have only the digits that were printed", shortest(factor))
    }));
    Ok(matrix)
}

#[derive(Default)]
struct Paste {
    rows: Vec<Vec<Parts<f64>>>,
    /// The row that the next line adds to.
    next: usize,
    count: usize,
    /// Whether a factor or the heading of a block has come.
    has_begun: bool,
    factor: Option<f64>,
}

impl Paste {
    fn add(&mut self, line: Line, limit: usize) -> io::Result<()> {
        let text = match line {
            Line::Variable | Line::Factor(_) if self.count > 0 => {
                return Err(bad("a second array begins; give each a file of its own"));
            }
            Line::Remark | Line::Variable => return Ok(()),
            Line::Factor(factor) => {
                (self.factor, self.has_begun) = (Some(factor), true);
                return Ok(());
            }
            Line::Columns(first) => return self.wrap(first),
            Line::Entries(first, text) => self.wrap(first).map(|()| text)?,
            // A command or a title may come before the array.
            Line::Other(text) if !self.has_begun && text.starts_with(char::is_alphabetic) => {
                return Ok(());
            }
            Line::Other(text) => text,
        };
        let number = |word: &str| {
            real_or_complex(word, Mark::Point)
                .filter(|_| !word.contains(','))
                .ok_or_else(|| bad(format!("{} is not a finite number", excerpt(word))))
        };
        let row = text.split_whitespace().map(number).collect::<io::Result<Vec<_>>>()?;
        self.count = limits::count(&[(self.count + row.len()) as u64], limit)?;
        match self.rows.get_mut(self.next) {
            Some(begun) => begun.extend(row),
            None => self.rows.push(row),
        }
        self.next += 1;
        Ok(())
    }

    /// Goes back to the top, for the columns from `first` on.
    fn wrap(&mut self, first: usize) -> io::Result<()> {
        let expected = self.rows.first().map_or(0, Vec::len) + 1;
        if first != expected {
            return Err(bad(format!("it goes on with number {first}, where {expected} is next")));
        }
        (self.next, self.has_begun) = (0, true);
        Ok(())
    }
}
