//! Checks, without the sharp image x, that an answer r is no worse than the blurred picture y.
//!
//! In the Gaussian model the Wiener estimate w is the mean of x, so any r has the expected squared
//! error ‖r − w‖² + E, where E is that of w. An answer that lies further from w than y does is worse.

use ndarray::{Array2, ArrayView2, Zip};

/// An answer may lie this share of E further, since a nonlinear method finds detail that w lacks. A
/// larger value lets worse answers pass, and a smaller one damps good ones.
const SLACK: f64 = 0.25;

pub(crate) struct Safeguard {
    pub(crate) wiener: Array2<f64>,
    /// E, for one pixel.
    pub(crate) error: f64,
}

impl Safeguard {
    /// If `answer` is worse than `blurred`, moves it to the best point between the two, and returns
    /// the share of its change that is left.
    pub(crate) fn damp(&self, answer: &mut Array2<f64>, blurred: ArrayView2<f64>) -> Option<f64> {
        let (squares, agreement) = Zip::from(&*answer).and(blurred).and(&self.wiener).fold(
            (0.0, 0.0),
            |(squares, agreement), r, y, w| {
                (squares + (r - y) * (r - y), agreement + (r - y) * (w - y))
            },
        );
        // This is ‖r − w‖² − ‖y − w‖².
        let excess = squares - 2.0 * agreement;
        (excess > SLACK * self.error * answer.len() as f64).then(|| {
            let share = (agreement / squares).max(0.0);
            answer.zip_mut_with(&blurred, |r, y| *r = y + share * (*r - y));
            share
        })
    }

    pub(crate) fn note(share: f64) -> String {
        format!(
            "The answer seemed worse than the input, so only {:.0}% of its change was kept; check the \
             kernel and the boundary.",
            100.0 * share
        )
    }
}
