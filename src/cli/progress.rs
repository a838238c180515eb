//! Progress on standard error: a bar on a terminal, and an occasional plain line in a log.

use std::io::{IsTerminal, stderr};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};

use super::console;
use crate::io;

/// Work that is over sooner than this shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(200);
/// A log gets its first line within two seconds.
const FIRST_LINE: Duration = Duration::from_millis(1700);
const LINE_INTERVAL: Duration = Duration::from_secs(10);
const STEPS_IN_PART: u64 = 1000;
const TEMPLATE: &str = "{msg} {wide_bar} {percent:>3}%  {left}";

/// When a log is due its next line. All work shares it, since short steps add up to a long run.
static NEXT_LINE: LazyLock<Mutex<Instant>> =
    LazyLock::new(|| Mutex::new(Instant::now() + FIRST_LINE));

/// Shows how far `read` has come in each file that it opens.
pub(super) fn reading<T>(read: impl FnOnce() -> T) -> T {
    let progress = Progress::new("reading", STEPS_IN_PART);
    let bar = progress.bar.clone();
    let observer = move |path: &Path, fraction: f64| {
        let name = path.display().to_string().replace(char::is_control, "\u{fffd}");
        bar.set_message(format!("reading {name}"));
        bar.set_position((fraction * STEPS_IN_PART as f64) as u64);
    };
    io::watch(Arc::new(observer), read)
}

/// Shows the time spent on `work` that cannot say how far it has come.
pub(super) fn busy<T>(label: &str, work: impl FnOnce() -> T) -> T {
    let _progress = Progress::new(label, 1);
    work()
}

/// Shows how much of some work is done and how long the rest will take. Threads may share it, and
/// dropping it clears the bar.
pub(super) struct Progress {
    bar: ProgressBar,
    /// The thread that shows it, even while the work reports nothing, and what stops that thread.
    ticker: Option<(JoinHandle<()>, Sender<()>)>,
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
        LazyLock::force(&NEXT_LINE);
        let (shown, (stop, stopped)) = (bar.clone(), mpsc::channel());
        let ticker = thread::Builder::new().spawn(move || {
            while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                if stderr().is_terminal() { draw(&shown) } else { log(&shown) }
            }
        });
        Self { bar, ticker: ticker.ok().map(|thread| (thread, stop)) }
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
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((thread, stop)) = self.ticker.take() {
            drop(stop);
            let _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}

fn draw(bar: &ProgressBar) {
    if bar.is_hidden() && bar.elapsed() > BAR_DELAY {
        bar.set_draw_target(ProgressDrawTarget::stderr());
    }
    bar.tick();
}

fn log(bar: &ProgressBar) {
    let mut due = NEXT_LINE.lock().unwrap_or_else(PoisonError::into_inner);
    if Instant::now() >= *due {
        *due = Instant::now() + LINE_INTERVAL;
        let (done, total) = (bar.position(), bar.length());
        let percent = (100 * done).checked_div(total.unwrap_or(0)).unwrap_or(0).min(99);
        let left = time_left(bar.elapsed(), done, total);
        console::say(format_args!("{}: {percent}%, {left}", bar.message()));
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
    match Duration::try_from_secs_f64(elapsed.as_secs_f64() * ratio) {
        Ok(left) if left.as_secs() > 0 => format!("about {} left", HumanDuration(left)),
        _ => format!("{} so far", HumanDuration(elapsed)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_left_follows_the_mean_rate() {
        assert_eq!(time_left(Duration::from_secs(10), 1, Some(4)), "about 30 seconds left");
        assert_eq!(time_left(Duration::from_secs(10), 0, Some(4)), "10 seconds so far");
    }
}
