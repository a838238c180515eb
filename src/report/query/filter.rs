//! The conditions by which a study narrows rows.

use serde_json::Value as Json;

use super::arguments::Arguments;
use super::design::Design;
use super::names;
use super::rows::{Rows, number};
use crate::error::unknown_name;
use crate::experiment::{Row, Value};
use crate::metrics::format::plain;
use crate::{Error, Result};

/// How a comparison is written, how it is shown, and what it does.
type Operator = (&'static str, &'static str, fn(&f64, &f64) -> bool);

const OPERATORS: [Operator; 5] = [
    (">=", "≥", f64::ge),
    ("<=", "≤", f64::le),
    ("!=", "≠", f64::ne),
    (">", ">", f64::gt),
    ("<", "<", f64::lt),
];

#[derive(Clone)]
enum Pattern {
    Number(f64),
    /// A text, in which `*` stands for anything.
    Text(String),
    Comparison(Operator, f64),
}

impl Pattern {
    fn parse(column: &str, json: Json) -> Result<Self> {
        match json {
            Json::Bool(truth) => Ok(Self::Number(truth.into())),
            Json::Number(number) => Ok(Self::Number(number.as_f64().unwrap_or(f64::NAN))),
            Json::String(text) => {
                let comparison = OPERATORS.into_iter().find_map(|operator| {
                    Some(Self::Comparison(
                        operator,
                        text.strip_prefix(operator.0)?.trim().parse().ok()?,
                    ))
                });
                Ok(comparison.unwrap_or(Self::Text(text)))
            }
            _ => Err(Error::invalid(format!(
                "`{column}` must be a number, a text or a list of them"
            ))),
        }
    }

    fn admits(&self, text: Option<&str>, number: Option<f64>) -> bool {
        match self {
            Self::Number(wanted) => number == Some(*wanted),
            Self::Text(pattern) => text.is_some_and(|text| names::matches(pattern, text)),
            Self::Comparison((.., holds), limit) => {
                number.is_some_and(|number| holds(&number, limit))
            }
        }
    }

    fn words(&self) -> String {
        match self {
            Self::Number(number) => format!("= {}", plain(*number)),
            Self::Text(text) => format!("= {text}"),
            Self::Comparison((_, sign, _), limit) => format!("{sign} {}", plain(*limit)),
        }
    }
}

/// Rows pass if each column fits one of its patterns.
#[derive(Clone, Default)]
pub(crate) struct Filter {
    conditions: Vec<(String, Vec<Pattern>)>,
    /// Rows that pass one of these are left out.
    exceptions: Vec<Filter>,
    /// Only those trials count in which some row passes each of these.
    given: Vec<Filter>,
}

impl Filter {
    /// Takes all the arguments that are left, and checks them against the experiment.
    pub(crate) fn take(arguments: &mut Arguments, design: Design) -> Result<Self> {
        let mut nested = |name: &str| -> Result<Vec<Self>> {
            let tables: Vec<Arguments> = arguments.list(name)?;
            tables.into_iter().map(|mut table| Self::take(&mut table, design)).collect()
        };
        let (exceptions, given, more) = (nested("except")?, nested("given")?, nested("where")?);
        let mut conditions: Vec<_> = more.into_iter().flat_map(|more| more.conditions).collect();
        for column in arguments.names_left() {
            let (columns, asked) = (design.columns(), arguments.names_asked().to_vec());
            let patterns =
                arguments.list(&column)?.into_iter().map(|json| Pattern::parse(&column, json));
            let patterns = patterns.collect::<Result<Vec<_>>>()?;
            if !columns.contains(&column) {
                let known = names::distinct(asked.iter().chain(&columns).map(String::as_str));
                return Err(unknown_name("argument or column", &column, &known));
            }
            patterns.iter().try_for_each(|pattern| check(design, &column, pattern))?;
            conditions.push((column, patterns));
        }
        Ok(Self { conditions, exceptions, given })
    }

    pub(crate) fn apply<'a>(&self, all: &Rows<'a>) -> Rows<'a> {
        let mut rows = all.clone();
        for (column, patterns) in &self.conditions {
            // A method that does not sweep a parameter is the same at each of its values.
            let sweeping = all.design.sweeping(column);
            let is_exempt = |row: &Row| !sweeping.is_empty() && !sweeping.contains(&row.method());
            let fits = |row: &Row| {
                patterns.iter().any(|pattern| pattern.admits(row.text(column), number(row, column)))
            };
            rows = rows.filter(|row| is_exempt(row) || fits(row));
        }
        for exception in &self.exceptions {
            let left_out: std::collections::HashSet<_> =
                exception.apply(&rows).iter().map(std::ptr::from_ref).collect();
            rows = rows.filter(|row| !left_out.contains(&std::ptr::from_ref(row)));
        }
        for given in &self.given {
            rows = rows.among(rows.matched(&given.apply(all)).into_iter().map(|pair| pair.0));
        }
        rows
    }

    /// One row for each run that passes: its last, unless an iteration is asked for.
    pub(crate) fn runs<'a>(&self, all: &Rows<'a>) -> Rows<'a> {
        let names_iteration = self.conditions.iter().any(|(column, _)| column == "iteration");
        if names_iteration { self.apply(all).ends() } else { self.apply(&all.ends()) }
    }

    /// Whether it leaves a column one value.
    pub(crate) fn fixes(&self, column: &str) -> bool {
        self.conditions.iter().any(|(name, patterns)| {
            name == column && matches!(patterns[..], [Pattern::Number(_) | Pattern::Text(_)])
        })
    }

    /// For example `E ≥ 10 and D = 5`, or nothing if every row passes.
    pub(crate) fn words(&self, design: Design) -> String {
        let condition = |(column, patterns): &(String, Vec<Pattern>)| {
            let patterns = names::series(patterns.iter().map(Pattern::words), "or");
            format!(
                "{} {}",
                design.symbol(column),
                patterns.replace(", = ", ", ").replace("or = ", "or ")
            )
        };
        let exceptions = self
            .exceptions
            .iter()
            .map(|other| format!("not {}", other.words(design).replace(" and ", " with ")));
        let given = self
            .given
            .iter()
            .map(|other| format!("a trial that has a run with {}", other.words(design)));
        names::listed(self.conditions.iter().map(condition).chain(exceptions).chain(given))
    }

    /// The same without what it says of methods, which a legend or a heading shows.
    pub(crate) fn words_of_settings(&self, design: Design) -> String {
        let is_of_settings = |(column, _): &(String, Vec<Pattern>)| column != "method";
        let mut rest = self.clone();
        rest.conditions.retain(is_of_settings);
        rest.exceptions.retain(|exception| exception.conditions.iter().any(is_of_settings));
        rest.words(design)
    }
}

/// Refuses a pattern that fits none of the values which the spec lists for its column.
fn check(design: Design, column: &str, pattern: &Pattern) -> Result<()> {
    let Some(values) = design.values(column) else { return Ok(()) };
    if values.iter().any(|value| pattern.admits(value.text(), value.number())) {
        return Ok(());
    }
    let known: Vec<String> = values.iter().map(Value::to_string).collect();
    Err(match pattern {
        Pattern::Text(text) if values.iter().all(|value| value.text().is_some()) => {
            unknown_name(column, text, &known.iter().map(String::as_str).collect::<Vec<_>>())
        }
        Pattern::Text(text) => {
            Error::invalid(format!("`{column}` is a number, so write {text} without quotes"))
        }
        _ => Error::invalid(format!(
            "no setting has `{column}` {}; it takes {}",
            pattern.words(),
            known.join(", ")
        )),
    })
}
