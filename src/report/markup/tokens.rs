//! Stand-ins for what the library has made, which pass through Markdown untouched.

const INLINE: char = '\u{e001}';
const BLOCK: char = '\u{e002}';
const END: char = '\u{e003}';

/// A part of a sentence that the library has made and escaped.
pub(crate) struct Inline {
    pub(crate) html: String,
    pub(crate) plain: String,
}

pub(crate) fn inline(index: usize) -> String {
    format!("{INLINE}{index}{END}")
}

/// It makes a paragraph of its own.
pub(crate) fn block(index: usize) -> String {
    format!("\n\n{BLOCK}{index}{END}\n\n")
}

/// The index of the block that the whole text stands for.
pub(super) fn block_index(text: &str) -> Option<usize> {
    text.strip_prefix(BLOCK)?.strip_suffix(END)?.parse().ok()
}

/// The text in pieces, each before the inline part that follows it.
pub(super) fn split<'a, 'b>(
    text: &'a str,
    inlines: &'b [Inline],
) -> Vec<(&'a str, Option<&'b Inline>)> {
    let piece = |piece: &'a str| {
        let parts = piece.strip_suffix(END).and_then(|piece| piece.rsplit_once(INLINE));
        match parts
            .and_then(|(before, index)| Some((before, inlines.get(index.parse::<usize>().ok()?)?)))
        {
            Some((before, inline)) => (before, Some(inline)),
            None => (piece, None),
        }
    };
    text.split_inclusive(END).map(piece).collect()
}

/// Markdown that reads as `text`, whatever that holds.
pub(crate) fn literal(text: &str) -> String {
    let mut markdown = String::new();
    for character in crate::plot::text::printable(text).chars() {
        match character {
            INLINE | BLOCK | END => {}
            // As an entity it cannot open a heading's attributes either.
            '{' => markdown += "&#123;",
            '}' => markdown += "&#125;",
            _ if character.is_ascii_punctuation() => markdown.extend(['\\', character]),
            _ => markdown.push(character),
        }
    }
    markdown
}
