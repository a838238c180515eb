//! A table as HTML.

use super::{Content, Table};
use crate::plot::text::escape;

/// Longer text may wrap.
const LONGEST_UNBROKEN: usize = 36;

impl Table {
    pub(crate) fn html(&self) -> String {
        let is_text = self.text_columns();
        // A notebook has no style sheet of ours, so the alignment is inline.
        let align = |index: usize| if is_text[index] { " style=\"text-align:left\"" } else { "" };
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
                let class = match cell.0 {
                    Content::Flagged(..) => " class=\"flagged\"",
                    _ if value.len() > LONGEST_UNBROKEN => " class=\"prose\"",
                    _ => "",
                };
                let ends = ends.map_or(String::new(), |ends| format!(" <small>{ends}</small>"));
                html += &format!("<td{class}{}>{}{ends}</td>", align(index), escape(&value));
            }
            html += "</tr>\n";
        }
        html + "</tbody></table>"
    }
}
