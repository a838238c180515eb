//! Keeps tera out of mathematics and code, whose braces mean something else.

/// Stands for `{` while tera runs.
const BRACE: &str = "\u{e000}";
/// Stands for a line break within a formula, where Markdown might otherwise see a list or a heading.
const BREAK: &str = "\u{e004}\n";

#[derive(PartialEq)]
enum Part {
    Prose,
    /// Code, a comment in HTML, an escaped character or a heading's `{#id}`.
    Verbatim,
    Formula,
    /// Something of tera's.
    Tag,
}

/// The text for tera, with the same lines.
pub(crate) fn shield(text: &str) -> String {
    let shielded = |(_, part, text): (usize, Part, &str)| match part {
        Part::Prose => text.into(),
        Part::Verbatim => text.replace('{', BRACE),
        Part::Formula => text.replace('{', BRACE).replace('\n', BREAK),
        Part::Tag => with_plain_backslashes(text),
    };
    parts(text).into_iter().map(shielded).collect()
}

pub(crate) fn unshield(text: &str) -> String {
    text.replace(BRACE, "{").replace(BREAK, " ")
}

/// The name and the place of each function with which a `{{ … }}` begins.
pub(crate) fn called_functions(text: &str) -> Vec<(usize, &str)> {
    let tags = parts(text).into_iter().filter(|(_, part, _)| *part == Part::Tag);
    let calls =
        tags.filter_map(|(at, _, tag)| Some((at, tag.strip_prefix("{{")?.split_once('(')?.0)));
    let calls = calls.map(|(at, name)| (at, name.trim_start_matches('-').trim_start()));
    calls
        .filter(|(_, name)| {
            !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        })
        .collect()
}

/// The first formula whose braces do not pair up, and its place. Markdown would show it as text.
pub(crate) fn unbalanced_formula(text: &str) -> Option<(usize, &str)> {
    let is_unbalanced = |formula: &str| {
        let bare = formula.replace("\\\\", "").replace("\\{", "").replace("\\}", "");
        bare.matches('{').count() != bare.matches('}').count()
    };
    let mut formulae = parts(text).into_iter().filter(|(_, part, _)| *part == Part::Formula);
    formulae.find(|(.., formula)| is_unbalanced(formula)).map(|(at, _, formula)| (at, formula))
}

fn parts(text: &str) -> Vec<(usize, Part, &str)> {
    let (mut parts, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let (part, length) = next_part(&text[at..]);
        parts.push((at, part, &text[at..at + length]));
        at += length;
    }
    parts
}

/// What the text begins with, and how many bytes of it.
fn next_part(text: &str) -> (Part, usize) {
    let through =
        |skip: usize, end: &str| text[skip..].find(end).map(|place| skip + place + end.len());
    let paragraph = || &text[..text.find("\n\n").unwrap_or(text.len())];
    let mut characters = text.chars();
    let (first, second) = (characters.next().unwrap_or(' '), characters.next().unwrap_or(' '));
    let found = match (first, second) {
        ('\\', '$' | '{' | '`' | '\\') => Some((Part::Verbatim, 2)),
        ('{', '{') => Some((Part::Tag, tag_length(text, "}}"))),
        ('{', '%') => Some((Part::Tag, tag_length(text, "%}"))),
        ('{', '#') if second_word_is_id(text) => Some((Part::Verbatim, 2)),
        ('{', '#') => {
            through(2, "#}").map(|length| (Part::Prose, length)).or(Some((Part::Verbatim, 2)))
        }
        ('<', '!') if text.starts_with("<!--") => {
            through(4, "-->").map(|length| (Part::Verbatim, length))
        }
        ('`', _) | ('~', '~') => {
            let count = text.len() - text.trim_start_matches(first).len();
            let room = if count >= 3 { text.len() } else { paragraph().len() };
            let length = through(count, &text[..count])
                .filter(|&length| length <= room && (first == '`' || count >= 3));
            Some((Part::Verbatim, length.unwrap_or(count)))
        }
        ('$', '$') => through(2, "$$")
            .filter(|&length| length <= paragraph().len())
            .map(|length| (Part::Formula, length)),
        ('$', _) if !second.is_whitespace() => {
            inline_formula_length(paragraph()).map(|length| (Part::Formula, length))
        }
        _ => None,
    };
    let skip = first.len_utf8();
    let prose = || {
        text[skip..].find(['\\', '{', '<', '`', '~', '$']).map_or(text.len(), |place| skip + place)
    };
    found.unwrap_or_else(|| (Part::Prose, prose()))
}

fn second_word_is_id(text: &str) -> bool {
    let rest = text[2..].trim_start_matches(|c: char| c.is_alphanumeric() || "-_:.".contains(c));
    rest.len() + 2 < text.len() && rest.starts_with('}')
}

/// The next dollar sign closes a formula, unless a space comes before it, as before a price.
fn inline_formula_length(paragraph: &str) -> Option<usize> {
    let mut dollars = paragraph.match_indices('$').skip(1).map(|(place, _)| place);
    let end = dollars.find(|&place| !paragraph[..place].ends_with('\\'))?;
    (!paragraph[..end].ends_with(char::is_whitespace)).then_some(end + 1)
}

fn tag_length(text: &str, end: &str) -> usize {
    let (mut quote, mut is_escaped) = (None, false);
    for (place, character) in text.char_indices().skip(2) {
        match quote {
            Some(mark) if character == mark && !is_escaped => quote = None,
            None if matches!(character, '"' | '\'') => quote = Some(character),
            None if text[place..].starts_with(end) => return place + end.len(),
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    text.len()
}

/// Lets a caption hold `$\ell_1$` as it stands: only a quotation mark or a backslash is escaped.
fn with_plain_backslashes(tag: &str) -> String {
    let (mut doubled, mut characters) = (String::new(), tag.chars().peekable());
    while let Some(character) = characters.next() {
        doubled.push(character);
        if character == '\\' {
            doubled
                .push(characters.next_if(|next| matches!(next, '"' | '\'' | '\\')).unwrap_or('\\'));
        }
    }
    doubled
}
