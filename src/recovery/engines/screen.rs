//! Safe screening: Aᵀr without the columns that cannot change the next iterate.
//!
//! Where x is 0 a prox sees only a multiple of aⱼᵀr, and ignores it while it lies in a dead zone
//! around 0. That product changes by at most ‖aⱼ‖·‖Δr‖. So a column that lies well inside the zone at
//! one r may be skipped for as long as r stays in a ball around it, and no bit of the run changes.

use crate::linalg::{Matrix, dot, larger, norm, sums};
use crate::recovery::Problem;

/// The ball is as wide as this many of the latest steps. A wider one lasts longer and skips less.
const STEPS_IN_BALL: f64 = 40.0;
/// The least and the most of the dead zone that is given up to the ball.
const MARGINS: (f64, f64) = (0.04, 0.4);
/// Skipping does not pay if more than this share of the columns is left.
const MOST_KEPT: f64 = 0.75;
/// Reviews to let pass after such a finding.
const PAUSE: usize = 32;
/// Reviews after which the columns are chosen afresh, since a settling run needs ever fewer.
const LIFETIME: usize = 300;
/// Far more than the relative rounding of any product or threshold here.
const ROUNDING: f64 = 1e-7;

/// What a method is about to hand to its prox.
pub(crate) struct Step<'a> {
    /// Each prox's argument is ±gain·Aᵀr for one of these r, wherever all `iterates` are 0.
    pub(crate) residuals: &'a [&'a [f64]],
    pub(crate) gain: f64,
    pub(crate) iterates: &'a [&'a [f64]],
    /// The argument that belongs to the first r.
    pub(crate) argument: &'a [f64],
    /// Entries up to this size have no effect on any of the proxes.
    pub(crate) dead_zone: f64,
}

pub(crate) struct Screen<'a> {
    problem: &'a Problem,
    /// A, if its columns can be skipped, with the largest norm among them once that is needed.
    matrix: Option<&'a Matrix>,
    longest: Option<f64>,
    skipping: bool,
    kept: Vec<usize>,
    /// The centre of the ball, or the last r while nothing is skipped.
    centre: Vec<f64>,
    /// The largest skipped entry of the argument at the centre.
    largest_skipped: f64,
    /// Reviews until the ball's life, or the pause, is over.
    countdown: usize,
}

impl<'a> Screen<'a> {
    /// A screen that skips nothing yet.
    pub(crate) fn new(problem: &'a Problem, matrix: Option<&'a Matrix>) -> Self {
        let matrix = matrix.filter(|matrix| !matrix.is_shared_among_threads());
        let (rows, cols) = matrix.map_or((0, 0), |matrix| (matrix.rows(), matrix.cols()));
        Self {
            problem,
            matrix,
            longest: None,
            skipping: false,
            kept: Vec::with_capacity(cols),
            centre: vec![0.0; rows],
            largest_skipped: 0.0,
            // Many runs end within a few steps.
            countdown: 4,
        }
    }

    /// Writes Aᵀr, with 0 for each skipped column.
    pub(crate) fn adjoint(&self, r: &[f64], out: &mut [f64]) {
        match self.matrix {
            Some(matrix) if self.skipping => {
                out.fill(0.0);
                matrix.adjoint_at(&self.kept, r, out);
            }
            Some(matrix) => matrix.adjoint(r, out),
            None => self.problem.operator().adjoint(r, out),
        }
    }

    /// Stops skipping, and says whether that is a change.
    pub(crate) fn open(&mut self) -> bool {
        self.countdown = 0;
        std::mem::take(&mut self.skipping)
    }

    /// Chooses the columns to skip, and says whether they have changed. If so, the caller must compute
    /// all its products again before it takes the step.
    pub(crate) fn review(&mut self, step: &Step) -> bool {
        let Some(matrix) = self.matrix else { return false };
        self.countdown = self.countdown.saturating_sub(1);
        if self.skipping {
            let lasts = self.countdown > 0 && self.is_safe(matrix, step);
            return !lasts && self.open();
        }
        let last_move = if self.countdown == 0 { self.reach(matrix, step) } else { f64::INFINITY };
        self.centre.copy_from_slice(step.residuals[0]);
        let margin = larger(STEPS_IN_BALL * last_move, MARGINS.0 * step.dead_zone);
        if margin < MARGINS.1 * step.dead_zone {
            self.keep_above(step, step.dead_zone - margin);
            let pays = self.kept.len() as f64 <= MOST_KEPT * matrix.cols() as f64;
            self.skipping = pays && self.is_safe(matrix, step);
            self.countdown = if self.skipping { LIFETIME } else { PAUSE };
        }
        self.skipping
    }

    fn keep_above(&mut self, step: &Step, level: f64) {
        self.kept.clear();
        self.largest_skipped = 0.0;
        for (j, entry) in step.argument.iter().enumerate() {
            if entry.abs() < level && step.iterates.iter().all(|x| x[j] == 0.0) {
                self.largest_skipped = larger(self.largest_skipped, entry.abs());
            } else {
                self.kept.push(j);
            }
        }
    }

    fn is_safe(&mut self, matrix: &Matrix, step: &Step) -> bool {
        self.largest_skipped + self.reach(matrix, step) < (1.0 - ROUNDING) * step.dead_zone
    }

    /// How far a skipped entry of any argument can lie from its value at the centre.
    fn reach(&mut self, matrix: &Matrix, step: &Step) -> f64 {
        let longest = *self.longest.get_or_insert_with(|| {
            (0..matrix.cols()).map(|j| norm(matrix.column(j))).fold(0.0, larger)
        });
        let squared_size = dot(&self.centre, &self.centre);
        // Squares this far out may have lost their digits.
        if !(1e-250..1e250).contains(&squared_size) {
            return f64::INFINITY;
        }
        let mut squared_radius = 0.0;
        for r in step.residuals {
            let [gap] = sums(r, &self.centre, |r, centre| [(r - centre) * (r - centre)]);
            squared_radius = larger(squared_radius, gap);
        }
        step.gain * longest * (squared_radius.sqrt() + ROUNDING * squared_size.sqrt())
    }
}
