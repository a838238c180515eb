//! Chooses the parameters of each swept method, on trials that the comparison never uses.

use std::collections::{BTreeMap, HashMap};

use super::choice::Choice;
use super::plan::Plan;
use super::results::Results;
use crate::error::unknown_name;
use crate::experiment::rows::{Row, Value};
use crate::experiment::spec::{Grid, Method, Setting, Spec, Tune};
use crate::experiment::support::seed_from;
use crate::metrics::Better;
use crate::{Result, Status};

/// The master seed of the tuning trials.
pub(crate) fn tuning_seed(seed: u64) -> u64 {
    seed_from(&format!("ratioprox/1\n{seed}\ntuning"))
}

/// The id of the tuning trials. No experiment of the user's can have it.
pub(crate) fn tuning_id(id: &str) -> String {
    format!("{id}.tuning")
}

impl Plan {
    /// The plan of the tuning trials, if there are any. Each shard runs all of them.
    pub(crate) fn tuning(&self) -> Option<Self> {
        let mut spec = self.spec.clone();
        spec.trials = spec.tune.take()?.trials;
        spec.id = tuning_id(&spec.id);
        for method in &mut spec.methods {
            method.hidden |= method.variants() == 1;
        }
        spec.method_names().first()?;
        let seed = tuning_seed(self.seed);
        Some(Self { spec, seed, shard: None, choices: Vec::new(), is_tuning: true, ..self.clone() })
    }
}

/// What the rows of the tuning trials make of a spec's sweeps.
pub(crate) fn choose(spec: &Spec, tuning: &Results) -> Result<Vec<Choice>> {
    let Some(tune) = &spec.tune else { return Ok(Vec::new()) };
    let has_worked = |row: &Row| row.status() != Status::Failed.as_str();
    let is_known = tuning.columns().contains(&tune.metric()) || tune.metric() == "success";
    if !is_known && tuning.rows().iter().any(has_worked) {
        return Err(spec.fault(unknown_name("metric to tune", tune.metric(), &tuning.columns())));
    }
    let per = grid_of(spec.grid.iter().filter(|(key, _)| tune.per.iter().any(|per| per == key)));
    let mut choices = Vec::new();
    for method in spec.methods.iter().filter(|method| !method.hidden && method.variants() > 1) {
        let sweeps = grid_of(method.sweeps());
        let mut scores = HashMap::<_, Vec<_>>::new();
        for row in tuning.rows().iter().filter(|row| row.method() == method.name) {
            let [when, variant] = [&per, &sweeps].map(|grid| {
                Setting(grid.keys().map(|key| (key, row.get(key).clone())).collect()).to_string()
            });
            scores.entry((when, variant)).or_default().push(score(row, tune));
        }
        for when in per.settings() {
            let candidate = |parameters: Setting| {
                let found = scores.get(&(when.to_string(), parameters.to_string()));
                Candidate::new(parameters, found.map_or(&[], Vec::as_slice))
            };
            let candidates: Vec<_> = sweeps.settings().into_iter().map(candidate).collect();
            choices.push(best(&candidates, tune.better()).choice(method, &when));
        }
    }
    Ok(choices)
}

fn grid_of<'a>(keys: impl IntoIterator<Item = (&'static str, &'a [Value])>) -> Grid {
    let mut grid = Grid::default();
    keys.into_iter().for_each(|(key, values)| grid.set(key, values.into()));
    grid
}

/// A failure is scored as the answer 0, which must not win on time or on a count of wrong entries.
fn score(row: &Row, tune: &Tune) -> Option<f64> {
    let is_answered =
        ![Status::Failed, Status::Infeasible].map(Status::as_str).contains(&row.status());
    match tune.metric() {
        "success" => Some(f64::from(row.succeeded())),
        column => row.number(column).filter(|_| is_answered),
    }
}

struct Candidate {
    parameters: Setting,
    /// How many trials gave a score, and their mean.
    scored: usize,
    mean: f64,
}

impl Candidate {
    fn new(parameters: Setting, scores: &[Option<f64>]) -> Self {
        let scored = scores.iter().flatten().count();
        Self { parameters, scored, mean: scores.iter().flatten().sum::<f64>() / scored as f64 }
    }

    fn choice(&self, method: &Method, when: &Setting) -> Choice {
        let map = |setting: &Setting| -> BTreeMap<_, _> {
            setting.cells().map(|(name, value)| (name.into(), value)).collect()
        };
        let is_at_end = |(name, chosen): &(&str, Value)| {
            let tried = || method.values(name).iter().filter_map(Value::number);
            let is_extreme = |x| tried().all(|other| other >= x) || tried().all(|other| other <= x);
            chosen.number().is_some_and(is_extreme)
        };
        Choice {
            method: method.name.clone(),
            when: map(when),
            parameters: map(&self.parameters),
            at_end: self
                .parameters
                .cells()
                .filter(is_at_end)
                .map(|(name, _)| name.into())
                .collect(),
            mean: Some(self.mean).filter(|mean| mean.is_finite()),
        }
    }
}

/// The best mean among those that scored on the most trials. Of equals, the middle one is furthest
/// from where things get worse.
fn best(candidates: &[Candidate], better: Better) -> &Candidate {
    let rank = |candidate: &Candidate| {
        let merit = if better == Better::Higher { candidate.mean } else { -candidate.mean };
        (candidate.scored, if merit.is_nan() { f64::NEG_INFINITY } else { merit })
    };
    let top = candidates.iter().map(rank).reduce(|a, b| if b > a { b } else { a });
    let equals: Vec<_> = candidates.iter().filter(|c| Some(rank(c)) == top).collect();
    equals[(equals.len() - 1) / 2]
}
