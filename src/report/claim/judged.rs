//! A claim, read from its table in the front matter and judged.

use super::bound::Bound;
use super::forms::Finding;
use super::rule::Rule;
use super::verdict::Verdict;
use crate::metrics::format::Format;
use crate::plot::Table;
use crate::report::exhibit::findings::difference_format;
use crate::report::exhibit::lines::{Line, table_of};
use crate::report::exhibit::tables::Statistic;
use crate::report::query::names::{self, grouped};
use crate::report::query::statistics::rounding;
use crate::report::query::{Arguments, Rows};
use crate::{Error, Result};

/// An estimate of more trials than this says only that the mean sits on the limit.
const MOST_TRIALS: f64 = 1e6;

/// One way to take a claim: rules that must all hold.
struct Reading {
    name: String,
    rules: Vec<Rule>,
}

pub(crate) struct Claim {
    pub(crate) id: String,
    pub(crate) experiment: String,
    /// These three are the author's, in Markdown.
    pub(crate) text: String,
    pub(crate) source: String,
    pub(crate) note: String,
    pub(crate) rule: String,
    pub(crate) verdict: Verdict,
    /// The readings under which it holds, or what keeps the verdict from being final.
    pub(crate) remark: String,
    /// About how many trials of each setting would decide a claim that is too close to call.
    pub(crate) trials_needed: Option<usize>,
    /// Each reading's name, verdict and evidence.
    pub(crate) findings: Vec<(String, Verdict, String)>,
    /// The names of the metrics that it is about.
    pub(crate) metrics: Vec<String>,
    /// The numbers behind it, setting by setting.
    pub(crate) table: Table,
}

impl Claim {
    /// Rules with intervals give no verdict with fewer than `fewest_trials` in a setting.
    pub(crate) fn judge(
        id: &str,
        keys: &mut Arguments,
        rows: &Rows,
        fewest_trials: usize,
    ) -> Result<Self> {
        let (text, source, note) =
            (keys.need("text")?, keys.take_or_default("source")?, keys.take_or_default("note")?);
        let needs_whole_grid: bool = keys.take_or_default("whole_grid")?;
        let (readings, are_guesses) = take_readings(keys, rows)?;
        let rules = || readings.iter().flat_map(|reading| &reading.rules);
        let (design, spec) = (rows.design, rows.spec());
        let obstacle = if rows.is_empty() {
            Some(format!("The run does not include the experiment {}.", spec.id()))
        } else if needs_whole_grid && !design.has_whole_grid() {
            Some("The run has other settings or inputs than those that the claim is about.".into())
        } else if spec.trials < fewest_trials && rules().any(|rule| rule.form.uses_intervals()) {
            Some("The run has too few trials for a verdict.".into())
        } else {
            None
        };

        let found: Vec<Option<Finding>> =
            readings.iter().map(|reading| reading.apply(rows)).collect();
        let verdict_of = |finding: &Option<Finding>| match finding {
            Some(finding) if obstacle.is_none() => finding.verdict,
            _ => Verdict::Untested,
        };
        let verdicts: Vec<Verdict> = found.iter().map(verdict_of).collect();
        let verdict = if are_guesses {
            Verdict::of_guesses(&verdicts)
        } else {
            Verdict::of_readings(&verdicts)
        };
        let open = found.iter().flatten().filter(|finding| finding.verdict == Verdict::TooClose);
        let growth = open
            .take(if are_guesses { usize::MAX } else { 1 })
            .filter_map(|finding| finding.growth)
            .reduce(f64::max);
        let growth = growth.filter(|_| verdict == Verdict::TooClose);
        let trials_needed = growth.and_then(|growth| trials_needed(spec.trials, growth));

        let mut remarks = Vec::from_iter(obstacle);
        let holding =
            readings.iter().zip(&verdicts).filter(|(_, verdict)| **verdict == Verdict::Holds);
        let holding: Vec<&str> = holding.map(|(reading, _)| reading.name.as_str()).collect();
        remarks.extend(match (verdict, trials_needed) {
            (Verdict::HoldsUnderReading, _) => Some(format!("It holds {}.", holding.join(", or "))),
            (Verdict::Untested, _) if remarks.is_empty() => Some("The run lacks a method or a setting that the rule needs.".into()),
            (_, Some(trials)) => Some(format!(
                "About {} trials of each setting would decide it, if the means stay as they are; this run has {}.",
                grouped(trials),
                spec.trials
            )),
            _ => growth.map(|_| "A mean lies so near its limit that no practical number of trials would decide it.".into()),
        });
        if verdict != Verdict::Untested && design.is_reduced() {
            remarks.push("Provisional: this is a reduced run.".into());
        }
        let finding = |((reading, finding), verdict): ((&Reading, Option<Finding>), Verdict)| {
            Some((reading.name.clone(), verdict, finding?.evidence))
        };
        let first_rules = readings.iter().take(1).flat_map(|reading| &reading.rules);
        Ok(Self {
            id: id.into(),
            experiment: spec.id().into(),
            text,
            source,
            note,
            rule: first_rules
                .map(|rule| rule.words(design))
                .collect::<Vec<_>>()
                .join(" This must hold too: "),
            verdict,
            remark: remarks.join(" "),
            trials_needed,
            metrics: names::distinct(
                rules().flat_map(|rule| &rule.metrics).map(|(metric, _)| metric.name().into()),
            ),
            table: table(&readings, rows),
            findings: readings.iter().zip(found).zip(verdicts).filter_map(finding).collect(),
        })
    }
}

/// The claim's readings, and whether they are guesses. Each of them, and each table under `and`,
/// is the claim's own keys with some changed.
fn take_readings(keys: &mut Arguments, rows: &Rows) -> Result<(Vec<Reading>, bool)> {
    let (mut changes, guesses): (Vec<Arguments>, Vec<Arguments>) =
        (keys.list("readings")?, keys.list("guesses")?);
    let are_guesses = !guesses.is_empty();
    if are_guesses && !changes.is_empty() {
        return Err(Error::invalid("a claim has `readings` or `guesses`, and not both"));
    }
    changes.extend(guesses);
    let is_single = changes.is_empty();
    changes.extend(is_single.then(Arguments::default));
    let parts = [vec![Arguments::default()], keys.list("and")?].concat();
    let (base, mut readings) = (keys.clone(), Vec::new());
    for mut change in changes {
        let name = if is_single { String::new() } else { change.need("name")? };
        let mut rule = |part: &Arguments| {
            let mut merged = base.clone();
            Bound::override_with(&mut merged, part);
            Bound::override_with(&mut merged, &change);
            Rule::take(&mut merged, rows).inspect_err(|_| keys.blame_as(&merged))
        };
        readings.push(Reading { name, rules: parts.iter().map(&mut rule).collect::<Result<_>>()? });
    }
    Ok((readings, are_guesses))
}

impl Reading {
    fn apply(&self, rows: &Rows) -> Option<Finding> {
        let findings: Vec<Finding> =
            self.rules.iter().map(|rule| rule.apply(rows)).collect::<Option<_>>()?;
        let open = findings.iter().filter(|finding| finding.verdict == Verdict::TooClose);
        Some(Finding {
            verdict: findings.iter().map(|finding| finding.verdict).max()?,
            growth: open.filter_map(|finding| finding.growth).reduce(f64::max),
            evidence: findings
                .iter()
                .map(|finding| finding.evidence.as_str())
                .collect::<Vec<_>>()
                .join(" "),
        })
    }
}

/// More trials than now, rounded up to two digits.
fn trials_needed(trials: usize, growth: f64) -> Option<usize> {
    let needed = (trials as f64 * growth).max(trials as f64 + 1.0);
    let step = 10f64.powf(needed.log10().floor() - 1.0).max(1.0);
    (growth.is_finite() && needed < MOST_TRIALS).then(|| ((needed / step).ceil() * step) as usize)
}

/// One line for each setting, with the mean and the standard error of each contrast.
fn table(readings: &[Reading], rows: &Rows) -> Table {
    let mut lines: Vec<(String, Line)> = Vec::new();
    for (reading, rule) in
        readings.iter().flat_map(|reading| reading.rules.iter().map(move |rule| (reading, rule)))
    {
        for (setting, group) in rule.filter.runs(rows).settings() {
            let label = setting.label();
            let place = lines.iter().position(|line| line.0 == label).unwrap_or(lines.len());
            if place == lines.len() {
                lines.push((label, setting.cells()));
            }
            for contrast in rule.cases_in(&group).into_iter().flatten().flatten() {
                let heading = names::joined([contrast.metric.label().into(), reading.name.clone()]);
                let summary = Statistic::Mean.of(&contrast.values);
                let cell = summary.map(|(mean, error)| match difference_format(&contrast.metric) {
                    Format::Digits(_) => rounding(mean, error).mean(mean, error),
                    format => format.mean(mean, error),
                });
                lines[place].1.push((format!("{heading}\n{}", contrast.name), cell.into()));
            }
        }
    }
    let labels = rows.design.varying().len();
    let lines: Vec<Line> =
        lines.into_iter().map(|line| line.1).filter(|line| line.len() > labels).collect();
    table_of(&lines, labels)
}
