//! Standard output and standard error. Unlike `println!`, nothing here panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};

use crate::{Error, Result};

/// Writes a result to standard output. A reader that has had enough, such as `head`, is no error.
pub(in crate::cli) fn print_with(
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match fill(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::io("standard output", cause))
        }
        _ => Ok(()),
    }
}

/// Writes one line of a result to standard output.
pub(in crate::cli) fn print(line: impl Display) -> Result<()> {
    print_with(|out| writeln!(out, "{line}"))
}

/// Writes one line to standard error. Names from files must not be able to steer the terminal, so
/// control characters are replaced.
pub(in crate::cli) fn say(line: impl Display) {
    let steers = |c: char| c.is_control() && c != '\n' && c != '\t';
    let line = line.to_string().replace(steers, "\u{fffd}");
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr().lock(), "{line}");
}

pub(in crate::cli) fn warn(line: impl Display) {
    say(format_args!("warning: {line}"));
}
