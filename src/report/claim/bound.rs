//! The limit that a claim sets for a mean or a difference.

use crate::metrics::format::plain;
use crate::metrics::{Better, Metric};
use crate::report::query::Arguments;
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
enum Relation {
    AtLeast,
    Above,
    AtMost,
    Below,
}

const KEYS: [(&str, Relation); 5] = [
    ("by", Relation::AtLeast),
    ("at_least", Relation::AtLeast),
    ("above", Relation::Above),
    ("at_most", Relation::AtMost),
    ("below", Relation::Below),
];

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Bound {
    relation: Relation,
    limit: f64,
    /// Whether the limit is a share of the other method's mean.
    is_relative: bool,
}

impl Bound {
    /// The bound that every number is within.
    pub(super) const ANY: Self =
        Self { relation: Relation::AtLeast, limit: f64::NEG_INFINITY, is_relative: false };

    /// The bound that the arguments state, if they state one.
    pub(crate) fn take(arguments: &mut Arguments) -> Result<Option<Self>> {
        let is_relative = arguments.take_or_default("relative")?;
        let mut bound = None;
        for (key, relation) in KEYS {
            let Some(limit) = arguments.take(key)? else { continue };
            if bound.replace(Self { relation, limit, is_relative }).is_some() {
                return Err(Error::invalid(
                    "give just one of `by`, `at_least`, `above`, `at_most` and `below`",
                ));
            }
        }
        Ok(bound)
    }

    /// Lets `changes` override `arguments`, in which any bound gives way to one of theirs.
    pub(super) fn override_with(arguments: &mut Arguments, changes: &Arguments) {
        if KEYS.iter().any(|(key, _)| changes.has(key)) {
            KEYS.iter().for_each(|(key, _)| arguments.remove(key));
        }
        arguments.extend(changes);
    }

    /// The bound on a difference which says that the first method is the better.
    pub(crate) fn better(metric: &Metric) -> Result<Self> {
        let relation = match metric.better() {
            Some(Better::Higher) => Relation::Above,
            Some(Better::Lower) => Relation::Below,
            None => {
                return Err(Error::invalid(format!(
                    "it is not known which way `{0}` is better; give a bound such as `by`, or set `better` \
                     under [metrics.{0}] in the spec",
                    metric.name()
                )));
            }
        };
        Ok(Self { relation, limit: 0.0, is_relative: false })
    }

    pub(super) fn is_relative(self) -> bool {
        self.is_relative
    }

    /// The bound in the metric's own units, beside a method whose mean is `reference`.
    pub(crate) fn beside(self, reference: f64) -> Self {
        let limit = if self.is_relative { self.limit * reference.abs() } else { self.limit };
        Self { limit, is_relative: false, ..self }
    }

    pub(super) fn limit(self) -> f64 {
        self.limit
    }

    /// How far a value lies on the right side of the limit.
    pub(super) fn margin(self, value: f64) -> f64 {
        match self.relation {
            Relation::AtLeast | Relation::Above => value - self.limit,
            Relation::AtMost | Relation::Below => self.limit - value,
        }
    }

    pub(crate) fn admits(self, value: f64) -> bool {
        match self.relation {
            Relation::AtLeast | Relation::AtMost => self.margin(value) >= 0.0,
            Relation::Above | Relation::Below => self.margin(value) > 0.0,
        }
    }

    /// For example `at least 0.5`.
    pub(super) fn words(self) -> String {
        let relation = ["at least", "above", "at most", "below"][self.relation as usize];
        let share = if self.is_relative { " times the latter's mean" } else { "" };
        format!("{relation} {}{share}", plain(self.limit))
    }
}
