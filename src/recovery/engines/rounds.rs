//! The outer loop of the methods that solve one program over Ax = b in each round.

use super::simplex::{Program, Solved};
use crate::linalg::{peak, relative_change};
use crate::penalty::Penalty;
use crate::recovery::run::unless_zero;
use crate::recovery::{Control, Problem, Solution};
use crate::solve::{Limits, Progress};
use crate::{Result, Status};

/// Repeats `round(program, xᵏ, xᵏ⁺¹)` from basis pursuit. A given start, which need not be
/// feasible, takes the place of x⁰ in the first round.
pub(crate) fn rounds(
    name: &str,
    problem: &Problem,
    mut control: Control,
    limits: Limits,
    objective: &dyn Penalty,
    mut round: impl FnMut(&mut Program, &[f64], &mut [f64]) -> Solved,
) -> Result<Solution> {
    problem.refuse_groups(name)?;
    unless_zero(name, problem, &mut control, |given, control| {
        let mut program = Program::new(problem, None)?;
        let mut x = program.vertex();
        if program.status != Status::Converged {
            return Ok(program.solution(name, x, (program.status, 0)));
        }
        let unit = program.unit;
        let report = |control: &mut Control, k, x: &[f64]| {
            if control.is_observed() {
                let x: Vec<f64> = x.iter().map(|x| x * unit).collect();
                control.report(k, &x, || objective.value(&x));
            }
        };
        let mut anchor = match &given {
            Some(start) if peak(start) > 0.0 => start.iter().map(|x| x / unit).collect(),
            _ => x.clone(),
        };
        let start = given.unwrap_or_else(|| x.iter().map(|x| x * unit).collect());
        report(control, 0, &anchor);
        let mut next = x.clone();
        let ending = control.iterate(limits, |k, control| {
            if round(&mut program, &anchor, &mut next) != Solved::Optimal {
                return Progress::End(Status::Stalled);
            }
            let change = relative_change(&next, &anchor);
            x.copy_from_slice(&next);
            anchor.copy_from_slice(&next);
            report(control, k, &x);
            Progress::Change(change)
        });
        Ok(program.solution(name, x, ending).started_at(start))
    })
}
