//! Adding, dropping and swapping groups while the score improves.

use super::model::Model;

/// Up to this many columns, elimination goes all the way, and swaps are tried.
const FEW_COLUMNS: usize = 128;
/// A larger model's elimination ends after this many steps that found nothing better.
const PATIENCE: usize = 3;
const MOST_ROUNDS: usize = 20;
/// The outsiders that are tried in the place of each group.
const RIVALS: usize = 3;

/// The best model that is met while groups are added in ever larger batches.
pub(super) fn forward(mut model: Model) -> Model {
    let (mut best, rows) = (model.clone(), model.data.rows());
    // While much of the signal is missing it passes for noise, and the score may rise for long.
    while !model.is_exact() && model.columns.len() <= (3 * best.columns.len()).max(rows / 4) {
        let batch = 1 + model.groups.len() / 8;
        if !widen(&mut model, batch, 3 * rows / 5) {
            break;
        }
        if model.score() < best.score() {
            best = model.clone();
        }
    }
    best
}

/// Says whether any group could be added.
fn widen(model: &mut Model, count: usize, most_columns: usize) -> bool {
    let before = model.groups.len();
    for group in model.promising(2 * count + 4) {
        if model.groups.len() < before + count && !model.data.first.is_cancelled() {
            model.add(group, most_columns);
        }
    }
    model.groups.len() > before
}

/// The best model that is met while the least needed groups are dropped.
pub(super) fn backward(mut model: Model) -> Model {
    let (mut best, mut idle) = (model.clone(), 0);
    while !model.groups.is_empty() && !model.data.first.is_cancelled() {
        let (scores, score) = (model.scores_without(), model.score());
        let needless = scores.iter().take_while(|&&(_, without)| without < score).count();
        // Two groups may each be needless only beside the other, so few leave at once.
        let most = if model.is_exact() { needless } else { model.groups.len() / 12 };
        let leaving: Vec<usize> =
            scores.iter().take(needless.min(most).max(1)).map(|pair| pair.0).collect();
        model.remove(&leaving);
        idle = if best.yield_to(model.clone()) { 0 } else { idle + 1 };
        if idle >= PATIENCE && (best.is_exact() || model.columns.len() > FEW_COLUMNS) {
            break;
        }
    }
    best
}

/// Widens and prunes a model, and swaps its groups, until none of that helps.
pub(super) fn improve(model: Model) -> Model {
    let mut best = backward(model);
    for _ in 0..MOST_ROUNDS {
        if best.is_exact() || best.data.first.is_cancelled() {
            break;
        }
        let mut wider = best.clone();
        widen(&mut wider, 2 + best.groups.len() / 4, usize::MAX);
        if !best.yield_to(backward(wider)) && !swap(&mut best) {
            break;
        }
    }
    // Columns that were left out as dependent may count again now that others have gone.
    Model::of(best.data, &best.groups, usize::MAX)
}

fn swap(model: &mut Model) -> bool {
    let mut improved = false;
    for group in model.groups.clone() {
        let best = rivals(model, group).into_iter().min_by(|a, b| a.score().total_cmp(&b.score()));
        improved |= best.is_some_and(|rival| model.yield_to(rival));
    }
    improved
}

/// The models that have one of the likeliest outsiders in the place of this group.
pub(super) fn rivals<'a>(model: &Model<'a>, group: usize) -> Vec<Model<'a>> {
    if model.columns.len() > FEW_COLUMNS || model.data.first.is_cancelled() {
        return Vec::new();
    }
    let mut without = model.clone();
    without.remove(&[group]);
    let outsiders = without.promising(RIVALS + 1).into_iter().filter(|&other| other != group);
    let with = |other| {
        let mut rival = without.clone();
        rival.add(other, usize::MAX).then_some(rival)
    };
    outsiders.take(RIVALS).filter_map(with).collect()
}
