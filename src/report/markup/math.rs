//! TeX's mathematics as MathML, which a browser sets without a script.

use pulldown_latex::config::DisplayMode;
use pulldown_latex::event::{Content, Event};
use pulldown_latex::{Parser, ParserError, RenderConfig, Storage, push_mathml};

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
    let storage = Storage::new();
    let events: Vec<Event> =
        Parser::new(tex, &storage).collect::<Result<_, _>>().map_err(|cause| {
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
