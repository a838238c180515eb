//! What any experiment's rows show, as sentences. A sentence whose rows are absent is left out.

use crate::metrics::format::Format;
use crate::metrics::table::{RELATIVE_ERROR, SUCCESS};
use crate::metrics::{Better, Interval, Metric};
use crate::report::query::names::{self, counted, grouped};
use crate::report::query::statistics::FEWEST_FOR_BOOTSTRAP;
use crate::report::query::{Rows, has_no_answer};

/// Which method did best.
pub(crate) fn of(rows: &Rows, metric: &Metric) -> Vec<String> {
    if rows.design.is_convergence() {
        final_errors(rows)
    } else if rows.design.swept().is_empty() {
        leader(rows, metric).into_iter().collect()
    } else {
        best_of_sweeps(rows, metric).into_iter().collect()
    }
}

/// The rounding of a difference, which is often smaller than the metric itself.
pub(crate) fn difference_format(metric: &Metric) -> Format {
    if *metric == SUCCESS { Format::Decimals(3) } else { metric.format }
}

/// The methods from the best mean to the worst, or none if it is not known which way is better.
pub(crate) fn ranking<'a>(rows: &Rows<'a>, metric: &Metric) -> Vec<(String, Rows<'a>, f64)> {
    let scored = |(label, own): (String, Rows<'a>)| own.mean(metric).map(|mean| (label, own, mean));
    let mut ranking: Vec<_> = rows.variants().into_iter().filter_map(scored).collect();
    match metric.better() {
        Some(Better::Higher) => ranking.sort_by(|a, b| b.2.total_cmp(&a.2)),
        Some(Better::Lower) => ranking.sort_by(|a, b| a.2.total_cmp(&b.2)),
        None => ranking.clear(),
    }
    ranking
}

/// The rows of the methods that could run on real data, and a sentence that names the others.
fn without_truth<'a>(rows: &Rows<'a>) -> (Rows<'a>, String) {
    let mut seeing: Vec<&str> = rows.methods().iter().map(|method| method.name.as_str()).collect();
    seeing.retain(|name| rows.spec().sees_truth(name));
    let remark = match names::listed(seeing.iter().map(|name| rows.design.method_name(name))) {
        names if names.is_empty() => names,
        names => format!(" Not ranked, for seeing the truth: {names}."),
    };
    (rows.filter(|row| !seeing.contains(&row.method())), remark)
}

/// What to add to a difference that chance could explain.
fn caveat(lead: Interval, pairs: usize, format: Format) -> &'static str {
    let reads_as_zero = |value: f64| format.show(value.abs()) == format.show(0.0);
    let ends_at_zero = reads_as_zero(lead.low) != reads_as_zero(lead.high);
    if lead.contains(0.0) || (ends_at_zero && !reads_as_zero(lead.estimate)) {
        ", which is within sampling error"
    } else if pairs < FEWEST_FOR_BOOTSTRAP {
        ", from too few trials to rule out sampling error"
    } else {
        ""
    }
}

/// The best method, and how far it is ahead of the next. The author's methods count as one.
fn leader(rows: &Rows, metric: &Metric) -> Option<String> {
    let (ranked, unranked) = without_truth(rows);
    let ranking = ranking(&ranked, metric);
    let ((label, best, value), others) = ranking.split_first()?;
    let is_ours = |own: &Rows| own.iter().take(1).any(|row| rows.design.is_ours(row.method()));
    let (rival, next, next_value) =
        others.iter().find(|other| !(is_ours(best) && is_ours(&other.1)))?;
    let name = format!("{}{}", if *metric == SUCCESS { "" } else { "mean " }, metric.label());
    let (shown, format) = (metric.format.show(*value), difference_format(metric));
    if value == next_value {
        let level = ranking.iter().filter(|other| other.2 == *value).map(|other| other.0.clone());
        return Some(format!(
            "The best {name}, {shown}, is shared by {}.{unranked}",
            names::listed(level)
        ));
    }
    let lead = best.minus(next, metric)?;
    Some(format!(
        "Over all settings, {label} has the best {name}, {shown}. Next is {rival}, with {}. Their paired \
         difference is {}{}.{unranked}",
        metric.format.show(*next_value),
        format.estimate(lead).reading(),
        caveat(lead, best.pairs(next, metric).len(), format),
    ))
}

fn final_errors(rows: &Rows) -> Vec<String> {
    let sentence = |start: String, rows: Rows| {
        let part = |(label, own): (String, Rows)| {
            Some(format!("{} for {label}", Format::Exponent(1).show(own.median(&RELATIVE_ERROR)?)))
        };
        let parts = names::listed(rows.variants().into_iter().filter_map(part));
        let from =
            if start.is_empty() { "its own start".into() } else { format!("the {start} start") };
        format!("From {from}, the median relative error at the last iteration is {parts}.")
    };
    let starts = rows.ends().groups(&["start"]);
    starts.into_iter().map(|(start, rows)| sentence(start.first().to_string(), rows)).collect()
}

/// Each method's score, at its best if it sweeps a parameter.
fn best_of_sweeps(rows: &Rows, metric: &Metric) -> Option<String> {
    let (ranked, unranked) = without_truth(rows);
    let best = |name: &str| {
        let (label, _, value) = ranking(&ranked.method(name), metric).into_iter().next()?;
        Some(format!("{} for {label}", metric.format.show(value)))
    };
    let parts: Vec<String> = rows.spec().method_names().into_iter().filter_map(best).collect();
    let opening =
        format!("With the best of each sweep, chosen with hindsight, the mean {}", metric.label());
    (!parts.is_empty()).then(|| format!("{opening} is {}.{unranked}", parts.join("; ")))
}

/// The runs that gave no answer.
pub(crate) fn failures(rows: &Rows) -> Option<String> {
    let failed = rows.ends().filter(has_no_answer).present()?;
    let part = |name: &str| format!("{} of {name}", grouped(failed.method(name).len()));
    let parts = names::joined(failed.methods().iter().map(|method| part(&method.name)));
    Some(format!("Runs that gave no answer, which are scored as the answer zero: {parts}."))
}

/// The runs that reached their limit, unless they were meant to.
pub(crate) fn limits(rows: &Rows) -> Option<String> {
    let limited = rows.count(|row| row.status() == "limit");
    (limited > 0 && !rows.design.is_convergence()).then(|| {
        let (limited, runs) = (grouped(limited), counted(rows.len(), "run"));
        format!("{limited} of {runs} ended at the iteration limit, and each is scored as it stood.")
    })
}
