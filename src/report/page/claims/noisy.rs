//! The claims about noisy data: Tables 2 and 3.

use super::verdict::Finding;
use super::{Claim, Outcome, Verdict};
use crate::random::Rng;
use crate::report::quantity::Quantity;
use crate::report::rows::Rows;

const RESAMPLES: usize = 1000;

pub(super) const CLAIMS: &[Claim] = &[
    Claim {
        id: "beats-mba",
        experiment: "noisy-dct",
        source: "Table 2",
        statement: "With noise, H2-APG has a smaller error than MBA in most settings.",
        rule: "Count the settings in which H2-APG has the smaller mean error, and resample the trials \
               to get an interval for that count. The claim holds if the interval lies above half \
               the settings, and not if it lies at or below half.",
        judge: |rows| Outcome::of(wins_most(rows, "h2-apg", &["mba"], Quantity::ERROR)),
    },
    Claim {
        id: "efficient",
        experiment: "noisy-dct",
        source: "Abstract",
        statement: "On signals, the proposed methods have an advantage in computing time.",
        rule: "The paper prints no times or operation counts for signals, and does not say against \
               which methods the advantage lies, so no rule can test it. Our times are for information.",
        judge: |rows| Outcome::of(times(rows)),
    },
    Claim {
        id: "beats-l1-l2",
        experiment: "noisy-gaussian",
        source: "Table 3",
        statement: "H2-APG has a smaller error than ℓ1 and ℓ1 − ℓ2 for most numbers of measurements.",
        rule: "The rule of the claim about MBA, with H2-APG counted as ahead when it beats both. The paper does not \
               name the start, so two are tried. If they give opposite verdicts, the paper does not \
               decide the claim.",
        judge: |rows| {
            let from = |method| wins_most(rows, method, &["l1", "l1-l2"], Quantity::MSE);
            Outcome::of_guesses([
                ("when started from the ℓ1 − ℓ2 answer", from("h2-apg")),
                ("when started from the ℓ1 answer", from("h2-apg-from-l1")),
            ])
        },
    },
];

fn wins_most(rows: &Rows, method: &str, rivals: &[&str], error: Quantity) -> Finding {
    // For each setting and each rival, the paired differences of the trials.
    let mut settings: Vec<Vec<Vec<f64>>> = Vec::new();
    for (_, setting) in rows.settings() {
        let differences = |rival: &&str| -> Vec<f64> {
            let pairs = setting.method(method).pairs(&setting.method(rival), error);
            pairs.iter().map(|(ours, theirs)| ours - theirs).collect()
        };
        settings.push(rivals.iter().map(differences).collect());
    }
    let trials = settings.iter().flatten().map(Vec::len).min().filter(|&trials| trials > 0)?;
    let wins = |pick: &mut dyn FnMut(usize) -> usize| {
        let is_won = |rivals: &&Vec<Vec<f64>>| {
            let picked: Vec<usize> = (0..trials).map(&mut *pick).collect();
            rivals
                .iter()
                .all(|differences| picked.iter().map(|&i| differences[i]).sum::<f64>() < 0.0)
        };
        settings.iter().filter(is_won).count()
    };
    let mut rng = Rng::for_trial(rows.results.seed(), "bootstrap", 1);
    let mut counts: Vec<usize> = (0..RESAMPLES).map(|_| wins(&mut |_| rng.below(trials))).collect();
    counts.sort_unstable();
    let (low, high) = (counts[RESAMPLES / 40], counts[RESAMPLES - 1 - RESAMPLES / 40]);
    let (count, total) = (wins(&mut |trial| trial), settings.len());
    let evidence =
        format!("It has the smaller mean error in {count} [{low}, {high}] of {total} settings.");
    Some((Verdict::between(2 * low > total, 2 * high <= total), evidence))
}

fn times(rows: &Rows) -> Finding {
    let time = |method: &str| {
        let seconds = rows.method(method).mean(Quantity::SECONDS)?;
        Some(format!("{} s for {method}", Quantity::SECONDS.format().show(seconds)))
    };
    let times: Option<Vec<String>> =
        ["h2-apg", "h2-admm", "mba", "spgl1"].into_iter().map(time).collect();
    Some((
        Verdict::Undecidable,
        format!("A run takes on average {}, starts included.", times?.join(", ")),
    ))
}
