//! TeX's mathematics as MathML, which a browser sets without a script.

use pulldown_latex::config::DisplayMode;
use pulldown_latex::event::{Content, Event, Grouping};
use pulldown_latex::{Parser, ParserError, RenderConfig, Storage, push_mathml};

use crate::plot::text::{SUBSCRIPTS, SUPERSCRIPTS};
use crate::{Error, Result};

const MOST_BYTES: usize = 8000;

/// A displayed formula without its `\label{…}`, and that label.
pub(super) fn without_label(tex: &str) -> (String, Option<&str>) {
    let parts =
        tex.split_once("\\label{").and_then(|(before, rest)| Some((before, rest.split_once('}')?)));
    match parts {
        Some((before, (label, after))) => (format!("{before}{after}"), Some(label)),
        None => (tex.into(), None),
    }
}

pub(super) fn mathml(tex: &str, is_displayed: bool) -> Result<String> {
    if tex.len() > MOST_BYTES {
        return Err(Error::invalid(format!("a formula is limited to {MOST_BYTES} bytes")));
    }
    if calls_a_function(tex) {
        return Err(Error::invalid(
            "no function runs within a formula; put its `{{ … }}` after the closing `$`",
        ));
    }
    let (storage, source) = (Storage::new(), with_plain_operators(tex));
    let events: Vec<Event> =
        Parser::new(&source, &storage).collect::<Result<_, _>>().map_err(|cause| {
            let cause = cause.to_string();
            Error::invalid(format!(
                "in the formula `{}`: {}",
                tex.trim(),
                cause.lines().next().unwrap_or_default()
            ))
        })?;
    // The renderer escapes text, but not the name in an `\operatorname`.
    let harmless = events.into_iter().map(|event| match event {
        Event::Content(Content::Function(name)) if name.contains(['<', '>', '&']) => {
            Event::Content(Content::Text(name))
        }
        // The parser writes `~` and `\ ` as this entity, which the renderer would spell out.
        Event::Content(Content::Text("&nbsp;")) => Event::Content(Content::Text(" ")),
        other => other,
    });
    let display_mode = if is_displayed { DisplayMode::Block } else { DisplayMode::Inline };
    let mut html = String::new();
    push_mathml(
        &mut html,
        harmless.map(Ok::<_, ParserError>),
        RenderConfig { display_mode, ..RenderConfig::default() },
    )
    .map_err(|cause| Error::invalid(format!("in the formula `{}`: {cause}", tex.trim())))?;
    // Nor does it escape a sign that stands alone.
    Ok(html.replace("><</", ">&lt;</").replace(">></", ">&gt;</").replace(">&</", ">&amp;</"))
}

/// Whether double braces hold something like `mean(value="gain")`, which is no mathematics.
fn calls_a_function(tex: &str) -> bool {
    let mut enclosed = tex.split("{{").skip(1).filter_map(|rest| rest.split_once("}}"));
    enclosed.any(|(call, _)| call.contains('(') && (call.contains("=\"") || call.contains("='")))
}

/// The parser knows neither `\operatorname*` nor spaces within an operator's name.
fn with_plain_operators(tex: &str) -> String {
    let mut parts = tex.split("\\operatorname");
    let mut source = parts.next().unwrap_or_default().to_string();
    for part in parts {
        let (rest, limits) = part.strip_prefix('*').map_or((part, ""), |rest| (rest, "\\limits "));
        source += &match rest.split_once('}') {
            Some((name, rest)) => {
                let name = name.replace("\\,", "\u{2009}").replace("\\;", " ").replace("\\ ", " ");
                format!("\\operatorname{name}}}{limits}{rest}")
            }
            None => format!("\\operatorname{rest}"),
        };
    }
    source
}

/// A formula as ordinary characters, for where there can be no markup: `\ell_1` gives ℓ₁.
/// One that needs more than a line of characters stays as it was written.
pub(super) fn characters(tex: &str) -> String {
    let mut flat = tex.to_string();
    for (sign, digits) in [('_', SUBSCRIPTS), ('^', SUPERSCRIPTS)] {
        for (digit, small) in digits.chars().enumerate() {
            for written in [format!("{sign}{digit}"), format!("{sign}{{{digit}}}")] {
                flat = flat.replace(&written, &format!("\\text{{{small}}}"));
            }
        }
    }
    let storage = Storage::new();
    let piece = |event: std::result::Result<Event, ParserError>| match event.ok()? {
        Event::Content(Content::Text("&nbsp;")) | Event::Space { .. } => Some(" ".to_string()),
        Event::Content(Content::Text(text) | Content::Number(text) | Content::Function(text)) => {
            Some(text.into())
        }
        Event::Content(
            Content::Ordinary { content, .. }
            | Content::BinaryOp { content, .. }
            | Content::Delimiter { content, .. }
            | Content::Punctuation(content),
        ) => Some(content.into()),
        Event::Content(Content::Relation { content, .. }) => {
            Some(format!(" {} ", String::from_utf8_lossy(content.encode_utf8_to_buf(&mut [0; 8]))))
        }
        Event::Begin(Grouping::Normal) | Event::End | Event::StateChange(_) => Some(String::new()),
        _ => None,
    };
    Parser::new(&flat, &storage).map(piece).collect::<Option<String>>().unwrap_or(tex.into())
}

/// A label in which each `$…$` has become ordinary characters.
pub(crate) fn flattened(label: &str) -> String {
    if label.matches('$').count() % 2 == 1 {
        return label.into();
    }
    let part =
        |(index, part): (usize, &str)| if index % 2 == 1 { characters(part) } else { part.into() };
    label.split('$').enumerate().map(part).collect()
}
