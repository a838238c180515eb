//! Images of a few known values, from coarse to fine.
//!
//! On a coarse grid a concave term, which grows slowly, draws the pixels to the levels while the shapes
//! can still move. The finer grids only place the edges. Held-out views cannot choose λ here, since
//! they share a real scan's systematic errors with their neighbours. So λ follows the misfit, as in
//! the scaled lasso (Sun, Zhang 2012).

use super::grids::{halved, halved_constraints, refined};
use super::outcome::Outcome;
use super::scan::Scan;
use crate::Status;
use crate::imaging::solve::OperatorSystem;
use crate::imaging::solve::staged::{Constraints, Engine, Monitor, Prior, Pull, Stage, Strength};
use crate::linalg::{norm, peak};

/// The shapes are found on a grid with at most this many pixels.
const COARSE_PIXELS: usize = 160 * 160;
/// λ over the misfit of one datum times the length of a column of A.
const LAMBDA_FACTOR: f64 = 0.6;
/// The last curvature of the concave term. More of it freezes the shapes too soon.
pub(super) const PULL: f64 = 3.0;
/// The threshold of the prox while the shapes form, as a share of the range.
const THRESHOLD: f64 = 0.1;
const ITERATIONS: usize = 1200;
const ITERATIONS_ON_FINER_GRID: usize = 50;
/// An outline is kept unless it makes the misfit this much larger.
const COST_OF_OUTLINE: f64 = 2.0;
/// The share of its radius within which an object is solid at its outline.
const RIM: f64 = 0.05;

/// `None` if the operator has no coarser version. With no `prior`, it also tries the scan's outline.
pub(super) fn solve(scan: &Scan, prior: Option<Prior>, monitor: &mut Monitor) -> Option<Outcome> {
    let mut grids = vec![scan.clone()];
    let mut coarser = halved(scan)?;
    while grids[grids.len() - 1].pixels() > COARSE_PIXELS {
        let next = halved(&coarser)?;
        grids.push(std::mem::replace(&mut coarser, next));
    }
    let outlined = outlined(scan).filter(|_| prior.is_none());
    let prior = prior.unwrap_or(Prior::ISOTROPIC_TV);

    let mut notes = vec!["Chose λ from the misfit, and drew the pixels to the levels.".to_string()];
    let mut run = Run::start(&grids[grids.len() - 1], prior.relaxed(), monitor);
    if let Some(mut constraints) = outlined {
        let mut bounded = grids.clone();
        for grid in &mut bounded {
            grid.constraints = constraints;
            constraints = halved_constraints(grid);
        }
        let rival = Run::start(&bounded[bounded.len() - 1], prior.relaxed(), monitor);
        if rival.misfit <= COST_OF_OUTLINE * run.misfit {
            notes.push(
                "The shadows are those of a disc, which was taken as the object's outline.".into(),
            );
            (run, grids) = (rival, bounded);
        }
    }

    let Run { mut engine, mut system, mut weight, .. } = run;
    let stage = Stage::settle(prior, ITERATIONS).with_thresholds(THRESHOLD, THRESHOLD);
    let mut status = engine.run(
        &mut system,
        stage.with_pull(Pull::Levels { from: 0.0, to: PULL }),
        Strength::L1(weight),
        monitor,
    );
    for pair in grids.windows(2).rev() {
        let (fine, coarse) = (&pair[0], &pair[1]);
        system = fine.system();
        (engine, weight) = refined((&engine, weight), (coarse, fine), &system);
        let stage = Stage::settle(prior, ITERATIONS_ON_FINER_GRID)
            .with_pull(Pull::Levels { from: 0.5 * PULL, to: 0.5 * PULL });
        status = engine.run(&mut system, stage, Strength::L1(weight), monitor);
    }
    let lambda = engine.lambda(&system, prior, Strength::L1(weight));
    // The schedule is the stopping rule.
    let status = if status == Status::Limit { Status::Converged } else { status };
    Some(Outcome { notes, ..Outcome::of(prior, lambda, engine.image(), status) })
}

/// The convex start on the coarsest grid.
struct Run {
    system: OperatorSystem,
    engine: Engine,
    weight: f64,
    misfit: f64,
}

impl Run {
    fn start(scan: &Scan, prior: Prior, monitor: &mut Monitor) -> Self {
        let mut system = scan.system();
        let mut engine = scan.engine(&mut system);
        let first = 0.05 * engine.range * system.gain();
        let (mut weight, mut misfit) = (first, 0.0);
        for _ in 0..2 {
            engine.run(&mut system, Stage::settle(prior, 80), Strength::L1(weight), monitor);
            misfit = misfit_in_shadow(scan, &engine.image());
            weight = (LAMBDA_FACTOR * misfit * system.gain().sqrt()).max(0.05 * first);
        }
        Self { system, engine, weight, misfit }
    }
}

/// The root mean square over the rays that meet the object. Those in air show only an offset.
fn misfit_in_shadow(scan: &Scan, image: &[f64]) -> f64 {
    let faint = 0.1 * peak(&scan.data);
    let misses =
        scan.residual(image).into_iter().zip(&*scan.data).filter(|(_, datum)| datum.abs() >= faint);
    let misses: Vec<f64> = misses.map(|(miss, _)| miss).collect();
    norm(&misses) / (misses.len() as f64).sqrt()
}

/// The constraints of an object in air that has the outline which the data suggest.
fn outlined(scan: &Scan) -> Option<Constraints> {
    let [0.0, lightest, ..] = scan.constraints.levels[..] else { return None };
    let depths = scan.hints()?.outline(&scan.data)?;
    let rim = RIM * depths.iter().copied().fold(0.0, f64::max);
    let mut constraints = scan.constraints.clone();
    for ((lower, upper), depth) in
        constraints.lower.iter_mut().zip(&mut constraints.upper).zip(depths)
    {
        // A pixel of slack on each side lets the data place the edge.
        *upper *= (depth + 1.5).clamp(0.0, 1.0);
        if depth < rim {
            *lower = (lightest * (depth - 0.5).clamp(0.0, 1.0)).min(*upper);
        }
    }
    Some(constraints)
}
