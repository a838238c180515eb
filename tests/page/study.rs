//! A user's study: its numbers, claims and exhibits, its mistakes, and its files for a manuscript.

use std::fs;
use std::process::Command;

use ratioprox::Result;
use ratioprox::experiment::{Results, Spec, Value};
use ratioprox::report::{Document, Study, Verdict};

use crate::html::between;
use crate::tables::compile;
use crate::{AWKWARD, program};

const SPEC: &str = "id = 'lab'\ntrials = 20\nscores = ['output_snr_db']\n\
                    grid = { matrix = 'gaussian', m = 8, n = 16, s = [1, 2], noise = 0.1 }\n\
                    method = [{ name = 'l1' }, { name = 'omp' }]";

/// l1 scores 10s + t in trial t. omp scores 4 more than that in odd trials, and 2 less in even ones.
fn results() -> Results {
    let mut rows = Vec::new();
    for (s, trial) in (1..=2).flat_map(|s| (0..20).map(move |trial| (s, trial))) {
        for (method, lead) in [("l1", 0), ("omp", [-2, 4][trial as usize % 2])] {
            let setting: [(_, Value); 5] = [
                ("matrix", "gaussian".into()),
                ("m", 8.into()),
                ("n", 16.into()),
                ("s", s.into()),
                ("noise", 0.1.into()),
            ];
            let scores = [
                ("trial", trial.into()),
                ("method", method.into()),
                ("output_snr_db", f64::from(10 * s + trial + lead).into()),
                ("relative_error", if trial < 5 { 1e-3 } else { 1.0 }.into()),
            ];
            rows.push(setting.into_iter().chain(scores).collect());
        }
    }
    Results::from_rows(Spec::from_toml(SPEC).unwrap(), rows).unwrap()
}

fn study(front: &str, text: &str) -> Result<Study> {
    Study::new(&format!("+++\n{front}\n+++\n{text}"), [Spec::from_toml(SPEC)?])
}

fn document(front: &str, text: &str) -> Document {
    let study = study(front, text).unwrap();
    study.check().unwrap();
    study.document(&[results()]).unwrap()
}

fn file(document: &Document, name: &str) -> String {
    let (_, bytes) = document.files().into_iter().find(|file| file.0 == name).unwrap();
    String::from_utf8_lossy(&bytes).into()
}

#[test]
fn numbers_are_those_of_the_rows_and_become_macros() {
    let page = document(
        "",
        "{{ mean(id='all', value='output_snr_db', method='l1') }}
         {{ median(id='middle', value='output_snr_db', method='l1', s=2) }}
         {{ rate(id='share', method='l1') }}
         {{ rate(id='high', value='output_snr_db', method='l1', at_least=30) }}
         {{ difference(id='lead', value='output_snr_db', method='l1', over='omp') }}",
    );
    let macros = file(&page, "numbers.tex");
    let value = |name: &str| between(&macros, &format!("{{\\{name}}}{{"), "}\n").to_string();
    // The variance is (33.25 + 25) · 40/39, and that of the differences 9 · 40/39.
    assert_eq!(
        ["all", "allError", "middle", "share", "high"].map(value),
        ["24.5", "1.2", "29.5", "0.250", "0.250"]
    );
    assert_eq!(value("lead"), "\\ensuremath{-1.00}");
    let low: f64 = between(&value("leadLow"), "{", "}").parse().unwrap();
    assert!((low - (-1.0 - 1.96 * (9.0f64 / 39.0).sqrt())).abs() < 0.16, "{low}");
    assert!(page.html().contains("standard error of 1.2\">24.5</span>"));
}

#[test]
fn a_claim_holds_fails_or_says_how_many_trials_would_decide_it() {
    let claim = |id: &str, by: f64| {
        format!(
            "[claims.{id}]\ntext = 'So.'\nvalue = 'output_snr_db'\nmethod = 'omp'\nover = 'l1'\nby = {by}\n"
        )
    };
    let front = [claim("low", -0.5), claim("near", 0.75), claim("high", 2.5)].concat();
    let page =
        document(&front, "{{ claim(id='near') }} {{ table(id='snr', value='output_snr_db') }}");
    let verdicts = ["low", "near", "high"].map(|id| page.verdict(id).unwrap());
    assert_eq!(verdicts, [Verdict::Holds, Verdict::TooClose, Verdict::DoesNotHold]);

    // An interval of ±1.96 · 3/√(2t) is ±0.25 at t = 277 trials of each of the two settings.
    let csv = file(&page, "claims.csv");
    let line = csv.lines().find(|line| line.starts_with("near,too close to call,")).unwrap();
    let needed: usize = line.rsplit(',').nth(1).unwrap().parse().unwrap();
    assert!((220..360).contains(&needed), "{needed}");
    let shown = between(page.html(), "id=\"claim-near\"", "</article>");
    assert!(
        shown.contains(&format!("About {needed} trials"))
            && shown.contains("href=\"#exhibit-snr\"")
    );
    // A claim that the text does not place is on the page all the same.
    assert!(page.html().contains("id=\"claim-high\""));
}

#[test]
fn a_rival_that_never_answers_gives_no_verdict_and_no_number() {
    let front =
        "[claims.wins]\ntext = 'It wins.'\nvalue = 'relative_error'\nmethod = 'l1'\nover = 'omp'";
    let study =
        study(front, "{{ mean(id='theirs', value='relative_error', method='omp') }}").unwrap();
    let with_failures = |failures: i32| {
        let mut rows = Vec::new();
        for (trial, method) in (0..20).flat_map(|trial| [(trial, "l1"), (trial, "omp")]) {
            let status = if method == "omp" && trial < failures { "failed" } else { "converged" };
            let cells: [(_, Value); 9] = [
                ("matrix", "gaussian".into()),
                ("m", 8.into()),
                ("n", 16.into()),
                ("noise", 0.1.into()),
                ("s", 1.into()),
                ("trial", trial.into()),
                ("method", method.into()),
                ("status", status.into()),
                ("relative_error", if method == "omp" { 1.0 } else { 0.1 }.into()),
            ];
            rows.push(cells.into_iter().collect());
        }
        let results = Results::from_rows(Spec::from_toml(SPEC).unwrap(), rows).unwrap();
        study.document(&[results]).unwrap()
    };
    let broken = with_failures(20);
    assert_eq!(broken.verdict("wins").unwrap(), Verdict::Undecidable);
    assert!(file(&broken, "numbers.tex").contains("{\\theirs}{??}"));
    let shaky = with_failures(3);
    assert_eq!(shaky.verdict("wins").unwrap(), Verdict::Holds);
    assert!(file(&shaky, "claims.csv").contains("omp gave no answer in 3 of 20 runs"));
}

#[test]
fn a_formula_with_an_open_brace_is_a_mistake() {
    let mistake = study("", "Fine: $\\{a$.\n\nNot: $\\frac{a}{b$.").unwrap().check().unwrap_err();
    let message = mistake.to_string();
    assert!(message.contains("braces") && message.contains("frac"), "{message}");
}

#[test]
fn a_table_has_the_means_with_the_best_in_bold() {
    let page = document("", "{{ table(id='snr', rows='s', value='output_snr_db') }}");
    let csv = file(&page, "tables/snr.csv");
    let fields: Vec<&str> = csv.lines().nth(2).unwrap().split(',').collect();
    assert_eq!([fields[0], fields[1], fields[3]], ["2", "29.5", "30.5"]);
    assert!((fields[2].parse::<f64>().unwrap() - (35.0f64 / 20.0).sqrt()).abs() < 1e-12);
    let latex = file(&page, "tables/snr.tex");
    assert!(latex.contains("\\textbf{30.50}") && !latex.contains("\\textbf{29.50}"));
}

#[test]
fn mathematics_code_and_references_survive() {
    let page = document(
        "",
        "# Model {#model}\n\n$$\\frac{{a}}{b}\n- c \\label{cost}$$\n\nIt costs $5 or $6, and $x^{{2}}~<\\ 1$ in `{{ code }}`.\n\
         See [@cost], [@snr] and [@model].\n\n{{ figure(id='snr', caption='For $\\ell_1$.') }}",
    );
    let html = page.html();
    assert_eq!(html.matches("<math").count(), 3);
    assert!(!html.contains("&amp;nbsp;"));
    for part in [
        "<mfrac>",
        "$5 or $6",
        "<code>{{ code }}</code>",
        "\"#equation-1\">(1)<",
        "\"#exhibit-snr\">Figure 1<",
        "\"#model\">Model</a>.",
    ] {
        assert!(html.contains(part), "{part}");
    }
}

#[test]
fn a_mistake_gets_its_line_before_any_trial() {
    let in_text = [
        ("{{ meen(method='l1') }}", "`mean`"),
        ("{{ mean(method='l2') }}", "`l2`"),
        ("{{ mean(method='l1', value='relative_eror') }}", "`relative_error`"),
        ("{{ mean(method='l1', s=7) }}", "it takes 1, 2"),
        ("{{ mean(method='l1', sparsity=1) }}", "`sparsity`"),
        ("{{ mean(method='l1', id='a1') }}", "letters alone"),
        ("{{ mean(method='l1' }}", ""),
        ("{{ claim(id='none') }}", "`none`"),
        ("{{ figure(id='../up') }}", "hyphens"),
        ("{{ figure(id='f', width='88') }}", "`width`"),
        ("{{ figure(id='f', x='t') }}", "`t`"),
        ("{{ table(id='f') }} {{ table(id='F') }}", "another exhibit"),
        ("As in [@nobody].", "`nobody`"),
        ("So $e = {{ mean(method='l1') }}$.", "within a formula"),
        ("So $\\frak{$ and $\\nonesuch x$.", "formula"),
    ];
    let in_front = [
        ("title = 'T'\n\n\n\ntitel = 'T'", "titel"),
        ("[claims.c]\ntext = 'T'\nmethod = 'l1'\n\nover = 'opm'", "`opm`"),
        ("[claims.c]\ntext = 'T'\nmethod = 'l1'\nover = 'omp'\nbye = 1", "`bye`"),
        ("\n\n\n\nexperiments = ['nowhere.toml']", "nowhere.toml"),
    ];
    let in_text =
        in_text.map(|(text, hint)| (study("", &format!("Fine.\n\n{text}\n\nFine.")), hint));
    let in_front = in_front.map(|(front, hint)| (study(front, ""), hint));
    for (study, hint) in in_text.into_iter().chain(in_front) {
        let error = study.and_then(|study| study.check()).expect_err(hint).to_string();
        assert!(error.contains("line 6:") && error.contains(hint), "{hint}: {error}");
    }
}

#[test]
fn no_text_becomes_a_script_or_a_command() {
    let folder = tempfile::tempdir().unwrap();
    let bibliography = folder.path().join("refs.bib");
    let entry = "@misc{k, author = {<script>a</script>}, title = {<img src=x onerror=a> $\\text{<script>}$}, url = {javascript:a}}";
    fs::write(&bibliography, entry).unwrap();
    let awkward = AWKWARD.replace('\u{1}', "");
    let front = format!(
        "title = '''{awkward}'''\nbibliography = '{}'\n[labels]\nl1 = '\\input{{secret}} <script>'\ns = '}}\\write18{{a}}'\n\
         [claims.c]\ntext = '''{awkward}'''\nmethod = 'omp'\nover = 'l1'",
        bibliography.display()
    );
    let text = "<script>a</script>\n\nA <img src=x onerror=a> [link](javascript:a) [more](JaVa&#115;cript:a) <javascript:a> \
                ![picture](data:text/html,a) [@k] $\\operatorname{<script>} <script> \\text{</math><script>}$\n\n\
                # Head {#a onclick=a}\n\n```\"><script>\na\n```\n\n\
                {{ table(id='t', caption='\\input{secret} <script>') }} {{ figure(id='f', title='<img src=x onerror=a>') }}";
    let page = document(&front, text);
    for shown in [page.html(), &file(&page, "figures/f.svg")] {
        let lower = shown.to_lowercase();
        for live in ["<script", "<img", "href=\"javascript", "href=\"data:text/html", " onclick=\""]
        {
            assert!(!lower.contains(live), "{live}");
        }
    }
    let latex = file(&page, "tables/t.tex");
    assert!(latex.contains("secret") && !latex.contains("\\input{") && !latex.contains("\\write"));
    let Some(pdflatex) = program(&["pdflatex"]) else { return };
    compile(&pdflatex, folder.path(), &latex);
}

#[test]
fn a_pdf_has_the_width_asked_for_and_an_embedded_font_of_8_points() {
    let page = document("", "{{ figure(id='f', x='s', value='output_snr_db', width='88mm') }}");
    let pdf = file(&page, "figures/f.pdf");
    let width: f64 = between(&pdf, "/MediaBox [0 0 ", " ").parse().unwrap();
    assert!((width - 88.0 * 72.0 / 25.4).abs() < 0.01 && pdf.contains("/FontFile2"));

    let Some(pdftohtml) = program(&["pdftohtml"]) else { return };
    let folder = tempfile::tempdir().unwrap();
    page.figure("f").unwrap().save(folder.path().join("f.pdf")).unwrap();
    let run = Command::new(pdftohtml)
        .args(["-xml", "-zoom", "1", "-stdout", "f.pdf"])
        .current_dir(&folder)
        .output();
    let xml = String::from_utf8(run.unwrap().stdout).unwrap();
    let sizes: Vec<&str> =
        xml.split("<fontspec").skip(1).map(|font| between(font, "size=\"", "\"")).collect();
    assert!(
        xml.contains("Nonzeros s") && !sizes.is_empty() && sizes.iter().all(|size| *size == "8"),
        "{xml}"
    );
}

#[test]
fn the_page_prints_what_tuning_chose_and_warns_at_the_end_of_a_range() {
    let run = |lambdas: &str| {
        let spec = format!(
            "id = 'tuned'\ntrials = 2\ngrid = {{ matrix = 'gaussian', m = 20, n = 40, s = 2, noise = 0.1 }}\n\
             tune = {{ trials = 3, minimise = 'relative_error' }}\nmethod = [{{ name = 'l1', lambda = {lambdas} }}]"
        );
        Study::new("+++\n+++\n", [Spec::from_toml(&spec).unwrap()]).unwrap().run().unwrap()
    };
    let (inside, at_end) = (run("[1e-5, 0.5, 100]"), run("[0.5, 100, 1000]"));
    for page in [&inside, &at_end] {
        assert!(page.table("tuned-tuning").unwrap().csv().contains("\nl1,λ,0.5,"));
    }
    assert!(inside.warnings().is_empty() && !inside.html().contains("end of its range"));
    assert!(
        between(at_end.html(), "<header>", "</header>").contains("end of its range for λ of l1")
    );
}

#[test]
fn what_authors_write_in_formulae_labels_and_bibliographies_is_understood() {
    let folder = tempfile::tempdir().unwrap();
    let bibliography = folder.path().join("refs.bib");
    let entry =
        r"@misc{k, title = {An \emph{easy} way}, eprint = {2511.05777}, archivePrefix = {arXiv}}";
    fs::write(&bibliography, entry).unwrap();
    let front = format!(
        "bibliography = '{}'\n[labels]\nl1 = 'Lasso, $\\ell_1$ with $\\zeta = 2$'\nomp = 'Dvořák and his greedy pursuit'",
        bibliography.display()
    );
    let text = r"[@k] $$\operatorname*{arg\,min}_x f$$ {{ table(id='t', rows='s') }}";
    let page = document(&front, text);
    for part in [
        "An easy way",
        "arxiv.org/abs/2511.05777",
        "<munder>",
        ">arg\u{2009}min<",
        "Lasso, ℓ₁ with ζ = 2",
    ] {
        assert!(page.html().contains(part), "{part}");
    }
    let latex = file(&page, "tables/t.tex");
    assert!(latex.contains(r"Dvořák and his\\greedy pursuit") && !latex.contains("U+"), "{latex}");
    let Some(pdflatex) = program(&["pdflatex"]) else { return };
    compile(&pdflatex, folder.path(), &latex);
}

#[test]
fn a_method_without_a_sweep_shares_the_panels_of_one_with_it() {
    let spec = "id = 'swept'\ntrials = 2\ngrid = { matrix = 'gaussian', m = 8, n = 16, s = [1, 2], noise = 0.1 }\n\
                method = [{ name = 'l1', lambda = [0.01, 0.02, 0.04, 0.1, 0.2, 0.4] }, { name = 'omp' }]";
    let text = "+++\n+++\n{{ figure(id='all', x='s', width='60mm') }} {{ figure(id='one', x='s', lambda=0.1) }}";
    let page = Study::new(text, [Spec::from_toml(spec).unwrap()]).unwrap().run().unwrap();
    let panels = |id: &str| page.figure(id).unwrap().svg().matches(">Nonzeros s<").count();
    assert_eq!([panels("all"), panels("one")], [6, 1]);
    assert!(
        matches!(page.warnings(), [warning] if warning.contains("“all”") && warning.contains("tall"))
    );
}

#[test]
fn a_claim_and_a_figure_say_what_they_rest_on() {
    let front = "[claims.level]\ntext = 'They agree.'\nmethod = 'omp'\nover = 'l1'\nby = -0.1";
    let text = "{{ claim(id='level') }} {{ figure(id='f', value='output_snr_db', s=2) }}";
    let page = document(front, text);
    // A claim that names no value is about the experiment's main one.
    assert_eq!(page.verdict("level").unwrap(), Verdict::Holds);
    let claim = between(page.html(), "id=\"claim-level\"", "</article>");
    assert!(claim.contains(" minus "), "{claim}");
    assert!(page.html().contains("Only runs with s = 2 count"));
}
