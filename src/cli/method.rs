//! `--method` and the flags of its parameters, which follow from a table of methods.

use std::ffi::OsStr;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use super::{progress, summary};
use crate::solve::{Declaration, Entry, Kind, Parameters, Table, Value};
use crate::{Result, imaging, io, recovery};

/// The trait of the methods for one kind of problem.
pub(super) trait Tabled: 'static {
    fn table() -> &'static Table<Self>;
}

impl Tabled for dyn recovery::Solver {
    fn table() -> &'static Table<Self> {
        recovery::methods()
    }
}

impl Tabled for dyn imaging::Restorer {
    fn table() -> &'static Table<Self> {
        imaging::methods()
    }
}

impl Tabled for dyn imaging::reconstruction::Reconstructor {
    fn table() -> &'static Table<Self> {
        imaging::reconstruction::methods()
    }
}

/// A method's name and flags, to be flattened into a subcommand's arguments.
pub(super) struct Choice<M: ?Sized> {
    pub(super) name: String,
    flags: Vec<(&'static Declaration, Given)>,
    kind: PhantomData<fn() -> Box<M>>,
}

enum Given {
    Value(Value),
    File(PathBuf),
}

impl<M: Tabled + ?Sized> Choice<M> {
    /// The parameters, with the files that they name read.
    pub(super) fn parameters(&self) -> Result<Parameters> {
        let mut parameters = Parameters::default();
        for (declared, given) in &self.flags {
            let value = match given {
                Given::Value(value) => value.clone(),
                Given::File(source) => read(declared, source)?,
            };
            parameters.set(declared.name, value)?;
        }
        Ok(parameters)
    }

    /// The files that the flags name.
    pub(super) fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.flags.iter().filter_map(|(_, given)| match given {
            Given::File(source) => Some(source.as_path()),
            Given::Value(_) => None,
        })
    }
}

fn read(declared: &Declaration, source: &Path) -> Result<Value> {
    if declared.kind == Kind::Labels {
        let labels = io::read_labels(source)?;
        summary::file(declared.name, source, &summary::count(labels.len(), "label"), &[]);
        return Ok(Value::Labels(labels));
    }
    let matrix = progress::reading(|| io::read_matrix(source))?;
    summary::file(declared.name, source, &matrix.description(), matrix.notes());
    Ok(Value::Matrix(matrix.into_operator()))
}

fn flag(declared: &Declaration) -> Arg {
    // clap keeps names for good, and this runs once.
    let long: &'static str = declared.flag().leak();
    let flag = Arg::new(declared.name).long(long).help(declared.help.trim_end_matches('.'));
    let valued = flag.clone().value_name(declared.placeholder);
    match declared.kind {
        Kind::Switch => flag.action(ArgAction::SetTrue),
        Kind::Count => valued.allow_hyphen_values(true).value_parser(value_parser!(usize)),
        Kind::Number => valued.allow_hyphen_values(true).value_parser(value_parser!(f64)),
        Kind::Numbers | Kind::Text => valued.allow_hyphen_values(true),
        Kind::Matrix(_) | Kind::Labels => valued.value_parser(value_parser!(PathBuf)),
    }
}

fn given(declared: &Declaration, matches: &ArgMatches) -> Option<Given> {
    let name = declared.name;
    Some(Given::Value(match declared.kind {
        Kind::Switch => matches.get_flag(name).into(),
        Kind::Count => (*matches.get_one::<usize>(name)? as f64).into(),
        Kind::Number => (*matches.get_one::<f64>(name)?).into(),
        Kind::Numbers | Kind::Text => matches.get_one::<String>(name)?.as_str().into(),
        Kind::Labels => return matches.get_one(name).cloned().map(Given::File),
        Kind::Matrix(words) => {
            let source = matches.get_one::<PathBuf>(name)?;
            match words.iter().find(|&&word| source == word) {
                Some(&word) => word.into(),
                None => return Some(Given::File(source.clone())),
            }
        }
    }))
}

impl<M: Tabled + ?Sized> clap::Args for Choice<M> {
    fn augment_args(command: Command) -> Command {
        let describe = |entry: &Entry<M>| PossibleValue::new(entry.name).help(entry.description);
        let method = Arg::new("method")
            .long("method")
            .value_name("NAME")
            .default_value("auto")
            .help("The method")
            .value_parser(Names(M::table().entries().map(describe).collect()));
        command.arg(method).args(M::table().parameters().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<M: Tabled + ?Sized> clap::FromArgMatches for Choice<M> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let name = matches.get_one::<String>("method").cloned().unwrap_or_default();
        let flags = M::table().parameters();
        let flags = flags.filter_map(|declared| Some((declared, given(declared, matches)?)));
        Ok(Self { name, flags: flags.collect(), kind: PhantomData })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

/// Names that are listed in `--help` and in completions, but judged by the library, whose message
/// suggests the nearest one.
#[derive(Clone)]
struct Names(Vec<PossibleValue>);

impl TypedValueParser for Names {
    type Value = String;

    fn parse_ref(
        &self,
        command: &Command,
        argument: Option<&Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().cloned()))
    }
}
