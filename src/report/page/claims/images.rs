//! The claims about images: Tables 4 and 5.

use super::verdict::Finding;
use super::{Claim, Outcome, Verdict};
use crate::metrics::median;
use crate::plot::Format;
use crate::report::quantity::Quantity;
use crate::report::rows::Rows;

pub(super) const CLAIMS: &[Claim] = &[
    Claim {
        id: "deblur-far-better",
        experiment: "deblur",
        source: "Table 4",
        statement: "Without noise, h2-ADMM restores images far better than TV-PAPC.",
        rule: "Under the paper's protocol, the claim holds if h2-ADMM gains at least 3 dB of PSNR in \
               three quarters of the settings, and not if in fewer than half.",
        judge: |rows| Outcome::of(gains(rows, 3.0)),
    },
    Claim {
        id: "penalty-keeps-detail",
        experiment: "deblur",
        source: "Section 4.2.2",
        statement: "That gain comes from the ratio penalty, which keeps fine detail.",
        rule: "The first iterate is a linear filter in which the penalty plays no part. The claim \
               holds if a later iterate is the one kept in three quarters of the settings, and not if \
               in fewer than half.",
        judge: |rows| Outcome::of(penalty_acts(rows)),
    },
    Claim {
        id: "noisy-slightly-better",
        experiment: "deblur-noisy",
        source: "Table 5",
        statement: "With noise, h2-ADMM has a slightly higher PSNR than TV-PAPC, and an SSIM about as high.",
        rule: "Under the paper's protocol, the claim holds if in three quarters of the settings h2-ADMM \
               has the higher PSNR, and in three quarters the paper's SSIM is at most 0.01 below \
               TV-PAPC's. It does not hold if either is so in fewer than half.",
        judge: |rows| Outcome::of(slightly_better(rows)),
    },
    Claim {
        id: "deblur-faster",
        experiment: "deblur-noisy",
        source: "Table 5",
        statement: "h2-ADMM takes less time than TV-PAPC in almost every setting.",
        rule: "The claim holds if our h2-ADMM is the quicker in three quarters of the settings, and not \
               if in fewer than half. Unlike the other verdicts, this one depends on the machine.",
        judge: |rows| Outcome::of(quicker(rows)),
    },
];

/// Each setting's value for h2-ADMM and for TV-PAPC.
fn pairs(rows: &Rows, quantity: Quantity) -> Option<Vec<(f64, f64)>> {
    Some(rows.method("h2-admm").pairs(&rows.method("tv-papc"), quantity)).filter(|p| !p.is_empty())
}

fn gains(rows: &Rows, least: f64) -> Finding {
    let gains: Vec<f64> = pairs(rows, Quantity::PSNR)?.iter().map(|(h2, tv)| h2 - tv).collect();
    let (count, total) = (gains.iter().filter(|&&gain| gain > least).count(), gains.len());
    let middle = Format::Decimals(2).show(median(&gains));
    let evidence = format!(
        "The gain is above {least} dB in {count} of {total} settings, and {middle} dB at the median."
    );
    Some((Verdict::usually(count, total), evidence))
}

fn penalty_acts(rows: &Rows) -> Finding {
    let admm = rows.method("h2-admm").present()?;
    let (later, total) = (admm.count(|row| row.number("iterations") > Some(1.0)), admm.len());
    let evidence =
        format!("The first iterate is the one kept in {} of {total} settings.", total - later);
    Some((Verdict::usually(later, total), evidence))
}

fn slightly_better(rows: &Rows) -> Finding {
    let (verdict, evidence) = gains(rows, 0.0)?;
    let ssims = pairs(rows, Quantity::SSIM_PAPER)?;
    let count = ssims.iter().filter(|(h2, tv)| h2 - tv >= -0.01).count();
    let evidence = format!("{evidence} The SSIM is about as high, or higher, in {count}.");
    Some((verdict.max(Verdict::usually(count, ssims.len())), evidence))
}

fn quicker(rows: &Rows) -> Finding {
    let times = pairs(rows, Quantity::SECONDS)?;
    let (count, total) = (times.iter().filter(|(h2, tv)| h2 < tv).count(), times.len());
    let ratio = median(&times.iter().map(|(h2, tv)| tv / h2).collect::<Vec<_>>());
    let evidence = format!(
        "h2-ADMM is the quicker in {count} of {total} settings. At the median TV-PAPC takes {} times as long.",
        Format::Digits(2).show(ratio)
    );
    Some((Verdict::usually(count, total), evidence))
}
