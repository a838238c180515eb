//! Claims and their verdicts.

use tera::Value;

use crate::Result;
use crate::error::unknown_name;
use crate::report::claim::Verdict;
use crate::report::document::draft::{Block, Draft};
use crate::report::document::exhibit::Caption;
use crate::report::document::material::Material;
use crate::report::query::{Arguments, names};

fn take_claim(draft: &Draft, arguments: &mut Arguments) -> Result<usize> {
    let id: String = arguments.need("id")?;
    let ids: Vec<&str> = draft.claims.iter().map(|claim| claim.id.as_str()).collect();
    ids.iter().position(|known| *known == id).ok_or_else(|| unknown_name("claim", &id, &ids))
}

/// Places a claim. The rows behind it go with its first mention.
pub(super) fn place(draft: &mut Draft, claim: usize) -> String {
    let is_first = draft.placed_claims.insert(claim);
    let (id, rows) =
        (format!("claim-{}", draft.claims[claim].id), draft.claims[claim].table.clone());
    let explanation = "For each setting, the mean over its trials ± its standard error.";
    let caption =
        Caption::new(&id, &format!("The numbers behind claim {}", claim + 1), explanation);
    let table = is_first.then(|| draft.unnumbered(caption, rows)).flatten();
    draft.block(Block::Claim { claim, table, is_first })
}

pub(super) fn claim(_: &Material, draft: &mut Draft, arguments: &mut Arguments) -> Result<Value> {
    let claim = take_claim(draft, arguments)?;
    Ok(place(draft, claim).into())
}

/// Every claim about an experiment.
pub(super) fn claims(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    let id = material.rows(arguments)?.spec().id();
    let claims: Vec<usize> =
        (0..draft.claims.len()).filter(|&claim| draft.claims[claim].experiment == id).collect();
    Ok(claims.into_iter().map(|claim| place(draft, claim)).collect::<String>().into())
}

/// A claim's verdict as words for a sentence or a condition.
pub(super) fn verdict(_: &Material, draft: &mut Draft, arguments: &mut Arguments) -> Result<Value> {
    Ok(draft.claims[take_claim(draft, arguments)?].verdict.as_str().into())
}

/// The list of all claims, each with its verdict.
pub(super) fn verdicts(_: &Material, draft: &mut Draft, _: &mut Arguments) -> Result<Value> {
    Ok(draft.block(Block::Verdicts).into())
}

/// For example `of 15 claims, 6 hold and 9 do not hold`.
pub(super) fn tally(_: &Material, draft: &mut Draft, _: &mut Arguments) -> Result<Value> {
    let part = |verdict: Verdict| {
        let count = draft.claims.iter().filter(|claim| claim.verdict == verdict).count();
        (count > 0).then(|| format!("{count} {}", verdict.predicate(count)))
    };
    let parts = names::listed(Verdict::ALL.into_iter().filter_map(part));
    Ok(names::joined([format!("of {}", names::counted(draft.claims.len(), "claim")), parts]).into())
}
