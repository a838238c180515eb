//! Text for LaTeX.

use super::text::{SUBSCRIPTS, SUPERSCRIPTS, printable};

/// The signs that LaTeX's mathematics has, each before the name of its command.
const SIGNS: &str = "α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda \
    μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta \
    Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega † dagger ‡ ddagger ± pm × times ÷ div ≤ le ≥ ge ≠ ne ≈ approx \
    ∞ infty ∇ nabla · cdot ⋅ cdot ∗ ast → to ‖ Vert ∥ Vert ∣ vert ℓ ell";
/// The letters beyond Latin-1 that the default fonts can set.
const ACCENTED: &str = "ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŢţŤťŪūŮůŰűŹźŻżŽž";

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
            '—' => latex += "---",
            '‘' => latex += "`",
            '…' => latex += r"\dots{}",
            'ð' | 'Ð' | 'þ' | 'Þ' => latex += &code_point(character),
            ' '..='~' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ' => latex.push(character),
            _ if ACCENTED.contains(character) => latex.push(character),
            _ => latex += &formula(character).unwrap_or_else(|| code_point(character)),
        }
    }
    // Two formulae in a row must not open a display.
    latex.replace("$$", "${}$")
}

fn formula(sign: char) -> Option<String> {
    let digit = |digits: &str| digits.chars().position(|digit| digit == sign);
    let lowered = digit(SUBSCRIPTS).map(|digit| format!("$_{digit}$"));
    let raised = digit(SUPERSCRIPTS).map(|digit| format!("$^{digit}$"));
    let name = SIGNS.split(' ').skip_while(|word| !word.starts_with(sign)).nth(1);
    lowered.or(raised).or(name.map(|name| format!("$\\{name}$")))
}

fn code_point(character: char) -> String {
    format!("{{[}}U+{:04X}]", u32::from(character))
}
