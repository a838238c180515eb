//! Ridge regression on a changing support, with the gain of every add, drop and swap at hand.
//!
//! This is the sweep operator of stepwise regression. With H = (A_SᵀA_S + δI)⁻¹ it keeps
//! W = HA_SᵀA, and for each column its correlation c with the residual and its squared length d
//! outside the support. Adding column j lowers the sum of squares by cⱼ²/dⱼ.

use super::model::LinearModel;
use crate::linalg::{Matrix, axpy, dot, scale, vectorised};

/// A column with less of its squared length outside the support is lost in the rounding of d.
pub(super) const INDEPENDENT: f64 = 1e-10;
/// The most columns for which AᵀA is kept.
const MOST_IN_GRAM: usize = 1400;

pub(super) struct Sweep<'a> {
    pub(super) model: &'a LinearModel<'a>,
    /// δ.
    pub(super) ridge: f64,
    pub(super) chosen: Vec<usize>,
    /// The entry of each chosen column.
    pub(super) x: Vec<f64>,
    /// ‖Ax − b‖² + δ‖x‖².
    pub(super) rss: f64,
    pub(super) correlations: Vec<f64>,
    pub(super) outside: Vec<f64>,
    /// −∞ for a column that is chosen or zero, and 0 for one that may join.
    pub(super) barred: Vec<f64>,
    /// Roughly the multiplications made so far: a clock that reads the same on every machine.
    pub(super) work: f64,
    /// Wᵀ.
    weights: Matrix,
    inverse: Matrix,
    short: Vec<f64>,
    /// The columns added so far, and AᵀA once they are enough to pay for it.
    additions: usize,
    gram: Option<Gram>,
}

struct Gram {
    matrix: Matrix,
    /// Zeros, between two uses.
    mixture: Vec<f64>,
}

impl Gram {
    /// Writes Aᵀ(aⱼ − A_S·mix), from k + 1 of its columns and not from all m rows of A.
    fn correlate(&mut self, j: usize, (chosen, mix): (&[usize], &[f64]), out: &mut [f64]) {
        chosen.iter().zip(mix).for_each(|(&i, w)| self.mixture[i] = -w);
        self.mixture[j] = 1.0;
        self.matrix.apply(&self.mixture, out);
        chosen.iter().chain([&j]).for_each(|&i| self.mixture[i] = 0.0);
    }
}

/// What every column would see if one chosen column left: c + shift·w and d + spread·w².
#[derive(Clone, Copy)]
pub(super) struct Deletion<'a> {
    pub(super) w: &'a [f64],
    pub(super) shift: f64,
    pub(super) spread: f64,
    /// What the sum of squares would grow by.
    pub(super) loss: f64,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(model: &'a LinearModel<'a>) -> Self {
        let (n, most) = (model.a.cols(), model.most);
        let mut sweep = Self {
            model,
            ridge: 0.0,
            chosen: Vec::new(),
            x: Vec::new(),
            rss: 0.0,
            correlations: vec![0.0; n],
            outside: vec![0.0; n],
            barred: vec![0.0; n],
            work: 0.0,
            weights: Matrix::zeros(n, most + 1),
            inverse: Matrix::zeros(most, most),
            short: model.b.clone(),
            additions: 0,
            gram: None,
        };
        sweep.load(&[], 0.0);
        sweep
    }

    /// Starts afresh from as many of these columns as are independent and have room.
    pub(super) fn load(&mut self, columns: &[usize], ridge: f64) {
        let model = self.model;
        self.chosen.clear();
        self.x.clear();
        (self.ridge, self.rss) = (ridge, dot(&model.b, &model.b) + model.unreachable);
        model.a.adjoint(&model.b, &mut self.correlations);
        for (j, &squares) in model.squares.iter().enumerate() {
            self.outside[j] = squares + ridge;
            self.barred[j] = if squares > 0.0 { 0.0 } else { f64::NEG_INFINITY };
        }
        columns.iter().for_each(|&j| _ = self.add(j));
    }

    pub(super) fn len(&self) -> usize {
        self.chosen.len()
    }

    /// Adds column j if it is free and independent and there is room. Says whether it did.
    pub(super) fn add(&mut self, j: usize) -> bool {
        let (a, k) = (&*self.model.a, self.len());
        if k == self.model.most || self.barred[j] < 0.0 {
            return false;
        }
        let mix: Vec<f64> = (0..k).map(|i| self.weights.column(i)[j]).collect();
        self.short.copy_from_slice(a.column(j));
        self.chosen.iter().zip(&mix).for_each(|(&i, w)| axpy(-w, a.column(i), &mut self.short));
        let outside = dot(&self.short, &self.short) + self.ridge * (1.0 + dot(&mix, &mix));
        if outside < 0.5 * INDEPENDENT {
            self.outside[j] = outside;
            return false;
        }
        self.work += ((a.rows() + 4 * k) * a.cols()) as f64;
        let entry = self.correlations[j] / outside;
        self.rss -= entry * self.correlations[j];
        // Only the sampler, which has a ridge, adds columns often enough.
        self.additions += usize::from(self.ridge > 0.0);
        let pays = self.additions > a.cols() / 2 && a.cols() <= MOST_IN_GRAM;
        if pays && self.gram.is_none() {
            let (matrix, mixture) = (a.transposed().row_gram(), vec![0.0; a.cols()]);
            self.gram = Some(Gram { matrix, mixture });
        }
        let row = self.weights.column_mut(k);
        match &mut self.gram {
            Some(gram) if self.ridge > 0.0 => gram.correlate(j, (&self.chosen, &mix), row),
            _ => a.adjoint(&self.short, row),
        }
        scale(1.0 / outside, row);
        adjust(row, -entry * outside, -outside, &mut self.correlations, &mut self.outside);
        for (i, &w) in mix.iter().enumerate() {
            let [row, newest] = self.weights.two_columns_mut(i, k);
            axpy(-w, newest, row);
            axpy(w / outside, &mix, self.inverse.column_mut(i));
            self.inverse.column_mut(i)[k] = -w / outside;
            self.inverse.column_mut(k)[i] = -w / outside;
        }
        self.inverse.column_mut(k)[k] = 1.0 / outside;
        axpy(-entry, &mix, &mut self.x);
        self.x.push(entry);
        self.chosen.push(j);
        self.barred[j] = f64::NEG_INFINITY;
        true
    }

    /// Drops the column at this place of `chosen`. The last one takes the place.
    pub(super) fn remove(&mut self, place: usize) {
        let (Deletion { shift, spread, loss, .. }, last) = (self.deletion(place), self.len() - 1);
        adjust(
            self.weights.column(place),
            shift,
            spread,
            &mut self.correlations,
            &mut self.outside,
        );
        self.rss += loss;
        let links = self.inverse.column(place)[..=last].to_vec();
        for i in (0..=last).filter(|&i| i != place) {
            let [row, leaving] = self.weights.two_columns_mut(i, place);
            axpy(-links[i] * spread, leaving, row);
            axpy(-links[i] * spread, &links, self.inverse.column_mut(i));
            self.inverse.column_mut(i).swap(place, last);
        }
        axpy(-shift, &links, &mut self.x);
        self.weights.swap_columns(place, last);
        self.inverse.swap_columns(place, last);
        self.x.swap_remove(place);
        self.barred[self.chosen.swap_remove(place)] = 0.0;
    }

    /// The effect of dropping the column at `place`. A place beyond the support has none.
    pub(super) fn deletion(&self, place: usize) -> Deletion<'_> {
        let Some(&entry) = self.x.get(place) else {
            return Deletion { w: &self.model.squares, shift: 0.0, spread: 0.0, loss: 0.0 };
        };
        let spread = 1.0 / self.inverse.column(place)[place];
        let shift = entry * spread;
        Deletion { w: self.weights.column(place), shift, spread, loss: entry * shift }
    }

    /// What dropping each chosen column alone would add to the sum of squares.
    pub(super) fn losses(&self) -> Vec<f64> {
        (0..self.len()).map(|place| self.deletion(place).loss).collect()
    }

    /// Removes the rounding that updates leave in x, c and the sum of squares, for δ = 0.
    pub(super) fn refine(&mut self) {
        let Self { model, chosen, x, short: residual, inverse, .. } = self;
        residual.copy_from_slice(&model.b);
        chosen.iter().zip(&*x).for_each(|(&j, x)| axpy(-x, model.a.column(j), residual));
        for _ in 0..2 {
            let slopes: Vec<f64> =
                chosen.iter().map(|&j| dot(model.a.column(j), residual)).collect();
            for (place, &j) in chosen.iter().enumerate() {
                let change = dot(&slopes, inverse.column(place));
                x[place] += change;
                axpy(-change, model.a.column(j), residual);
            }
        }
        model.a.adjoint(residual, &mut self.correlations);
        self.rss = dot(residual, residual) + model.unreachable;
        self.work += (model.a.rows() * model.a.cols()) as f64;
    }
}

vectorised! {
    /// c ← c + shift·w and d ← d + spread·w².
    fn adjust(w: &[f64], shift: f64, spread: f64, c: &mut [f64], d: &mut [f64]) {
        for ((c, d), w) in c.iter_mut().zip(d).zip(w) {
            *c += shift * w;
            *d += spread * w * w;
        }
    }
}
