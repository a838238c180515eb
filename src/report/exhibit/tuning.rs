//! What tuning chose, for a reader.

use super::lines::{Line, table_of};
use crate::experiment::{Choice, Results, Value};
use crate::plot::Table;
use crate::report::query::Design;
use crate::report::query::names::{self, counted};

fn choices(design: Design<'_>) -> &[Choice] {
    design.results.map_or(&[], Results::choices)
}

/// The values of a parameter that were tried.
fn tried<'a>(design: Design<'a>, choice: &Choice, parameter: &str) -> &'a [Value] {
    let method = design.spec.methods.iter().find(|method| method.name == choice.method);
    method.map_or(&[], |method| method.values(parameter))
}

/// One line for each parameter that was chosen, and how it was done, if the experiment was tuned.
pub(crate) fn table(design: Design) -> Option<(Table, String)> {
    let tune = design.spec.tune.as_ref()?;
    let mut lines = Vec::new();
    for choice in choices(design) {
        for (parameter, chosen) in &choice.parameters {
            let mut line: Line = vec![
                ("method".into(), design.method_label(&choice.method).into()),
                ("parameter".into(), design.symbol(parameter).into()),
            ];
            line.extend(
                choice
                    .when
                    .iter()
                    .map(|(key, value)| (design.symbol(key), names::value(value).into())),
            );
            let warning = choice.at_end.contains(parameter).then_some("at the end of its range");
            line.extend([
                ("chosen".into(), names::value(chosen).into()),
                (
                    "from".into(),
                    names::joined(tried(design, choice, parameter).iter().map(names::value)).into(),
                ),
                ("warning".into(), warning.into()),
            ]);
            lines.push(line);
        }
    }
    let explanation = format!(
        "Each was chosen for the best mean {} on {} of each setting, none of which is scored elsewhere.",
        design.spec.metric(tune.metric()).label(),
        counted(tune.trials, "separate trial")
    );
    (!lines.is_empty()).then(|| (table_of(&lines, 2), explanation))
}

/// A sentence on the parameters whose best value may lie beyond those that were tried.
pub(crate) fn warning(design: Design) -> Option<String> {
    let at_end = choices(design)
        .iter()
        .flat_map(|choice| choice.at_end.iter().map(move |parameter| (choice, parameter)));
    let name = |(choice, parameter): (&Choice, &String)| {
        format!("{} of {}", design.symbol(parameter), design.method_name(&choice.method))
    };
    let parameters = names::distinct(at_end.map(name));
    (!parameters.is_empty()).then(|| {
        format!(
            "In the experiment “{}”, tuning chose a value at the end of its range for {}. A wider range may do better.",
            design.spec.id(),
            names::listed(parameters)
        )
    })
}
