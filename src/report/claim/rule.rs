//! The rule of a claim, as its author's keys give it and in words.

use serde::Deserialize;

use super::bound::Bound;
use crate::metrics::Metric;
use crate::report::query::names::{self, listed};
use crate::report::query::{Arguments, Design, Filter, Rows};
use crate::{Error, Result};

/// How the settings enter a verdict.
#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Form {
    /// They are pooled.
    #[default]
    Mean,
    Every,
    Some,
    /// More than half of them, beyond sampling error.
    Most,
    /// Three quarters of them, by their means alone.
    Usually,
    /// A method reaches another's final value in half its iterations.
    Faster,
    /// Nothing can decide the claim, and the means are shown for information.
    Untestable,
}

impl Form {
    pub(super) fn uses_intervals(self) -> bool {
        matches!(self, Self::Mean | Self::Every | Self::Some | Self::Most)
    }
}

pub(super) struct Rule {
    pub(super) form: Form,
    /// Each metric with its bound.
    pub(super) metrics: Vec<(Metric, Bound)>,
    pub(super) methods: Vec<String>,
    /// The methods that they are compared with, if any.
    pub(super) over: Vec<String>,
    pub(super) filter: Filter,
}

impl Rule {
    pub(super) fn take(arguments: &mut Arguments, rows: &Rows) -> Result<Self> {
        let design = rows.design;
        let form: Form = arguments.take_or_default("form")?;
        if form == Form::Faster && !design.is_convergence() {
            return Err(Error::invalid(
                "the form `faster` needs an experiment with measure = \"convergence\"",
            ));
        }
        let methods = design.methods_named(&arguments.list("method")?)?;
        if methods.is_empty() {
            return Err(Error::invalid("`method` must be given"));
        }
        let mut over = design.methods_named(&arguments.list("over")?)?;
        let is_paired = !over.is_empty();
        over.retain(|name| !methods.contains(name));
        if over.is_empty() && (is_paired || form == Form::Faster) {
            return Err(Error::invalid("`over` must name another method"));
        }
        let bound = Bound::take(arguments)?;
        if !is_paired && form != Form::Untestable && bound.is_none_or(Bound::is_relative) {
            return Err(Error::invalid(
                "give `over`, or a bound such as `at_least` that is not `relative`",
            ));
        }
        let named: Vec<String> = arguments.list("value")?;
        let mut metrics =
            named.iter().map(|name| design.metric(name)).collect::<Result<Vec<_>>>()?;
        if metrics.is_empty() {
            metrics.push(design.main_metric());
        }
        let with_bound = |metric: Metric| {
            let bound = match bound {
                None if form == Form::Untestable => Bound::ANY,
                None => Bound::better(&metric)?,
                Some(bound) => bound,
            };
            Ok((metric, bound))
        };
        let metrics = metrics.into_iter().map(with_bound).collect::<Result<_>>()?;
        let filter = Filter::take(arguments, design)?;
        for method in methods.iter().chain(&over) {
            rows.check_single(method, |parameter| filter.fixes(parameter))?;
        }
        Ok(Self { form, metrics, methods, over, filter })
    }

    /// The rule as it is applied.
    pub(super) fn words(&self, design: Design) -> String {
        let name = |methods: &[String], conjunction: &str| {
            let names =
                names::series(methods.iter().map(|method| design.method_name(method)), conjunction);
            if methods.len() > 1 && conjunction == "and" {
                format!("each of {names}")
            } else {
                names
            }
        };
        let methods = name(&self.methods, if self.form == Form::Some { "or" } else { "and" });
        let (metrics, over) = (
            listed(self.metrics.iter().map(|(metric, _)| metric.label().into())),
            name(&self.over, "and"),
        );
        let bounds = names::series(
            names::distinct(self.metrics.iter().map(|(_, bound)| bound.words())),
            "or",
        );
        let condition = match self.over.is_empty() {
            true => format!("the mean {metrics} of {methods} is {bounds}"),
            false => format!(
                "the paired mean difference in {metrics}, {methods} minus {over}, is {bounds}"
            ),
        };
        let usually = "It holds if that is so in three quarters of the cases, and fails if in fewer than half.";
        let rule = match self.form {
            Form::Mean => format!(
                "Pool the settings, and ask whether {condition}. It holds if the whole 95% interval says so, \
                 and fails if none of it does."
            ),
            Form::Every => format!(
                "Ask in each setting whether {condition}. It holds if every whole 95% interval says so, \
                 and fails if one of them lies wholly on the other side."
            ),
            Form::Some => format!(
                "Ask in each setting whether {condition}. It holds if in some setting the whole 95% \
                 intervals say so, and fails if the means never do. No allowance is made for the number \
                 of settings, which favours the claim."
            ),
            Form::Most => format!(
                "Count the settings in which {condition}, and resample the trials to get a 95% interval for \
                 that count. It holds if the interval lies above half, and fails if it lies at or below half."
            ),
            Form::Usually => format!("Ask in each setting whether {condition}. {usually}"),
            Form::Faster => format!(
                "Ask in each setting whether, within half the iterations, the {metrics} of {methods} passes \
                 the value at which {over} ends. {usually}"
            ),
            Form::Untestable => return String::new(),
        };
        let start = if design.is_convergence() {
            " A start that is already the answer decides nothing."
        } else {
            ""
        };
        match self.filter.words(design) {
            scope if scope.is_empty() => format!("{rule}{start}"),
            scope => format!("Take the runs with {scope}. {rule}{start}"),
        }
    }
}
