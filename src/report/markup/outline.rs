//! The headings and equations of a text, and all that it can refer to.

use std::collections::{BTreeMap, BTreeSet};

use pulldown_cmark::{BrokenLink, CowStr, Event, Options, Parser, Tag, TagEnd, TextMergeStream};
use serde::Serialize;

use super::math::{characters, without_label};
use super::tokens::{self, Inline};

#[derive(Serialize)]
pub(crate) struct Heading {
    /// 1 for a `#`.
    pub(crate) level: usize,
    pub(crate) anchor: String,
    pub(crate) title: String,
}

#[derive(Default)]
pub(crate) struct Outline {
    pub(crate) headings: Vec<Heading>,
    /// The anchor and the words of each thing that `[@id]` can name.
    pub(super) targets: BTreeMap<String, (String, String)>,
    pub(super) anchors: BTreeSet<String>,
}

/// The events of a text. A citation comes as a link whose address is what stood in its brackets.
pub(super) fn events<'a>(markdown: &'a str) -> Vec<Event<'a>> {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_MATH
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_HEADING_ATTRIBUTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_DEFINITION_LIST;
    let citation = |link: BrokenLink<'a>| {
        link.reference.starts_with('@').then_some((link.reference, CowStr::Borrowed("")))
    };
    TextMergeStream::new(Parser::new_with_broken_link_callback(markdown, options, Some(citation)))
        .collect()
}

/// What the events say, without any markup.
pub(super) fn words(events: &[Event], inlines: &[Inline]) -> String {
    let mut words = String::new();
    for event in events {
        match event {
            Event::Text(text) => {
                for (before, inline) in tokens::split(text, inlines) {
                    words.extend([before, inline.map_or("", |inline| &inline.plain)]);
                }
            }
            Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => words += text,
            Event::InlineMath(tex) | Event::DisplayMath(tex) => words += &characters(tex),
            Event::SoftBreak | Event::HardBreak => words.push(' '),
            _ => {}
        }
    }
    words
}

impl Outline {
    /// Notes an element of the page.
    pub(crate) fn add_anchor(&mut self, anchor: &str) {
        self.anchors.insert(anchor.into());
    }

    /// Lets `[@id]` lead to an element under these words, unless the id is taken.
    pub(crate) fn add_target(&mut self, id: &str, anchor: &str, words: &str) {
        self.add_anchor(anchor);
        self.targets.entry(id.into()).or_insert((anchor.into(), words.into()));
    }

    /// Adds the headings and the numbered equations of the text.
    pub(crate) fn read(&mut self, markdown: &str, inlines: &[Inline]) {
        let (events, mut equations) = (events(markdown), 0);
        for (index, event) in events.iter().enumerate() {
            match event {
                Event::Start(Tag::Heading { level, id, .. }) => {
                    let length = events[index..]
                        .iter()
                        .position(|event| matches!(event, Event::End(TagEnd::Heading(_))));
                    let title = words(&events[index..index + length.unwrap_or(0)], inlines);
                    let anchor = self.new_anchor(id.as_deref().unwrap_or(&title.to_lowercase()));
                    self.add_target(id.as_deref().unwrap_or(&anchor), &anchor, &title);
                    self.headings.push(Heading { level: *level as usize, anchor, title });
                }
                Event::DisplayMath(tex) => {
                    if let Some(label) = without_label(tex).1 {
                        equations += 1;
                        self.add_target(
                            label,
                            &format!("equation-{equations}"),
                            &format!("({equations})"),
                        );
                    }
                }
                _ => {}
            }
        }
    }

    fn new_anchor(&self, wish: &str) -> String {
        let parts = wish
            .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
            .filter(|part| !part.is_empty());
        let stem = Some(parts.collect::<Vec<_>>().join("-"))
            .filter(|stem| !stem.is_empty())
            .unwrap_or("section".into());
        let numbered = (2..).map(|count| format!("{stem}-{count}"));
        [stem.clone()]
            .into_iter()
            .chain(numbered)
            .find(|anchor| !self.anchors.contains(anchor))
            .unwrap_or_default()
    }
}
