//! The keys and the values of the grid, and of the tables that select from it.

use crate::experiment::rows::{Kind, Value, is_column_name};
use crate::experiment::spec::definition::Spec;
use crate::experiment::spec::grid::Grid;
use crate::experiment::spec::key::Key;
use crate::experiment::spec::mistake::{At, Checked, Mistake};
use crate::{Error, Result};

pub(super) fn check(spec: &Spec) -> Checked {
    check_keys(spec, &spec.grid).at(&["grid"])?;
    let domain = spec.measure().domain();
    if let Some(key) =
        domain.needs.iter().find(|key| spec.generator.is_none() && !spec.grid.has(key))
    {
        return Err(Mistake::new(&["grid"], format!("a grid of {} needs `{key}`", domain.noun)));
    }
    for (name, table) in &spec.tables {
        for (index, case) in table.iter().enumerate() {
            check_filter(spec, &case.when).at(&["tables", name, &index.to_string(), "when"])?;
        }
    }
    spec.samples.iter().try_for_each(|samples| check_filter(spec, samples)).at(&["samples"])
}

pub(super) fn check_quick(spec: &Spec) -> Checked {
    spec.quick.iter().try_for_each(|quick| check_keys(spec, &quick.grid)).at(&["quick", "grid"])
}

fn check_keys(spec: &Spec, grid: &Grid) -> Checked {
    let domain = spec.measure().domain();
    for (key, values) in grid.iter() {
        if spec.generator.is_some() {
            check_free_name(spec, key).and_then(|()| check_list(key, values)).at(&[key])?;
            continue;
        }
        Key(key).check().at(&[key])?;
        if !domain.needs.contains(&key) && !domain.allows.contains(&key) {
            return Err(Mistake::new(&[key], format!("`{key}` does not apply to {}", domain.noun)));
        }
        check_type(key, values).and_then(|()| check_list(key, values)).at(&[key])?;
    }
    Ok(())
}

/// Refuses a name of the user's that could not have a column of its own.
pub(super) fn check_free_name(spec: &Spec, name: &str) -> Result<()> {
    if !is_column_name(name) {
        return Err(Error::invalid(format!(
            "`{name}` cannot name a column: use a letter, then at most 62 letters, digits, `_`, `-` or `.`"
        )));
    }
    if name == "success" || spec.fixed_columns().iter().any(|(fixed, _)| *fixed == name) {
        return Err(Error::invalid(format!("the rows already have a column `{name}`; rename it")));
    }
    Ok(())
}

fn check_type(key: &'static str, values: &[Value]) -> Result<()> {
    for value in values {
        let (fits, wanted) = match Key(key).kind() {
            Some(Kind::Text) => (value.text().is_some(), "a name in quotes"),
            Some(Kind::Int) => (value.count().is_some(), "a whole number that is not negative"),
            _ => (value.number().is_some(), "a finite number"),
        };
        if !fits {
            return Err(Error::invalid(format!("`{key}` must be {wanted}, not `{value}`")));
        }
    }
    Ok(())
}

/// Refuses a list that is empty, or has a value that could not tell its rows from the others.
pub(super) fn check_list(key: &str, values: &[Value]) -> Result<()> {
    if values.is_empty() {
        let message = format!("the list has no values: `{key}` takes numbers or texts");
        return Err(Error::invalid(message));
    }
    for (index, value) in values.iter().enumerate() {
        let fault = match value {
            Value::Float(number) if !number.is_finite() => {
                format!("must be a finite number, not `{value}`")
            }
            _ if value.to_string().is_empty() => "has an empty value".into(),
            _ if values[..index].iter().any(|earlier| earlier.matches(value)) => {
                format!("lists {value} twice")
            }
            _ => continue,
        };
        return Err(Error::invalid(format!("`{key}` {fault}")));
    }
    Ok(())
}

fn check_filter(spec: &Spec, filter: &Grid) -> Checked {
    match filter.keys().find(|key| !spec.grid.has(key)) {
        Some(key) => {
            Err(Mistake::new(&[key], format!("`{key}` selects settings, but is not in the grid")))
        }
        None => Ok(()),
    }
}
