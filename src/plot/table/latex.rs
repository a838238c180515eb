//! A table as booktabs LaTeX.

use super::Table;
use crate::plot::text::printable;

/// A tabular cannot break across pages, so a longer table is set as several.
const MOST_ROWS: usize = 150;

const GREEK: [(char, &str); 10] = [
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ε', "varepsilon"),
    ('λ', "lambda"),
    ('μ', "mu"),
    ('ρ', "rho"),
    ('σ', "sigma"),
    ('τ', "tau"),
];

impl Table {
    /// The table as a booktabs `tabular`, in a file that compiles alone and that a document which
    /// loads booktabs can also `\input`.
    pub fn latex(&self) -> String {
        self.captioned_latex("")
    }

    pub(crate) fn captioned_latex(&self, caption: &str) -> String {
        // Alone, the table gets a page of its own size, in points.
        let width = self.widths().iter().map(|characters| 6 * characters + 12).sum::<usize>();
        let width = (width + 60).clamp(450, 14_000);
        let height = 13 * self.len().min(MOST_ROWS) + 140 + caption.len() * 80 / width;
        let mut latex = format!(
            "% Compile this file alone, or \\input it into a document that loads booktabs.\n\
             % If it is too wide there, load graphicx and use \\resizebox{{\\linewidth}}{{!}}{{\\input{{FILE}}}}.\n\
             \\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\\def\\tableend{{}}\\else\n\
             \\documentclass{{article}}\\usepackage{{booktabs}}\\pagestyle{{empty}}\n\
             \\usepackage[paperwidth={width}pt,paperheight={height}pt,margin=24pt]{{geometry}}\n\
             \\def\\tableend{{\\end{{document}}}}\\begin{{document}}\\parindent=0pt\n\
             {}\\par\\medskip\n\\fi\n",
            escape(caption)
        );
        let columns =
            self.text_columns().into_iter().map(|is_text| if is_text { 'l' } else { 'r' });
        let columns = if self.header.is_empty() { "l".into() } else { columns.collect::<String>() };
        let set = |line: &Vec<String>| {
            line.iter().map(|entry| escape(entry)).collect::<Vec<_>>().join(" & ") + " \\\\\n"
        };
        let mut lines: Vec<String> = self.lines().iter().map(set).collect();
        lines[0] = self.group_line() + &set(&self.tiers().map(|(_, name)| name.into()).collect());
        for first in (1..lines.len().max(2)).step_by(MOST_ROWS) {
            latex += &format!(
                "{}\\begin{{tabular}}{{{columns}}}\n\\toprule\n{}\\midrule\n{}\\bottomrule\n\\end{{tabular}}\n",
                if first > 1 { "\n" } else { "" },
                lines[0],
                lines[first..lines.len().min(first + MOST_ROWS)].concat(),
            );
        }
        latex + "\\tableend\n"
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

/// Makes any text print as itself under pdflatex's default fonts, or else as its code points.
fn escape(text: &str) -> String {
    let mut latex = String::new();
    for character in printable(text).chars() {
        match character {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => latex.extend(['\\', character]),
            // After a line's end these would be read as its arguments.
            '[' | '*' | '(' if latex.trim().is_empty() => latex.extend(['{', character, '}']),
            '\\' => latex += r"$\backslash$",
            '<' | '>' | '|' => latex.extend(['$', character, '$']),
            '~' => latex += r"\~{}",
            '^' => latex += r"\^{}",
            '"' => latex += "''",
            '−' => latex += "$-$",
            '–' => latex += "--",
            '“' => latex += "``",
            '”' => latex += "''",
            '’' => latex += "'",
            '†' => latex += r"$\dagger$",
            '…' => latex += r"\dots{}",
            '×' => latex += r"$\times$",
            '÷' => latex += r"$\div$",
            '≤' => latex += r"$\le$",
            '≥' => latex += r"$\ge$",
            '‖' => latex += r"$\|$",
            'ℓ' => latex += r"$\ell$",
            '²' => latex += "$^2$",
            '₁' => latex += "$_1$",
            '₂' => latex += "$_2$",
            'ð' | 'Ð' | 'þ' | 'Þ' => latex += &code_point(character),
            ' '..='~' | 'À'..='ÿ' => latex.push(character),
            _ => match GREEK.iter().find(|(letter, _)| *letter == character) {
                Some((_, name)) => latex += &format!("$\\{name}$"),
                None => latex += &code_point(character),
            },
        }
    }
    // Two formulae in a row must not open a display.
    latex.replace("$$", "${}$")
}

fn code_point(character: char) -> String {
    format!("{{[}}U+{:04X}]", u32::from(character))
}
