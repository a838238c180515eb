//! Works out a table's separator and decimal mark.

use std::collections::BTreeMap;
use std::io;

use super::cells::{Content, Record, Separator};
use super::layout::Layout;
use crate::io::base::fault::{bad, excerpt};
use crate::io::base::lines::Lines;
use crate::io::base::number::{Mark, is_missing, number, real_or_complex};

/// What the reader knows from outside the file.
#[derive(Clone, Copy, Default)]
pub(in crate::io) struct Context {
    /// The decimal mark of the matrix that goes with this file.
    pub(in crate::io) mark: Option<Mark>,
    /// Whether a single column is as likely as several.
    pub(in crate::io) may_be_vector: bool,
    pub(in crate::io) may_be_complex: bool,
    /// Whether `NaN` may stand for a value that was not measured.
    pub(in crate::io) may_have_gaps: bool,
    /// Whether one column is wanted, by its name.
    pub(in crate::io) names_a_column: bool,
}

/// Each line votes, with as many votes as it has numbers.
pub(super) fn separator(
    sample: &[Record],
    context: Context,
    notes: &mut Vec<String>,
) -> io::Result<Separator> {
    let mut votes = BTreeMap::new();
    for (separator, values) in sample.iter().filter(|r| !r.is_comment).filter_map(|r| vote(&r.text))
    {
        *votes.entry(separator).or_insert(0) += values;
    }
    match votes.into_iter().rev().max_by_key(|&(_, votes)| votes) {
        Some((Separator::Comma, _)) => comma_role(sample, context, notes),
        Some((Separator::Spaces, _)) if spaces_group_thousands(sample) => Ok(Separator::None),
        winner => Ok(winner.map_or(Separator::None, |(separator, _)| separator)),
    }
}

/// The separator that makes most sense of a line, and the numbers that it finds there.
fn vote(line: &str) -> Option<(Separator, usize)> {
    use Separator::{Bar, Comma, Semicolon, Spaces, Tab};
    let marks = [(Tab, "\t"), (Semicolon, ";"), (Bar, "|"), (Comma, ","), (Spaces, " \t")];
    let readings = marks.into_iter().filter(|(_, marks)| line.contains(|c| marks.contains(c)));
    let readings =
        readings.map(|(separator, _)| separator).chain([Separator::None]).filter_map(|separator| {
            let cells = separator.split(line);
            let count = |content| cells.iter().filter(|cell| cell.content() == content).count();
            let (values, words) = (count(Content::Value), count(Content::Text));
            let splits = cells.len() > 1
                || !matches!(separator, Spaces | Comma)
                || line.trim_end().ends_with(',');
            (values > 0 && splits).then_some((separator, values, words))
        });
    // Names hold spaces far more often than other separators, so spaces must do clearly better.
    let best = readings.min_by_key(|&(separator, values, words)| match separator {
        _ if words == 0 => 0,
        Tab | Semicolon | Bar => 1,
        Spaces => 2 + 2 * words / values,
        _ => 2 + words / values,
    });
    best.map(|(separator, values, _)| (separator, values))
}

/// The lines below the headings that hold a value, if each of them can be one number.
fn single_numbers(sample: &[Record]) -> Option<Vec<&Record>> {
    let has = |record: &Record, content| {
        Separator::Comma.split(&record.text).iter().any(|cell| cell.content() == content)
    };
    let records: Vec<_> = sample.iter().filter(|record| !record.is_comment).collect();
    let (headings, body) =
        records.split_at(records.iter().position(|record| !has(record, Content::Text))?);
    // `left,right` names two columns, and `Voltage, mV` one.
    if headings
        .last()
        .is_some_and(|last| last.text.replace(", ", " ").contains(',') && !last.text.contains('"'))
    {
        return None;
    }
    let body: Vec<_> = body.iter().copied().filter(|record| has(record, Content::Value)).collect();
    let reads_with = |mark| {
        let is_value = |text: &str| number(text, mark).is_some() || is_missing(text);
        body.iter().all(|record| is_value(record.text.trim()))
    };
    (!body.is_empty() && (reads_with(Mark::Comma) || reads_with(Mark::Point))).then_some(body)
}

/// Lines such as `1 234,5` and `17,5` are one column, since as several they would be ragged.
fn spaces_group_thousands(sample: &[Record]) -> bool {
    single_numbers(sample).is_some_and(|body| is_ragged(&body, Separator::Spaces))
}

fn is_ragged(body: &[&Record], separator: Separator) -> bool {
    let width = |record: &Record| separator.split(&record.text).len();
    body.iter().any(|record| width(record) != width(body[0]))
}

/// Whether the comma in lines such as `1,234` separates two columns or belongs to one number.
fn comma_role(
    sample: &[Record],
    context: Context,
    notes: &mut Vec<String>,
) -> io::Result<Separator> {
    let Some(body) = single_numbers(sample) else { return Ok(Separator::Comma) };
    // No program writes the whole numbers `-0`, `05` or `4249999999999998`.
    let is_odd =
        |part: &str| part == "-0" || part.len() > 15 || (part.len() > 1 && part.starts_with('0'));
    let has_odd_part = |record: &&Record| {
        record.text.trim().split(',').any(|part| !part.contains('.') && is_odd(part))
    };
    if body.iter().any(has_odd_part)
        || (context.may_be_vector && is_ragged(&body, Separator::Comma))
    {
        return Ok(Separator::None);
    }
    let (line, example) = (body[0].line, body[0].text.trim());
    if !context.may_be_vector || body.iter().any(|r| number(r.text.trim(), Mark::Comma).is_none()) {
        return Ok(Separator::Comma);
    }
    let (separator, reading) = match context.mark {
        Some(Mark::Comma) => (Separator::None, "one number, since the matrix has a decimal comma"),
        Some(Mark::Point) => {
            (Separator::Comma, "two numbers, since the matrix has a decimal point")
        }
        None => {
            return Err(bad(format!(
                "line {line}: {} may be two numbers or one with a decimal comma. Write decimal \
                 points, or separate the columns with semicolons",
                excerpt(example)
            )));
        }
    };
    notes.push(format!("{} reads both ways; it was taken as {reading}", excerpt(example)));
    Ok(separator)
}

/// The decimal mark, from the first cell that allows only one. `None` if no cell has a mark.
pub(super) fn mark(
    lines: &mut Lines,
    layout: &Layout,
    context: Context,
    notes: &mut Vec<String>,
) -> io::Result<Option<Mark>> {
    let mut unclear = None;
    lines.rewind()?;
    while let Some(record) = Record::next(lines)? {
        let has_mark = |text: &str| text.contains(['.', ',']);
        let can_tell = match layout.separator {
            Separator::Comma => record.text.contains(['.', '"']),
            _ => has_mark(&record.text),
        };
        if record.is_comment || record.line < layout.first_line || !can_tell {
            continue;
        }
        for cell in layout.data(&layout.separator.split(&record.text)).filter(|c| has_mark(&c.text))
        {
            let read = |mark| real_or_complex(&cell.text, mark);
            match (read(Mark::Point), read(Mark::Comma)) {
                (Some(_), None) => return Ok(Some(Mark::Point)),
                (None, Some(_)) => return Ok(Some(Mark::Comma)),
                (Some(_), Some(_)) if unclear.is_none() => {
                    unclear = Some((record.line, cell.text.to_string()));
                }
                _ => {}
            }
        }
    }
    let Some((line, example)) = unclear else { return Ok(None) };
    let (mark, reason) = match (context.mark, example.contains(',')) {
        // Semicolons usually go with a decimal comma, and then the point groups thousands.
        (None, false) if layout.separator == Separator::Semicolon => (
            Mark::Point,
            "so if the point marks thousands, save the file without thousands separators",
        ),
        (None | Some(Mark::Point), false) => return Ok(Some(Mark::Point)),
        (Some(mark), _) => (mark, "as in the matrix"),
        (None, true) if layout.separator == Separator::Semicolon => {
            (Mark::Comma, "as is usual with semicolons")
        }
        (None, true) => {
            return Err(bad(format!(
                "line {line}: the comma in {} may mark decimals or thousands. Save the file with \
                 decimal points and no thousands separators",
                excerpt(&example)
            )));
        }
    };
    notes.push(format!(
        "{} reads both ways; it was read with a {}, {reason}",
        excerpt(&example),
        mark.name()
    ));
    Ok(Some(mark))
}
