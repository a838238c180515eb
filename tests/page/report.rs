//! The page of the report's own experiments.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::Path;

use ratioprox::experiment::{Experiment, Spec};
use ratioprox::trial::Scene;

use crate::html::{Page, QUICK, between};
use crate::program;
use crate::tables::{compile, inputting};

#[test]
fn the_page_is_one_small_file_whose_links_all_lead_somewhere() {
    assert!(QUICK.html.len() < 10_000_000 && !QUICK.html.contains("<script"));
    let ids = QUICK.attributes("id");
    assert_eq!(ids.iter().collect::<HashSet<_>>().len(), ids.len());
    assert!(Spec::builtin_ids().iter().all(|id| ids.contains(id)));
    for address in [QUICK.attributes("href"), QUICK.attributes("src")].concat() {
        let is_inside = address.strip_prefix('#').is_some_and(|id| ids.contains(&id));
        let is_beside = QUICK
            .figures
            .iter()
            .any(|(name, _)| address.replace(".pdf", ".svg") == format!("figures/{name}"));
        let is_cited = address.starts_with("https://arxiv.org/abs/");
        assert!(is_inside || is_beside || is_cited || address.starts_with("data:"), "{address}");
    }
}

#[test]
fn the_opening_states_the_model_the_claims_and_what_was_known_beforehand() {
    let opening = between(&QUICK.html, "</header>", "<h2").replace('\n', " ");
    for part in [
        "<math display=\"block\"",
        "arxiv.org",
        "The paper claims",
        "of 15 claims",
        "knowing a prototype",
        "were seen",
    ] {
        assert!(opening.contains(part), "{part}");
    }
}

#[test]
fn only_table_3_is_labelled_mse() {
    for figure in QUICK.html.split("<figure").skip(1).map(|rest| between(rest, "", "</figure>")) {
        // Downloads are letters in no order.
        let shown: String = figure.split('"').filter(|part| !part.starts_with("data:")).collect();
        assert_eq!(shown.contains("MSE"), shown.contains("id=exhibit-table-3"), "{}", &shown[..80]);
    }
}

#[test]
fn every_figure_and_table_can_be_downloaded() {
    let downloads = QUICK.downloads();
    for (name, svg) in QUICK.figures.iter().filter(|(name, _)| !name.contains("pictures")) {
        assert!(downloads.contains(&(name, svg.clone())), "{name}");
    }
    let count = |extension: &str| {
        QUICK.attributes("download").iter().filter(|name| name.ends_with(extension)).count()
    };
    assert_eq!([count(".svg"), count(".pdf")], [QUICK.html.matches("class=\"panels\"").count(); 2]);
    // The list of claims downloads as a table too.
    assert_eq!([count(".csv") - 1, count(".tex")], [QUICK.html.matches("<table>").count(); 2]);
}

#[test]
fn every_latex_download_compiles() {
    let Some(pdflatex) = program(&["pdflatex"]) else { return };
    let (folder, mut files) = (tempfile::tempdir().unwrap(), QUICK.downloads());
    files.retain(|file| file.0.ends_with(".tex"));
    for (name, latex) in &files {
        assert!(!latex.contains("U+"), "{name} has a character that LaTeX cannot set");
        fs::write(folder.path().join(name), latex).unwrap();
    }
    compile(&pdflatex, folder.path(), &inputting(files.iter().map(|file| file.0.to_string())));
    compile(&pdflatex, folder.path(), &QUICK.download("table-2.tex").unwrap());
}

#[test]
fn a_quick_run_on_stand_ins_decides_little_and_compares_no_image() {
    assert!(QUICK.html.contains("This is a reduced run") && QUICK.html.contains("stand-ins"));
    for claim in ["comparable-success", "beats-mba", "deblur-far-better", "noisy-slightly-better"] {
        assert_eq!(QUICK.verdict(claim), "Not tested by this run");
    }
    assert!(QUICK.download("table-1.csv").is_some() && !QUICK.html.contains("class=\"flagged\""));
    assert!(QUICK.download("table-4.csv").is_none() && QUICK.download("table-5.csv").is_none());
}

#[test]
fn every_printed_row_stands_beside_its_rerun() {
    let experiments = ["support", "noisy-dct", "noisy-gaussian", "deblur", "deblur-noisy"];
    let printed = |number: usize| -> Vec<Vec<String>> {
        let path = format!("{}/report/paper/table{number}.csv", env!("CARGO_MANIFEST_DIR"));
        let text = fs::read_to_string(path).unwrap();
        let lines = text.lines().filter(|line| !line.starts_with('#')).skip(1);
        lines.map(|line| line.split(',').map(String::from).collect()).collect()
    };
    let page = Page::of(experiments.into_iter().zip(1..).map(|(id, number)| {
        let lines = printed(number);
        let methods: Vec<&str> = lines.iter().map(|line| line[0].as_str()).collect();
        let experiment =
            Experiment::new(Spec::builtin(id).unwrap().trials(1).only_methods(&methods).unwrap());
        let small = Scene::Leaves.draw((32, 32), 1);
        if number < 4 {
            experiment
        } else {
            experiment.image("barbara", small.clone()).image("fingerprint", small)
        }
    }));
    assert!(page.html.contains("is not the usual one"));
    for number in 1..=5 {
        let (csv, lines) =
            (page.download(&format!("table-{number}-rows.csv")).unwrap(), printed(number));
        assert_eq!(csv.lines().count(), lines.len() + 1);
        let header: Vec<&str> = csv.lines().next().unwrap().split(',').collect();
        let mut differing = 0;
        for (shown, line) in csv.lines().skip(1).zip(lines) {
            let is_alike =
                |a: &str, b: &str| a == b || a.parse::<f64>().is_ok_and(|a| b.parse() == Ok(a));
            let is_shown = |entry: &String| shown.split(',').any(|field| is_alike(field, entry));
            assert!(line.iter().all(is_shown), "{line:?} is shown as {shown}");

            // A printed line ends with its scores. Each stands under "printed", before its rerun.
            let fields: Vec<&str> = shown.split(',').collect();
            let scores: Vec<_> =
                (0..header.len()).filter(|&k| header[k].ends_with("printed")).collect();
            assert!(!scores.is_empty(), "{header:?}");
            for (&k, entry) in scores.iter().zip(&line[line.len() - scores.len()..]) {
                assert!(is_alike(fields[k], entry), "{}: {entry} in {shown}", header[k]);
                let is_rerun = fields[k + 1].parse().is_ok_and(f64::is_finite);
                assert!(is_rerun, "{} is missing in {shown}", header[k + 1]);
                differing += usize::from(!is_alike(fields[k], fields[k + 1]));
            }
        }
        assert!(differing > 0, "the reruns of Table {number} only repeat the paper");
    }
}

/// Each line of a printed table, by the names of its columns.
fn entries(csv: &str) -> Vec<BTreeMap<&str, &str>> {
    let mut lines = csv.lines().filter(|line| !line.starts_with('#'));
    let header = lines.next().unwrap().split(',');
    lines.map(|line| header.clone().zip(line.split(',')).collect()).collect()
}

#[test]
fn the_printed_numbers_are_those_transcribed_from_the_paper() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let Ok(folder) = fs::read_dir(root.join("../shared/paper")) else {
        return eprintln!("skipped: ../shared/paper is absent");
    };
    let mut compared = 0;
    for entry in folder.flatten() {
        let name = entry.file_name().into_string().unwrap();
        let Some((table, _)) = name.split_once('-').filter(|_| name.ends_with(".csv")) else {
            continue;
        };
        let ours = fs::read_to_string(root.join(format!("report/paper/{table}.csv"))).unwrap();
        assert_eq!(entries(&ours), entries(&fs::read_to_string(entry.path()).unwrap()), "{name}");
        compared += 1;
    }
    assert_eq!(compared, 5);
}

#[test]
fn any_one_method_of_any_one_experiment_gives_a_page() {
    for id in Spec::builtin_ids() {
        let spec = Spec::builtin(id).unwrap().quick().trials(1);
        let first = serde_json::to_value(&spec).unwrap()["method"][1]["name"].clone();
        let page =
            Page::of([Experiment::new(spec.only_methods(&[first.as_str().unwrap()]).unwrap())]);
        assert!(page.attributes("id").contains(&id), "{id}");
        assert!(!page.html.contains(">NaN") && !page.html.contains("badge holds"), "{id}");
    }
}
