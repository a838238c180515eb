//! A method made definite for one setting: one value for each parameter, and its start spelled out.

use super::definition::Spec;
use super::grid::{Grid, Setting};
use super::method::Method;
use crate::error::unknown_name;
use crate::experiment::rows::Value;
use crate::{Error, Result};

/// One run of a method on a trial.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) method: Method,
    pub(crate) parameters: Setting,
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
            steps.extend(Self::variants(spec, index, setting)?);
        }
        Ok(steps)
    }

    /// One run for each combination of the parameters of the spec's method number `index`.
    fn variants(spec: &Spec, index: usize, setting: &Setting) -> Result<Vec<Self>> {
        let method = &spec.methods[index];
        let start = match method.start.as_deref() {
            None => Start::Own,
            Some("zero") => Start::Zero,
            Some(name) => Start::AnswerOf(Box::new(
                match spec.methods[..index].iter().position(|earlier| earlier.name == name) {
                    Some(earlier) => Self::variants(spec, earlier, setting)?.swap_remove(0),
                    None => Self::with_defaults(name),
                },
            )),
        };
        let mut parameters = from_table(spec, method, setting)?;
        method.given().for_each(|(name, values)| parameters.set(name, values.into()));
        let step = |parameters| Self { method: method.clone(), parameters, start: start.clone() };
        Ok(parameters.settings().into_iter().map(step).collect())
    }

    fn with_defaults(name: &str) -> Self {
        Self { method: Method::new(name), parameters: Setting::default(), start: Start::Own }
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
        let describe = |Self { method, parameters, start }: &Self| {
            let essentials = Method {
                name: method.solver_name().into(),
                solver: None,
                note: String::new(),
                start: matches!(start, Start::Zero).then(|| "zero".into()),
                options: Grid::default(),
                parameters: Grid::default(),
                timeout: None,
                table: None,
                hidden: false,
                ..method.clone()
            };
            // Unlike `Debug`, JSON leaves out the keys that are not set, so a new key moves no cache.
            let essentials = serde_json::to_string(&essentials).unwrap_or_default();
            format!("{essentials}{:?}", parameters.to_string())
        };
        self.chain().map(describe).collect()
    }
}

/// The parameters that the method's table gives it in this setting.
fn from_table(spec: &Spec, method: &Method, setting: &Setting) -> Result<Grid> {
    let mut parameters = Grid::default();
    let Some(name) = &method.table else { return Ok(parameters) };
    let known: Vec<_> = spec.tables.keys().map(String::as_str).collect();
    let table = spec.tables.get(name).ok_or_else(|| unknown_name("table", name, &known))?;
    let case = table.iter().find(|case| case.when.admits(setting));
    let case =
        case.ok_or_else(|| Error::invalid(format!("the table `{name}` has no line for it")))?;
    for (name, value) in &case.parameters {
        parameters.set(name, vec![Value::clone(value)]);
    }
    Ok(parameters)
}
