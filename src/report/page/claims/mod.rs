//! The paper's empirical claims, each with the rule by which the rows decide it.
//!
//! The rules were fixed before the first full run. Change one only if it misreads the paper, never
//! because of its verdict.

mod convergence;
mod exact;
mod images;
mod noisy;
mod verdict;

use serde::Serialize;
use verdict::Outcome;
pub(super) use verdict::Verdict;

use super::FEWEST_TRIALS;
use super::printed::has_paper_images;
use crate::experiment::{Measure, StoredRun};
use crate::plot::Cell;
use crate::report::names::capitalised;
use crate::report::rows::Rows;

struct Claim {
    id: &'static str,
    /// The experiment whose rows decide it.
    experiment: &'static str,
    /// Where the paper makes it.
    source: &'static str,
    /// The claim in our words.
    statement: &'static str,
    rule: &'static str,
    /// Gives nothing if the rows that it needs are absent.
    judge: fn(&Rows) -> Option<Outcome>,
}

/// A claim and its verdict, as the templates need them.
#[derive(Clone, Serialize)]
pub(super) struct Judged {
    id: &'static str,
    number: usize,
    pub(super) experiment: &'static str,
    source: &'static str,
    statement: &'static str,
    rule: &'static str,
    #[serde(skip)]
    pub(super) verdict: Verdict,
    /// The verdict's words and its class.
    badge: (&'static str, &'static str),
    /// The readings under which it holds, or what keeps the verdict from being final.
    remark: String,
    /// Whether the page has the experiment's section to link to.
    has_evidence: bool,
    /// Each reading's name, badge and evidence.
    tests: Vec<(String, (&'static str, &'static str), String)>,
}

impl Judged {
    pub(super) fn cells(&self) -> [Cell; 4] {
        [self.number.into(), self.source.into(), self.statement.into(), self.badge.0.into()]
    }
}

pub(super) fn judge(run: &StoredRun) -> Vec<Judged> {
    let claims = [convergence::CLAIMS, exact::CLAIMS, noisy::CLAIMS, images::CLAIMS];
    claims.into_iter().flatten().zip(1..).map(|(claim, number)| claim.judged(run, number)).collect()
}

impl Claim {
    fn judged(&self, run: &StoredRun, number: usize) -> Judged {
        let rows = super::built_in(run, self.experiment);
        let outcome = rows.as_ref().and_then(self.judge);
        let obstacle = rows.as_ref().and_then(obstacle);
        let Outcome { verdict, tests } =
            outcome.unwrap_or(Outcome { verdict: Verdict::Untested, tests: Vec::new() });
        let mut remarks: Vec<String> = obstacle.into_iter().map(String::from).collect();
        if rows.is_none() {
            remarks.push(format!("The run does not include the experiment {}.", self.experiment));
        }
        if obstacle.is_none() && verdict == Verdict::HoldsUnderReading {
            let holding = tests.iter().filter(|test| test.verdict == Verdict::Holds);
            let readings: Vec<&str> = holding.map(|test| test.reading).collect();
            remarks.push(format!("It holds {}.", readings.join(", or ")));
        }
        if obstacle.is_none() && rows.as_ref().is_some_and(|rows| rows.spec().is_reduced()) {
            remarks.push("Provisional: this run is smaller than the paper's.".into());
        }
        let withheld = |verdict| if obstacle.is_some() { Verdict::Untested } else { verdict };
        let Self { id, experiment, source, statement, rule, .. } = *self;
        Judged {
            id,
            number,
            experiment,
            source,
            statement,
            rule,
            verdict: withheld(verdict),
            badge: withheld(verdict).names(),
            remark: remarks.join(" "),
            has_evidence: rows.is_some(),
            tests: (tests.into_iter())
                .map(|test| {
                    (capitalised(test.reading), withheld(test.verdict).names(), test.evidence)
                })
                .collect(),
        }
    }
}

/// Why an experiment's rows cannot decide a claim, however they fall.
fn obstacle(rows: &Rows) -> Option<&'static str> {
    match rows.spec().measure() {
        Measure::Image if !has_paper_images(rows) => {
            Some("The run did not use the paper's images at their full size.")
        }
        Measure::Support | Measure::Mse if rows.spec().trials < FEWEST_TRIALS => {
            Some("The run has too few trials for a verdict.")
        }
        _ => None,
    }
}
