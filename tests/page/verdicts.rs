//! The verdicts follow the rows: here the paper's names are given to methods of known quality.

use ratioprox::experiment::{Experiment, Spec};
use serde_json::json;

use crate::html::Page;

/// One of the report's experiments on tiny problems. The `good` methods know the true support, and
/// the `bad` ones take a single step from zero.
fn rigged(id: &str, noise: f64, good: &[&str], bad: &[&str]) -> Page {
    let good = good.iter().map(|name| json!({ "name": name, "solver": "oracle" }));
    let bad = bad.iter().map(|name| {
        json!({ "name": name, "solver": "h2-fbs", "start": "zero", "lambda": 1e-4, "max_iter": 1 })
    });
    let spec = json!({
        "id": id,
        "builtin": true,
        "trials": 12,
        "grid": { "matrix": "dct", "m": 24, "n": 128, "e": 10, "d": [3, 5], "s": 2, "noise": noise },
        "method": good.chain(bad).collect::<Vec<_>>(),
    });
    Page::of([Experiment::new(serde_json::from_value::<Spec>(spec).unwrap())])
}

const PRINTED: &[&str] = &["h2-apg", "h2-admm"];
const RESCALED: &[&str] = &["h2-apg-rescaled", "h2-admm-rescaled"];
const BASELINES: &[&str] = &["l-a1", "d-lpmm", "d-qp"];

#[test]
fn the_claims_on_success_follow_the_rows() {
    let verdicts = |good: &[&[&str]], bad: &[&[&str]]| {
        let page = rigged("success-rate", 0.0, &good.concat(), &bad.concat());
        ["comparable-success", "sometimes-ahead", "beats-l1"]
            .map(|claim| page.verdict(claim).to_string())
    };
    let (no, reading) = ("Does not hold", "Holds under a stated reading");
    assert_eq!(verdicts(&[PRINTED], &[BASELINES, &["l1"]]), ["Holds"; 3]);
    assert_eq!(verdicts(&[BASELINES], &[PRINTED, RESCALED, &["l1"]]), [no; 3]);
    assert_eq!(verdicts(&[BASELINES, RESCALED], &[PRINTED, &["l1"]]), [reading, no, reading]);
    assert_eq!(verdicts(&[PRINTED], &[]), ["Not tested by this run"; 3]);
}

#[test]
fn the_claim_on_noise_follows_the_rows() {
    assert_eq!(rigged("noisy-dct", 0.01, &["h2-apg"], &["mba"]).verdict("beats-mba"), "Holds");
    assert_eq!(
        rigged("noisy-dct", 0.01, &["mba"], &["h2-apg"]).verdict("beats-mba"),
        "Does not hold"
    );
}

#[test]
fn a_row_is_marked_only_where_it_differs_from_the_printed_one() {
    // Table 1 prints no errors at all for E = 10, D = 3 and s = 2.
    let page = rigged("support", 0.0, &["l-a1", "h2-apg-refit"], PRINTED);
    let rows = page.download("table-1-rows.csv").unwrap();
    let agrees: Vec<&str> = rows.lines().filter_map(|line| line.rsplit(',').next()).collect();
    assert_eq!(agrees, ["agrees", "yes", "no", "no"]);
    assert!(page.html.contains("1 of 3 in Table 1") && page.html.contains("Why rows can differ"));
    assert_eq!(
        [page.verdict("similar-support"), page.verdict("refit")],
        ["Does not hold", "Holds"]
    );
    assert!(!rigged("support", 0.0, &["l-a1"], &[]).html.contains("Why rows can differ"));
}
