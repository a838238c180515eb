//! Runs the trials of several experiments on a set of threads.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::assemble::assemble;
use super::plan::{Plan, Unit};
use super::recall::{Forgetful, Memory, is_finished, run_trial};
use super::results::Results;
use super::setup::{Experiment, thread_count};
use super::tuning::choose;
use crate::experiment::spec::Spec;
use crate::experiment::support::lock;
use crate::{Error, Result};

impl Experiment {
    /// Runs every trial in memory. A method that fails or panics on a trial gets a row that says so.
    pub fn run(&self) -> Result<Results> {
        self.check_has_methods()?;
        let (plans, threads) = ([Plan::new(self)?], thread_count(self.threads)?);
        Ok(run_tuned(&plans, &Forgetful, threads, |_, _| || ())?.remove(0))
    }
}

impl Spec {
    /// Runs the spec in memory under [`DEFAULT_SEED`](super::DEFAULT_SEED). [`Experiment`] offers more.
    pub fn run(&self) -> Result<Results> {
        Experiment::new(self.clone()).run()
    }
}

/// Runs the tuning trials of the plans that have any, and then every plan with what they chose.
/// Before each of the two, `begin` learns how many trials were finished before and how many are
/// left, and gives the function to call after each of the latter.
pub(crate) fn run_tuned<Advance: Fn() + Sync>(
    plans: &[Plan],
    memory: &dyn Memory,
    threads: usize,
    mut begin: impl FnMut(usize, usize) -> Advance,
) -> Result<Vec<Results>> {
    let (places, tunings): (Vec<_>, Vec<_>) =
        plans.iter().enumerate().filter_map(|(place, plan)| Some((place, plan.tuning()?))).unzip();
    let (mut plans, mut tuned) = (plans.to_vec(), Vec::new());
    if !tunings.is_empty() {
        tuned = Queue::new(&tunings, memory)?.run(threads, &mut begin)?;
    }
    for (&place, rows) in places.iter().zip(&tuned) {
        plans[place].choices = choose(&plans[place].spec, rows)?;
    }
    let mut results = run_plans(&plans, memory, threads, begin)?;
    for (place, rows) in places.into_iter().zip(tuned) {
        results[place].tuning = Some(Arc::new(rows));
    }
    Ok(results)
}

/// Runs the plans as they are, and then lets their commands end.
pub(crate) fn run_plans<Advance: Fn() + Sync>(
    plans: &[Plan],
    memory: &dyn Memory,
    threads: usize,
    begin: impl FnOnce(usize, usize) -> Advance,
) -> Result<Vec<Results>> {
    let results = Queue::new(plans, memory)?.run(threads, begin);
    plans.iter().for_each(|plan| plan.own.stop_commands());
    results
}

/// The trials of some plans, in the order in which they are handed out.
struct Queue<'a> {
    plans: &'a [Plan],
    memory: &'a dyn Memory,
    entries: Vec<Entry>,
}

struct Entry {
    plan: usize,
    unit: Unit,
    finished_before: bool,
}

impl<'a> Queue<'a> {
    fn new(plans: &'a [Plan], memory: &'a dyn Memory) -> Result<Self> {
        let mut entries = Vec::new();
        for (index, plan) in plans.iter().enumerate() {
            let mut units = plan.units();
            units.sort_by_key(|unit| unit.trial);
            for (place, &unit) in units.iter().enumerate() {
                let finished_before = is_finished(plan, unit, memory)?;
                let entry = Entry { plan: index, unit, finished_before };
                entries.push((place as f64 / units.len() as f64, entry));
            }
        }
        // All experiments advance at the same pace. So the time left can be estimated from the
        // count, and the last trials are the short ones of the longest list.
        entries.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(Self { plans, memory, entries: entries.into_iter().map(|(_, entry)| entry).collect() })
    }

    fn run<Advance: Fn() + Sync>(
        &self,
        threads: usize,
        begin: impl FnOnce(usize, usize) -> Advance,
    ) -> Result<Vec<Results>> {
        let before = self.entries.iter().filter(|entry| entry.finished_before).count();
        let advance = begin(before, self.entries.len() - before);
        let (next, finished) = (AtomicUsize::new(0), Mutex::new(HashMap::new()));
        let work = || -> Result<()> {
            while let Some(entry) = self.entries.get(next.fetch_add(1, Ordering::Relaxed)) {
                let outcomes = run_trial(&self.plans[entry.plan], entry.unit, self.memory)
                    .inspect_err(|_| next.store(self.entries.len(), Ordering::Relaxed))?;
                lock(&finished).insert((entry.plan, entry.unit), outcomes);
                if !entry.finished_before {
                    advance();
                }
            }
            Ok(())
        };
        on_threads(threads, self.entries.len(), &work)?;
        let mut finished = lock(&finished);
        let results = |(index, plan): (usize, &Plan)| {
            let take = |unit| finished.remove(&(index, unit)).unwrap_or_default();
            assemble(plan, plan.units().into_iter().map(take).collect())
        };
        self.plans.iter().enumerate().map(results).collect()
    }
}

/// Calls `work` once on each of at most `most` workers.
///
/// Each worker has a rayon pool of its own. In a shared pool, a method that waits for its parallel
/// loop would meanwhile pick up another trial, and be charged that one's seconds.
fn on_threads(threads: usize, most: usize, work: &(dyn Fn() -> Result<()> + Sync)) -> Result<()> {
    let workers = threads.min(most).max(1);
    let pool = |_| rayon::ThreadPoolBuilder::new().num_threads((threads / workers).max(1)).build();
    let pools: Result<Vec<_>, _> = (0..workers).map(pool).collect();
    let pools = pools
        .map_err(|cause| Error::invalid(format!("cannot start {threads} threads: {cause}")))?;
    std::thread::scope(|scope| {
        let running: Vec<_> = pools.iter().map(|pool| scope.spawn(|| pool.install(work))).collect();
        running.into_iter().try_for_each(|worker| {
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })
}
