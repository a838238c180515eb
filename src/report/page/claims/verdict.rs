//! The verdicts, and the few kinds of rule that lead to them.

use crate::metrics::Interval;

/// What the rows say of a claim, from the most favourable to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    Holds,
    HoldsUnderReading,
    TooClose,
    DoesNotHold,
    Undecidable,
    /// The run lacks the experiment, the methods, the trials or the images that the rule needs.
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

    /// The words for it, and its class in the style sheet.
    pub(crate) fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Holds => ("Holds", "holds"),
            Self::HoldsUnderReading => ("Holds under a stated reading", "reading"),
            Self::TooClose => ("Too close to call", "close"),
            Self::DoesNotHold => ("Does not hold", "fails"),
            Self::Undecidable => ("Cannot be decided from the paper", "open"),
            Self::Untested => ("Not tested by this run", "untested"),
        }
    }

    /// What `count` claims with this verdict do.
    pub(crate) fn predicate(self, count: usize) -> &'static str {
        let forms = match self {
            Self::Holds => ["holds", "hold"],
            Self::HoldsUnderReading => {
                ["holds under a stated reading", "hold under a stated reading"]
            }
            Self::TooClose => ["is too close to call", "are too close to call"],
            Self::DoesNotHold => ["does not hold", "do not hold"],
            Self::Undecidable => ["cannot be decided from the paper"; 2],
            Self::Untested => ["is not tested by this run", "are not tested by this run"],
        };
        forms[usize::from(count != 1)]
    }

    /// For a claim that a quantity exceeds `threshold`.
    pub(super) fn above(interval: Interval, threshold: f64) -> Self {
        Self::between(interval.low > threshold, interval.high <= threshold)
    }

    /// For a claim about the general case, which `count` of `total` cases bear out.
    pub(super) fn usually(count: usize, total: usize) -> Self {
        Self::between(4 * count >= 3 * total, 2 * count < total)
    }

    pub(super) fn between(holds: bool, fails: bool) -> Self {
        match (holds, fails) {
            (true, _) => Self::Holds,
            (_, true) => Self::DoesNotHold,
            _ => Self::TooClose,
        }
    }
}

/// A rule applied to the rows of one reading of the paper.
pub(crate) struct Test {
    pub(crate) reading: &'static str,
    pub(crate) verdict: Verdict,
    /// The numbers that decided it, as a sentence.
    pub(crate) evidence: String,
}

/// A claim's verdict, with the tests behind it.
pub(crate) struct Outcome {
    pub(crate) verdict: Verdict,
    pub(crate) tests: Vec<Test>,
}

/// A test's verdict and evidence, unless the rows that it needs are absent.
pub(super) type Finding = Option<(Verdict, String)>;

impl Outcome {
    /// For a claim that has one reading.
    pub(super) fn of(finding: Finding) -> Option<Self> {
        Self::of_readings([("", finding)])
    }

    /// The first reading is the paper as printed. Its verdict stands unless only another one holds.
    pub(super) fn of_readings<const N: usize>(
        readings: [(&'static str, Finding); N],
    ) -> Option<Self> {
        let printed = readings.first()?.1.as_ref()?.0;
        let test = |(reading, finding): (_, Finding)| {
            finding.map(|(verdict, evidence)| Test { reading, verdict, evidence })
        };
        let tests: Vec<Test> = readings.into_iter().filter_map(test).collect();
        let is_rescued =
            printed != Verdict::Holds && tests.iter().any(|t| t.verdict == Verdict::Holds);
        Some(Self { verdict: if is_rescued { Verdict::HoldsUnderReading } else { printed }, tests })
    }

    /// For two guesses at a setting that the paper leaves out, neither of which is as printed.
    pub(super) fn of_guesses(guesses: [(&'static str, Finding); 2]) -> Option<Self> {
        let tests = Self::of_readings(guesses)?.tests;
        let (first, second) = (tests[0].verdict, tests.get(1)?.verdict);
        let verdict = match (first.min(second), first.max(second)) {
            _ if first == second => first,
            (Verdict::Holds, Verdict::DoesNotHold) => Verdict::Undecidable,
            (Verdict::Holds, _) => Verdict::HoldsUnderReading,
            _ => Verdict::TooClose,
        };
        Some(Self { verdict, tests })
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;

    fn both(first: Verdict, second: Verdict) -> [(&'static str, Finding); 2] {
        [first, second].map(|verdict| ("", Some((verdict, String::new()))))
    }

    #[test]
    fn an_interval_decides_only_when_it_clears_the_threshold() {
        let rate = Interval::wilson(30, 50);
        let verdicts = [0.4, 0.5, 0.8].map(|threshold| Verdict::above(rate, threshold));
        assert_eq!(verdicts, [Holds, TooClose, DoesNotHold]);
        assert_eq!(
            [6, 5, 4, 3].map(|k| Verdict::usually(k, 8)),
            [Holds, TooClose, TooClose, DoesNotHold]
        );
    }

    #[test]
    fn readings_combine_as_the_page_says() {
        let readings = |a, b| Outcome::of_readings(both(a, b)).unwrap().verdict;
        assert_eq!(readings(Holds, DoesNotHold), Holds);
        assert_eq!(readings(DoesNotHold, Holds), HoldsUnderReading);
        assert_eq!(readings(DoesNotHold, TooClose), DoesNotHold);
        assert!(Outcome::of_readings([("", None), ("", Some((Holds, String::new())))]).is_none());
        let guesses = |a, b| Outcome::of_guesses(both(a, b)).unwrap().verdict;
        assert_eq!(guesses(DoesNotHold, Holds), Undecidable);
        assert_eq!(guesses(Holds, TooClose), HoldsUnderReading);
        assert_eq!(guesses(DoesNotHold, DoesNotHold), DoesNotHold);
    }
}
