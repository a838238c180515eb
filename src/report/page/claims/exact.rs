//! The claims about exact data: Figure 3 and Table 1.

use super::verdict::Finding;
use super::{Claim, Outcome, Verdict};
use crate::metrics::Interval;
use crate::plot::Format;
use crate::report::quantity::Quantity;
use crate::report::rows::Rows;

const BASELINES: [&str; 3] = ["l-a1", "d-lpmm", "d-qp"];

pub(super) const CLAIMS: &[Claim] = &[
    Claim {
        id: "comparable-success",
        experiment: "success-rate",
        source: "Figure 3",
        statement: "H2-APG and H2-ADMM succeed about as often as L-A1, D-LPMM and D-QP.",
        rule: "Leave out D = 5 with s ≥ 14, where the paper concedes a gap, and pool the other \
               settings. The claim holds if the interval of each of the six paired differences in \
               success rate lies above −0.05, and not if one lies below.",
        judge: |rows| in_three_readings(rows, comparable_success),
    },
    Claim {
        id: "sometimes-ahead",
        experiment: "success-rate",
        source: "Figure 3",
        statement: "In some settings H2-APG or H2-ADMM succeeds more often than all three baselines.",
        rule: "The claim holds if, in any one setting, H2-APG or H2-ADMM leads all three with paired \
               intervals above 0. It does not hold if neither ever has the highest rate. No \
               allowance is made for the number of settings, which favours the claim.",
        judge: |rows| in_three_readings(rows, sometimes_ahead),
    },
    Claim {
        id: "beats-l1",
        experiment: "success-rate",
        source: "Abstract",
        statement: "With high coherence and a wide dynamic range, the ratio penalty recovers more than ℓ1.",
        rule: "Pool the settings with E ≥ 10 and D = 5. The claim holds if the interval of H2-APG's \
               success rate minus basis pursuit's lies above 0, and not if it lies at or below 0.",
        judge: |rows| in_three_readings(rows, beats_l1),
    },
    Claim {
        id: "similar-support",
        experiment: "support",
        source: "Table 1",
        statement: "H2-APG and H2-ADMM find the support about as well as the baselines.",
        rule: "Pool the settings, and take each method's missing and misidentified entries minus \
               L-A1's on the same trials. The claim holds if all four intervals lie below a quarter \
               of L-A1's mean count, and not if one lies above.",
        judge: |rows| in_three_readings(rows, similar_support),
    },
    Claim {
        id: "refit",
        experiment: "support",
        source: "Section 3.3.2",
        statement: "Where they fall short, least squares on the support that they found could recover the signal.",
        rule: "Take the trials in which H2-APG fails as printed. The claim holds if the interval of the \
               share that the refit turns into successes lies above one half, and not if it lies below.",
        judge: |rows| Outcome::of(refit(rows)),
    },
];

/// Applies a test to the rows of H2-APG and H2-ADMM under each reading.
fn in_three_readings(rows: &Rows, test: fn(&Rows, [&str; 2]) -> Finding) -> Option<Outcome> {
    let with = |suffix: &str| test(rows, [&format!("h2-apg{suffix}"), &format!("h2-admm{suffix}")]);
    Outcome::of_readings([
        ("as printed", with("")),
        ("with b rescaled", with("-rescaled")),
        ("when started from L-A1's answer", with("-from-l-a1")),
    ])
}

fn lead(rows: &Rows, method: &str, rival: &str) -> Option<Interval> {
    rows.method(method).minus(&rows.method(rival), Quantity::SUCCESS)
}

fn comparable_success(rows: &Rows, methods: [&str; 2]) -> Finding {
    let kept = rows.filter(|row| row.number("d") != Some(5.0) || row.number("s") < Some(14.0));
    let pairs = methods.iter().flat_map(|method| BASELINES.map(|rival| (method, rival)));
    let gaps = pairs.map(|(method, rival)| Some((lead(&kept, method, rival)?, method, rival)));
    let gaps: Vec<_> = gaps.collect::<Option<_>>()?;
    let verdict = gaps.iter().map(|gap| Verdict::above(gap.0, -0.05)).max()?;
    let (gap, method, rival) = gaps.iter().min_by(|a, b| a.0.estimate.total_cmp(&b.0.estimate))?;
    let gap = Format::Decimals(3).estimate(*gap).reading();
    Some((
        verdict,
        format!("The least favourable difference is {gap}, for {method} minus {rival}."),
    ))
}

fn sometimes_ahead(rows: &Rows, methods: [&str; 2]) -> Finding {
    let (mut ahead, mut clearly, settings) = (0, 0, rows.settings());
    for (_, setting) in &settings {
        let leads = methods.map(|method| BASELINES.map(|rival| lead(setting, method, rival)));
        leads.iter().flatten().all(Option::is_some).then_some(())?;
        let some_method_leads = |by: fn(&Interval) -> f64| {
            usize::from(leads.iter().any(|leads| leads.iter().flatten().all(|lead| by(lead) > 0.0)))
        };
        ahead += some_method_leads(|lead| lead.estimate);
        clearly += some_method_leads(|lead| lead.low);
    }
    let evidence = format!(
        "One of them has the highest rate in {ahead} of {} settings, and beyond sampling error in {clearly}.",
        settings.len()
    );
    Some((Verdict::between(clearly > 0, ahead == 0), evidence))
}

fn beats_l1(rows: &Rows, [apg, _]: [&str; 2]) -> Finding {
    let hard = rows.filter(|row| row.number("e") >= Some(10.0) && row.number("d") == Some(5.0));
    let gain = lead(&hard, apg, "l1")?;
    let shown = Format::Decimals(3).estimate(gain).reading();
    Some((
        Verdict::above(gain, 0.0),
        format!("The success rate of {apg} minus that of l1 is {shown}."),
    ))
}

fn similar_support(rows: &Rows, methods: [&str; 2]) -> Finding {
    let (baseline, format) = (rows.method("l-a1"), Format::Decimals(2));
    let (mut verdict, mut sentences) = (Verdict::Holds, Vec::new());
    for count in [Quantity::MISSING, Quantity::MISIDENTIFIED] {
        let margin = baseline.mean(count)? / 4.0;
        let mut parts = Vec::new();
        for method in methods {
            let excess = rows.method(method).minus(&baseline, count)?;
            verdict = verdict.max(Verdict::between(excess.high <= margin, excess.low > margin));
            parts.push(format.estimate(excess).reading());
        }
        let (name, parts, margin) = (count.name(), parts.join(" and "), format.show(margin));
        sentences.push(format!("{parts} {name}, against a margin of {margin}"));
    }
    Some((verdict, format!("APG and ADMM have an excess of {}.", sentences.join(", and of "))))
}

fn refit(rows: &Rows) -> Finding {
    let failures = rows.method("h2-apg").filter(|row| !row.succeeded());
    let pairs = rows.method("h2-apg-refit").matched(&failures);
    let mended = pairs.iter().filter(|(refitted, _)| refitted.succeeded()).count();
    let share = Interval::wilson(mended, pairs.len());
    let shown = Format::Decimals(2).estimate(share).reading();
    let evidence =
        format!("The refit mends {mended} of {} failures, a share of {shown}.", pairs.len());
    (!pairs.is_empty()).then(|| (Verdict::above(share, 0.5), evidence))
}
