//! What a check of a stored run found.

use std::fmt;

use serde::Serialize;

use super::compare::Difference;
use super::movement::Movement;

/// What a [`Verifier`](super::Verifier) found.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// Files that are missing, unreadable, unlisted or not those of the manifest.
    pub faults: Vec<String>,
    /// The values that differ although the code behind them has not changed, the largest first.
    pub differences: Vec<Difference>,
    /// The methods whose rows moved and whose code has changed since the run was made.
    pub changed: Vec<Movement>,
    /// What the reader should know about the check itself.
    pub notes: Vec<String>,
    /// The number of rows that were computed again.
    pub rerun: usize,
}

impl Verification {
    /// Whether the files are whole, and every row whose code is as it was came out as it did.
    pub fn reproduces(&self) -> bool {
        self.faults.is_empty() && self.differences.is_empty()
    }

    /// Whether the run [reproduces](Self::reproduces), and no changed code has moved a row either.
    pub fn is_verified(&self) -> bool {
        self.reproduces() && self.changed.is_empty()
    }
}

/// The verdict, as what completes a sentence about the run.
impl fmt::Display for Verification {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.reproduces() {
            let counts = [
                ("values that differ", self.differences.len()),
                ("faults in files", self.faults.len()),
            ];
            let counts = counts.iter().filter(|(_, count)| *count > 0);
            let counts: Vec<_> = counts.map(|(what, count)| format!("{what}: {count}")).collect();
            write!(formatter, "is not verified: it does not reproduce ({})", counts.join("; "))
        } else if !self.changed.is_empty() {
            let mut changes: Vec<_> =
                self.changed.iter().flat_map(|moved| &moved.changes).cloned().collect();
            changes.sort_unstable();
            changes.dedup();
            let changes = changes.join("; ");
            write!(
                formatter,
                "is not verified: since the run was made, {changes}. No other row moved"
            )
        } else if self.rerun == 0 {
            write!(formatter, "is verified in part: its digests hold, but no row was rerun")
        } else {
            write!(formatter, "is verified: its digests hold, and {} rerun rows agree", self.rerun)
        }
    }
}
