//! What a run of `recover` leaves.

use super::lambda_path::LambdaPath;
use crate::penalty::Groups;
use crate::recovery::{NEGLIGIBLE_MOVE, Problem, Solution};
use crate::{Error, Result, Status};

/// The answer to a [`Request`](super::Request).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recovery {
    /// The answer to all vectors at once: the worst status, the most iterations, the whole residual.
    pub whole: Solution,
    /// One problem for each vector of b.
    pub problems: Vec<Problem>,
    /// The answer to each of them.
    pub solutions: Vec<Solution>,
    /// Whether several vectors shared their support.
    pub is_joint: bool,
    /// If they were asked for, the method's path and then the lasso's.
    pub paths: Vec<LambdaPath>,
    /// The groups of the columns, if there were any.
    pub groups: Option<Groups>,
    /// The names of A's columns, if it had any.
    pub column_names: Option<Vec<String>>,
    /// The time that it all took.
    pub seconds: f64,
}

impl Recovery {
    /// An error that says why, if the run left no answer.
    pub fn check(&self) -> Result<()> {
        match self.whole.status {
            status if status.has_answer() => Ok(()),
            Status::Infeasible => Err(Error::no_result(
                "no x fits b as closely as this method requires; --method auto allows for noise",
            )),
            _ => Err(Error::no_result("the method broke down, so there is no result")),
        }
    }

    /// Whether x is complex.
    pub fn is_complex(&self) -> bool {
        self.whole.stacking.complex
    }

    /// The name of a column that can be chosen. The columns of a basis have none.
    pub fn name(&self, column: usize) -> Option<&str> {
        let names = self.column_names.as_ref().filter(|_| self.whole.coefficients.is_none())?;
        Some(names.get(column)?.as_str()).filter(|name| !name.is_empty())
    }

    /// The labels of the groups that one of the [`solutions`](Self::solutions) chose, if there are groups.
    pub fn chosen_groups(&self, solution: &Solution) -> Option<Vec<&str>> {
        let groups = self.groups.as_ref()?;
        let mut chosen: Vec<usize> = solution
            .chosen()
            .into_iter()
            .filter_map(|j| groups.of_columns().get(j).copied())
            .collect();
        chosen.sort_unstable();
        chosen.dedup();
        Some(chosen.into_iter().map(|group| groups.labels()[group].as_str()).collect())
    }

    /// All reasons to doubt the answer.
    pub fn warnings(&self) -> Vec<String> {
        let runs =
            if self.is_joint { std::slice::from_ref(&self.whole) } else { &self.solutions[..] };
        let mut warnings = Vec::new();
        for (index, solution) in runs.iter().enumerate() {
            let place =
                if runs.len() > 1 { format!("column {} of b: ", index + 1) } else { String::new() };
            warnings.extend(solution.warnings.iter().map(|warning| format!("{place}{warning}")));
        }
        warnings.extend(self.whole.status.warning().map(String::from));
        // A certified answer needs no warning, wherever it came from.
        let is_unmoved = |solution: &&Solution| {
            let is_in_doubt = solution.status.has_answer() && solution.status != Status::Certified;
            is_in_doubt
                && solution.distance_from_start.is_some_and(|distance| distance < NEGLIGIBLE_MOVE)
        };
        let (unmoved, all) = (runs.iter().filter(is_unmoved).count(), runs.len());
        if unmoved > 0 {
            let share =
                if all > 1 { format!(" in {unmoved} of {all} problems") } else { String::new() };
            warnings.push(format!(
                "{} stopped where it started{share}, so its answer is no better than that start",
                self.whole.method
            ));
        }
        warnings
    }
}
