//! From the outcomes of every trial to the results of an experiment.

use super::outcome::Outcome;
use super::plan::Plan;
use super::results::Results;
use crate::Result;
use crate::experiment::rows::{Column, OBSERVED, ORIGINAL, Row, Sample};

/// `outcomes` has those of each of the plan's units, in order.
pub(super) fn assemble(plan: &Plan, outcomes: Vec<Vec<Outcome>>) -> Result<Results> {
    let scores = outcomes.iter().flatten().flat_map(|outcome| &outcome.own_scores);
    let columns = Column::with_scores(&plan.columns, scores.map(|(name, _)| *name));
    let (mut rows, mut samples) = (Vec::new(), Vec::new());
    for (unit, outcomes) in plan.units().into_iter().zip(outcomes) {
        let setting = plan.setting(unit);
        let mut keep = |label: &str, pixels| {
            let [image, kernel] = ["image", "kernel"].map(|key| setting.text(key).into());
            let (noise, label) = (setting.noise(), label.into());
            samples.push(Sample { image, kernel, noise, label, pixels });
        };
        if plan.is_sample(unit)
            && let Some([original, observed]) = plan.draw(unit)?.pictures()
        {
            keep(ORIGINAL, original);
            keep(OBSERVED, observed);
        }
        for (step, outcome) in plan.steps(unit)?.iter().zip(outcomes) {
            if let Some(pixels) = outcome.pixels {
                keep(&step.method.name, pixels);
            }
            for scores in outcome.rows {
                let cells = plan.cells(unit, step, [outcome.own_scores.clone(), scores].concat());
                rows.push(Row::new(&columns, &cells));
            }
            if let Some(last) = rows.last_mut() {
                last.answer = outcome.answer;
            }
        }
    }
    Ok(Results {
        spec: plan.spec.clone(),
        seed: plan.seed,
        inputs: plan.inputs.clone(),
        own: plan.own.clone(),
        revisions: plan.revisions.clone(),
        command: plan.command.clone(),
        columns,
        rows,
        samples,
        choices: plan.choices.clone(),
        tuning: None,
    })
}
