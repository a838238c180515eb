//! What an experiment's rows show, as sentences. A sentence whose rows are absent is left out.

use super::section::Part;
use super::{FEWEST_TRIALS, auto};
use crate::experiment::Measure;
use crate::metrics::{Interval, median};
use crate::plot::Format;
use crate::report::names::{self, counted, grouped};
use crate::report::quantity::Quantity;
use crate::report::rows::Rows;
use crate::report::tables::{self, has_no_answer, stayed_at_start};

pub(super) fn of(rows: &Rows) -> Vec<String> {
    let spec = rows.spec();
    let mut sentences = match if spec.is_builtin() { spec.id() } else { "" } {
        _ if spec.measure() == Measure::Convergence => final_errors(rows),
        _ if Part::of(spec) == Part::Ablations => Vec::new(),
        "success-rate" | "support" => vec![leader(rows), readings(rows), auto::behind(rows)],
        "noisy-dct" => vec![leader(rows), auto::near_oracle(rows)],
        "noisy-gaussian" => vec![leader(rows), staying(rows)],
        "deblur" | "deblur-noisy" => vec![leader(rows), first_iterate(rows), fair_rows(rows)],
        _ if tables::swept(rows).is_empty() => vec![leader(rows)],
        _ => vec![best_of_sweeps(rows)],
    };
    sentences.extend(troubles(rows));
    sentences.into_iter().flatten().collect()
}

/// The methods from the best mean to the worst, without least squares on the true support.
pub(super) fn ranking<'a>(rows: &Rows<'a>, quantity: Quantity) -> Vec<(String, Rows<'a>, f64)> {
    let is_oracle =
        |own: &Rows| own.methods().iter().any(|method| method.solver_name() == "oracle");
    let scored =
        |(label, own): (String, Rows<'a>)| own.mean(quantity).map(|mean| (label, own, mean));
    let variants = rows.variants().into_iter().filter(|(_, own)| !is_oracle(own));
    let mut ranking: Vec<_> = variants.filter_map(scored).collect();
    ranking.sort_by(|a, b| (quantity.direction() * b.2).total_cmp(&(quantity.direction() * a.2)));
    ranking
}

/// The rows of the methods that could run on real data.
fn blind<'a>(rows: &Rows<'a>) -> Rows<'a> {
    let mut names = rows.results.methods();
    names.retain(|name| !rows.spec().sees_truth(name));
    rows.filter(|row| names.contains(&row.method()))
}

/// A sentence to follow a ranking, or nothing if it leaves out no method.
fn unranked(rows: &Rows) -> String {
    let names = rows.methods().into_iter().map(|method| method.name.clone());
    match names::listed(names.filter(|name| rows.spec().sees_truth(name))) {
        names if names.is_empty() => names,
        names => format!(" Not ranked, for seeing the truth: {names}."),
    }
}

/// What to add to a difference that chance could explain.
fn caveat(lead: Interval, pairs: usize, format: Format) -> &'static str {
    let reads_as_zero = |value: f64| format.show(value.abs()) == format.show(0.0);
    let ends_at_zero = reads_as_zero(lead.low) != reads_as_zero(lead.high);
    if lead.contains(0.0) || (ends_at_zero && !reads_as_zero(lead.estimate)) {
        ", which is within sampling error"
    } else if pairs < FEWEST_TRIALS {
        ", from too few trials to rule out sampling error"
    } else {
        ""
    }
}

/// The best method, and how far it is ahead of the next that is not a variant of itself.
pub(super) fn leader(rows: &Rows) -> Option<String> {
    let quantity = Quantity::main(rows.results);
    let ranking = ranking(&blind(rows), quantity);
    let (label, best, value) = ranking.first()?;
    let family = |own: &Rows| {
        let method = *own.methods().first()?;
        Some(if names::is_ours(method) { "auto".into() } else { method.name.clone() })
    };
    let (rival, next, next_value) =
        ranking.iter().find(|other| family(&other.1) != family(best))?;
    let name =
        format!("{}{}", if quantity == Quantity::SUCCESS { "" } else { "mean " }, quantity.name());
    let show = |value: &f64| quantity.format().show(*value);
    if value == next_value {
        let level = ranking.iter().filter(|other| other.2 == *value).map(|other| other.0.clone());
        return Some(format!(
            "The best {name}, {}, is shared by {}.{}",
            show(value),
            names::listed(level),
            unranked(rows)
        ));
    }
    let lead = best.minus(next, quantity)?;
    Some(format!(
        "Over all settings, {label} has the best {name}, {}. Next is {rival}, with {}. Their paired \
         difference is {}{}.{}",
        show(value),
        show(next_value),
        quantity.difference_format().estimate(lead).reading(),
        caveat(lead, best.pairs(next, quantity).len(), quantity.difference_format()),
        unranked(rows)
    ))
}

/// What H2-APG adds to its start, under each reading.
pub(super) fn readings(rows: &Rows) -> Option<String> {
    let failures = rows.method("l1").filter(|row| !row.succeeded()).present()?;
    let after = |method: &str| {
        Some(rows.method(method).matched(&failures)).filter(|pairs| !pairs.is_empty())
    };
    let mended =
        |method| Some(grouped(after(method)?.iter().filter(|pair| pair.0.succeeded()).count()));
    let stayed = after("h2-apg")?.iter().filter(|pair| stayed_at_start(pair.0)).count();
    Some(format!(
        "Basis pursuit, which is the start, fails in {} of {}. Of those, H2-APG as printed recovers {}, and \
         never leaves its start in {}. It recovers {} with b rescaled and {} from L-A1's answer, while \
         L-A1 alone recovers {}.",
        grouped(failures.len()),
        counted(rows.method("l1").len(), "trial"),
        mended("h2-apg")?,
        grouped(stayed),
        mended("h2-apg-rescaled")?,
        mended("h2-apg-from-l-a1")?,
        mended("l-a1")?,
    ))
}

fn staying(rows: &Rows) -> Option<String> {
    let moved = |method: &str| {
        let distance = rows.method(method).median(Quantity("distance_from_start"))?;
        Some(Format::Digits(2).show(100.0 * distance))
    };
    let (apg, admm) = (moved("h2-apg")?, moved("h2-admm")?);
    Some(format!(
        "At the median, H2-APG ends {apg}% of its start's norm away from that start, and H2-ADMM {admm}%."
    ))
}

fn final_errors(rows: &Rows) -> Vec<Option<String>> {
    let sentence = |start: String, rows: Rows| {
        let part = |(label, own): (String, Rows)| {
            Some(format!("{} for {label}", Format::Exponent(1).show(own.median(Quantity::ERROR)?)))
        };
        let parts = names::listed(rows.variants().into_iter().filter_map(part));
        let from =
            if start.is_empty() { "its own start".into() } else { format!("the {start} start") };
        format!("From {from}, the median relative error at the last iteration is {parts}.")
    };
    let starts = tables::ends(rows).groups(&["start"]);
    starts
        .into_iter()
        .map(|(start, rows)| Some(sentence(start.first().to_string(), rows)))
        .collect()
}

pub(super) fn first_iterate(rows: &Rows) -> Option<String> {
    let admm = rows.method("h2-admm").present()?;
    Some(format!(
        "Under the paper's protocol, h2-ADMM's answer in {} of {} is its first iterate, a linear filter \
         in which the penalty plays no part.",
        admm.count(|row| row.number("iterations") == Some(1.0)),
        counted(admm.len(), "setting")
    ))
}

fn fair_rows(rows: &Rows) -> Option<String> {
    let gain = |method: &str| {
        let pairs = rows.method(method).pairs(&rows.method("tikhonov"), Quantity::PSNR);
        let gains: Vec<f64> = pairs.iter().map(|(own, linear)| own - linear).collect();
        let gain = (!gains.is_empty()).then(|| median(&gains))?;
        Some(format!("{}{} dB", if gain > 0.0 { "+" } else { "" }, Format::Decimals(2).show(gain)))
    };
    let own_weight =
        gain("tv").map(|gain| format!(" With its λ chosen from the data, TV is at {gain}."));
    Some(format!(
        "With the printed λ and ρ but no sight of the true image, the median PSNR relative to Tikhonov's \
         linear filter is {} for h2-ADMM, {} for h1-ADMM and {} for TV.{}",
        gain("h2-admm-blind")?,
        gain("h1-admm-blind")?,
        gain("tv-converged")?,
        own_weight.unwrap_or_default()
    ))
}

/// Each method's score, at its best if it sweeps a parameter.
fn best_of_sweeps(rows: &Rows) -> Option<String> {
    let quantity = Quantity::main(rows.results);
    let blind = blind(rows);
    let best = |name: &str| {
        let (label, _, value) = ranking(&blind.method(name), quantity).into_iter().next()?;
        Some(format!("{} for {label}", quantity.format().show(value)))
    };
    let parts: Vec<String> = rows.results.methods().into_iter().filter_map(best).collect();
    let opening =
        format!("With the best of each sweep, chosen with hindsight, the mean {}", quantity.name());
    (!parts.is_empty()).then(|| format!("{opening} is {}.{}", parts.join("; "), unranked(rows)))
}

/// The runs that gave no answer or reached their limit.
fn troubles(rows: &Rows) -> [Option<String>; 2] {
    let ends = tables::ends(rows);
    let unanswered = ends.filter(has_no_answer).present().map(|rows| {
        let part = |name: &str| format!("{} of {name}", grouped(rows.method(name).len()));
        let parts = names::joined(rows.methods().iter().map(|method| part(&method.name)));
        format!("Runs that gave no answer, which are scored as the answer zero: {parts}.")
    });
    let limited = ends.count(|row| row.status() == "limit");
    let is_by_design = rows.spec().measure() == Measure::Convergence;
    let limited = (limited > 0 && !is_by_design).then(|| {
        let (limited, runs) = (grouped(limited), counted(ends.len(), "run"));
        format!("{limited} of {runs} ended at the iteration limit, and each is scored as it stood.")
    });
    [unanswered, limited]
}
