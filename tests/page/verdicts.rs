//! Each of the paper's claims is fed made-up rows for every verdict that its rule can give.

use std::collections::BTreeMap;

use ratioprox::experiment::{Results, Spec, Value};
use ratioprox::report::Verdict::{self, *};
use ratioprox::report::{Document, Study};

type Cells = Vec<(&'static str, Value)>;

/// The place of a run in its experiment.
#[derive(Clone, Copy)]
struct Run<'a> {
    method: &'a str,
    /// The setting's index as a share of their number, from 0 to below 1.
    share: f64,
    setting: &'a BTreeMap<&'static str, Value>,
    trial: usize,
}

/// One of the paper's experiments, with fewer values of some keys.
fn narrowed(id: &str, keys: &[(&str, &[i32])]) -> Spec {
    let narrow = |spec: Spec, (key, values): &(&str, &[i32])| {
        spec.grid(key, values.iter().copied()).unwrap()
    };
    keys.iter().fold(Spec::builtin(id).unwrap(), narrow)
}

/// The paper's page for the rows that `scores` gives to each run.
fn document(
    spec: &Spec,
    trials: usize,
    methods: &[&str],
    scores: impl Fn(Run) -> Vec<Cells>,
) -> Document {
    let mut settings = vec![BTreeMap::new()];
    for (key, values) in spec.grid_values() {
        let with = |setting: &BTreeMap<_, _>, value: &Value| {
            setting.clone().into_iter().chain([(key, value.clone())]).collect()
        };
        settings = settings
            .iter()
            .flat_map(|setting| values.iter().map(move |value| with(setting, value)))
            .collect();
    }
    let mut rows = Vec::new();
    for (index, setting) in settings.iter().enumerate() {
        for (trial, &method) in
            (0..trials).flat_map(|trial| methods.iter().map(move |method| (trial, method)))
        {
            let run = Run { method, share: index as f64 / settings.len() as f64, setting, trial };
            for mut cells in scores(run) {
                cells.extend(setting.clone());
                cells.extend([
                    ("trial", (trial as i32).into()),
                    ("method", method.into()),
                    ("status", "converged".into()),
                ]);
                rows.push(cells);
            }
        }
    }
    let results = Results::from_rows(spec.clone().trials(trials), rows).unwrap();
    Study::paper().unwrap().document(&[results]).unwrap()
}

fn verdicts<const N: usize>(document: &Document, claims: [&str; N]) -> [Verdict; N] {
    claims.map(|claim| document.verdict(claim).unwrap())
}

fn one<const N: usize>(cells: [(&'static str, f64); N]) -> Vec<Cells> {
    vec![cells.into_iter().map(|(name, value)| (name, value.into())).collect()]
}

fn error(succeeds: bool) -> (&'static str, f64) {
    ("relative_error", if succeeds { 1e-9 } else { 0.5 })
}

#[test]
fn without_rows_no_claim_is_tested() {
    let claims = Study::paper().unwrap().document(&[]).unwrap().claims();
    assert_eq!((claims.len(), claims.csv().matches(Untested.as_str()).count()), (15, 15));
}

#[test]
fn the_claims_on_convergence_follow_the_rows() {
    let spec = Spec::builtin("convergence").unwrap();
    // From each start, APG and ADMM are quick in this share of the settings, and slow in the others.
    let judge = |from_l1: f64, from_zero: f64, first_error: f64| {
        let page = document(&spec, 1, &["h2-fbs", "h2-apg", "h2-admm"], |run| {
            let mut rows = Vec::new();
            for (start, share) in [("l1", from_l1), ("zero", from_zero)] {
                let pace: f64 = match run.method {
                    "h2-fbs" => 0.5,
                    _ if run.share >= share => 0.9,
                    "h2-apg" => 0.01,
                    _ => 0.1,
                };
                rows.extend((0..=4).map(|iteration| {
                    let value = Value::from(first_error * pace.powi(iteration));
                    let scores = [("objective", value.clone()), ("relative_error", value)];
                    [("start", start.into()), ("iteration", iteration.into())]
                        .into_iter()
                        .chain(scores)
                        .collect()
                }));
            }
            rows
        });
        verdicts(&page, ["faster-objective", "faster-error", "apg-best"])
    };
    assert_eq!(judge(0.75, 0.0, 1.0), [Holds; 3]);
    assert_eq!(judge(0.0, 1.0, 1.0), [HoldsUnderReading; 3]);
    assert_eq!(judge(0.5, 0.0, 1.0), [TooClose; 3]);
    assert_eq!(judge(0.25, 0.5, 1.0), [DoesNotHold; 3]);
    assert_eq!(judge(1.0, 1.0, 1e-6), [Undecidable; 3]);
}

const EXACT: [&str; 8] =
    ["l1", "l-a1", "d-lpmm", "d-qp", "h2-apg", "h2-admm", "h2-apg-rescaled", "h2-admm-rescaled"];

#[test]
fn the_claims_on_success_follow_the_rows() {
    let spec = narrowed("success-rate", &[("e", &[10]), ("d", &[5]), ("s", &[2])]);
    // The baselines succeed in the trials 3 to 8 of 12.
    let judge = |trials: usize, printed: &[usize], rescaled: &[usize]| {
        let page = document(&spec, trials, &EXACT, |run| {
            one([error(match run.method {
                "h2-apg" | "h2-admm" => printed.contains(&run.trial),
                "h2-apg-rescaled" | "h2-admm-rescaled" => rescaled.contains(&run.trial),
                _ => (3..9).contains(&run.trial),
            })])
        });
        verdicts(&page, ["comparable-success", "sometimes-ahead", "beats-l1"])
    };
    let all: Vec<usize> = (0..12).collect();
    assert_eq!(judge(12, &all, &[]), [Holds; 3]);
    assert_eq!(judge(12, &[], &all), [HoldsUnderReading; 3]);
    assert_eq!(judge(12, &all[..7], &[]), [TooClose; 3]);
    assert_eq!(judge(12, &[], &[]), [DoesNotHold; 3]);
    assert_eq!(judge(9, &all, &[]), [Untested; 3]);
}

#[test]
fn the_gap_that_the_paper_concedes_does_not_count() {
    let judge = |failing: i32| {
        let spec = narrowed("success-rate", &[("e", &[10]), ("d", &[5]), ("s", &[10, 14])]);
        let fails = |run: Run| run.method.starts_with("h2") && run.setting["s"] == failing.into();
        verdicts(
            &document(&spec, 10, &EXACT[..6], |run| one([error(!fails(run))])),
            ["comparable-success"],
        )
    };
    assert_eq!([judge(14), judge(10)], [[Holds], [DoesNotHold]]);
}

#[test]
fn the_claims_on_the_support_follow_the_rows() {
    let spec = narrowed("support", &[("e", &[10]), ("s", &[2])]);
    let methods = [&EXACT[..], &["h2-apg-refit"]].concat();
    // L-A1 makes 8 errors of each kind, so up to 10 is about as well. H2-APG fails in 12 of 24 trials.
    let judge = |printed: [i32; 2], rescaled: i32, mended: usize| {
        let page = document(&spec, 24, &methods, |run| {
            let count = match run.method {
                "h2-apg" | "h2-admm" => printed[run.trial % 2],
                "h2-apg-rescaled" | "h2-admm-rescaled" => rescaled,
                _ => 8,
            };
            let succeeds = run.trial >= 12 || (run.method == "h2-apg-refit" && run.trial < mended);
            let mut rows = one([error(succeeds)]);
            rows[0].extend([("missing", count.into()), ("misidentified", count.into())]);
            rows
        });
        verdicts(&page, ["similar-support", "refit"])
    };
    assert_eq!(judge([10, 10], 20, 12), [Holds; 2]);
    assert_eq!(judge([5, 15], 20, 7), [TooClose; 2]);
    assert_eq!(judge([11, 11], 20, 0), [DoesNotHold; 2]);
    assert_eq!(judge([11, 11], 8, 12)[0], HoldsUnderReading);
}

/// Against rivals at 1: better, worse, or either by turns.
const AHEAD: [f64; 2] = [0.5, 0.6];
const BEHIND: [f64; 2] = [1.5, 1.6];
const LEVEL: [f64; 2] = [0.5, 1.49];

#[test]
fn the_claims_on_noise_follow_the_rows() {
    let spec = narrowed("noisy-dct", &[("e", &[1]), ("d", &[2])]);
    let judge = |errors: [[f64; 2]; 3]| {
        let page = document(&spec, 10, &["spgl1", "mba", "h2-apg", "h2-admm"], |run| {
            let own = errors[(3.0 * run.share).round() as usize][run.trial % 2];
            one([
                ("relative_error", if run.method == "h2-apg" { own } else { 1.0 }),
                ("seconds", 1.0),
            ])
        });
        verdicts(&page, ["beats-mba", "efficient"])
    };
    assert_eq!(judge([AHEAD, AHEAD, BEHIND]), [Holds, Undecidable]);
    assert_eq!(judge([AHEAD, LEVEL, BEHIND]), [TooClose, Undecidable]);
    assert_eq!(judge([AHEAD, BEHIND, BEHIND]), [DoesNotHold, Undecidable]);
}

#[test]
fn the_claim_with_two_guesses_follows_the_rows() {
    let spec = narrowed("noisy-gaussian", &[("m", &[238])]);
    let judge = |first: [f64; 2], second: [f64; 2]| {
        let page = document(&spec, 10, &["l1", "l1-l2", "h2-apg", "h2-apg-from-l1"], |run| {
            let distance = match run.method {
                "h2-apg" => first[run.trial % 2],
                "h2-apg-from-l1" => second[run.trial % 2],
                "l1" => 2.0,
                _ => 1.0,
            };
            one([("distance", distance)])
        });
        page.verdict("beats-l1-l2").unwrap()
    };
    let found =
        [(AHEAD, AHEAD), (LEVEL, AHEAD), (LEVEL, BEHIND), (BEHIND, BEHIND), (AHEAD, BEHIND)];
    assert_eq!(
        found.map(|(a, b)| judge(a, b)),
        [Holds, HoldsUnderReading, TooClose, DoesNotHold, Undecidable]
    );
}

#[test]
fn the_claims_on_images_follow_the_rows() {
    // h2-ADMM is as the paper says in this share of the settings, and just short of it in the others.
    let judge = |id: &str, claims: [&str; 2], gain: f64, share: f64, ssim: f64| {
        let page = document(&Spec::builtin(id).unwrap(), 1, &["h2-admm", "tv-papc"], |run| {
            let (psnr, ssim, seconds, iterations) = match run.method {
                "tv-papc" => (30.0, 0.9, 2.0, 9),
                _ if run.share < share => (30.1 + gain, ssim, 1.0, 2),
                _ => (29.9 + gain, ssim, 3.0, 1),
            };
            let mut rows = one([("psnr", psnr), ("ssim_paper", ssim), ("seconds", seconds)]);
            rows[0].push(("iterations", iterations.into()));
            rows
        });
        verdicts(&page, claims)
    };
    let (exact, noisy) =
        (["deblur-far-better", "penalty-keeps-detail"], ["noisy-slightly-better", "deblur-faster"]);
    for (share, verdict) in [(0.75, Holds), (0.5, TooClose), (0.39, DoesNotHold)] {
        assert_eq!(judge("deblur", exact, 3.0, share, 0.9), [verdict; 2]);
        assert_eq!(judge("deblur-noisy", noisy, 0.0, share, 0.895), [verdict; 2]);
    }
    assert_eq!(judge("deblur-noisy", noisy, 0.0, 1.0, 0.88), [DoesNotHold, Holds]);
}

#[test]
fn a_rerun_agrees_differs_or_is_inconclusive_and_its_csv_keeps_the_marks() {
    let csv = include_str!("../../report/paper/table2.csv");
    let line = csv.lines().find(|line| line.starts_with("mba,")).unwrap();
    let printed: f64 = line.rsplit(',').next().unwrap().parse().unwrap();
    let spec = narrowed("noisy-dct", &[("e", &[1]), ("d", &[2]), ("s", &[4])]);
    let judge = |factor: fn(usize) -> f64| {
        let page = document(&spec, 20, &["mba"], |run| {
            one([("relative_error", printed * factor(run.trial))])
        });
        let word = page
            .table("table-2-rows")
            .unwrap()
            .csv()
            .trim_end()
            .rsplit(',')
            .next()
            .unwrap()
            .to_string();
        let marks: String = page.table("table-2").unwrap().csv().matches(['†', '‡']).collect();
        (word, marks, page.html().contains("The paper's trials are not ours"))
    };
    assert_eq!(judge(|trial| [0.9, 1.1][trial % 2]), ("yes".into(), "".into(), false));
    assert_eq!(judge(|trial| [1.9, 2.1][trial % 2]), ("no".into(), "†".into(), true));
    // One failed trial makes the mean 12 times the printed one, and its interval wider still.
    assert_eq!(
        judge(|trial| if trial == 0 { 221.0 } else { 1.0 }),
        ("inconclusive".into(), "‡".into(), false)
    );
}
