//! The labels, keys, solvers and starts of the methods. A key that would be ignored is a mistake.

use super::grid::{check_free_name, check_list};
use crate::error::unknown_name;
use crate::experiment::rows::{Kind, OBSERVED, ORIGINAL};
use crate::experiment::spec::definition::Spec;
use crate::experiment::spec::measure::Measure;
use crate::experiment::spec::method::{KEYS, Knowledge, Method, ORACLE, Source};
use crate::experiment::spec::mistake::{At, Checked, Mistake};
use crate::solve::Parameters;

pub(super) fn check(spec: &Spec) -> Checked {
    for (index, method) in spec.methods.iter().enumerate() {
        let about_it = |mistake: Mistake| mistake.about(format_args!("method `{}`", method.name));
        check_label(spec, index)
            .at(&["name"])
            .and_then(|()| check_keys(method))
            .and_then(|()| check_solver(spec, method))
            .and_then(|()| check_start(spec, index).at(&["start"]))
            .and_then(|()| check_protocol(spec, method).map_err(about_it))
            .and_then(|()| check_parameters(spec, method).map_err(about_it))
            .at(&["method", &index.to_string()])?;
    }
    let is_for_own_code = |name: &String| {
        let mut users = spec.methods.iter().filter(|method| method.table.as_ref() == Some(name));
        users.any(|method| method.source != Source::Builtin)
    };
    for (name, table) in spec.tables.iter().filter(|(name, _)| !is_for_own_code(name)) {
        for (index, case) in table.iter().enumerate() {
            let mut keys = case.parameters.keys();
            keys.try_for_each(|key| check_key(key, &["when"])).at(&[
                "tables",
                name,
                &index.to_string(),
            ])?;
        }
    }
    Ok(())
}

fn check_label(spec: &Spec, index: usize) -> Checked {
    let (method, name) = (&spec.methods[index], &spec.methods[index].name);
    // Convergence rows also say where a method started, so there a label may recur.
    let by_start = spec.measure() == Measure::Convergence;
    let is_twin =
        |other: &Method| other.name == *name && (!by_start || other.start == method.start);
    let message = if name.trim().is_empty() || name.len() > 100 || name.contains(char::is_control) {
        "a method's `name` must be one line of 1 to 100 bytes".into()
    } else if ["zero", ORIGINAL, OBSERVED].contains(&name.as_str()) {
        format!("`{name}` is reserved, and cannot label a method")
    } else if spec.methods[..index].iter().any(is_twin) {
        format!(
            "two methods are labelled `{name}`; give each its own `name`, and name the method \
             itself with `solver`"
        )
    } else if spec.methods[..index]
        .iter()
        .any(|other| other.name == *name && other.command != method.command)
    {
        format!("two methods are labelled `{name}`, but have different commands")
    } else {
        return Ok(());
    };
    Err(Mistake::new(&[], message))
}

fn check_keys(method: &Method) -> Checked {
    method.options.keys().try_for_each(|key| check_key(key, KEYS)).map_err(
        |mistake| match method.command {
            Some(_) => mistake.about("a command's own parameters go in `parameters = { … }`"),
            None => mistake,
        },
    )?;
    let mut of_ours = method.parameters.keys().filter(|_| method.source == Source::Builtin);
    of_ours.try_for_each(|key| check_key(key, &[])).at(&["parameters"])
}

/// Fails unless `key` is a parameter of the built-in methods. The `others` may be what was meant.
fn check_key(key: &str, others: &[&str]) -> Checked {
    let declared: Vec<_> = Parameters::DECLARED.iter().map(|parameter| parameter.name).collect();
    match declared.contains(&key) {
        true => Ok(()),
        false => Err(unknown_name("key", key, &[others, &declared].concat())).at(&[key]),
    }
}

/// The built-in methods that a spec of this kind is offered.
fn offered(spec: &Spec) -> Vec<&'static str> {
    let domain = spec.measure().domain();
    let mut names = (domain.methods)().names();
    names.extend(domain.protocol.contains(&ORACLE).then_some(ORACLE));
    names
}

fn check_solver(spec: &Spec, method: &Method) -> Checked {
    let solver = method.solver_name();
    let is_known = || {
        offered(spec).contains(&solver)
            || (spec.measure().domain().methods)().revision(solver).is_some()
    };
    if method.source != Source::Builtin || is_known() {
        return Ok(());
    }
    let key = if method.solver.is_some() { "solver" } else { "name" };
    Err(unknown_name("method", solver, &offered(spec))).at(&[key])
}

fn check_start(spec: &Spec, index: usize) -> Checked {
    let Some(start) = spec.methods[index].start.as_deref() else { return Ok(()) };
    let (earlier, later) = (&spec.methods[..index], &spec.methods[index + 1..]);
    let refuse = |why: &str| Err(Mistake::new(&[], format!("`{start}` {why}")));
    if earlier.iter().any(|other| other.name == start && other.variants() > 1) {
        return refuse("has several answers, so it cannot be a start");
    }
    if later.iter().any(|other| other.name == start) {
        return refuse("must come before the methods that start from it");
    }
    let known = offered(spec);
    let labels = earlier.iter().map(|other| other.name.as_str());
    let mut starts = vec!["zero"];
    starts.extend(labels.filter(|name| !known.contains(name)));
    starts.extend(&known);
    match starts.contains(&start) {
        true => Ok(()),
        false => Err(unknown_name("start", start, &starts).into()),
    }
}

fn check_protocol(spec: &Spec, method: &Method) -> Checked {
    let domain = spec.measure().domain();
    let keys = [
        ("start", "start", method.start.is_some()),
        ("feasible_start", "feasible_start", method.feasible_start),
        ("knows", "knows = \"sigma\"", method.knows == Some(Knowledge::Sigma)),
        ("boundary", "boundary", method.boundary.is_some()),
        ("psf", "psf", method.psf.is_some()),
        ("edge_prior", "edge_prior", method.edge_prior.is_some()),
        ("light", "light", method.light.is_some()),
        ("colours", "colours", method.colours.is_some()),
        ("oracle_stop", "oracle_stop", method.oracle_stop.is_some()),
    ];
    for (key, written, is_set) in keys {
        if is_set && !domain.protocol.contains(&written) {
            let message = format!("`{written}` does not apply to {}", domain.noun);
            return Err(Mistake::new(&[key], message));
        }
    }
    if method.feasible_start && method.start.is_none() {
        return Err(Mistake::new(&["feasible_start"], "`feasible_start` needs a `start`"));
    }
    Ok(())
}

fn check_parameters(spec: &Spec, method: &Method) -> Checked {
    for (key, values) in method.given() {
        let place = if method.parameters.has(key) { vec!["parameters", key] } else { vec![key] };
        check_list(key, values).at(&place)?;
        let refuse = |why: &str| Err(Mistake::new(&place, format!("`{key}` {why}")));
        if method.parameters.has(key) && method.options.has(key) {
            return refuse("is given twice");
        }
        if spec.grid.has(key) {
            return refuse("is also a key of the grid, and the rows cannot have both; rename it");
        }
        // These three share the column in which the built-in methods report them.
        match (key, Kind::of(values)) {
            ("lambda" | "rho", Kind::Int | Kind::Float) | ("iterations", Kind::Int) => {}
            ("lambda" | "rho", _) => return refuse("must be a number"),
            _ => check_free_name(spec, key).at(&place)?,
        }
    }
    Ok(())
}
