//! A table as HTML.

use super::Table;
use crate::plot::text::escape;

/// Longer text may wrap.
const LONGEST_UNBROKEN: usize = 36;
/// Row labels that stay in view take at most this many characters, which leaves a phone some room.
const WIDEST_PINNED: usize = 34;

impl Table {
    pub(crate) fn html(&self) -> String {
        let is_text = self.text_columns();
        let pins = self.pins();
        // A notebook has no style sheet of ours, so the alignment is inline.
        let align = |index: usize| match (pins.get(index), is_text[index]) {
            (Some(pin), true) => format!(" data-pinned style=\"text-align:left;{pin}\""),
            (Some(pin), false) => format!(" data-pinned style=\"{pin}\""),
            (None, true) => " style=\"text-align:left\"".into(),
            (None, false) => String::new(),
        };
        let mut html = String::from("<table><thead>");
        if let Some(spans) = self.spans() {
            html += "<tr>";
            for (group, width) in spans {
                html += &match group {
                    "" => format!("<td colspan=\"{width}\"></td>"),
                    _ => format!("<th class=\"group\" colspan=\"{width}\">{}</th>", escape(group)),
                };
            }
            html += "</tr>";
        }
        html += "<tr>";
        for (index, (_, name)) in self.tiers().enumerate() {
            html += &format!("<th scope=\"col\"{}>{}</th>", align(index), escape(name));
        }
        html += "</tr></thead><tbody>\n";
        for row in &self.rows {
            html += "<tr>";
            for (index, cell) in row.iter().enumerate() {
                let (value, ends) = cell.parts();
                let class = match cell.mark {
                    Some(_) => " class=\"flagged\"",
                    _ if value.chars().count() > LONGEST_UNBROKEN => " class=\"prose\"",
                    _ => "",
                };
                let value = escape(&value);
                let value = if cell.is_best { format!("<b>{value}</b>") } else { value };
                let ends = ends.map_or(String::new(), |ends| format!(" <small>{ends}</small>"));
                html += &format!("<td{class}{}>{value}{ends}</td>", align(index));
            }
            html += "</tr>\n";
        }
        html + "</tbody></table>"
    }

    /// The place and the width of each row label that a page keeps in view, in characters.
    fn pins(&self) -> Vec<String> {
        let (mut pins, mut left) = (Vec::new(), 0);
        for width in self.widths().into_iter().take(self.row_labels) {
            let width = width + 2;
            if left + width > WIDEST_PINNED {
                break;
            }
            pins.push(format!("--at:{left};--size:{width}"));
            left += width;
        }
        pins
    }
}
