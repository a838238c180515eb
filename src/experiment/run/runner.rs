//! Runs the trials of several experiments on a set of threads.

use std::collections::HashMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::bench::{Bench, Outcome};
use super::plan::{Plan, Unit};
use super::results::Results;
use super::setup::{Experiment, thread_count};
use crate::experiment::rows::{OBSERVED, ORIGINAL, Sample};
use crate::experiment::spec::Spec;
use crate::experiment::support::lock;
use crate::{Error, Result};

impl Experiment {
    /// Runs every trial in memory. A method that fails or panics on a trial gets a row that says so.
    pub fn run(&self) -> Result<Results> {
        self.check_has_methods()?;
        let plans = [Plan::new(self)?];
        Ok(Job::new(&plans, None)?.run(thread_count(self.threads)?, &|| ())?.remove(0))
    }
}

impl Spec {
    /// Runs the spec in memory under [`DEFAULT_SEED`](super::DEFAULT_SEED). [`Experiment`] offers more.
    pub fn run(&self) -> Result<Results> {
        Experiment::new(self.clone()).run()
    }
}

/// Where finished runs are kept, by a key that covers everything that decides them.
pub(crate) trait Memory: Sync {
    fn has(&self, key: &str) -> bool;
    fn recall(&self, key: &str, plan: &Plan) -> Option<Outcome>;
    fn keep(&self, key: &str, outcome: &Outcome) -> Result<()>;
}

/// The trials of some plans, in the order in which they are handed out.
pub(crate) struct Job<'a> {
    plans: &'a [Plan],
    memory: Option<&'a dyn Memory>,
    queue: Vec<Entry>,
}

struct Entry {
    plan: usize,
    unit: Unit,
    finished_before: bool,
}

impl<'a> Job<'a> {
    pub(crate) fn new(plans: &'a [Plan], memory: Option<&'a dyn Memory>) -> Result<Self> {
        let mut queue = Vec::new();
        for (index, plan) in plans.iter().enumerate() {
            let mut units = plan.units();
            units.sort_by_key(|unit| unit.trial);
            for (place, &unit) in units.iter().enumerate() {
                let finished_before = match memory {
                    None => false,
                    Some(memory) => plan
                        .steps(unit)?
                        .iter()
                        .all(|step| plan.key(unit, step).is_some_and(|key| memory.has(&key))),
                };
                let entry = Entry { plan: index, unit, finished_before };
                queue.push((place as f64 / units.len() as f64, entry));
            }
        }
        // All experiments advance at the same pace. So the time left can be estimated from the
        // count, and the last trials are the short ones of the longest list.
        queue.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(Self { plans, memory, queue: queue.into_iter().map(|(_, entry)| entry).collect() })
    }

    /// How many trials were finished before, and how many are left.
    #[cfg(feature = "report")]
    pub(crate) fn counts(&self) -> (usize, usize) {
        let finished = self.queue.iter().filter(|entry| entry.finished_before).count();
        (finished, self.queue.len() - finished)
    }

    /// Runs what is left, and calls `advance` after each such trial.
    pub(crate) fn run(&self, threads: usize, advance: &(dyn Fn() + Sync)) -> Result<Vec<Results>> {
        let next = AtomicUsize::new(0);
        let finished = Mutex::new(HashMap::new());
        let work = || -> Result<()> {
            while let Some(entry) = self.queue.get(next.fetch_add(1, Ordering::Relaxed)) {
                let outcomes =
                    self.run_trial(&self.plans[entry.plan], entry.unit).inspect_err(|_| {
                        next.store(self.queue.len(), Ordering::Relaxed);
                    })?;
                lock(&finished).insert((entry.plan, entry.unit), outcomes);
                if !entry.finished_before {
                    advance();
                }
            }
            Ok(())
        };
        on_threads(threads, self.queue.len(), &work)?;
        let mut finished = lock(&finished);
        let results = |(index, plan): (usize, &Plan)| {
            assemble(plan, |unit| finished.remove(&(index, unit)).unwrap_or_default())
        };
        self.plans.iter().enumerate().map(results).collect()
    }

    /// Runs every method that the memory lacks. The trial is generated at most once.
    fn run_trial(&self, plan: &Plan, unit: Unit) -> Result<Vec<Outcome>> {
        let mut bench = None;
        let mut outcomes = Vec::new();
        for step in plan.steps(unit)? {
            let slot = self.memory.and_then(|memory| Some((memory, plan.key(unit, &step)?)));
            if let Some(outcome) = slot.as_ref().and_then(|(memory, key)| memory.recall(key, plan))
            {
                outcomes.push(outcome);
                continue;
            }
            let outcome =
                once(&mut bench, || Bench::new(plan, unit)).and_then(|bench| bench.run(&step));
            let outcome = outcome.map_err(|cause| plan.fault_in(unit, cause))?;
            slot.map_or(Ok(()), |(memory, key)| memory.keep(&key, &outcome))?;
            outcomes.push(outcome);
        }
        Ok(outcomes)
    }
}

/// Puts the outcomes of every trial in order.
fn assemble(plan: &Plan, mut take: impl FnMut(Unit) -> Vec<Outcome>) -> Result<Results> {
    let (mut rows, mut samples) = (Vec::new(), Vec::new());
    for unit in plan.units() {
        let setting = plan.setting(unit);
        let mut keep = |label: &str, pixels| {
            let [image, kernel] = ["image", "kernel"].map(|key| setting.text(key).into());
            samples.push(Sample {
                image,
                kernel,
                noise: setting.noise(),
                label: label.into(),
                pixels,
            });
        };
        if plan.is_sample(unit)
            && let Some([original, observed]) = plan.draw(unit)?.pictures()
        {
            keep(ORIGINAL, original);
            keep(OBSERVED, observed);
        }
        for outcome in take(unit) {
            if let (Some(pixels), Some(row)) = (outcome.pixels, outcome.rows.first()) {
                keep(row.method(), pixels);
            }
            rows.extend(outcome.rows);
        }
    }
    Ok(Results {
        spec: plan.spec.clone(),
        seed: plan.seed,
        inputs: plan.inputs.clone(),
        command: plan.command.clone(),
        columns: plan.columns.clone(),
        rows,
        samples,
    })
}

fn once<T>(slot: &mut Option<T>, make: impl FnOnce() -> Result<T>) -> Result<&mut T> {
    let value = slot.take().map_or_else(make, Ok)?;
    Ok(slot.insert(value))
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
