//! The crate's tables of methods and parameters, and keywords as their values.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyList, PyString};
use ratioprox::solve::{Kind, Parameters, Table, Value};
use ratioprox::{imaging, recovery};
use serde_json::json;

use crate::error::exception;
use crate::matrix::Real;
use crate::run::Run;

/// For each function its methods and their parameters, as JSON.
#[pyfunction]
pub(crate) fn declarations() -> String {
    json!({
        "recover": describe(recovery::methods()),
        "deblur": describe(imaging::methods()),
        "reconstruct": describe(imaging::reconstruction::methods()),
    })
    .to_string()
}

fn describe<M: ?Sized>(table: &Table<M>) -> serde_json::Value {
    let methods = table.entries().map(|entry| {
        let names = table.parameters().map(|declared| declared.name);
        let takes: Vec<_> = names.filter(|name| table.takes(entry, name)).collect();
        json!({ "name": entry.name, "description": entry.description, "parameters": takes })
    });
    let parameters = table.parameters().map(|declared| {
        let (kind, words) = match declared.kind {
            Kind::Switch => ("switch", &[][..]),
            Kind::Count => ("count", &[][..]),
            Kind::Number => ("number", &[][..]),
            Kind::Numbers => ("numbers", &[][..]),
            Kind::Labels => ("labels", &[][..]),
            Kind::Matrix(words) => ("matrix", words),
            _ => ("text", &[][..]),
        };
        json!({ "name": declared.name, "kind": kind, "words": words, "help": declared.help })
    });
    json!({ "methods": Vec::from_iter(methods), "parameters": Vec::from_iter(parameters) })
}

pub(crate) fn parameters(keywords: &Bound<PyDict>, run: &Run) -> PyResult<Parameters> {
    let mut parameters = Parameters::default();
    for (name, given) in keywords {
        parameters.set(&name.extract::<String>()?, value(&given, run)?).map_err(exception)?;
    }
    Ok(parameters)
}

/// Whether it is of the parameter's kind is for the crate to say.
fn value(given: &Bound<PyAny>, run: &Run) -> PyResult<Value> {
    Ok(if given.is_instance_of::<PyFloat>() {
        Value::Number(given.extract()?)
    } else if given.is_instance_of::<PyBool>() {
        Value::Switch(given.extract()?)
    } else if given.is_instance_of::<PyString>() {
        Value::Text(given.extract()?)
    } else if given.is_instance_of::<PyList>() {
        given.extract().map(Value::Numbers).or_else(|_| given.extract().map(Value::Labels))?
    } else {
        let matrix: Real = given.extract().map_err(|_| PyValueError::new_err("not a matrix"))?;
        Value::Matrix(matrix.into_operator(given.py(), run)?)
    })
}
