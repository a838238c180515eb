//! Text for readers: escaping, measuring and numbers.

use base64::prelude::{BASE64_STANDARD, Engine};

pub(crate) use crate::metrics::format::{fixed, plain, significant};

/// The digits from 0 to 9, lowered and raised.
pub(crate) const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
pub(crate) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// An address that holds a whole file.
pub(crate) fn data_address(mime_type: &str, contents: &(impl AsRef<[u8]> + ?Sized)) -> String {
    format!("data:{mime_type};base64,{}", BASE64_STANDARD.encode(contents))
}

/// Makes any text safe inside HTML or SVG, as content or as an attribute's value.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in printable(text).chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\'' => escaped += "&#39;",
            other => escaped.push(other),
        }
    }
    escaped
}

/// Replaces the characters that XML forbids, and line breaks, with spaces.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// A generous guess at the width of text, since the font is the viewer's.
pub(crate) fn width(text: &str, size: f64) -> f64 {
    let ems = |character: char| match character {
        'i' | 'j' | 'l' | 't' | 'f' | 'r' | ' ' | '.' | ',' | ':' | '-' | '(' | ')' => 0.38,
        'm' | 'w' | 'M' | 'W' => 0.95,
        'A'..='Z' => 0.72,
        '\u{2e80}'.. => 1.0,
        _ => 0.62,
    };
    size * text.chars().map(ems).sum::<f64>()
}

/// Cuts text that is wider than `room`, and marks the cut.
pub(super) fn shorten(text: &str, size: f64, room: f64) -> String {
    if width(text, size) <= room {
        return text.into();
    }
    let mut used = size;
    let fits = |character: &char| {
        used += width(character.encode_utf8(&mut [0; 4]), size);
        used <= room
    };
    text.chars().take_while(fits).chain(['…']).collect()
}
