//! The paper's stopping rule, which looks at the true image and so serves for reproduction only.

use std::ops::ControlFlow;

use ndarray::{Array2, ArrayView2};

use super::{ImageProblem, Restoration, Restorer, Watch};
use crate::Result;
use crate::metrics::psnr;

/// How the true image ends a run. Either way the answer is the iterate with the highest PSNR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Oracle {
    /// Stop as soon as the PSNR drops. This reproduces the TV-PAPC rows of Tables 4 and 5.
    FirstDrop,
    /// Go on until the PSNR is 1 dB below the best so far. This reproduces the h2-ADMM rows.
    BestIterate,
}

/// Runs `restorer` under the paper's protocol, **which sees the true image**.
///
/// No user with a real photograph can do this, so its scores flatter the method. The result's
/// `iterations` is the number of the iterate that was kept.
pub fn restore_with_oracle(
    restorer: &dyn Restorer,
    problem: &ImageProblem,
    truth: ArrayView2<f64>,
    oracle: Oracle,
) -> Result<Restoration> {
    // Scoring the input checks the truth's size and pixels before any work is done.
    psnr(problem.blurred(), truth, 1.0)?;
    let allowed_drop = match oracle {
        Oracle::FirstDrop => 0.0,
        Oracle::BestIterate => 1.0,
    };
    let (mut best, mut best_score, mut kept) = (Array2::zeros(truth.dim()), f64::MIN, None);
    let mut keep_best = |iteration, image: ArrayView2<f64>| match psnr(image, truth, 1.0) {
        Ok(score) if score > best_score => {
            best.assign(&image);
            (best_score, kept) = (score, Some(iteration));
            ControlFlow::Continue(())
        }
        Ok(score) if score >= best_score - allowed_drop => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    };
    let mut restoration = restorer.restore_with(problem, Watch::new(&mut keep_best))?;
    if let Some(iteration) = kept {
        let run = restoration.iterations;
        restoration.notes.push(format!("The true image picked iterate {iteration} of {run}."));
        (restoration.image, restoration.iterations) = (best, iteration);
    }
    Ok(restoration)
}
