use std::fs;
use std::path::Path;
use std::process::Command;

use ratioprox::metrics::Interval;
use ratioprox::plot::Table;

use crate::{AWKWARD, program};

/// Compiles `document` in `folder`, and fails with the log if pdflatex does.
pub(crate) fn compile(pdflatex: &Path, folder: &Path, document: &str) {
    fs::write(folder.join("main.tex"), document).unwrap();
    let arguments = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "main.tex"];
    let run = Command::new(pdflatex).args(arguments).current_dir(folder).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stdout));
}

/// A document that inputs each of the files.
pub(crate) fn inputting(names: impl IntoIterator<Item = String>) -> String {
    let inputs: String = names.into_iter().map(|name| format!("\\input{{{name}}}\n\n")).collect();
    format!(
        "\\documentclass{{article}}\\usepackage{{booktabs}}\\begin{{document}}\n{inputs}\\end{{document}}\n"
    )
}

#[test]
fn csv_keeps_every_digit_and_runs_no_formula() {
    let mut table = Table::new(["=name", "rate", "gain"]);
    table.push(["=1+1".into(), Interval::wilson(0, 1).into(), (-1.0f64 / 3.0).into()]);
    table.push(["a,\"b\"".into()]);
    let high = Interval::wilson(0, 1).high;
    assert_eq!(
        table.csv(),
        format!(
            "'=name,rate,rate low,rate high,gain\n'=1+1,0,0,{high},-0.3333333333333333\n\"a,\"\"b\"\"\",,,,\n"
        )
    );
}

#[test]
fn neighbours_share_a_heading() {
    let table = Table::new(["s", "l1\nmean", "l1\nmedian"]);
    assert_eq!(table.csv(), "s,l1 mean,l1 median\n");
    assert!(
        table
            .latex()
            .contains("\\multicolumn{2}{c}{l1} \\\\\n\\cmidrule(lr){2-3}\ns & mean & median")
    );
}

#[test]
fn text_is_aligned() {
    let mut table = Table::new(["method", "error"]);
    table.push(["l1".into(), 0.123456.into()]);
    table.push(["h2-apg".into(), 2.5e-7.into()]);
    assert_eq!(table.to_string(), "method   error\nl1      0.1235\nh2-apg  2.5e−7\n");
}

#[test]
fn latex_compiles_alone_and_inside_a_document() {
    let Some(pdflatex) = program(&["pdflatex"]) else { return };
    let mut table = Table::new([AWKWARD, "λρ ‖x‖₂²"]);
    let latin: Vec<char> = (' '..='ſ').collect();
    for characters in latin.chunks(20) {
        table.push([String::from_iter(characters).into()]);
    }
    for start in ["[1]", " [1]", "*", "(a)", "\\end{tabular}", "^^5cbad"].repeat(60) {
        table.push([start.into(), f64::NAN.into(), Interval::wilson(1, 3).into()]);
    }
    let folder = tempfile::tempdir().unwrap();
    compile(&pdflatex, folder.path(), &table.latex());
    fs::write(folder.path().join("full.tex"), table.latex()).unwrap();
    fs::write(folder.path().join("empty.tex"), Table::new([""; 0]).latex()).unwrap();
    compile(&pdflatex, folder.path(), &inputting(["full".into(), "empty".into()]));
}
