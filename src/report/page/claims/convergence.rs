//! The claims about Figures 1 and 2.

use super::verdict::Finding;
use super::{Claim, Outcome, Verdict};
use crate::metrics::SUCCESS_THRESHOLD;
use crate::plot::Format;
use crate::report::quantity::Quantity;
use crate::report::rows::Rows;

pub(super) const CLAIMS: &[Claim] = &[
    Claim {
        id: "faster-objective",
        experiment: "convergence",
        source: "Figure 1",
        statement: "H2-APG and H2-ADMM lower the objective faster than H2-FBS.",
        rule: "A method is faster if, within half the iterations, it gets below the value at which \
               H2-FBS ends. The claim holds if that is so in three quarters of the cases, and not if \
               in fewer than half. A start that is already the answer decides nothing.",
        judge: |rows| from_both_starts(rows, |rows| faster(rows, Quantity::OBJECTIVE)),
    },
    Claim {
        id: "faster-error",
        experiment: "convergence",
        source: "Figure 2",
        statement: "H2-APG and H2-ADMM approach the true signal faster than H2-FBS.",
        rule: "The rule for the objective, applied to the relative error.",
        judge: |rows| from_both_starts(rows, |rows| faster(rows, Quantity::ERROR)),
    },
    Claim {
        id: "apg-best",
        experiment: "convergence",
        source: "Section 3.3.1",
        statement: "H2-APG is the most effective of the three.",
        rule: "The claim holds if H2-APG ends with the lowest relative error in three quarters of the \
               settings, and not if in fewer than half. A start that is already the answer decides \
               nothing.",
        judge: |rows| from_both_starts(rows, apg_is_best),
    },
];

fn from_both_starts(rows: &Rows, test: fn(&Rows) -> Finding) -> Option<Outcome> {
    let from = |start: &str| {
        let rows = rows.filter(|row| row.text("start") == Some(start));
        let finding = test(&rows)?;
        let first = rows.groups(&["iteration"]).into_iter().next()?.1;
        let worst = first.values(Quantity::ERROR).into_iter().fold(0.0, f64::max);
        if worst > SUCCESS_THRESHOLD {
            return Some(finding);
        }
        let worst = Format::Exponent(1).show(worst);
        let evidence =
            format!("Every run begins at the answer, with a relative error of at most {worst}.");
        Some((Verdict::Undecidable, evidence))
    };
    Outcome::of_readings([("as printed", from("l1")), ("from zero with b rescaled", from("zero"))])
}

fn last(rows: &Rows, method: &str, quantity: Quantity) -> Option<f64> {
    rows.method(method).values(quantity).pop()
}

fn faster(rows: &Rows, quantity: Quantity) -> Finding {
    let settings = rows.settings();
    let mut wins = [0, 0];
    for (_, setting) in &settings {
        let target = last(setting, "h2-fbs", quantity)?;
        let half = last(setting, "h2-fbs", Quantity("iteration"))? / 2.0;
        for (method, wins) in ["h2-apg", "h2-admm"].into_iter().zip(&mut wins) {
            let early = setting
                .method(method)
                .present()?
                .filter(|row| row.number("iteration") <= Some(half));
            *wins += usize::from(early.values(quantity).iter().any(|&value| value < target));
        }
    }
    let ([apg, admm], total) = (wins, settings.len());
    let evidence = format!("H2-APG is faster in {apg} of {total} settings, and H2-ADMM in {admm}.");
    (total > 0).then(|| (Verdict::usually(apg + admm, 2 * total), evidence))
}

fn apg_is_best(rows: &Rows) -> Finding {
    let (mut wins, settings) = (0, rows.settings());
    for (_, setting) in &settings {
        let [apg, admm, fbs] =
            ["h2-apg", "h2-admm", "h2-fbs"].map(|m| last(setting, m, Quantity::ERROR));
        wins += usize::from(apg? < admm?.min(fbs?));
    }
    let total = settings.len();
    let evidence = format!("H2-APG ends with the lowest error in {wins} of {total} settings.");
    (total > 0).then(|| (Verdict::usually(wins, total), evidence))
}
