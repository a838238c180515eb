//! Numbers in sentences.

use tera::Value;

use crate::metrics::format::Format;
use crate::metrics::table::SUCCESS;
use crate::metrics::{Interval, Metric};
use crate::plot::text::escape;
use crate::report::claim::{Bound, Contrast, Verdict};
use crate::report::document::draft::Draft;
use crate::report::document::material::Material;
use crate::report::exhibit::comparisons::best_rival;
use crate::report::exhibit::tables::Statistic;
use crate::report::markup::tokens::literal;
use crate::report::query::names::{counted, grouped};
use crate::report::query::statistics::{cautious_interval, interval_rounding, rounding};
use crate::report::query::{Arguments, Design, Filter, Rows};
use crate::{Error, Result};

/// What stands for a number whose rows the run lacks.
const ABSENT: &str = "(not in this run)";

/// How the author wants a number.
struct Style {
    id: Option<String>,
    decimals: Option<u8>,
    scale: f64,
    /// Whether it is wanted for arithmetic or a condition, and so as it is.
    is_raw: bool,
}

impl Style {
    fn take(arguments: &mut Arguments) -> Result<Self> {
        Ok(Self {
            id: arguments.take("id")?,
            decimals: arguments.take("decimals")?,
            scale: arguments.take("scale")?.unwrap_or(1.0),
            is_raw: arguments.take_or_default("raw")?,
        })
    }

    fn format(&self, usual: Format) -> Format {
        self.decimals.map_or(usual, |places| Format::Decimals(places.into()))
    }

    /// Defines the number's macro, and one for each of its companions.
    fn define(&self, draft: &mut Draft, numbers: &[(&str, &str)]) -> Result<()> {
        let Some(id) = &self.id else { return Ok(()) };
        numbers
            .iter()
            .try_for_each(|(suffix, shown)| draft.define(&format!("{id}{suffix}"), tex(shown)))
    }

    fn absent(&self, draft: &mut Draft, suffixes: &[&str]) -> Result<Value> {
        self.define(draft, &suffixes.iter().map(|suffix| (*suffix, "??")).collect::<Vec<_>>())?;
        Ok(if self.is_raw { 0.0.into() } else { literal(ABSENT).into() })
    }
}

/// A shown number's digits and, if it has one, its exponent.
fn split(shown: &str) -> (&str, Option<&str>) {
    shown.split_once('e').map_or((shown, None), |(digits, exponent)| (digits, Some(exponent)))
}

fn html(shown: &str) -> String {
    match split(shown) {
        (digits, Some(exponent)) => format!("{digits}×10<sup>{exponent}</sup>"),
        _ => shown.into(),
    }
}

fn tex(shown: &str) -> String {
    let shown = shown.replace('−', "-");
    match split(&shown) {
        (digits, Some(exponent)) => format!("\\ensuremath{{{digits}\\times10^{{{exponent}}}}}"),
        _ if shown.starts_with('-') => format!("\\ensuremath{{{shown}}}"),
        _ => shown,
    }
}

fn number(draft: &mut Draft, html: &str, plain: String, remark: &str) -> Value {
    draft
        .inline(format!("<span class=\"number\" title=\"{}\">{html}</span>", escape(remark)), plain)
        .into()
}

fn take_metric(arguments: &mut Arguments, design: Design) -> Result<Metric> {
    arguments
        .take::<String>("value")?
        .map_or_else(|| Ok(design.main_metric()), |name| design.metric(&name))
}

/// The one method that an argument names. It may be left out if the experiment has only one.
pub(super) fn take_method(arguments: &mut Arguments, name: &str, design: Design) -> Result<String> {
    let pattern = arguments.take(name)?.unwrap_or("*".to_string());
    match <[String; 1]>::try_from(design.methods_named(&[pattern])?) {
        Ok([method]) => Ok(method),
        Err(methods) => {
            Err(Error::invalid(format!("`{name}` must name one of: {}", methods.join(", "))))
        }
    }
}

/// The runs that the remaining arguments leave, or none if one of `methods` never gave an answer.
fn take_runs<'a>(
    arguments: &mut Arguments,
    all: &Rows<'a>,
    methods: &[&String],
) -> Result<Rows<'a>> {
    let filter = Filter::take(arguments, all.design)?;
    methods
        .iter()
        .try_for_each(|method| all.check_single(method, |parameter| filter.fixes(parameter)))?;
    let runs = filter.runs(all);
    // Such a method's scores are those of the answer zero, and must not reach a manuscript.
    let is_broken = methods.iter().any(|method| all.method(method).all_lack_answers());
    Ok(if is_broken { runs.filter(|_| false) } else { runs })
}

pub(super) fn mean(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    summarise(material, draft, arguments, Statistic::Mean, false)
}

pub(super) fn median(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    summarise(material, draft, arguments, Statistic::Median, false)
}

/// The share of runs that succeed, or whose value is within a bound.
pub(super) fn rate(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    if !arguments.has("value") {
        arguments.set("value", SUCCESS.name());
    }
    summarise(material, draft, arguments, Statistic::Mean, true)
}

fn summarise(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
    statistic: Statistic,
    is_rate: bool,
) -> Result<Value> {
    let all = material.rows(arguments)?;
    let (style, shows_error) =
        (Style::take(arguments)?, arguments.take_or_default::<bool>("error")?);
    let (metric, method) =
        (take_metric(arguments, all.design)?, take_method(arguments, "method", all.design)?);
    let bound = if is_rate { Bound::take(arguments)? } else { None };
    let mut values = take_runs(arguments, &all, &[&method])?.method(&method).values(&metric);
    if is_rate && bound.is_none() && values.iter().any(|value| ![0.0, 1.0].contains(value)) {
        return Err(Error::invalid(format!(
            "`{}` is not always 0 or 1, so a rate needs a bound such as `at_least`",
            metric.name()
        )));
    }
    for value in &mut values {
        *value = style.scale * bound.map_or(*value, |bound| bound.admits(*value).into());
    }
    let Some((value, error)) = statistic.of(&values) else {
        return style.absent(draft, &["", "Error"]);
    };
    let format = style.format(rounding(value, error));
    let error_format =
        if matches!(format, Format::Decimals(_)) { format } else { Format::Digits(2) };
    let (shown, shown_error) = (format.show(value), error.map(|error| error_format.show(error)));
    style.define(draft, &[("", &shown), ("Error", shown_error.as_deref().unwrap_or("??"))])?;
    let mut remark = format!("The {} of {}", statistic.name(), counted(values.len(), "run"));
    remark.extend(
        error.map(|error| format!(", with a standard error of {}", Format::Digits(2).show(error))),
    );
    Ok(match shown_error.filter(|_| shows_error) {
        _ if style.is_raw => value.into(),
        Some(error) => number(
            draft,
            &format!("{} ± {}", html(&shown), html(&error)),
            format!("{shown} ± {error}"),
            &remark,
        ),
        None => number(draft, &html(&shown), shown, &remark),
    })
}

pub(super) fn difference(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    let all = material.rows(arguments)?;
    let (style, statistic) =
        (Style::take(arguments)?, arguments.take_or_default::<Statistic>("statistic")?);
    let metric = take_metric(arguments, all.design)?;
    let (method, over) = (
        take_method(arguments, "method", all.design)?,
        take_method(arguments, "over", all.design)?,
    );
    let runs = take_runs(arguments, &all, &[&method, &over])?;
    let pairs = runs.method(&method).pairs(&runs.method(&over), &metric);
    let differences: Vec<f64> =
        pairs.iter().map(|(ours, theirs)| style.scale * (ours - theirs)).collect();
    let Some((estimate, error)) = statistic.of(&differences) else {
        return style.absent(draft, &["", "Low", "High"]);
    };
    let interval = match (statistic, 2.0 * error.unwrap_or(0.0)) {
        (Statistic::Mean, _) => cautious_interval(&differences, all.design.seed()),
        (Statistic::Median, reach) => {
            Interval { estimate, low: estimate - reach, high: estimate + reach }
        }
    };
    let format = style.format(interval_rounding(interval));
    let [shown, low, high] =
        [estimate, interval.low, interval.high].map(|value| format.show(value));
    style.define(draft, &[("", &shown), ("Low", &low), ("High", &high)])?;
    let remark = format!(
        "The {} of {}, with its 95% interval",
        statistic.name(),
        counted(pairs.len(), "paired difference")
    );
    let ends =
        if low == high { String::new() } else { format!(" [{}, {}]", html(&low), html(&high)) };
    Ok(match style.is_raw {
        true => estimate.into(),
        false => {
            number(draft, &(html(&shown) + &ends), format.estimate(interval).reading(), &remark)
        }
    })
}

/// The number of runs, in one experiment or in a list of them.
pub(super) fn count(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    let id: Option<String> = arguments.take("id")?;
    let mut count = 0;
    for all in take_experiments(material, arguments)? {
        count += Filter::take(&mut arguments.clone(), all.design)?.runs(&all).len();
    }
    *arguments = Arguments::default();
    id.map_or(Ok(()), |id| draft.define(&id, count.to_string()))?;
    // While the text is checked, what hangs on a count must be checked too.
    Ok(if material.is_check() { 1.into() } else { count.into() })
}

pub(super) fn take_experiments<'a>(
    material: &'a Material,
    arguments: &mut Arguments,
) -> Result<Vec<Rows<'a>>> {
    match arguments.list::<String>("experiment")? {
        ids if ids.is_empty() => Ok(vec![material.rows(arguments)?]),
        ids => ids.iter().map(|id| material.rows_of(id)).collect(),
    }
}

/// In how many trials or settings one of the methods is better than all of `over`: `3 of 54`.
pub(super) fn wins(material: &Material, _: &mut Draft, arguments: &mut Arguments) -> Result<Value> {
    let all = material.rows(arguments)?;
    let (design, metric) = (all.design, take_metric(arguments, all.design)?);
    let methods = design.methods_named(&arguments.list("method")?)?;
    let over = design.methods_named(&arguments.list("over")?)?;
    if methods.is_empty() || over.is_empty() {
        return Err(Error::invalid("`method` and `over` must be given"));
    }
    let bound = Bound::take(arguments)?.map_or_else(|| Bound::better(&metric), Ok)?;
    let must_be_clear: bool = arguments.take_or_default("clearly")?;
    let columns = match arguments.take::<String>("per")?.as_deref() {
        None | Some("trial") => [design.varying(), vec!["trial"]].concat(),
        Some("setting") => design.varying(),
        Some(other) => {
            return Err(crate::error::unknown_name("`per`", other, &["trial", "setting"]));
        }
    };
    let mut named: Vec<&String> = methods.iter().collect();
    // Among several rivals, a broken one changes nothing.
    named.extend(
        over.iter().filter(|rival| over.len() == 1 || !all.method(rival).all_lack_answers()),
    );
    let groups = take_runs(arguments, &all, &named)?.groups(&columns);
    let beats = |rows: &Rows, method: &str, rival: &str| {
        let contrast =
            Contrast::new(rows, method, Some(rival), &metric, bound).filter(|_| method != rival);
        contrast.is_some_and(|contrast| {
            contrast.is_met() && (!must_be_clear || contrast.verdict() == Verdict::Holds)
        })
    };
    let is_won = |rows: &Rows| {
        methods.iter().any(|method| over.iter().all(|rival| beats(rows, method, rival)))
    };
    let count = groups.iter().filter(|(_, rows)| is_won(rows)).count();
    Ok(if groups.is_empty() {
        literal(ABSENT)
    } else {
        format!("{} of {}", grouped(count), grouped(groups.len()))
    }
    .into())
}

/// The best of the other methods with its mean: `0.61 for l-a1`.
pub(super) fn rival(
    material: &Material,
    _: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    let all = material.rows(arguments)?;
    let (metric, method) =
        (take_metric(arguments, all.design)?, take_method(arguments, "method", all.design)?);
    let best = best_rival(&take_runs(arguments, &all, &[])?, &metric, &method).and_then(
        |(label, rows)| {
            let (value, error) = Statistic::Mean.of(&rows.values(&metric))?;
            Some(format!("{} for {label}", rounding(value, error).show(value)))
        },
    );
    Ok(literal(best.as_deref().unwrap_or(ABSENT)).into())
}

/// Whether one of the experiments has rows, for each of the methods named.
pub(super) fn has(material: &Material, _: &mut Draft, arguments: &mut Arguments) -> Result<Value> {
    let mut has = material.is_check();
    for all in take_experiments(material, arguments)? {
        let mut arguments = arguments.clone();
        let methods = all.design.methods_named(&arguments.list("method")?)?;
        let rows = Filter::take(&mut arguments, all.design)?.apply(&all);
        has |= !rows.is_empty() && methods.iter().all(|method| !rows.method(method).is_empty());
    }
    *arguments = Arguments::default();
    Ok(has.into())
}

/// Whether the experiment was run on the very grid that its spec states.
pub(super) fn whole_grid(
    material: &Material,
    _: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    Ok(material.rows(arguments)?.design.has_whole_grid().into())
}
