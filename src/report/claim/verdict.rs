//! The verdicts, and how those of several readings combine.

use std::fmt;

/// What the rows say of a claim, from the most favourable to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Verdict {
    /// Its rule is met.
    Holds,
    /// Its rule is not met under its first reading, but it is under another.
    HoldsUnderReading,
    /// The rows lie between what would bear it out and what would refute it.
    TooClose,
    /// The rows refute it.
    DoesNotHold,
    /// No rule can test it, or guesses at what it leaves open give opposite verdicts.
    Undecidable,
    /// The run lacks the experiment, the methods, the settings or the trials that its rule needs.
    Untested,
}

impl Verdict {
    pub(crate) const ALL: [Self; 6] = [
        Self::Holds,
        Self::HoldsUnderReading,
        Self::TooClose,
        Self::DoesNotHold,
        Self::Undecidable,
        Self::Untested,
    ];

    /// Its words, as `claims.csv` has them.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::HoldsUnderReading => "holds under a stated reading",
            Self::TooClose => "too close to call",
            Self::DoesNotHold => "does not hold",
            Self::Undecidable => "cannot be decided",
            Self::Untested => "not tested by this run",
        }
    }

    /// Its class in the style sheet.
    pub(crate) fn class(self) -> &'static str {
        ["holds", "reading", "close", "fails", "open", "untested"][self as usize]
    }

    /// What `count` claims with this verdict do.
    pub(crate) fn predicate(self, count: usize) -> String {
        match (self, count) {
            (Self::TooClose | Self::Untested, 1) => format!("is {self}"),
            (Self::TooClose | Self::Untested, _) => format!("are {self}"),
            (_, 1) | (Self::Undecidable, _) => self.to_string(),
            (Self::DoesNotHold, _) => "do not hold".into(),
            _ => self.as_str().replace("holds", "hold"),
        }
    }

    pub(super) fn between(holds: bool, fails: bool) -> Self {
        match (holds, fails) {
            (true, _) => Self::Holds,
            (_, true) => Self::DoesNotHold,
            _ => Self::TooClose,
        }
    }

    /// For a claim about the general case, which `count` of `total` cases bear out.
    pub(super) fn usually(count: usize, total: usize) -> Self {
        Self::between(4 * count >= 3 * total, 2 * count < total)
    }

    /// The first reading is the claim as it was made. Its verdict stands unless only another holds.
    pub(super) fn of_readings(verdicts: &[Self]) -> Self {
        match verdicts {
            [] | [Self::Untested, ..] => Self::Untested,
            [first, others @ ..] if *first != Self::Holds && others.contains(&Self::Holds) => {
                Self::HoldsUnderReading
            }
            [first, ..] => *first,
        }
    }

    /// For guesses at what the claim leaves open, none of which comes first.
    pub(super) fn of_guesses(verdicts: &[Self]) -> Self {
        match verdicts.iter().min().zip(verdicts.iter().max()) {
            None | Some((_, Self::Untested)) => Self::Untested,
            Some((best, worst)) if best == worst => *best,
            Some((Self::Holds, _)) if verdicts.contains(&Self::DoesNotHold) => Self::Undecidable,
            Some((Self::Holds, _)) => Self::HoldsUnderReading,
            Some(_) => Self::TooClose,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}
