//! A table as booktabs LaTeX that fits its column.

use super::cell::Content;
use super::{Cell, Table};
use crate::plot::tex::escape;

/// A tabular cannot break across pages, so a longer table is set as several.
const MOST_ROWS: usize = 150;
/// A table with no stated width is cut into parts for this one, in points: a page's.
const PAGE_WIDTH: f64 = 480.0;
/// About how wide a character and the gap between two columns are at the tightest, in points.
const CHARACTER: f64 = 4.3;
const GAP: f64 = 6.0;
/// A longer heading is broken between its words, so that it does not widen its column.
const LONGEST_HEADING: usize = 14;

/// Sets a tabular in the first way that fits: as it is, smaller and tighter, with each uncertainty
/// under its number, or scaled. Only TeX knows the fonts, so it does the measuring.
const FIT: &str = r"\def\tableentry#1#2{#1~#2}
\def\tablefit#1{\begingroup\setbox0\hbox{#1}%
  \ifdim\wd0>\dimen8 \footnotesize\tabcolsep=3pt\setbox0\hbox{#1}\fi
  \ifdim\wd0>\dimen8 \def\tableentry##1##2{\begin{tabular}[t]{@{}r@{}}##1\\{}##2\end{tabular}}\setbox0\hbox{#1}\fi
  \ifdim\wd0>\dimen8 \ifdefined\resizebox\setbox0\hbox{\resizebox{\dimen8}{!}{#1}}\fi\fi
  \noindent\box0\endgroup}
";

impl Table {
    /// The table as a booktabs `tabular`, in a file that compiles alone and that a document which
    /// loads booktabs can also `\input`. There it shrinks to the width of the line if it must.
    pub fn latex(&self) -> String {
        self.captioned_latex("", None)
    }

    /// The same, no wider than `width` points. Only the table compiled alone shows the caption.
    pub(crate) fn captioned_latex(&self, caption: &str, width: Option<f64>) -> String {
        let parts = self.parts(width.unwrap_or(PAGE_WIDTH));
        // Alone, the table gets a page of its own size.
        let natural = self.widths().iter().map(|characters| 6 * characters + 12).sum::<usize>();
        let paper = (natural + 60).clamp(450, 14_000);
        let height = 26 * self.len().min(MOST_ROWS) + 140 + caption.len() * 80 / paper;
        let limit = width.map_or(String::new(), |width| {
            format!("\\ifdim\\dimen8>{width:.2}bp \\dimen8={width:.2}bp \\fi")
        });
        let tabulars: Vec<String> = parts.iter().flat_map(Self::tabulars).collect();
        format!(
            "% Compile this file alone, or \\input it into a document that loads booktabs and graphicx.\n\
             \\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\\def\\tableend{{}}\\else\n\
             \\documentclass{{article}}\\usepackage{{booktabs,graphicx}}\\pagestyle{{empty}}\n\
             \\usepackage[paperwidth={paper}pt,paperheight={height}pt,margin=24pt]{{geometry}}\n\
             \\def\\tableend{{\\end{{document}}}}\\begin{{document}}\\parindent=0pt\n\
             {}\\par\\medskip\n\\fi\n\
             \\begingroup\\dimen8=\\linewidth{limit}\n{FIT}{}\\endgroup\n\\tableend\n",
            escape(caption),
            tabulars.join("\\par\\medskip\n"),
        )
    }

    /// The table as several with the same row labels, if it would otherwise be scaled to fit.
    fn parts(&self, room: f64) -> Vec<Self> {
        let width = |(index, (_, name)): (usize, (&str, &str))| {
            let lines = self.rows.iter().map(|row| row[index].parts());
            let lines = lines.flat_map(|(entry, ends)| [entry, ends.unwrap_or_default()]);
            let longest =
                lines.chain(wrapped(name)).map(|line| line.chars().count()).max().unwrap_or(0);
            GAP + CHARACTER * longest as f64
        };
        let widths: Vec<f64> = self.tiers().enumerate().map(width).collect();
        let labels = self.row_labels.min(widths.len());
        let room = room - widths[..labels].iter().sum::<f64>();
        let (mut starts, mut used) = (vec![labels], 0.0);
        let groups: Vec<&str> = self.tiers().map(|(group, _)| group).collect();
        let mut start = labels;
        // Columns under one heading stay together, if they can.
        for block in groups[labels..].chunk_by(|a, b| a == b && !a.is_empty()) {
            let block = &widths[start..start + block.len()];
            let step = if block.iter().sum::<f64>() <= room { block.len() } else { 1 };
            for columns in block.chunks(step) {
                let needed: f64 = columns.iter().sum();
                if used > 0.0 && used + needed > room {
                    starts.push(start);
                    used = 0.0;
                }
                used += needed;
                start += columns.len();
            }
        }
        starts.push(widths.len());
        let part = |ends: &[usize]| Self {
            header: [&self.header[..labels], &self.header[ends[0]..ends[1]]].concat(),
            rows: self
                .rows
                .iter()
                .map(|row| [&row[..labels], &row[ends[0]..ends[1]]].concat())
                .collect(),
            row_labels: labels,
        };
        starts.windows(2).map(part).collect()
    }

    fn tabulars(&self) -> Vec<String> {
        let columns =
            self.text_columns().into_iter().map(|is_text| if is_text { 'l' } else { 'r' });
        let columns = if self.header.is_empty() { "l".into() } else { columns.collect::<String>() };
        let line = |entries: Vec<String>| entries.join(" & ") + " \\\\\n";
        let headings =
            self.tiers().zip(columns.chars()).map(|((_, name), side)| heading(name, side));
        let head = self.group_line() + &line(headings.collect());
        let lines: Vec<String> =
            self.rows.iter().map(|row| line(row.iter().map(entry).collect())).collect();
        let tabular = |first: usize| {
            format!(
                "\\tablefit{{\\begin{{tabular}}{{{columns}}}\n\\toprule\n{head}\\midrule\n{}\\bottomrule\n\\end{{tabular}}}}%\n",
                lines[first..lines.len().min(first + MOST_ROWS)].concat(),
            )
        };
        (0..lines.len().max(1)).step_by(MOST_ROWS).map(tabular).collect()
    }

    /// The headings that columns share, each over a short rule.
    fn group_line(&self) -> String {
        let Some(spans) = self.spans() else { return String::new() };
        let (mut cells, mut rules, mut last) = (Vec::new(), String::new(), 0);
        for (group, width) in spans {
            cells.push(format!("\\multicolumn{{{width}}}{{c}}{{{}}}", escape(group)));
            if !group.is_empty() {
                rules += &format!("\\cmidrule(lr){{{}-{}}}", last + 1, last + width);
            }
            last += width;
        }
        format!("{} \\\\\n{rules}\n", cells.join(" & "))
    }
}

fn wrapped(heading: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in heading.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < LONGEST_HEADING => {
                *line += &format!(" {word}");
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

fn heading(name: &str, side: char) -> String {
    match &wrapped(name).iter().map(|line| escape(line)).collect::<Vec<_>>()[..] {
        [line] => line.clone(),
        lines => format!(
            "\\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}{}\\end{{tabular}}",
            lines.join("\\\\")
        ),
    }
}

fn entry(cell: &Cell) -> String {
    let (value, uncertainty) = cell.parts();
    let set = if matches!(cell.content, Content::Text(_)) { escape } else { with_powers_of_ten };
    let value = set(&value);
    let value = if cell.is_best { format!("\\textbf{{{value}}}") } else { value };
    match uncertainty {
        Some(uncertainty) => format!("\\tableentry{{{value}}}{{{}}}", set(&uncertainty)),
        None => value,
    }
}

/// Numbers such as `2.2e-01` as a journal prints them. The digits stay text, so that they can be bold.
fn with_powers_of_ten(numbers: &str) -> String {
    let mut parts = numbers.split('e');
    let mut latex = escape(parts.next().unwrap_or_default());
    for part in parts {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_digit() || "+-−".contains(c));
        let digits = part[..part.len() - rest.len()].replace('−', "-");
        match digits.parse::<i32>() {
            Ok(0) => {}
            Ok(power) => {
                let power = escape(&power.to_string().replace('-', "−"));
                latex += &format!("\\ensuremath{{{{\\times}}}}10\\textsuperscript{{{power}}}");
            }
            Err(_) => latex += &format!("e{digits}"),
        }
        latex += &escape(rest);
    }
    latex
}
