//! Makes an exact fit sparser by exchanges among the columns that lie in its span.
//!
//! In a structured matrix, such as Hadamard's or a sparse one, a few columns often span others. The
//! signal's own are then among those, and taking one in can cancel several entries at once.

use crate::Result;
use crate::linalg::{axpy, peak};
use crate::random::Rng;
use crate::recovery::auto::criterion::EXACT;
use crate::recovery::auto::least_squares::{LeastSquares, TIGHT, by_size, scatter};
use crate::recovery::auto::standardised::Standardised;

/// The walk ends after this many exchanges in a row that cancel nothing, or this many multiplications.
const PATIENCE: usize = 300;
const BUDGET: usize = 200_000_000;
/// Weights and lengths below this are rounding.
const TINY: f64 = 1e-7;

/// A fit, and the other columns of its span.
struct Span {
    chosen: Vec<usize>,
    x: Vec<f64>,
    /// Each with the weights by which the chosen ones give it.
    others: Vec<(usize, Vec<f64>)>,
    nonnegative: bool,
}

/// An exact fit with fewer columns than x has, if one is found.
pub(super) fn sparser(data: &Standardised, x: &[f64]) -> Result<Option<Vec<f64>>> {
    let (problem, support) = (&data.problem, by_size(x));
    let Some(mut span) = Span::new(data, &support, x)? else { return Ok(None) };
    let (mut rng, mut idle) = (Rng::new(0), 0);
    for _ in 0..BUDGET / (20 * support.len() * span.others.len()) {
        if idle == PATIENCE || span.others.is_empty() {
            break;
        }
        let moves = |other: usize| span.moves(other).into_iter().map(move |step| (other, step));
        let moves: Vec<_> = (0..span.others.len()).flat_map(moves).collect();
        let Some(most) = moves.iter().map(|(_, step)| step.cancelled).max() else { break };
        let best: Vec<_> = moves.iter().filter(|(_, step)| step.cancelled == most).collect();
        let (other, step) = best[rng.below(best.len())];
        span.exchange(*other, step.place);
        idle = if most > 1 { 0 } else { idle + 1 };
    }
    if span.chosen.len() == support.len() {
        return Ok(None);
    }
    LeastSquares::new(data, &span.chosen)?.improve(&problem.b, &mut span.x, TIGHT);
    let x = scatter(x.len(), &span.chosen, &span.x);
    Ok((problem.misfit(&x) <= EXACT).then_some(x))
}

/// A column takes the place of a chosen one, and so many entries become 0.
struct Move {
    place: usize,
    cancelled: usize,
}

impl Span {
    /// `None` if there is no other column in the span, or too many to afford.
    fn new(data: &Standardised, support: &[usize], x: &[f64]) -> Result<Option<Self>> {
        let (problem, fit) = (&data.problem, LeastSquares::new(data, support)?);
        let outside = fit.geometry(2, TIGHT, &mut Rng::new(0)).outside;
        let is_inside =
            |&j: &usize| x[j] == 0.0 && data.scales[j] > 0.0 && outside[j] < TINY * TINY;
        let inside: Vec<usize> = (0..x.len()).filter(is_inside).collect();
        if !(1..BUDGET).contains(&(inside.len() * support.len() * problem.b.len())) {
            return Ok(None);
        }
        let express = |j: usize| {
            let mut weights = vec![0.0; support.len()];
            fit.improve(problem.columns(&[j]).column(0), &mut weights, TIGHT);
            (j, weights)
        };
        Ok(Some(Self {
            chosen: support.to_vec(),
            x: support.iter().map(|&j| x[j]).collect(),
            others: inside.into_iter().map(express).collect(),
            nonnegative: problem.is_nonnegative(),
        }))
    }

    /// The ways in which this column can enter. Entries cancel together if they need the same amount of it.
    fn moves(&self, other: usize) -> Vec<Move> {
        let counts =
            |weight: f64| if self.nonnegative { weight > TINY } else { weight.abs() > TINY };
        let weights =
            self.others[other].1.iter().enumerate().filter(|(_, weight)| counts(**weight));
        let mut amounts: Vec<_> = weights.map(|(i, weight)| (self.x[i] / weight, i)).collect();
        amounts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let ties = amounts.chunk_by(|a, b| (a.0 - b.0).abs() <= 1e-9 * a.0.abs());
        // More than the least amount would make an entry negative.
        let allowed = ties.take(if self.nonnegative { 1 } else { usize::MAX });
        allowed.map(|tie| Move { place: tie[0].1, cancelled: tie.len() }).collect()
    }

    fn exchange(&mut self, other: usize, place: usize) {
        let mut unit = vec![0.0; self.x.len()];
        unit[place] = 1.0;
        let (entering, weights) =
            std::mem::replace(&mut self.others[other], (self.chosen[place], unit));
        self.chosen[place] = entering;
        let before = self.x.clone();
        for vector in self.others.iter_mut().map(|other| &mut other.1).chain([&mut self.x]) {
            let amount = vector[place] / weights[place];
            axpy(-amount, &weights, vector);
            vector[place] = amount;
        }
        let least = 1e-14 * peak(&self.x);
        for i in (0..before.len()).rev().filter(|&i| i != place) {
            if self.x[i].abs() <= (1e-8 * before[i].abs()).max(least) {
                self.chosen.remove(i);
                self.x.remove(i);
                // The span has shrunk, and the columns that needed this one have left it.
                self.others.retain_mut(|(_, weights)| weights.remove(i).abs() <= TINY);
            }
        }
    }
}
