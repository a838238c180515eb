//! What the parsers report. They know a stream and not its name, which is added here.

use std::fmt::Display;
use std::io::{self, ErrorKind};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use crate::Error;

pub(in crate::io) const COMPLEX: &str = "the data are complex, and only real data can be used here";

/// The contents of a file cannot be used.
pub(in crate::io) fn bad(cause: impl Display) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, cause.to_string())
}

/// Another crate could not decode a file of this `format`.
pub(in crate::io) fn undecodable(format: &str, cause: impl Display) -> io::Error {
    bad(format!("the {format} file is damaged or of an unsupported kind: {cause}"))
}

/// Puts a place in front of a fault.
pub(in crate::io) fn within(place: impl Display, fault: io::Error) -> io::Error {
    let kind = Some(fault.kind()).filter(|&kind| kind != ErrorKind::UnexpectedEof);
    io::Error::new(kind.unwrap_or(ErrorKind::InvalidData), format!("{place}: {}", describe(&fault)))
}

/// Runs a parser and names the file in its fault. Some decoders of other crates panic on damaged
/// files, which must not end a notebook's kernel.
pub(in crate::io) fn in_file<T>(
    path: &Path,
    parse: impl FnOnce() -> io::Result<T>,
) -> crate::Result<T> {
    let outcome = catch_unwind(AssertUnwindSafe(parse));
    outcome.unwrap_or_else(|_| Err(bad("the file is damaged: its decoder crashed"))).map_err(
        |fault| match fault.raw_os_error() {
            Some(_) => Error::io(path, fault),
            None => Error::file(path, describe(&fault)),
        },
    )
}

fn describe(fault: &io::Error) -> String {
    match fault.kind() {
        ErrorKind::UnexpectedEof => "the file ends too early; it is damaged or cut short".into(),
        _ => fault.to_string(),
    }
}

/// The start of a user's text, short enough for a message.
pub(in crate::io) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// Names for a message.
pub(in crate::io) fn list(names: &[&str]) -> String {
    const SHOWN: usize = 50;
    match names.len() {
        0 => "none".into(),
        1..=SHOWN => names.join(", "),
        all => format!("{} and {} more", names[..SHOWN].join(", "), all - SHOWN),
    }
}
