//! The keys that go with commands.

use crate::experiment::spec::definition::Spec;
use crate::experiment::spec::measure::Measure;
use crate::experiment::spec::method::{Knowledge, Method};
use crate::experiment::spec::mistake::{At, Checked, Mistake};
use crate::experiment::spec::plugin::{CommandLine, FileFormat};

/// A week, in seconds.
const LONGEST_TIMEOUT: f64 = 604_800.0;

pub(super) fn check(spec: &Spec) -> Checked {
    let plugins = [("generator", &spec.generator), ("scorer", &spec.scorer)];
    let commands = plugins.map(|(key, plugin)| (key, spec.command_of(plugin)));
    for (key, command) in commands {
        command.map_or(Ok(()), check_words).at(&[key])?;
    }
    check_timeout(spec.timeout)?;
    let has_neither = commands.iter().all(|(_, command)| command.is_none());
    refuse(
        &[("inputs", has_neither && !spec.inputs.is_empty())],
        "is for a `generator` or a `scorer`; a method has `inputs` of its own",
    )?;
    let is_of_signals =
        matches!(spec.measure(), Measure::Support | Measure::Mse | Measure::Convergence);
    refuse(&[("generator", spec.generator.is_some() && !is_of_signals)], "draws signals alone")?;
    for (index, method) in spec.methods.iter().enumerate() {
        check_method(spec, method)
            .map_err(|mistake| mistake.about(format_args!("method `{}`", method.name)))
            .at(&["method", &index.to_string()])?;
    }
    Ok(())
}

/// Refuses the keys that would do nothing in a spec without a command.
pub(super) fn check_as_written(spec: &Spec) -> Checked {
    let keys = [("format", spec.format != FileFormat::Npz), ("timeout", spec.timeout.is_some())];
    if spec.commands().is_empty() { refuse(&keys, "applies to commands alone") } else { Ok(()) }
}

fn check_method(spec: &Spec, method: &Method) -> Checked {
    let Some(command) = spec.method_command(method) else {
        let keys = [
            ("inputs", !method.inputs.is_empty()),
            ("format", method.format.is_some()),
            ("timeout", method.timeout.is_some()),
        ];
        return refuse(&keys, "needs a `command`");
    };
    check_words(command).at(&["command"])?;
    check_timeout(method.timeout)?;
    let keys = [
        ("solver", method.solver.is_some()),
        ("feasible_start", method.feasible_start),
        ("knows", method.knows == Some(Knowledge::Sigma)),
        ("boundary", method.boundary.is_some()),
        ("psf", method.psf.is_some()),
        ("edge_prior", method.edge_prior.is_some()),
        ("light", method.light.is_some()),
        ("colours", method.colours.is_some()),
        ("oracle_stop", method.oracle_stop.is_some()),
    ];
    refuse(&keys, "cannot be passed to a command")
}

fn check_words(command: CommandLine) -> Checked {
    let words = command.words();
    let is_operator = |word: &&String| {
        // Within quotes it is an ordinary word.
        ["|", "||", "&&", ";", "<", ">", ">>", "2>", "2>&1", "&"].contains(&word.as_str())
            && command.text.split_whitespace().any(|written| written == *word)
    };
    let message = match words.iter().find(is_operator) {
        _ if words.is_empty() => "the command is empty, or leaves a quote open".into(),
        Some(word) => format!("the command runs without a shell, so it cannot use `{word}`"),
        None => return Ok(()),
    };
    Err(Mistake::new(&[], message))
}

fn check_timeout(timeout: Option<f64>) -> Checked {
    let is_wrong = timeout.is_some_and(|seconds| !(seconds > 0.0 && seconds <= LONGEST_TIMEOUT));
    refuse(&[("timeout", is_wrong)], "is in seconds, and must be above 0 and at most a week")
}

fn refuse(keys: &[(&str, bool)], why: &str) -> Checked {
    match keys.iter().find(|(_, is_set)| *is_set) {
        Some((key, _)) => Err(Mistake::new(&[key], format!("`{key}` {why}"))),
        None => Ok(()),
    }
}
