//! Progress on standard error: a bar on a terminal, and an occasional plain line in a log.

use std::io::{IsTerminal, stderr};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};

use super::console;

/// Work that is over sooner than this shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(500);
const LINE_INTERVAL: Duration = Duration::from_secs(10);
const STEPS_IN_PART: u64 = 1000;
const TEMPLATE: &str = "{msg} {wide_bar} {percent:>3}%  {left}";

/// Shows how much of some work is done and how long the rest will take. Threads may share it, and
/// dropping it clears the bar.
pub(super) struct Progress {
    bar: ProgressBar,
    started: Instant,
    /// When the last plain line was due, if standard error is not a terminal.
    last_line: Option<Mutex<Instant>>,
}

impl Progress {
    /// `total` is the work still to do, in any unit that is roughly proportional to time.
    pub(super) fn new(label: impl Into<String>, total: u64) -> Self {
        let style = ProgressStyle::with_template(TEMPLATE)
            .expect("the template is valid")
            .with_key("left", |state: &ProgressState, out: &mut dyn std::fmt::Write| {
                let _ = out.write_str(&time_left(state.elapsed(), state.pos(), state.len()));
            });
        let bar = ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::hidden())
            .with_style(style)
            .with_message(label.into());
        let started = Instant::now();
        Self { bar, started, last_line: (!stderr().is_terminal()).then(|| Mutex::new(started)) }
    }

    /// For work in `count` equal parts, each of which reports through its own [`Part`].
    pub(super) fn of_parts(label: &str, count: usize) -> Self {
        Self::new(label, count as u64 * STEPS_IN_PART)
    }

    pub(super) fn part(&self) -> Part<'_> {
        Part { progress: self, steps: 0 }
    }

    /// Records that `amount` more of the work is done.
    pub(super) fn advance(&self, amount: u64) {
        self.bar.inc(amount);
        match &self.last_line {
            Some(last) => self.log(&mut last.lock().unwrap_or_else(PoisonError::into_inner)),
            None if self.bar.is_hidden() && self.started.elapsed() > BAR_DELAY => {
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
                self.bar.enable_steady_tick(Duration::from_millis(250));
            }
            None => {}
        }
    }

    fn log(&self, last: &mut Instant) {
        let (done, total) = (self.bar.position(), self.bar.length().unwrap_or(0));
        if last.elapsed() >= LINE_INTERVAL && done < total {
            *last = Instant::now();
            let percent = 100.0 * done as f64 / total as f64;
            let left = time_left(self.started.elapsed(), done, Some(total));
            console::say(format_args!("{}: {:.0}%, {left}", self.bar.message(), percent.floor()));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// One of several equal parts of some work. Dropping it completes it.
pub(super) struct Part<'a> {
    progress: &'a Progress,
    steps: u64,
}

impl Part<'_> {
    /// Records that this `fraction` of the part is done. The bar never goes back.
    pub(super) fn reach(&mut self, fraction: f64) {
        let steps = ((fraction * STEPS_IN_PART as f64) as u64).min(STEPS_IN_PART);
        if steps > self.steps {
            self.progress.advance(steps - self.steps);
            self.steps = steps;
        }
    }
}

impl Drop for Part<'_> {
    fn drop(&mut self) {
        self.reach(1.0);
    }
}

/// Extrapolates the mean rate so far, which is steadier than the recent rate when steps are uneven.
fn time_left(elapsed: Duration, done: u64, total: Option<u64>) -> String {
    let ratio = total.unwrap_or(0).saturating_sub(done) as f64 / done as f64;
    Duration::try_from_secs_f64(elapsed.as_secs_f64() * ratio)
        .map_or_else(|_| String::new(), |left| format!("about {} left", HumanDuration(left)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_left_follows_the_mean_rate() {
        assert_eq!(time_left(Duration::from_secs(10), 1, Some(4)), "about 30 seconds left");
        assert_eq!(time_left(Duration::from_secs(10), 0, Some(4)), "");
    }
}
