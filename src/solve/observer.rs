//! What follows a run: it hears of the progress, may see the iterates, and can cancel.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};

use ndarray::ArrayView2;
use rayon::prelude::*;

use super::stop::{Gauge, Limits, Progress, Status, iterate};
use crate::{Error, Result};

/// A switch that ends runs from any thread. Its clones are the same switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that has not been thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every run that [watches it](Observer::cancelled_by) end with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether the switch has been thrown.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// [`Error::Cancelled`] if the switch has been thrown.
    pub fn check(&self) -> Result<()> {
        if self.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// What an observer sees of one iteration on a signal.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Iterate<'a> {
    /// 0 for the start, then 1, 2, …
    pub iteration: usize,
    /// The current answer.
    pub x: &'a [f64],
    /// What the method minimises, at x.
    pub objective: f64,
    /// An estimate of the share of the run that is done, from 0 to 1.
    pub progress: f64,
}

/// A parallel job reports its progress in steps of at least this.
const LEAST_GAIN: f64 = 0.01;

/// Tells the listener that no more news will come, even after a panic.
struct Farewell<'a>(&'a mpsc::Sender<Option<f64>>);

impl Drop for Farewell<'_> {
    fn drop(&mut self) {
        _ = self.0.send(None);
    }
}

type OnImage<'a> = &'a mut dyn FnMut(usize, ArrayView2<f64>) -> ControlFlow<()>;

/// Follows one run on a signal or an image. The default one does nothing.
///
/// Being observed never changes a run's answer. Progress and cancelling cost next to nothing, while
/// iterates may have to be put together for the observer.
#[derive(Default)]
pub struct Observer<'a> {
    on_progress: Option<&'a mut dyn FnMut(f64)>,
    on_iterate: Option<&'a mut dyn FnMut(Iterate)>,
    on_image: Option<OnImage<'a>>,
    cancel: Option<Cancel>,
    share: f64,
}

impl<'a> Observer<'a> {
    /// Calls `callback` now and then with an estimate of the share of the work that is done.
    pub fn on_progress(self, callback: &'a mut dyn FnMut(f64)) -> Self {
        Self { on_progress: Some(callback), ..self }
    }

    /// Shows `callback` the start and each iterate of a signal.
    pub fn on_iterate(self, callback: &'a mut dyn FnMut(Iterate)) -> Self {
        Self { on_iterate: Some(callback), ..self }
    }

    /// Shows `callback` each iteration's number, from 1, and image. By returning
    /// `ControlFlow::Break(())` it ends the run with that image and [`Status::Stopped`].
    pub fn on_image(self, callback: OnImage<'a>) -> Self {
        Self { on_image: Some(callback), ..self }
    }

    /// Gives the run up, with [`Error::Cancelled`], once the switch is thrown.
    pub fn cancelled_by(self, cancel: &Cancel) -> Self {
        Self { cancel: Some(cancel.clone()), ..self }
    }

    /// The switch that cancels this run, for the threads and inner runs of a method.
    pub fn cancellation(&self) -> Cancel {
        self.cancel.clone().unwrap_or_default()
    }

    /// Whether the run should give up.
    pub fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(Cancel::is_cancelled)
    }

    /// Whether images are wanted, for a method whose iterates are costly to put together.
    pub fn is_active(&self) -> bool {
        self.on_image.is_some()
    }

    /// Shows an iterate of an image, and returns whether the run should go on.
    pub fn see(&mut self, iteration: usize, image: ArrayView2<f64>) -> ControlFlow<()> {
        match &mut self.on_image {
            _ if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) => ControlFlow::Break(()),
            Some(callback) => callback(iteration, image),
            None => ControlFlow::Continue(()),
        }
    }

    /// Says what share of the work is done, from 0 to 1.
    pub fn report(&mut self, share: f64) {
        self.share = share.clamp(0.0, 1.0);
        if let Some(callback) = &mut self.on_progress {
            callback(self.share);
        }
    }

    pub(crate) fn wants_iterates(&self) -> bool {
        self.on_iterate.is_some()
    }

    /// Shows an iterate of a signal. If nobody wants it, `objective` is never called.
    pub(crate) fn show(&mut self, iteration: usize, x: &[f64], objective: impl FnOnce() -> f64) {
        if let Some(callback) = &mut self.on_iterate {
            callback(Iterate { iteration, x, objective: objective(), progress: self.share });
        }
    }

    /// Hands `run` an observer that reports to this one. `translate` changes each iterate's number
    /// and entries into those that this one should see.
    pub(crate) fn relay<T>(
        &mut self,
        mut translate: impl FnMut(&mut usize, &mut Vec<f64>),
        run: impl FnOnce(Observer) -> T,
    ) -> T {
        let (wants_iterates, mut x) = (self.wants_iterates(), Vec::new());
        let Self { on_progress, on_iterate, cancel, share, .. } = self;
        let mut pass_on = |mut at: Iterate| {
            at.x.clone_into(&mut x);
            translate(&mut at.iteration, &mut x);
            on_iterate.iter_mut().for_each(|callback| callback(Iterate { x: &x, ..at }));
        };
        let mut inner = Observer { cancel: cancel.clone(), share: *share, ..Observer::default() };
        if let Some(callback) = on_progress {
            inner = inner.on_progress(&mut **callback);
        }
        run(if wants_iterates { inner.on_iterate(&mut pass_on) } else { inner })
    }

    /// Hands `run` an observer whose whole progress is this `span` of this one's.
    pub(crate) fn during<T>(&mut self, span: Range<f64>, run: impl FnOnce(Observer) -> T) -> T {
        let Self { on_progress, on_iterate, cancel, .. } = self;
        let wants_progress = on_progress.is_some();
        let mut pass_on = |share: f64| {
            let share = span.start + share * (span.end - span.start);
            on_progress.iter_mut().for_each(|callback| callback(share));
        };
        let mut inner = Observer { cancel: cancel.clone(), ..Observer::default() };
        if let Some(callback) = on_iterate {
            inner = inner.on_iterate(&mut **callback);
        }
        run(if wants_progress { inner.on_progress(&mut pass_on) } else { inner })
    }

    /// Runs `count` jobs in parallel. Each gets an observer of its own, but only a lone job's
    /// iterates are shown.
    pub(crate) fn in_parallel<T: Send>(
        &mut self,
        count: usize,
        job: impl Fn(usize, Observer) -> T + Sync,
    ) -> Vec<T> {
        if count == 1 {
            return vec![self.relay(|_, _| (), |observer| job(0, observer))];
        }
        let (cancel, (sender, gains)) = (self.cancellation(), mpsc::channel());
        let run = |index| {
            let mut sent = 0.0;
            let mut send = |share: f64| {
                if share >= sent + LEAST_GAIN || share == 1.0 {
                    _ = sender.send(Some(share - std::mem::replace(&mut sent, share)));
                }
            };
            let outcome =
                job(index, Observer::default().cancelled_by(&cancel).on_progress(&mut send));
            send(1.0);
            outcome
        };
        // One of rayon's own threads must work, not wait for news.
        if self.on_progress.is_none() || rayon::current_thread_index().is_some() {
            let run = |index| job(index, Observer::default().cancelled_by(&cancel));
            return (0..count).into_par_iter().map(run).collect();
        }
        let (mut outcomes, mut done) = (Vec::new(), 0.0);
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                let _finished = Farewell(&sender);
                outcomes = (0..count).into_par_iter().map(run).collect();
            });
            while let Ok(Some(gain)) = gains.recv() {
                done += gain;
                self.report(done / count as f64);
            }
        });
        outcomes
    }

    /// The shared loop, with a report of the progress after each step.
    pub(crate) fn iterate(
        &mut self,
        limits: Limits,
        mut step: impl FnMut(usize, &mut Self) -> Progress,
    ) -> (Status, usize) {
        let mut gauge = Gauge::default();
        iterate(limits, |iteration| {
            let progress = step(iteration, self);
            self.end_step(&mut gauge, limits, iteration, progress)
        })
    }

    /// Reports the progress of a step, and ends the loop if the run was cancelled.
    pub(crate) fn end_step(
        &mut self,
        gauge: &mut Gauge,
        limits: Limits,
        iteration: usize,
        progress: Progress,
    ) -> Progress {
        if self.on_progress.is_some() || self.wants_iterates() {
            self.report(gauge.share(limits, iteration, progress).max(self.share));
        }
        if self.is_cancelled() { Progress::End(Status::Stopped) } else { progress }
    }
}
