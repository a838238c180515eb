//! Text for LaTeX.

use super::text::printable;

const GREEK: [(char, &str); 19] = [
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ε', "varepsilon"),
    ('η', "eta"),
    ('θ', "theta"),
    ('κ', "kappa"),
    ('ν', "nu"),
    ('π', "pi"),
    ('φ', "varphi"),
    ('ω', "omega"),
    ('Δ', "Delta"),
    ('Σ', "Sigma"),
    ('λ', "lambda"),
    ('μ', "mu"),
    ('ρ', "rho"),
    ('σ', "sigma"),
    ('τ', "tau"),
];

/// Makes any text print as itself under pdflatex's default fonts, or else as its code points.
pub(crate) fn escape(text: &str) -> String {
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
            '‡' => latex += r"$\ddagger$",
            '±' => latex += r"$\pm$",
            '—' => latex += "---",
            '‘' => latex += "`",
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
