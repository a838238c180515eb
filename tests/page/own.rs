//! The page of a user's own experiments.

use std::fs;

use ratioprox::experiment::{Experiment, Method, Spec};
use ratioprox::ndarray::Array2;
use ratioprox::random::Rng;
use ratioprox::recovery::{Control, Problem, Solution, Solver};
use ratioprox::{Error, Result};

use crate::html::{Page, between};
use crate::tables::compile;
use crate::{AWKWARD, program};

fn small(id: &str) -> Spec {
    let spec = Spec::new(id).grid("matrix", ["gaussian"]).unwrap().grid("n", [32]).unwrap();
    spec.grid("m", [8, 24]).unwrap().grid("s", [1, 6]).unwrap().trials(4)
}

struct Broken;

impl Solver for Broken {
    fn name(&self) -> String {
        "broken".into()
    }

    fn solve_with(&self, _: &Problem, _: Control) -> Result<Solution> {
        Err(Error::no_result("it never works"))
    }
}

#[test]
fn a_users_text_stays_text_in_every_format() {
    let methods = [Method::new("l1").label("<script>$x_1%"), Method::new("l-a1").label("=1+1")];
    let spec = methods.into_iter().fold(small("awkward").titled(AWKWARD), Spec::method);
    let page = Page::of([Experiment::new(spec)]);
    assert!(between(&page.html, "<h1>", "</h1>").starts_with("&lt;script&gt;"));
    assert!(!page.html.contains("<script") && !page.figures[0].1.contains("<script"));
    let csv = page.download("awkward-pooled.csv").unwrap();
    assert!(csv.contains("\n'=1+1,") && !csv.contains("\n="));
    let Some(pdflatex) = program(&["pdflatex"]) else { return };
    for (_, latex) in page.downloads().iter().filter(|file| file.0.ends_with(".tex")) {
        compile(&pdflatex, tempfile::tempdir().unwrap().path(), latex);
    }
}

#[test]
fn a_spec_with_a_built_in_id_is_not_held_against_the_paper() {
    let page = Page::of([Experiment::new(small("support").method("l-a1"))]);
    assert!(!page.html.contains("printed") && !page.html.contains("id=\"claims\""));
    assert_eq!(page.figures[0].0, "support.svg");
}

#[test]
fn failed_runs_are_named_and_count_against_their_method() {
    let page = Page::of([Experiment::new(small("failing").method("l1")).solver(Broken)]);
    assert!(page.html.contains("scored as the answer zero: 16 of broken"));
    assert!(page.download("failing-pooled.csv").unwrap().contains("\nbroken,16,0,"));
}

#[test]
fn a_heat_map_shows_the_rate_of_each_cell() {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/phase-transition.toml");
    let spec = Spec::from_toml(&fs::read_to_string(example).unwrap()).unwrap();
    let spec = spec.grid("m", [16, 64]).unwrap().grid("s", [2, 16]).unwrap().trials(5);
    let results = Experiment::new(spec.only_methods(&["l1"]).unwrap()).run().unwrap();
    let rate = |m: f64, s: f64| {
        let cell = results
            .rows()
            .iter()
            .filter(|row| (row.number("m"), row.number("s")) == (Some(m), Some(s)));
        format!("{:.2}", cell.filter(|row| row.succeeded()).count() as f64 / 5.0)
    };
    let svg = results.figure().svg();
    let shown: Vec<&str> =
        svg.split("<text").skip(1).take(4).map(|text| between(text, ">", "<")).collect();
    assert_eq!(shown, [rate(16.0, 2.0), rate(64.0, 2.0), rate(16.0, 16.0), rate(64.0, 16.0)]);
    assert_ne!(shown[1], shown[2]);
}

#[test]
fn many_pictures_leave_the_page_under_its_limit() {
    let noises: Vec<f64> = (1..=26).map(f64::from).collect();
    let grid = format!("image = 'static'\nkernel = 'average:1'\nnoise = {noises:?}");
    let method = "[[method]]\nname = 'tikhonov'\nlambda = 1e-6";
    let spec =
        Spec::from_toml(&format!("id = 'many'\n[grid]\n{grid}\n[samples]\n{grid}\n{method}"));
    let mut rng = Rng::new(1);
    let pixels = Array2::from_shape_fn((256, 256), |_| 255.0 * rng.uniform());
    let page = Page::of([Experiment::new(spec.unwrap()).image("static", pixels)]);
    assert!(page.html.len() < 10_000_000 && page.html.contains("too large for the page"));
    assert_eq!(page.figures.len(), 27);
}

#[test]
fn each_picture_of_a_sweep_has_its_own_score() {
    let spec = "id = 'sweep'\ngrid = { image = 'leaves', size = 32, kernel = 'average:3', noise = 2 }\n\
                samples = { noise = 2 }\nmethod = [{ name = 'tikhonov', lambda = [1e-4, 1e-2, 1.0] }]";
    let experiment = Experiment::new(Spec::from_toml(spec).unwrap());
    let (results, page) = (experiment.run().unwrap(), Page::of([experiment]));
    let gallery = between(&page.html, "<figure class=\"pictures\"", "</figure>");
    let pictures: Vec<&str> = gallery.split("<label>").skip(3).collect();
    assert_eq!(pictures.len(), 3);
    for (picture, row) in pictures.into_iter().zip(results.rows()) {
        assert!(picture.contains(&format!(">{:.2} dB<", row.number("psnr").unwrap())), "{row:?}");
    }
}

#[test]
fn a_users_page_explains_itself_and_knows_no_paper() {
    let page = Page::of([Experiment::new(small("mine").method("l1").method("auto"))]);
    assert!(page.html.contains("A success is a relative error of at most 0.005"));
    assert!(page.html.contains("l1: Basis pursuit"));
    assert!(!page.html.contains("(ours)") && !page.html.contains("the paper"));
}

#[test]
fn a_method_that_starts_from_the_truth_is_marked_and_not_ranked() {
    let apg = |label, start| Method::new("h2-apg").label(label).lambda(1e-4).start(start);
    let methods = ["l1".into(), "l-a1".into(), apg("told", "oracle"), apg("heir", "told")];
    let page = Page::of([Experiment::new(methods.into_iter().fold(small("lab"), Spec::method))]);
    assert!(page.html.contains("Not ranked, for seeing the truth: told and heir."));
    assert!(!page.html.contains("truth) has the best") && !page.html.contains("Next is told"));
    assert!(page.figures[0].1.contains("heir (sees the truth)"));
    assert!(page.download("lab-pooled.csv").unwrap().contains("\ntold (sees the truth),"));
}

#[test]
fn an_interval_that_ends_at_zero_as_printed_is_within_sampling_error() {
    let spec = "id = 'few'\nmeasure = 'mse'\n\
                grid = { matrix = 'gaussian', m = 24, n = 64, s = [3, 6, 9] }\n\
                method = [{ name = 'h2-apg', lambda = 1e-3, start = 'l1' }, { name = 'auto' }]";
    let page = Page::of([Experiment::new(Spec::from_toml(spec).unwrap())]);
    assert!(page.html.contains("which is within sampling error"));
}
