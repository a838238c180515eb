//! What makes a spec fit to run, short of building its generators and methods.

use super::method::ORACLE;
use super::{Grid, Key, Measure, Source, Spec};
use crate::error::unknown_name;
use crate::experiment::Method;
use crate::experiment::rows::sample::{OBSERVED, ORIGINAL};
use crate::experiment::rows::value::Kind;
use crate::{Error, Result};

const MAX_SETTINGS: usize = 10_000;
const MAX_METHODS: usize = 100;
const MAX_VARIANTS: usize = 1_000;
/// The limit on settings × trials × methods, which keeps the rows within about a gigabyte.
const MAX_RUNS: usize = 1_000_000;
/// The same where each run leaves a few hundred rows.
const MAX_HISTORIES: usize = 5_000;

impl Spec {
    /// Refuses an id that could not safely name a file.
    pub(crate) fn check_id(&self) -> Result<()> {
        let allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
        let id = &self.id;
        if (1..=64).contains(&id.len()) && id.chars().all(allowed) && !id.starts_with('-') {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "the id `{id}` names files, so it must be 1 to 64 letters, digits, `-` or `_`, \
             and not begin with `-`"
        )))
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.check_id()?;
        self.check_size()?;
        self.check_keys()?;
        self.grid.keys().try_for_each(|key| check_values(&self.grid, key))?;
        self.check_labels()?;
        self.methods.iter().try_for_each(check_sweeps)?;
        self.check_filters()?;
        self.figure.check(self)
    }

    fn check_size(&self) -> Result<()> {
        if self.trials == 0 {
            return Err(Error::invalid("`trials` must be at least 1"));
        }
        let settings = self.grid.len();
        let variants = self.methods.iter().map(Method::variants).fold(0, usize::saturating_add);
        let runs = settings.saturating_mul(self.trials).saturating_mul(variants);
        let histories = self.measure() == Measure::Convergence;
        let counts = [
            ("settings in the grid", settings, MAX_SETTINGS),
            ("methods", self.methods.len(), MAX_METHODS),
            ("methods, each lambda and rho counted", variants, MAX_VARIANTS),
            (
                "runs (settings × trials × methods)",
                runs,
                if histories { MAX_HISTORIES } else { MAX_RUNS },
            ),
        ];
        match counts.iter().find(|(_, count, limit)| count > limit) {
            None => Ok(()),
            Some((what, count, limit)) => Err(Error::invalid(format!(
                "{count} {what} are beyond the limit of {limit}; split the experiment"
            ))),
        }
    }

    fn check_keys(&self) -> Result<()> {
        let images = self.measure() == Measure::Image;
        let (kind, needed) = match images {
            true => ("images", [Key::Image, Key::Kernel]),
            false => ("signals", [Key::Matrix, Key::S]),
        };
        if let Some(key) = needed.iter().find(|&&key| !self.grid.has(key)) {
            return Err(Error::invalid(format!("a grid of {kind} needs `{}`", key.name())));
        }
        let for_images = |key| matches!(key, Key::Image | Key::Size | Key::Kernel);
        match self.grid.keys().find(|&key| key != Key::Noise && for_images(key) != images) {
            Some(key) => Err(Error::invalid(format!("`{}` does not apply to {kind}", key.name()))),
            None => Ok(()),
        }
    }

    fn check_labels(&self) -> Result<()> {
        // Convergence rows also say where a method started, so there a label may recur.
        let by_start = self.measure() == Measure::Convergence;
        for (index, method) in self.methods.iter().enumerate() {
            let name = &method.name;
            if name.trim().is_empty() || name.len() > 100 || name.contains(char::is_control) {
                return Err(Error::invalid("a method's `name` must be one line of 1 to 100 bytes"));
            }
            if ["zero", ORIGINAL, OBSERVED].contains(&name.as_str()) {
                return Err(Error::invalid(format!(
                    "`{name}` is reserved, and cannot label a method"
                )));
            }
            let twin =
                |other: &Method| other.name == *name && (!by_start || other.start == method.start);
            if self.methods[..index].iter().any(twin) {
                return Err(Error::invalid(format!(
                    "two methods are labelled `{name}`; give each its own `name`, and name the \
                     method itself with `solver`"
                )));
            }
        }
        Ok(())
    }

    /// Checks that every solver and every start is known.
    pub(crate) fn check_names(&self) -> Result<()> {
        let known = match self.measure() {
            Measure::Image => crate::imaging::method_names(),
            _ => [crate::recovery::method_names(), vec![ORACLE]].concat(),
        };
        for (index, method) in self.methods.iter().enumerate() {
            let solver = method.solver_name();
            if method.source == Source::Builtin && !known.contains(&solver) && !is_variant(solver) {
                return Err(unknown_name("method", solver, &known));
            }
            let Some(start) = method.start.as_deref() else { continue };
            let earlier = &self.methods[..index];
            if earlier.iter().any(|other| other.name == start && other.variants() > 1) {
                return Err(Error::invalid(format!(
                    "`{start}` has several answers, so it cannot be a start"
                )));
            }
            if self.methods[index + 1..].iter().any(|later| later.name == start) {
                return Err(Error::invalid(format!(
                    "`{start}` must come before the methods that start from it"
                )));
            }
            let mut starts = vec!["zero"];
            starts.extend(
                earlier
                    .iter()
                    .map(|other| other.name.as_str())
                    .filter(|name| !known.contains(name)),
            );
            starts.extend(&known);
            if !starts.contains(&start) {
                return Err(unknown_name("start", start, &starts));
            }
        }
        Ok(())
    }

    /// Checks that tables and samples select by keys of the grid.
    fn check_filters(&self) -> Result<()> {
        let filters = self.tables.values().flatten().map(|case| &case.when).chain(&self.samples);
        if let Some(key) = filters.flat_map(Grid::keys).find(|&key| !self.grid.has(key)) {
            return Err(Error::invalid(format!(
                "`{}` selects settings, but is not in the grid",
                key.name()
            )));
        }
        Ok(())
    }
}

/// The ablations of `auto` are known to the tables of methods, which do not advertise them.
fn is_variant(solver: &str) -> bool {
    solver.starts_with("auto-")
}

fn check_sweeps(method: &Method) -> Result<()> {
    for (key, values) in [("lambda", &method.lambda), ("rho", &method.rho)] {
        if let Some(index) =
            (0..values.len()).find(|&index| values[..index].contains(&values[index]))
        {
            let (name, value) = (&method.name, values[index]);
            return Err(Error::invalid(format!("method `{name}`: `{key}` lists {value} twice")));
        }
    }
    Ok(())
}

fn check_values(grid: &Grid, key: Key) -> Result<()> {
    let (name, values) = (key.name(), grid.values(key));
    if values.is_empty() {
        return Err(Error::invalid(format!("`{name}` has no values")));
    }
    for (index, value) in values.iter().take(MAX_SETTINGS).enumerate() {
        let (fits, wanted) = match grid.kind(key) {
            Kind::Text => (value.text().is_some_and(|text| !text.is_empty()), "a name in quotes"),
            Kind::Int => (value.count().is_some(), "a whole number that is not negative"),
            Kind::Float => (value.number().is_some_and(f64::is_finite), "a finite number"),
        };
        if !fits {
            return Err(Error::invalid(format!("`{name}` must be {wanted}, not `{value}`")));
        }
        if values[..index].iter().any(|earlier| earlier.matches(value)) {
            return Err(Error::invalid(format!("`{name}` lists {value} twice")));
        }
    }
    Ok(())
}
