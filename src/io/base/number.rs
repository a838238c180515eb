//! Numbers as people and spreadsheets write them.

use super::stored::Parts;

/// The decimal mark. The other of the two may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::io) enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub(in crate::io) fn name(self) -> &'static str {
        match self {
            Self::Point => "decimal point",
            Self::Comma => "decimal comma",
        }
    }
}

/// The finite number that `cell` spells.
pub(in crate::io) fn number(cell: &str, mark: Mark) -> Option<f64> {
    let plain = if mark == Mark::Point || !cell.contains('.') { cell.parse().ok() } else { None };
    plain.or_else(|| respelled(cell, mark)).filter(|value: &f64| value.is_finite())
}

/// The number that `cell` spells with either mark.
pub(in crate::io) fn any_number(cell: &str) -> Option<f64> {
    number(cell, Mark::Point).or_else(|| number(cell, Mark::Comma))
}

fn respelled(cell: &str, mark: Mark) -> Option<f64> {
    match cell {
        "TRUE" | "True" | "true" => return Some(1.0),
        "FALSE" | "False" | "false" => return Some(0.0),
        _ => {}
    }
    let text: String = cell.chars().map(|c| plain_character(c, mark)).collect();
    // Accountants write a negative number in brackets, or with the sign behind it.
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let negated = bracketed.or_else(|| text.strip_suffix('-')).or_else(|| text.strip_prefix('-'));
    let digits = negated.or_else(|| text.strip_prefix('+')).unwrap_or(&text);
    if !digits.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    let (whole, rest) = digits.split_at(digits.find(['.', 'e', 'E']).unwrap_or(digits.len()));
    if let Some((first, groups)) = whole.split_once(' ') {
        let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
        if !leads || groups.split(' ').any(|group| group.len() != 3) {
            return None;
        }
    }
    let magnitude: f64 = (whole.replace(' ', "") + rest).parse().ok()?;
    Some(if negated.is_some() { -magnitude } else { magnitude })
}

/// The character in Rust's spelling, with a space for whatever groups thousands.
fn plain_character(c: char, mark: Mark) -> char {
    let c = match c {
        '！'..='～' => char::from((c as u32 - '！' as u32) as u8 + b'!'),
        other => other,
    };
    match (c, mark) {
        ('.', Mark::Point) | (',', Mark::Comma) => '.',
        ('.' | ',' | '\'' | '’' | '\u{a0}' | '\u{2009}' | '\u{202f}', _) => ' ',
        ('−' | '–', _) => '-',
        // Fortran's double precision.
        ('D' | 'd', _) => 'e',
        _ => c,
    }
}

/// Whether `cell` is what programs write where a number is missing or not finite.
pub(in crate::io) fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 7] = ["n/a", "null", "none", "missing", "-", "?", "."];
    cell == "NA"
        || cell.parse().is_ok_and(|value: f64| !value.is_finite())
        || WORDS.iter().any(|word| word.eq_ignore_ascii_case(cell))
        || starts_with_spreadsheet_error(cell)
}

pub(in crate::io) fn starts_with_spreadsheet_error(text: &str) -> bool {
    const ERRORS: [&str; 10] =
        ["DIV/0!", "N/A", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!", "NV", "WERT!", "ZAHL!"];
    text.strip_prefix('#').is_some_and(|rest| ERRORS.iter().any(|error| rest.starts_with(error)))
}

/// The finite number that `cell` spells, be it real or like `1+2i`, `(1-2j)` or `2.5j`.
pub(in crate::io) fn real_or_complex(cell: &str, mark: Mark) -> Option<Parts<f64>> {
    number(cell, mark).map(Parts::from).or_else(|| complex(cell, mark))
}

fn complex(cell: &str, mark: Mark) -> Option<Parts<f64>> {
    let text = cell.trim_matches(['(', ')']);
    let text = text.strip_suffix("im").or_else(|| text.strip_suffix(['i', 'j']))?;
    // NumPy once wrote a negative imaginary part behind both signs.
    let text = text.replace(' ', "").replace("+-", "-").replace('−', "-");
    let is_digits = |part: &str| part.ends_with(|c: char| c.is_ascii_digit() || c == '.');
    let part = |part: &str| number(part, mark).filter(|_| is_digits(part));
    let mut signs = text.match_indices(['+', '-']).take(4);
    let (real, imaginary) = signs
        .find_map(|(at, _)| part(&text[..at]).zip(part(&text[at..])))
        .or_else(|| Some((0.0, part(&text)?)))?;
    Some(Parts { real, imaginary: Some(imaginary) })
}

pub(in crate::io) fn is_complex(cell: &str) -> bool {
    complex(cell, Mark::Point).or_else(|| complex(cell, Mark::Comma)).is_some()
}

/// Closes the gaps in `1 + 2i`, as MATLAB and Julia print it, so that spaces can separate cells.
pub(in crate::io) fn join_complex(line: String) -> String {
    if !line.contains(" + ") && !line.contains(" - ") {
        return line;
    }
    let (mut joined, mut rest) = (String::new(), &*line);
    while let Some((word, after)) = rest.split_once(' ') {
        let next = after.trim_start().split([' ', '\t', ',', ';', '|']).next().unwrap_or_default();
        let is_imaginary = || complex(next, Mark::Point).is_some_and(|number| number.real == 0.0);
        let follows_number = || joined.trim_end().ends_with(|c: char| c.is_ascii_digit());
        if matches!(word, "+" | "-") && follows_number() && is_imaginary() {
            joined.truncate(joined.trim_end().len());
            joined += word;
            rest = after.trim_start();
        } else {
            joined = joined + word + " ";
            rest = after;
        }
    }
    joined + rest
}

/// Whether `cell` is a number with a unit or a currency, such as `5 mm` or `$5`.
pub(in crate::io) fn has_unit(cell: &str) -> bool {
    let bare = cell.trim_start_matches(['$', '€', '£', '¥', '<', '>', '~', ' ']);
    any_number(bare.trim_end_matches(|c: char| !c.is_ascii_digit())).is_some()
}

/// The shortest text that reads back as `value`.
pub(crate) fn shortest(value: f64) -> String {
    if value == 0.0 { "0".into() } else { format!("{value:?}") }
}
