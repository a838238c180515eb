//! Mistakes in a spec are named before any work is done.

use ratioprox::experiment::Spec;

use crate::{PICTURES, SMALL, assert_mentions};

fn refusal(spec: &str, from: &str, to: &str) -> String {
    assert!(spec.contains(from));
    let text = spec.replacen(from, to, 1);
    Spec::from_toml(&text).and_then(|spec| spec.run()).expect_err(to).to_string()
}

#[test]
fn a_misspelling_gets_its_line_and_a_suggestion() {
    for (from, to, line, hint) in [
        ("trials", "trails", 2, "trials"),
        ("matrix", "matrx", 5, "matrix"),
        ("s = [1, 6]", "sparsty = 1", 10, "s"),
        ("lambda", "lamda", 20, "lambda"),
        ("[[method]]", "[[methods]]", 12, "method"),
        ("h2-apg", "h2-agp", 19, "h2-apg"),
        ("start = \"l-a1\"", "start = \"l-a2\"", 21, "l-a1"),
        ("max_iter = 50", "knows = \"noize\"", 22, "noise"),
    ] {
        let expected = [&*format!("line {line}:"), &format!("did you mean `{hint}`")];
        assert_mentions(&refusal(SMALL, from, to), &expected);
    }
    assert_mentions(&refusal(SMALL, "\"dct\"", "\"dtc\""), &["line 5:", "did you mean `dct`"]);
    assert_mentions(&refusal(SMALL, "1e-3", "-1"), &["line 20:", "lambda"]);
    assert!(!refusal(SMALL, "trials", "trails").contains("builtin"));
    assert!(!refusal(SMALL, "lambda", "lamda").contains("source"));
}

#[test]
fn impossible_values_are_named() {
    for (from, to, cause) in [
        ("trials = 3", "trials = 0", "at least 1"),
        ("s = [1, 6]", "s = [1, 60]", "s = 60"),
        ("s = [1, 6]", "s = [1, 1]", "twice"),
        ("s = [1, 6]", "s = []", "no values"),
        ("s = [1, 6]", "s = 1.5", "whole number"),
        ("d = 1", "d = nan", "finite"),
        ("d = 1", "r = 0.5", "gaussian"),
        ("n = 64", "n = 1e12", "n = 1000000000000"),
        ("1e-3", "-1", "h2-apg"),
        ("1e-3", "[1e-3, 0.001]", "line 20: method `h2-apg`: `lambda` lists 0.001 twice"),
        ("1e-3", "[]", "line 20: method `h2-apg`: the list has no values"),
        ("d = 1", "noise = 1.7e308", "experiment `small`: at matrix = dct"),
        ("name = \"l1\"", "name = \"l-a1\"", "two methods"),
        ("max_iter = 50", "oracle_stop = \"first-drop\"", "does not apply"),
    ] {
        assert_mentions(&refusal(SMALL, from, to), &[cause]);
    }
    assert_mentions(&refusal(PICTURES, "average:3", "average:99"), &["average:99"]);
    assert_mentions(&refusal(PICTURES, "rho = 0.01", "start = \"zero\""), &["does not apply"]);
}

#[test]
fn what_only_a_manifest_may_say_is_refused() {
    for key in ["builtin", "reduced"] {
        let cause = refusal(SMALL, "trials = 3", &format!("{key} = true"));
        assert_mentions(&cause, &["line 2:", &format!("unknown key `{key}`")]);
    }
    let cause = refusal(SMALL, "max_iter = 50", "source = 'answers'");
    assert_mentions(&cause, &["line 22:", "unknown key `source`"]);
}

#[test]
fn mistakes_about_commands_scores_and_tuning_get_their_lines() {
    for (to, cause) in [
        ("generator = 'a | b'", "without a shell"),
        ("scorer = 'a \"b'", "quote open"),
        ("scorer = 3", "a command in quotes"),
        ("timeout = 5", "commands alone"),
        ("inputs = ['a.py']", "a `generator` or a `scorer`"),
        ("scores = ['suport_f1']", "did you mean `support_f1`"),
        ("success_threshold = 2", "between 0 and 1"),
        ("metrics.gain.better = 'higher'", "unknown column `gain`"),
        ("tune = { trials = 2 }", "either `maximise` or `minimise`"),
        ("tune = { maximise = 'relative_error' }", "the worst parameters"),
        ("tune = { maximise = 'support_f1' }", "add it to the spec's `scores`"),
        ("tune = { minimise = 'missing', per = ['noise'] }", "`noise`"),
    ] {
        assert_mentions(&refusal(SMALL, "trials = 3", to), &["line 2:", cause]);
    }
    for (to, cause) in [
        ("command = 'a'\nweight = 1", "go in `parameters"),
        ("command = 'a'\nparameters = { s = 1 }", "also a key of the grid"),
        ("command = 'a'\nparameters = { status = 1 }", "already have a column"),
        ("command = 'a'\ntimeout = 0", "above 0"),
        ("# No command.\ntimeout = 5", "needs a `command`"),
    ] {
        assert_mentions(&refusal(SMALL, "max_iter = 50", to), &["line 23:", cause]);
    }
}

#[test]
fn a_grid_beyond_the_limits_is_refused() {
    let list = format!("{:?}", (1..=1000).collect::<Vec<_>>());
    let huge = format!("m = {list}\nn = {list}\ne = {list}\ngap = {list}");
    assert_mentions(&refusal(SMALL, "m = 16\nn = 64\ne = 2", &huge), &["limit of 10000"]);
    assert_mentions(&refusal(SMALL, "trials = 3", "trials = 9000000000000000000"), &["limit"]);
}

#[test]
fn an_id_cannot_be_a_path() {
    for id in ["../up", "/root", "a/b", r"a\\b", "..", "", "-rf", "a b"] {
        assert_mentions(&refusal(SMALL, "small", id), &["names files"]);
    }
}

#[test]
fn the_examples_are_valid() {
    let spec = Spec::load("examples/phase-transition.toml").unwrap();
    assert_eq!(spec.axes(), ["m", "s"]);
    let results = spec.trials(1).only_methods(&["l1"]).unwrap().run().unwrap();
    let succeeded = |m: i32, s: i32| {
        results.select("m", m).unwrap().select("s", s).unwrap().rows()[0].succeeded()
    };
    assert!(succeeded(64, 2) && !succeeded(16, 16));
}

#[test]
fn a_figure_that_cannot_be_drawn_is_refused() {
    for (keys, cause) in [
        ("kind = 'heatmap'", "needs two axes"),
        ("kind = 'heatmap'\nx = 's'\ny = 's'", "must differ"),
        ("x = 'lambda'", "cannot be lambda"),
        ("value = 'rho'", "no method"),
    ] {
        let figure = format!("[figure]\n{keys}\n[grid]");
        assert_mentions(&refusal(SMALL, "[grid]", &figure), &["line ", cause]);
    }
}

#[test]
fn a_feasible_start_is_moved_within_the_bound() {
    let spec = "id = 'start'\ntrials = 2\n\
                grid = { matrix = 'gaussian', m = 12, n = 30, s = 2, noise = 0.01 }\n\
                [[method]]\nname = 'h2-fbs'\nlambda = 1e-9\nmax_iter = 1\nstart = 'zero'\nknows = 'sigma'\n";
    let residuals = |extra: &str| -> Vec<f64> {
        let results = Spec::from_toml(&format!("{spec}{extra}")).unwrap().run().unwrap();
        results.rows().iter().map(|row| row.number("residual").unwrap()).collect()
    };
    // The bound is 1.2 times the norm of the noise, which is near 0.01·√12.
    assert!(residuals("feasible_start = true").iter().all(|&residual| residual < 0.08));
    assert!(residuals("").iter().all(|&residual| residual > 0.1));
}

#[test]
fn several_numbers_for_one_run_are_asked_for_in_quotes() {
    let spec = "id = 'path'\ntrials = 1\ngrid = { matrix = 'gaussian', m = 12, n = 30, s = 2 }\n\
                [[method]]\nname = 'l1'\ncv = 3\nlambdas = '0.1,0.01'\n";
    assert_eq!(Spec::from_toml(spec).unwrap().run().unwrap().rows().len(), 1);
    assert_mentions(&refusal(spec, "'0.1,0.01'", "[0.1, 0.01]"), &["in quotes"]);
}
