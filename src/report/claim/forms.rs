//! How each form of rule turns rows into a verdict.

use super::contrast::Contrast;
use super::rule::{Form, Rule};
use super::verdict::Verdict;
use crate::metrics::format::Format;
use crate::metrics::table::RELATIVE_ERROR;
use crate::metrics::{Metric, mean, median};
use crate::random::Rng;
use crate::report::query::names::{self, counted};
use crate::report::query::{Rows, has_no_answer};

use crate::report::query::statistics::{interval_rounding, rounding};

const RESAMPLES: usize = 1000;

pub(super) struct Finding {
    pub(super) verdict: Verdict,
    /// The numbers that decided it, in sentences.
    pub(super) evidence: String,
    /// How many times the trials would probably decide it, if more could.
    pub(super) growth: Option<f64>,
}

impl Finding {
    fn new(verdict: Verdict, evidence: String) -> Self {
        Self { verdict, evidence, growth: None }
    }
}

/// What one method must meet in one setting.
type Case = Vec<Contrast>;

impl Rule {
    /// None if the rows lack something that it needs.
    pub(super) fn apply(&self, all: &Rows) -> Option<Finding> {
        let runs = self.filter.runs(all).present()?;
        let finding = match self.form {
            Form::Mean => pooled(self.cases_in(&runs)?.into_iter().flatten().collect()),
            Form::Every => every(&self.cases(&runs)?, self.noun()),
            Form::Some => some(&self.cases(&runs)?, self.methods.len()),
            Form::Most => most(&self.cases(&runs)?, self.noun(), all.design.seed()),
            Form::Usually => usually(&self.cases(&runs)?, self.noun()),
            Form::Faster => self.faster(&self.filter.apply(all)),
            Form::Untestable => self.means(&runs),
        }?;
        let finding = begins_at_the_answer(&self.filter.apply(all)).unwrap_or(finding);
        Some(self.with_failures(finding, &runs))
    }

    /// A run without an answer is scored as zero, and a win over nothing but such runs is no win.
    fn with_failures(&self, mut finding: Finding, runs: &Rows) -> Finding {
        for method in self.methods.iter().chain(&self.over) {
            let (own, name) = (runs.method(method), runs.design.method_name(method));
            if own.all_lack_answers() {
                let evidence = format!("No run of {name} gave an answer.");
                return Finding::new(Verdict::Undecidable, evidence);
            }
            if let failed @ 1.. = own.count(has_no_answer) {
                let all = counted(own.len(), "run");
                finding.evidence += &format!(" {name} gave no answer in {failed} of {all}.");
            }
        }
        finding
    }

    fn noun(&self) -> &'static str {
        if self.methods.len() == 1 { "setting" } else { "case" }
    }

    /// One case for each method.
    pub(super) fn cases_in(&self, rows: &Rows) -> Option<Vec<Case>> {
        let mut rivals: Vec<Option<&str>> =
            self.over.iter().map(|name| Some(name.as_str())).collect();
        rivals.extend(rivals.is_empty().then_some(None));
        let case = |method: &String| {
            let pairs = self
                .metrics
                .iter()
                .flat_map(|metric| rivals.iter().map(move |rival| (metric, *rival)));
            pairs
                .map(|((metric, bound), rival)| Contrast::new(rows, method, rival, metric, *bound))
                .collect()
        };
        self.methods.iter().map(case).collect()
    }

    /// One case for each setting and method.
    fn cases(&self, rows: &Rows) -> Option<Vec<Case>> {
        let settings = rows.settings().into_iter().map(|(_, setting)| self.cases_in(&setting));
        Some(settings.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
    }

    fn faster(&self, rows: &Rows) -> Option<Finding> {
        let trials = rows.groups(&[rows.design.varying(), vec!["trial"]].concat());
        let iteration = Metric::named("iteration");
        let mut wins = Vec::new();
        for method in &self.methods {
            let mut count = 0;
            for (_, trial) in &trials {
                let (own, mut is_faster) = (trial.method(method).present()?, true);
                for rival in self.over.iter().map(|name| trial.method(name)) {
                    let half = rival.values(&iteration).pop()? / 2.0;
                    let early = own.filter(|row| row.number("iteration") <= Some(half));
                    for (metric, bound) in &self.metrics {
                        let target = rival.values(metric).pop()?;
                        is_faster &= early
                            .values(metric)
                            .iter()
                            .any(|value| bound.beside(target).admits(value - target));
                    }
                }
                count += usize::from(is_faster);
            }
            wins.push(count);
        }
        let part = |(method, count): (&String, &usize)| {
            format!("{} in {count}", rows.design.method_name(method))
        };
        let parts = names::listed(self.methods.iter().zip(&wins).map(part));
        let evidence =
            format!("Of {}, these are the faster: {parts}.", counted(trials.len(), "run"));
        Some(Finding::new(Verdict::usually(wins.iter().sum(), wins.len() * trials.len()), evidence))
    }

    fn means(&self, rows: &Rows) -> Option<Finding> {
        let sentence = |(metric, _): &(Metric, _)| {
            let part = |method: &String| {
                let mean = rows.method(method).mean(metric)?;
                Some(format!(
                    "{} for {}",
                    metric.format.show(mean),
                    rows.design.method_name(method)
                ))
            };
            let parts: Vec<String> =
                self.methods.iter().chain(&self.over).map(part).collect::<Option<_>>()?;
            Some(format!("The mean of {} is {}.", metric.label(), names::listed(parts)))
        };
        let sentences: Vec<String> = self.metrics.iter().map(sentence).collect::<Option<_>>()?;
        Some(Finding::new(Verdict::Undecidable, sentences.join(" ")))
    }
}

/// Runs that start at the answer have nothing to converge to.
fn begins_at_the_answer(rows: &Rows) -> Option<Finding> {
    let (_, first) =
        rows.design.is_convergence().then(|| rows.groups(&["iteration"]))?.into_iter().next()?;
    let worst =
        Format::Exponent(1).show(first.values(&RELATIVE_ERROR).into_iter().fold(0.0, f64::max));
    let evidence =
        format!("Every run begins at the answer, with a relative error of at most {worst}.");
    let is_start = first.iter().all(|row| row.number("iteration") == Some(0.0) && row.succeeded());
    is_start.then(|| Finding::new(Verdict::Undecidable, evidence))
}

fn is_met(case: &Case) -> bool {
    case.iter().all(Contrast::is_met)
}

fn verdict(case: &[Contrast]) -> Verdict {
    case.iter().map(Contrast::verdict).max().unwrap_or(Verdict::Untested)
}

/// Contrasts that must all hold are decided by the last to clear its limit, or by the first to miss it.
fn growth<'a>(contrasts: impl IntoIterator<Item = &'a Contrast>) -> f64 {
    let (met, missed): (Vec<_>, Vec<_>) =
        contrasts.into_iter().partition(|contrast| contrast.is_met());
    match missed.is_empty() {
        true => met.into_iter().map(Contrast::growth_needed).fold(0.0, f64::max),
        false => missed.into_iter().map(Contrast::growth_needed).fold(f64::INFINITY, f64::min),
    }
}

fn pooled(contrasts: Vec<Contrast>) -> Option<Finding> {
    let judged = contrasts.iter().map(|contrast| (contrast.verdict(), contrast));
    let (verdict, worst) =
        judged.max_by(|a, b| a.0.cmp(&b.0).then(b.1.margin().total_cmp(&a.1.margin())))?;
    let (interval, format) = (worst.interval(), interval_rounding(worst.interval()));
    let (shown, metric, name) =
        (format.estimate(interval).reading(), worst.metric.label(), &worst.name);
    let mut evidence = match worst.is_paired {
        true => format!(
            "The difference in {metric}, {name}, is {shown} over {}",
            counted(worst.values.len(), "pair")
        ),
        false => format!(
            "The mean {metric} of {name} is {shown} over {}",
            counted(worst.values.len(), "run")
        ),
    };
    evidence += &format!(", against a limit of {}.", format.show(worst.bound.limit()));
    if contrasts.len() > 1 {
        evidence += &format!(" That is the least favourable of {} comparisons.", contrasts.len());
    }
    Some(Finding { verdict, evidence, growth: Some(growth(&contrasts)) })
}

fn every(cases: &[Case], noun: &str) -> Option<Finding> {
    let verdicts: Vec<Verdict> = cases.iter().map(|case| verdict(case)).collect();
    let count = |wanted: Verdict| verdicts.iter().filter(|verdict| **verdict == wanted).count();
    let evidence = format!(
        "Beyond sampling error, that is so in {} of {} and is not so in {}.",
        count(Verdict::Holds),
        counted(cases.len(), noun),
        count(Verdict::DoesNotHold)
    );
    Some(Finding {
        verdict: *verdicts.iter().max()?,
        evidence,
        growth: Some(growth(cases.iter().flatten())),
    })
}

fn some(cases: &[Case], methods: usize) -> Option<Finding> {
    let count = |test: &dyn Fn(&Case) -> bool| {
        cases.chunks(methods).filter(|setting| setting.iter().any(test)).count()
    };
    let (ahead, clearly) =
        (count(&is_met), count(&|case| is_met(case) && verdict(case) == Verdict::Holds));
    let settings = counted(cases.len() / methods, "setting");
    let evidence =
        format!("That is so in {ahead} of {settings}, and beyond sampling error in {clearly}.");
    let growth = cases.iter().filter(|case| is_met(case)).map(growth).reduce(f64::min);
    Some(Finding { verdict: Verdict::between(clearly > 0, ahead == 0), evidence, growth })
}

fn most(cases: &[Case], noun: &str, seed: u64) -> Option<Finding> {
    let trials = cases.iter().flatten().map(|contrast| contrast.values.len()).min()?;
    let mut rng = Rng::for_trial(seed, "bootstrap", 1);
    let mut is_met_in_resample = |case: &&Case| {
        let picked: Vec<usize> = (0..trials).map(|_| rng.below(trials)).collect();
        let resampled =
            |values: &[f64]| picked.iter().map(|&trial| values[trial]).sum::<f64>() / trials as f64;
        case.iter().all(|contrast| contrast.bound.admits(resampled(&contrast.values)))
    };
    let mut counts: Vec<usize> =
        (0..RESAMPLES).map(|_| cases.iter().filter(&mut is_met_in_resample).count()).collect();
    counts.sort_unstable();
    let (low, high) = (counts[RESAMPLES / 40], counts[RESAMPLES - 1 - RESAMPLES / 40]);
    let (count, total) = (cases.iter().filter(|case| is_met(case)).count(), cases.len());
    // The count is settled once enough cases on its side of one half are.
    let is_majority = 2 * count > total;
    let mut growths: Vec<f64> =
        cases.iter().filter(|case| is_met(case) == is_majority).map(growth).collect();
    growths.sort_by(f64::total_cmp);
    let growth = growths.get(if is_majority { total / 2 } else { total.div_ceil(2) - 1 }).copied();
    let evidence = format!("That is so in {count} [{low}, {high}] of {}.", counted(total, noun));
    let verdict = if trials > 1 {
        Verdict::between(2 * low > total, 2 * high <= total)
    } else {
        Verdict::TooClose
    };
    Some(Finding { verdict, evidence, growth })
}

fn usually(cases: &[Case], noun: &str) -> Option<Finding> {
    let (count, total) = (cases.iter().filter(|case| is_met(case)).count(), cases.len());
    let first = cases.first()?.first()?;
    let mut evidence =
        format!("In {}, that is so in {count} of {}.", first.metric.label(), counted(total, noun));
    if cases
        .iter()
        .flatten()
        .all(|contrast| contrast.name == first.name && contrast.metric == first.metric)
    {
        let middle = median(&cases.iter().map(|case| mean(&case[0].values)).collect::<Vec<_>>());
        evidence +=
            &format!(" The median for {} is {}.", first.name, rounding(middle, None).show(middle));
    }
    Some(Finding::new(Verdict::usually(count, total), evidence))
}
