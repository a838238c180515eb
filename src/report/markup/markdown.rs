//! Markdown as HTML. HTML in the text is shown as text, and no link can run anything.

use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

use super::bibliography::{Bibliography, is_harmless};
use super::math::{mathml, without_label};
use super::outline::{Outline, events, words};
use super::tokens::{self, Inline};
use crate::Error;
use crate::error::unknown_name;
use crate::plot::text::escape;

/// An error, and words of the text by which its line can be found.
pub(crate) struct Mistake {
    pub(crate) error: Error,
    pub(crate) words: String,
}

impl From<Error> for Mistake {
    fn from(error: Error) -> Self {
        Self { error, words: String::new() }
    }
}

type Written = Result<String, Mistake>;

pub(crate) struct Writer<'a> {
    bibliography: &'a Bibliography,
    outline: &'a Outline,
    inlines: &'a [Inline],
    /// Whether a reference to nothing is a mistake. A part of a study may lack what it refers to.
    is_strict: bool,
    /// The keys of the works cited, in the order of their numbers.
    cited: Vec<String>,
    headings: usize,
    equations: usize,
}

fn raw(html: impl Into<String>) -> Event<'static> {
    Event::InlineHtml(html.into().into())
}

impl<'a> Writer<'a> {
    pub(crate) fn new(
        bibliography: &'a Bibliography,
        outline: &'a Outline,
        inlines: &'a [Inline],
        is_strict: bool,
    ) -> Self {
        Self {
            bibliography,
            outline,
            inlines,
            is_strict,
            cited: Vec::new(),
            headings: 0,
            equations: 0,
        }
    }

    /// The text that the outline was read from. `block` gives the HTML of each block in it.
    pub(crate) fn body(
        &mut self,
        markdown: &str,
        block: &mut dyn FnMut(&mut Self, usize) -> Written,
    ) -> Written {
        let (events, mut safe) = (events(markdown), Vec::new());
        let mut left = &events[..];
        while !left.is_empty() {
            if let [Event::Start(Tag::Paragraph), Event::Text(text), Event::End(_), rest @ ..] =
                left
                && let Some(index) = tokens::block_index(text)
            {
                safe.push(raw(block(self, index)?));
                left = rest;
                continue;
            }
            left = match &left[0] {
                Event::Start(Tag::Heading { level, .. }) => {
                    let anchor = self
                        .outline
                        .headings
                        .get(self.headings)
                        .map_or("", |heading| &heading.anchor);
                    self.headings += 1;
                    safe.push(raw(format!(
                        "\n<h{} id=\"{anchor}\">",
                        (*level as usize + 1).min(6)
                    )));
                    &left[1..]
                }
                Event::End(TagEnd::Heading(level)) => {
                    safe.push(raw(format!("</h{}>\n", (*level as usize + 1).min(6))));
                    &left[1..]
                }
                Event::DisplayMath(tex) => {
                    safe.push(raw(self.equation(tex)?));
                    &left[1..]
                }
                _ => self.convert(left, &mut safe)?,
            };
        }
        Ok(html(safe))
    }

    /// A caption or a claim: one paragraph, without its tags.
    pub(crate) fn phrase(&mut self, markdown: &str) -> Written {
        let mut events = events(markdown);
        let is_block = |tag: TagEnd| matches!(tag, TagEnd::Paragraph | TagEnd::Heading(_));
        events.retain(|event| match event {
            Event::Start(tag) => !is_block(tag.to_end()),
            Event::End(tag) => !is_block(*tag),
            _ => true,
        });
        let (mut left, mut safe) = (&events[..], Vec::new());
        while !left.is_empty() {
            left = self.convert(left, &mut safe)?;
        }
        Ok(html(safe))
    }

    /// A phrase without any markup.
    pub(crate) fn plain(&self, markdown: &str) -> String {
        words(&events(markdown), self.inlines)
    }

    /// The works that were cited, as HTML.
    pub(crate) fn references(&self) -> Vec<String> {
        self.cited.iter().filter_map(|key| self.bibliography.reference(key)).collect()
    }

    /// Adds the safe form of the first event, or of the link that it opens, and gives the rest.
    fn convert<'e, 'l>(
        &mut self,
        events: &'l [Event<'e>],
        safe: &mut Vec<Event<'e>>,
    ) -> Result<&'l [Event<'e>], Mistake> {
        match &events[0] {
            Event::Start(
                Tag::Link { link_type, dest_url, .. } | Tag::Image { link_type, dest_url, .. },
            ) => {
                return self.link(events, *link_type, dest_url, safe);
            }
            Event::Text(text) => {
                for (before, inline) in tokens::split(text, self.inlines) {
                    safe.push(Event::Text(before.to_string().into()));
                    safe.extend(inline.map(|inline| raw(&inline.html)));
                }
            }
            Event::InlineMath(tex) | Event::DisplayMath(tex) => {
                safe.push(raw(formula(tex, false)?))
            }
            Event::Start(Tag::HtmlBlock) => {
                let length = events
                    .iter()
                    .position(|event| *event == Event::End(TagEnd::HtmlBlock))
                    .unwrap_or(0);
                let text = words(&events[..length], self.inlines);
                let shown = text
                    .trim_start()
                    .strip_prefix("<!--")
                    .map_or(text.as_str(), |rest| rest.split_once("-->").unwrap_or_default().1);
                safe.extend(
                    (!shown.trim().is_empty()).then(|| raw(format!("<p>{}</p>\n", escape(shown)))),
                );
                return Ok(&events[length + 1..]);
            }
            Event::InlineHtml(text) if text.starts_with("<!--") => {}
            Event::Html(text) | Event::InlineHtml(text) => safe.push(Event::Text(text.clone())),
            Event::Start(Tag::Table(_)) => {
                safe.extend([raw("<div class=\"scroll written\">"), events[0].clone()])
            }
            Event::End(TagEnd::Table) => safe.extend([events[0].clone(), raw("</div>")]),
            other => safe.push(other.clone()),
        }
        Ok(&events[1..])
    }

    /// A picture becomes a link too, since the page loads nothing from outside itself.
    fn link<'e, 'l>(
        &mut self,
        events: &'l [Event<'e>],
        kind: LinkType,
        address: &str,
        safe: &mut Vec<Event<'e>>,
    ) -> Result<&'l [Event<'e>], Mistake> {
        let mut depth = 0;
        let closes = |event: &Event| {
            depth += i32::from(matches!(event, Event::Start(_)))
                - i32::from(matches!(event, Event::End(_)));
            depth == 0
        };
        let end = events.iter().position(closes).unwrap_or(events.len() - 1).max(1);
        let is_citation = matches!(
            kind,
            LinkType::ShortcutUnknown | LinkType::CollapsedUnknown | LinkType::ReferenceUnknown
        );
        if is_citation {
            safe.push(raw(self.citations(address)?));
            return Ok(&events[end + 1..]);
        }
        let anchor = address.strip_prefix('#');
        let leads_nowhere = anchor.is_some_and(|anchor| !self.outline.anchors.contains(anchor));
        if leads_nowhere && self.is_strict {
            let known: Vec<&str> =
                self.outline.headings.iter().map(|heading| heading.anchor.as_str()).collect();
            return Err(Mistake {
                error: unknown_name("heading", &address[1..], &known),
                words: format!("({address}"),
            });
        }
        let is_link = !leads_nowhere && is_harmless(address);
        let scheme = if kind == LinkType::Email { "mailto:" } else { "" };
        safe.extend(is_link.then(|| raw(format!("<a href=\"{scheme}{}\">", escape(address)))));
        let mut inside = &events[1..end];
        while !inside.is_empty() {
            inside = self.convert(inside, safe)?;
        }
        safe.extend(is_link.then(|| raw("</a>")));
        Ok(&events[end + 1..])
    }

    /// What stood in the brackets of `[@one; @other, p. 3]`.
    fn citations(&mut self, list: &str) -> Written {
        let (mut parts, mut cites_works) = (Vec::new(), false);
        for item in list.split(';') {
            let item = item.trim().trim_start_matches('@');
            let (key, remark) = item.split_at(item.find([',', ' ']).unwrap_or(item.len()));
            let link = |anchor: &str, words: &str| {
                format!("<a href=\"#{anchor}\">{}</a>{}", escape(words), escape(remark))
            };
            parts.push(if self.bibliography.keys().any(|known| known == key) {
                let number = 1 + self
                    .cited
                    .iter()
                    .position(|cited| cited == key)
                    .unwrap_or(self.cited.len());
                self.cited.extend((number > self.cited.len()).then(|| key.to_string()));
                cites_works = true;
                link(&format!("reference-{number}"), &number.to_string())
            } else if let Some((anchor, words)) = self.outline.targets.get(key) {
                link(anchor, words)
            } else if self.is_strict {
                let known: Vec<&str> = self
                    .bibliography
                    .keys()
                    .chain(self.outline.targets.keys().map(String::as_str))
                    .collect();
                return Err(Mistake {
                    error: unknown_name("citation or id", key, &known),
                    words: format!("@{key}"),
                });
            } else {
                format!("“{}” (not in this run)", escape(key))
            });
        }
        Ok(if cites_works { format!("[{}]", parts.join(", ")) } else { parts.join(", ") })
    }

    fn equation(&mut self, tex: &str) -> Written {
        let (bare, label) = without_label(tex);
        let math = formula(&bare, true)?;
        if label.is_none() {
            return Ok(format!("<span class=\"equation\">{math}</span>"));
        }
        self.equations += 1;
        Ok(format!(
            "<span class=\"equation\" id=\"equation-{0}\">{math}<span>({0})</span></span>",
            self.equations
        ))
    }
}

fn formula(tex: &str, is_displayed: bool) -> Written {
    mathml(tex, is_displayed).map_err(|error| Mistake { error, words: tex.trim().into() })
}

fn html(events: Vec<Event>) -> String {
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events.into_iter());
    html
}
