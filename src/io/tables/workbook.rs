//! Excel and OpenDocument workbooks. A sheet is written out as text, a row to a line, so that titles,
//! headers, row names and totals are found as they are in CSV.

use std::io::{self, Cursor, Read, Seek};

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, Xlsb, Xlsx};
use zip::ZipArchive;

use super::text::{self, Context};
use crate::io::base::fault::{bad, list, undecodable, within};
use crate::io::base::limits::{self, MAX_BUFFERED_BYTES};
use crate::io::base::lines::Lines;
use crate::io::base::number::{Mark, shortest};
use crate::io::base::source::Input;
use crate::io::matrix::Matrix;

/// A sheet is taken unasked if it has this many times the numbers of all the others.
const DOMINANCE: usize = 10;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Xlsx,
    Xlsb,
    Ods,
}

/// The kind of workbook that a zip file is, and the size of its contents.
fn inspect(input: &mut Input) -> io::Result<Option<(Kind, u128)>> {
    let parts = [
        ("xl/workbook.xml", Kind::Xlsx),
        ("xl/workbook.bin", Kind::Xlsb),
        ("content.xml", Kind::Ods),
    ];
    let found = ZipArchive::new(&mut *input).ok().and_then(|zip| {
        let (_, kind) = parts.into_iter().find(|(part, _)| zip.index_for_name(part).is_some())?;
        Some((kind, zip.decompressed_size().unwrap_or(0)))
    });
    input.rewind().map(|()| found)
}

/// Whether a zip file is a workbook.
pub(in crate::io) fn recognises(input: &mut Input) -> io::Result<bool> {
    Ok(inspect(input)?.is_some())
}

/// `wanted` is a sheet, a column, or both as `SHEET:COLUMN`.
pub(in crate::io) fn read(
    input: Input,
    wanted: Option<&str>,
    context: Context,
    limit: usize,
) -> io::Result<Matrix> {
    let mut book = open(input)?;
    let names = book.sheet_names();
    let named = wanted.and_then(|wanted| {
        let whole = names.iter().find(|name| *name == wanted).map(|name| (name, None));
        whole.or_else(|| {
            let column = |name: &str| wanted.strip_prefix(name)?.strip_prefix([':', '!', '/']);
            names.iter().find_map(|name| Some((name, Some(column(name)?))))
        })
    });
    let (sheet, column, note) = match named {
        Some((name, column)) => (Sheet::read(&mut book, name)?, column, None),
        None => main_sheet(&mut book).map(|(sheet, note)| (sheet, wanted, note))?,
    };
    let place = format!("sheet `{}`", sheet.name);
    // Numbers that are stored as text may have either mark.
    let context = Context {
        mark: sheet.has_points.then_some(Mark::Point),
        names_a_column: column.is_some(),
        ..context
    };
    let read = || {
        let mut lines = Lines::new(Box::new(Cursor::new(sheet.text)))?;
        let table = text::read_sheet(&mut lines, &format!("workbook, {place}"), context, limit)?;
        column.into_iter().try_fold(table, Matrix::column)
    };
    let mut table = read().map_err(|fault| within(&place, fault))?;
    table.notes.extend(note);
    Ok(Matrix { sheet: Some(sheet.name), ..table })
}

fn open(mut input: Input) -> io::Result<Sheets<Input>> {
    let is_zip = input.fill_buf()?.starts_with(b"PK");
    let Some((kind, bytes)) = inspect(&mut input)?.filter(|_| is_zip) else {
        return Xls::new(input).map(Sheets::Xls).map_err(|cause| {
            bad(format!(
                "it is an Office document that cannot be read as a workbook ({cause}). If it has \
                 a password, save it without one"
            ))
        });
    };
    if bytes > u128::from(MAX_BUFFERED_BYTES) {
        return Err(bad(format!(
            "its contents are beyond the limit of {MAX_BUFFERED_BYTES} bytes"
        )));
    }
    limits::require(bytes as f64)?;
    match kind {
        Kind::Xlsx => Xlsx::new(input).map(Sheets::Xlsx).map_err(fault),
        Kind::Xlsb => Xlsb::new(input).map(Sheets::Xlsb).map_err(fault),
        Kind::Ods => Ods::new(input).map(Sheets::Ods).map_err(fault),
    }
}

/// The visible sheet that holds nearly all the numbers, and a note if others hold some.
fn main_sheet(book: &mut Sheets<Input>) -> io::Result<(Sheet, Option<String>)> {
    let mut sheets = Vec::new();
    for sheet in book.sheets_metadata().to_vec() {
        if sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible {
            sheets.push(Sheet::read(book, &sheet.name)?);
        }
    }
    let total: usize = sheets.iter().map(|sheet| sheet.numbers).sum();
    // Numbers may all be stored as text.
    sheets.retain(|sheet| if total > 0 { sheet.numbers > 0 } else { !sheet.text.is_empty() });
    let names = list(&sheets.iter().map(|sheet| sheet.name.as_str()).collect::<Vec<_>>());
    let several = (sheets.len() > 1).then(|| format!("several sheets hold numbers: {names}"));
    let main =
        sheets.into_iter().find(|sheet| sheet.numbers >= DOMINANCE * (total - sheet.numbers));
    match (main, several) {
        (Some(main), several) => {
            Ok((main, several.map(|text| text + "; pick another as FILE:SHEET")))
        }
        (None, Some(several)) => {
            Err(bad(several + ". Pick one as FILE:SHEET or FILE:SHEET:COLUMN"))
        }
        (None, None) => Err(bad("its sheets are empty")),
    }
}

#[derive(Default)]
struct Sheet {
    name: String,
    text: Vec<u8>,
    numbers: usize,
    /// Whether a number has been written out with a decimal point.
    has_points: bool,
    /// The row and the column that the text has reached.
    place: (u32, u32),
}

impl Sheet {
    /// Where it can, it takes a cell at a time: a range fills the whole rectangle between its cells.
    fn read<R: Read + Seek>(book: &mut Sheets<R>, name: &str) -> io::Result<Self> {
        let mut sheet = Self { name: name.into(), ..Self::default() };
        match book {
            Sheets::Xlsx(book) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(fault)?;
                while let Some(cell) = cells.next_cell().map_err(fault)? {
                    sheet.add(cell.get_position(), &cell.get_value().clone().into())?;
                }
            }
            Sheets::Xlsb(book) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(fault)?;
                while let Some(cell) = cells.next_cell().map_err(fault)? {
                    sheet.add(cell.get_position(), &cell.get_value().clone().into())?;
                }
            }
            _ => {
                let range = book.worksheet_range(name).map_err(fault)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    sheet.add((top + row as u32, left + column as u32), value)?;
                }
            }
        }
        Ok(sheet)
    }

    fn add(&mut self, (row, column): (u32, u32), value: &Data) -> io::Result<()> {
        let text = match value {
            Data::Empty => return Ok(()),
            // Whole numbers may count the rows.
            Data::Float(value) if value.fract() == 0.0 && value.abs() < 1e15 => value.to_string(),
            Data::Float(value) => shortest(*value),
            Data::Int(_) | Data::Bool(_) | Data::Error(_) => value.to_string(),
            Data::DateTime(time) => {
                let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
                format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            }
            Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
                format!("\"{}\"", text.replace(char::is_control, " ").replace('"', "\"\""))
            }
        };
        if !self.text.is_empty() && (row, column) <= self.place {
            return Err(fault("its cells are out of order"));
        }
        limits::sides(&[row.into(), column.into()])?;
        let breaks = (row - self.place.0) as usize;
        let tabs = if breaks > 0 { column } else { column - self.place.1 } as usize;
        limits::reserve(&mut self.text, breaks + tabs + text.len())?;
        self.text.resize(self.text.len() + breaks, b'\n');
        self.text.resize(self.text.len() + tabs, b'\t');
        self.text.extend(text.bytes());
        self.numbers += usize::from(matches!(value, Data::Int(_) | Data::Float(_)));
        self.has_points |= matches!(value, Data::Float(_)) && text.contains('.');
        self.place = (row, column);
        Ok(())
    }
}

fn fault(cause: impl std::fmt::Display) -> io::Error {
    undecodable("workbook", cause)
}
