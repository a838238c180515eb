//! A line as cells. The `csv` crate cannot split at runs of spaces, and hides blank lines.

use std::borrow::Cow;
use std::io;

use crate::io::base::lines::Lines;
use crate::io::base::number::{
    any_number, is_complex, is_missing, join_complex, starts_with_spreadsheet_error,
};

/// What a column holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Data,
    /// Row names or remarks.
    Label,
    Blank,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Separator {
    Tab,
    Semicolon,
    Bar,
    Comma,
    Spaces,
    /// One value to a line.
    None,
}

impl Separator {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Tab => "separated by tabs",
            Self::Semicolon => "separated by semicolons",
            Self::Bar => "separated by bars",
            Self::Comma => "separated by commas",
            Self::Spaces => "separated by spaces",
            Self::None => "one value to a line",
        }
    }

    fn is(self, byte: u8) -> bool {
        match byte {
            b'\t' => matches!(self, Self::Tab | Self::Spaces),
            b';' => self == Self::Semicolon,
            b'|' => self == Self::Bar,
            b',' => self == Self::Comma,
            b' ' => self == Self::Spaces,
            _ => false,
        }
    }

    /// The cells of a line, without the empty ones at its end.
    pub(super) fn split(self, line: &str) -> Vec<Cell<'_>> {
        let mut cells = Vec::new();
        let mut rest = Some(line);
        while let Some(text) = rest {
            let text = text.trim_start_matches(|c| c == ' ' || (c == '\t' && self != Self::Tab));
            let quoted = text.strip_prefix('"').and_then(closing_quote).map_or(0, |end| end + 2);
            let end =
                text.bytes().skip(quoted).position(|byte| self.is(byte)).map(|at| at + quoted);
            let cell = text[..end.unwrap_or(text.len())].trim();
            let is_quoted = quoted > 0 && quoted == cell.len();
            let text_of_cell = match is_quoted {
                true => cell[1..quoted - 1].trim().replace("\"\"", "\"").into(),
                false => cell.into(),
            };
            cells.push(Cell { text: text_of_cell, is_quoted });
            rest = end.map(|end| &text[end + 1..]);
        }
        while cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
        cells
    }
}

/// Where the quoted text that starts `text` ends. A doubled quote stands for one.
fn closing_quote(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + text[from..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}

pub(super) struct Cell<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) is_quoted: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Empty,
    /// A number, or what stands in the place of one, such as `NaN` or `1+2i`.
    Value,
    Text,
}

impl Cell<'_> {
    pub(super) fn content(&self) -> Content {
        match &*self.text {
            "" => Content::Empty,
            text if any_number(text).is_some() || is_missing(text) || is_complex(text) => {
                Content::Value
            }
            _ => Content::Text,
        }
    }
}

/// A record of the sample, with what each of its cells holds.
pub(super) struct Row<'a> {
    pub(super) record: &'a Record,
    pub(super) cells: Vec<Cell<'a>>,
    pub(super) contents: Vec<Content>,
}

impl<'a> Row<'a> {
    pub(super) fn new(record: &'a Record, separator: Separator) -> Self {
        let cells = separator.split(&record.text);
        Self { record, contents: cells.iter().map(Cell::content).collect(), cells }
    }

    pub(super) fn content(&self, column: usize) -> Content {
        self.contents.get(column).copied().unwrap_or(Content::Empty)
    }

    pub(super) fn has(&self, content: Content) -> bool {
        self.contents.contains(&content)
    }

    pub(super) fn number(&self, column: usize) -> Option<f64> {
        any_number(&self.cells.get(column)?.text)
    }
}

/// A line that is not blank. It runs on where a quoted cell holds line breaks.
pub(super) struct Record {
    pub(super) line: usize,
    pub(super) text: String,
    pub(super) is_comment: bool,
}

impl Record {
    pub(super) fn next(lines: &mut Lines) -> io::Result<Option<Self>> {
        const MAX_BREAKS: usize = 200;
        while let Some(mut text) = lines.next()? {
            let (line, start) = (lines.number(), text.trim_start());
            if start.is_empty() {
                continue;
            }
            if ["#", "%", "//", "```"].iter().any(|mark| start.starts_with(mark))
                && !starts_with_spreadsheet_error(start)
            {
                let text = start.trim_start_matches(['#', '%', '/']).into();
                return Ok(Some(Self { line, text, is_comment: true }));
            }
            text = without_frame(join_complex(text));
            if text.trim().is_empty() {
                continue;
            }
            if !text.contains('"') {
                text.truncate(text.find(" # ").unwrap_or(text.len()));
            }
            while has_open_quote(&text) && lines.number() < line + MAX_BREAKS {
                let Some(more) = lines.next()? else { break };
                text = text + " " + &more;
            }
            if has_open_quote(&text) {
                return Err(crate::io::base::fault::bad(format!(
                    "line {line}: a quote is never closed"
                )));
            }
            return Ok(Some(Self { line, text, is_comment: false }));
        }
        Ok(None)
    }
}

/// A line without the brackets of a printed array, or without the rule of a Markdown table.
fn without_frame(line: String) -> String {
    let text = line.trim();
    if text.starts_with('|') && text.contains("---") && text.chars().all(|c| "|-: ".contains(c)) {
        return String::new();
    }
    let is_bracketed = text.starts_with('[') || text.trim_end_matches([',', ';']).ends_with(']');
    let is_numeric = |c: char| c.is_ascii_digit() || "[]+-.eEij,; \t".contains(c);
    // A whole matrix on one line keeps its brackets, so that it is not taken for one row.
    let inner = text.trim_start_matches(['[', ' ']).trim_end_matches([']', ',', ';', ' ']);
    let is_one_row = || !inner.contains(['[', ']', ';']) && inner.chars().all(is_numeric);
    if is_bracketed && is_one_row() { inner.into() } else { line }
}

/// Only a quote that starts a cell opens anything: the one in `12" wafer` does not.
fn has_open_quote(text: &str) -> bool {
    let mut from = 0;
    while let Some(at) = text[from..].find('"').map(|at| from + at) {
        from = at + 1;
        if at == 0 || text[..at].ends_with([',', ';', '\t', '|', ' ']) {
            let Some(length) = closing_quote(&text[from..]) else { return true };
            from += length + 1;
        }
    }
    false
}
