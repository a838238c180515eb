//! How `auto` compares with the other methods, and with parts of itself.

use serde::Serialize;

use super::exhibit::{Exhibit, Exhibits};
use super::findings::ranking;
use super::section::Part;
use super::{FEWEST_TRIALS, built_in, printed};
use crate::experiment::{Measure, Row, Spec, StoredRun};
use crate::metrics::mean;
use crate::plot::{Format, Table};
use crate::report::names::{self, counted, grouped};
use crate::report::quantity::Quantity;
use crate::report::rows::Rows;

const AUTO: &str = "auto";

#[derive(Serialize)]
pub(super) struct Standings {
    findings: Vec<String>,
    table: Exhibit,
}

/// `auto` beside the best other method of each of the report's own experiments.
pub(super) fn standings(run: &StoredRun, exhibits: &mut Exhibits) -> Option<Standings> {
    let all: Vec<Rows> =
        Spec::builtin_ids().into_iter().filter_map(|id| built_in(run, id)).collect();
    let mut table = Table::new([
        "experiment",
        "mean of",
        "auto (ours)\nscore",
        "auto (ours)\nseconds",
        "the best other method\nname",
        "the best other method\nscore",
        "the best other method\nseconds",
        "difference",
    ]);
    for rows in all.iter().filter(|rows| Part::of(rows.spec()) != Part::Ablations) {
        let (quantity, auto) = (Quantity::main(rows.results), rows.method(AUTO));
        let Some((label, rival)) = best_rival(rows).filter(|_| auto.len() > 0) else { continue };
        let cells =
            |own: &Rows| [quantity, Quantity::SECONDS].map(|of| of.format().cell(own.mean(of)));
        let names = [rows.spec().id().into(), quantity.name().into()];
        let lead = quantity.difference_format().estimate(auto.minus(&rival, quantity));
        table.push([&names[..], &cells(&auto), &[label.into()], &cells(&rival), &[lead]].concat());
    }
    let caption = "The other method is the best on average in that experiment, chosen with hindsight. It \
                   may be one whose stop sees the true image, but not least squares on the true support.";
    let table =
        exhibits.table("auto-standings", ["auto beside the best other method", caption], &table)?;
    let beside_table_5 = built_in(run, "deblur-noisy").and_then(|rows| beside_table_5(&rows));
    Some(Standings {
        findings: [certificates(&all), beside_table_5].into_iter().flatten().collect(),
        table,
    })
}

/// The best method that is not ours.
pub(super) fn best_rival<'a>(rows: &Rows<'a>) -> Option<(String, Rows<'a>)> {
    let mut ranking = ranking(rows, Quantity::main(rows.results)).into_iter();
    let rival = ranking.find(|(_, own, _)| !own.methods().into_iter().any(names::is_ours))?;
    Some((rival.0, rival.1)).filter(|_| rows.spec().measure() != Measure::Convergence)
}

fn certificates(all: &[Rows]) -> Option<String> {
    let count = |test: fn(&Row) -> bool| -> usize {
        all.iter().map(|rows| rows.count(|row| row.status() == "certified" && test(row))).sum()
    };
    let (certified, wrong) = (count(|_| true), count(|row| !row.succeeded()));
    let answers = counted(certified, "answer");
    (certified > 0).then(|| {
        format!(
            "Of {answers} with the status “certified”, {} failed to recover the signal.",
            grouped(wrong)
        )
    })
}

fn beside_table_5(rows: &Rows) -> Option<String> {
    let lines =
        printed::of(rows)?.beside_method(rows, |method| (method == "h2-admm").then(|| AUTO.into()));
    let gains: Vec<f64> = lines.iter().filter_map(printed::Counterpart::gap).collect();
    (!gains.is_empty()).then(|| {
        format!(
            "Without seeing the true image, auto reaches the PSNR that Table 5 prints for h2-ADMM in {} of {}. \
             The mean difference is {} dB.",
            gains.iter().filter(|&&gain| gain >= 0.0).count(),
            counted(gains.len(), "setting"),
            Format::Decimals(2).show(mean(&gains))
        )
    })
}

/// In how many settings some method succeeds more often.
pub(super) fn behind(rows: &Rows) -> Option<String> {
    rows.method(AUTO).present().filter(|_| rows.spec().trials >= FEWEST_TRIALS)?;
    let (mut at_all, mut clearly, settings) = (0, 0, rows.settings());
    for (_, setting) in &settings {
        let auto = setting.method(AUTO);
        let lead = |(_, rival): (String, Rows)| auto.minus(&rival, Quantity::SUCCESS);
        let leads: Vec<_> = setting.variants().into_iter().filter_map(lead).collect();
        at_all += usize::from(leads.iter().any(|lead| lead.estimate < 0.0));
        clearly += usize::from(leads.iter().any(|lead| lead.high < 0.0));
    }
    let settings = counted(settings.len(), "setting");
    Some(format!(
        "Another method succeeds more often than auto in {at_all} of {settings}, and beyond sampling error in {clearly}."
    ))
}

pub(super) fn near_oracle(rows: &Rows) -> Option<String> {
    let near = |method: &str, factor: f64| {
        let pairs = rows.method(method).pairs(&rows.method("oracle"), Quantity::ERROR);
        let count = pairs.iter().filter(|(own, oracle)| *own <= factor * oracle).count();
        (!pairs.is_empty())
            .then(|| format!("{} of {}", grouped(count), counted(pairs.len(), "trial")))
    };
    Some(format!(
        "Given the noise level, auto's error is within 1.2 times that of least squares on the true support \
         in {}. Told nothing, it is within 1.5 times in {}.",
        near(AUTO, 1.2)?,
        near("auto-unknown-noise", 1.5)?
    ))
}

/// Each variant's score and time, and how they differ from the whole method's.
pub(super) fn ablation(rows: &Rows) -> Table {
    let (quantity, whole) = (Quantity::main(rows.results), rows.method(AUTO));
    let header =
        ["method", "what it is", quantity.name(), "minus auto's", "seconds", "time ÷ auto's"];
    let mut table = Table::new(header);
    for method in rows.methods() {
        let (own, is_variant) = (rows.method(&method.name), method.name != AUTO);
        let seconds = own.mean(Quantity::SECONDS);
        let share = seconds.zip(whole.mean(Quantity::SECONDS)).map(|(own, whole)| own / whole);
        table.push([
            names::label(rows.spec(), method).into(),
            Some(method.note.as_str()).filter(|note| !note.is_empty()).into(),
            quantity.format().cell(own.mean(quantity)),
            quantity
                .difference_format()
                .estimate(own.minus(&whole, quantity).filter(|_| is_variant)),
            Quantity::SECONDS.format().cell(seconds),
            Format::Decimals(2).cell(share),
        ]);
    }
    table.without_empty_columns()
}
