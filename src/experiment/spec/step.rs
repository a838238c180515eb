//! A method made definite for one setting: one λ, one ρ, and its start spelled out.

use crate::error::unknown_name;
use crate::experiment::spec::Setting;
use crate::experiment::{Method, Spec};
use crate::{Error, Result};

/// One run of a method on a trial.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) method: Method,
    pub(crate) start: Start,
}

#[derive(Clone, Debug)]
pub(crate) enum Start {
    /// Whatever the method does when it is given none.
    Own,
    Zero,
    AnswerOf(Box<Step>),
}

impl Step {
    /// The runs that have rows in a setting, in order.
    pub(crate) fn all(spec: &Spec, setting: &Setting) -> Result<Vec<Self>> {
        let mut steps = Vec::new();
        for (index, _) in spec.methods.iter().enumerate().filter(|(_, method)| !method.hidden) {
            let step = Self::of(spec, index, setting)?;
            for lambda in singly(&step.method.lambda) {
                for rho in singly(&step.method.rho) {
                    let method = Method { lambda: lambda.clone(), rho, ..step.method.clone() };
                    steps.push(Self { method, start: step.start.clone() });
                }
            }
        }
        Ok(steps)
    }

    fn of(spec: &Spec, index: usize, setting: &Setting) -> Result<Self> {
        let method = with_table(spec, spec.methods[index].clone(), setting)?;
        let start = match method.start.as_deref() {
            None => Start::Own,
            Some("zero") => Start::Zero,
            Some(name) => Start::AnswerOf(Box::new(
                match spec.methods[..index].iter().position(|earlier| earlier.name == name) {
                    Some(earlier) => Self::of(spec, earlier, setting)?,
                    None => Self { method: Method::new(name), start: Start::Own },
                },
            )),
        };
        Ok(Self { method, start })
    }

    /// This step, its start, that one's start, and so on.
    pub(crate) fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |step| match &step.start {
            Start::AnswerOf(start) => Some(start),
            _ => None,
        })
    }

    /// A text that two steps share exactly when they compute the same thing.
    pub(crate) fn recipe(&self) -> String {
        let describe = |Self { method, start }: &Self| {
            let essentials = Method {
                name: method.solver_name().into(),
                solver: None,
                note: String::new(),
                start: matches!(start, Start::Zero).then(|| "zero".into()),
                table: None,
                hidden: false,
                ..method.clone()
            };
            format!("{essentials:?}")
        };
        self.chain().map(describe).collect()
    }
}

/// Each value in a list of its own, or one empty list if there is none.
fn singly(values: &[f64]) -> Vec<Vec<f64>> {
    if values.is_empty() { vec![vec![]] } else { values.iter().map(|&value| vec![value]).collect() }
}

fn with_table(spec: &Spec, mut method: Method, setting: &Setting) -> Result<Method> {
    let Some(name) = &method.table else { return Ok(method) };
    let known: Vec<_> = spec.tables.keys().map(String::as_str).collect();
    let table = spec.tables.get(name).ok_or_else(|| unknown_name("table", name, &known))?;
    let case = table.iter().find(|case| case.when.admits(setting));
    let case =
        case.ok_or_else(|| Error::invalid(format!("the table `{name}` has no line for it")))?;
    for (values, from_table) in [(&mut method.lambda, case.lambda), (&mut method.rho, case.rho)] {
        if values.is_empty() {
            values.extend(from_table);
        }
    }
    method.max_iter = method.max_iter.or(case.max_iter);
    Ok(method)
}
