//! Runs the trials of several experiments on a set of threads.

use std::collections::HashMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::experiment::run::plan::{Plan, Unit};
use crate::experiment::task::outcome::Outcome;
use crate::experiment::{Results, image, signal};
use crate::{Error, Result};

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
    queue: Vec<Task>,
}

struct Task {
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
                let task = Task { plan: index, unit, finished_before };
                queue.push((place as f64 / units.len() as f64, task));
            }
        }
        // All experiments advance at the same pace. So the time left can be estimated from the
        // count, and the last trials are the short ones of the longest list.
        queue.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(Self { plans, memory, queue: queue.into_iter().map(|(_, task)| task).collect() })
    }

    /// How many trials were finished before, and how many are left.
    #[cfg(feature = "report")]
    pub(crate) fn counts(&self) -> (usize, usize) {
        let finished = self.queue.iter().filter(|task| task.finished_before).count();
        (finished, self.queue.len() - finished)
    }

    /// Runs what is left, and calls `advance` after each such trial.
    pub(crate) fn run(&self, threads: usize, advance: &(dyn Fn() + Sync)) -> Result<Vec<Results>> {
        let next = AtomicUsize::new(0);
        let finished = Mutex::new(HashMap::new());
        let work = || -> Result<()> {
            while let Some(task) = self.queue.get(next.fetch_add(1, Ordering::Relaxed)) {
                let outcomes =
                    self.run_trial(&self.plans[task.plan], task.unit).inspect_err(|_| {
                        next.store(self.queue.len(), Ordering::Relaxed);
                    })?;
                crate::experiment::lock(&finished).insert((task.plan, task.unit), outcomes);
                if !task.finished_before {
                    advance();
                }
            }
            Ok(())
        };
        on_threads(threads, self.queue.len(), &work)?;
        let mut finished = crate::experiment::lock(&finished);
        let assemble = |(index, plan): (usize, &Plan)| {
            plan.assemble(|unit| finished.remove(&(index, unit)).unwrap_or_default())
        };
        self.plans.iter().enumerate().map(assemble).collect()
    }

    /// Runs every method that the memory lacks. The trial is generated at most once.
    fn run_trial(&self, plan: &Plan, unit: Unit) -> Result<Vec<Outcome>> {
        let (mut signals, mut images) = (None, None);
        let mut outcomes = Vec::new();
        for step in plan.steps(unit)? {
            let slot = self.memory.and_then(|memory| Some((memory, plan.key(unit, &step)?)));
            if let Some(outcome) = slot.as_ref().and_then(|(memory, key)| memory.recall(key, plan))
            {
                outcomes.push(outcome);
                continue;
            }
            let outcome = match plan.is_of_images() {
                true => once(&mut images, || image::Bench::new(plan, unit))
                    .and_then(|bench| bench.run(&step)),
                false => once(&mut signals, || signal::Bench::new(plan, unit))
                    .map(|bench| bench.run(&step)),
            };
            let outcome = outcome.map_err(|cause| plan.fault_in(unit, cause))?;
            slot.map_or(Ok(()), |(memory, key)| memory.keep(&key, &outcome))?;
            outcomes.push(outcome);
        }
        Ok(outcomes)
    }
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
