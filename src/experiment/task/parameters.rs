//! From the values in a spec to a built-in method.

use super::inputs::Data;
use super::interface::Context;
use crate::experiment::rows::Value;
use crate::experiment::spec::{At, Checked, Mistake, Setting, Step};
use crate::solve::{self, Declaration, Kind, Parameters, Table};

/// The step's method in `table`, with its parameters.
pub(super) fn build<M: ?Sized>(
    table: &'static Table<M>,
    context: Context,
    step: &Step,
) -> Checked<Box<M>> {
    let name = step.method.solver_name();
    let mut parameters = Parameters::default();
    let mut built = table.build(name, &parameters);
    // The parameter at fault is the one from which on the method cannot be built.
    let mut culprit = "name";
    for (key, value) in &step.parameters.0 {
        let &Declaration { kind, placeholder, .. } = Parameters::declaration(key).at(&[key])?;
        if kind == Kind::Numbers && value.number().is_some() {
            let message = format!(
                "write `{key}` in quotes, as \"{placeholder}\"; a list runs the method once for each value"
            );
            return Err(Mistake::new(&[key], message));
        }
        parameters.set(key, converted(context, kind, value)).at(&[key])?;
        if built.is_ok() {
            culprit = key;
        }
        built = table.build(name, &parameters);
    }
    built.at(&[culprit])
}

fn converted(context: Context, kind: Kind, value: &Value) -> solve::Value {
    let file = value.text().and_then(|name| context.inputs.get(name));
    match (value, kind, file) {
        (_, Kind::Matrix(_), Some(Data::Matrix(matrix))) => solve::Value::Matrix(matrix.clone()),
        (_, Kind::Labels, Some(Data::Matrix(labels))) => {
            let entries = crate::operator::DenseMatrix::from_operator(&**labels).to_array();
            solve::Value::Numbers(entries.into_iter().collect())
        }
        (Value::Bool(switch), ..) => (*switch).into(),
        _ => value.number().map_or_else(|| value.to_string().as_str().into(), Into::into),
    }
}

/// For the oracle and a finished solver of the user's, to which parameters cannot be passed.
pub(crate) fn refuse_any(parameters: &Setting) -> Checked {
    match parameters.0.iter().find(|(_, value)| *value != Value::Bool(false)) {
        Some((key, _)) => {
            Err(Mistake::new(&[key], format!("`{key}` cannot be passed to this method")))
        }
        None => Ok(()),
    }
}
