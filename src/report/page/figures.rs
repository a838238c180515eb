//! Which figures each experiment gets.

use super::exhibit::{Exhibit, Exhibits};
use super::section::Part;
use crate::experiment::{FigureKind, Measure, Row, Sample};
use crate::plot::{Format, Gallery, Sheet, text};
use crate::report::charts::{self, MOST_PANELS};
use crate::report::names::{self, capitalised};
use crate::report::quantity::Quantity;
use crate::report::rows::Rows;

/// The other two readings of H2-APG and H2-ADMM end in these.
const READINGS: [&str; 2] = ["-rescaled", "-from-l-a1"];
/// The pictures shown of the report's own experiments.
const PICTURES: [&str; 5] = ["original", "observed", "tv-papc", "h2-admm", "auto"];
/// The side of a picture in pixels, and the most pixels kept of a whole image.
const PICTURE_SIDES: (f64, usize) = (188.0, 256);

pub(super) fn of(rows: &Rows, exhibits: &mut Exhibits) -> Vec<Exhibit> {
    let (spec, quantity) = (rows.spec(), Quantity::main(rows.results));
    let palette = &exhibits.palette.clone();
    let mut figures = Vec::new();
    let mut add = |suffix: &str, title: &str, caption: &str, sheet: Sheet| {
        let cut =
            format!(" At most {MOST_PANELS} panels are drawn; the result files have the rest.");
        let caption =
            format!("{caption}{}", if sheet.tiles.len() == MOST_PANELS { &cut } else { "" });
        figures.extend(exhibits.figure(
            &format!("{}{suffix}", spec.id()),
            [title, &caption],
            &sheet,
        ));
    };
    let title = capitalised(quantity.name());
    let usual = &bands(rows, quantity);
    let means = |rows: &Rows, quantity| charts::means(rows, quantity, palette);
    let is_reading = |row: &Row| READINGS.iter().any(|end| row.method().ends_with(end));
    let wants_map = spec.figure.kind == FigureKind::Heatmap;
    match (spec.measure(), if spec.is_builtin() { spec.id() } else { "" }) {
        _ if Part::of(spec) == Part::Ablations => {}
        (Measure::Convergence, _) => {
            let caption =
                "Along the iterations of one trial of each setting. Each panel has its own scale.";
            add(
                "-objective",
                "Objective",
                caption,
                charts::trajectories(rows, Quantity::OBJECTIVE, palette),
            );
            add("", &title, caption, charts::trajectories(rows, quantity, palette));
        }
        (_, "success-rate") => {
            let printed = rows.filter(|row| !is_reading(row));
            add(
                "",
                "Success rate, with the paper's methods as printed",
                usual,
                means(&printed, quantity),
            );
            if rows.count(is_reading) > 0 {
                let shown =
                    rows.filter(|row| row.method().starts_with("h2-") || row.method() == "l-a1");
                let title = "The three readings of H2-APG and H2-ADMM, minus L-A1";
                let caption = "Paired differences in success rate, with 95% bootstrap intervals. Below \
                               zero, L-A1 is ahead. The methods are set slightly apart sideways.";
                add(
                    "-readings",
                    title,
                    caption,
                    charts::differences(&shown, quantity, "l-a1", palette),
                );
            }
        }
        (_, "support") => {
            let printed = rows.filter(|row| !is_reading(row) && !row.method().ends_with("-refit"));
            let sheets =
                [Quantity::MISSING, Quantity::MISIDENTIFIED].map(|count| means(&printed, count));
            let [mut sheet, second] = sheets;
            sheet.tiles.extend(second.tiles);
            let title = "Errors in the support, with the paper's methods as printed";
            add("", title, &bands(rows, Quantity::MISSING), sheet);
        }
        (_, "deblur-noisy") if rows.count(|row| row.method() == "tikhonov") > 0 => {
            let caption =
                "Above zero, a method does better than the linear filter on the same observation.";
            let sheet = charts::differences(rows, quantity, "tikhonov", palette);
            add("", "PSNR gained over Tikhonov's filter", caption, sheet);
        }
        _ => match wants_map.then(|| charts::heat_maps(rows, quantity)).flatten() {
            Some(maps) => add("", &title, "Each cell is the mean over its trials.", maps),
            None => add("", &title, usual, means(rows, quantity)),
        },
    }
    let same_setting =
        |a: &Sample, b: &Sample| (&a.image, &a.kernel, a.noise) == (&b.image, &b.kernel, b.noise);
    for samples in rows.results.samples().chunk_by(same_setting) {
        let Sample { image, kernel, noise, .. } = &samples[0];
        let title = format!("{image}, blurred by {kernel}, with noise {}", text::plain(*noise));
        let caption = "The framed square is enlarged below each image.";
        add(&format!("-{image}"), &title, caption, pictures(rows, samples));
    }
    figures
}

/// The small figure at the head of the page: the middle row of Figure 3, with four methods.
pub(super) fn glance(rows: &Rows, exhibits: &mut Exhibits) -> Option<Exhibit> {
    let is_shown = |row: &Row| ["l1", "l-a1", "h2-apg", "auto"].contains(&row.method());
    let rows = rows.filter(|row| row.number("e") == Some(10.0) && is_shown(row));
    let sheet = charts::means(&rows, Quantity::SUCCESS, &exhibits.palette);
    let caption = "How often each method recovers a signal with s nonzeros whose sizes span D decades, \
                   with 95% intervals. l1 is basis pursuit, l-a1 a baseline, and h2-apg the paper's method \
                   as printed. They are set slightly apart sideways, so that equal values stay visible.";
    exhibits.figure(
        "success-rate-overview",
        ["Exact data, at the paper's middle coherence", caption],
        &sheet,
    )
}

/// The caption of a chart of means.
fn bands(rows: &Rows, quantity: Quantity) -> String {
    let points = match quantity {
        Quantity::SUCCESS => {
            "The share of trials with a relative error of at most 0.005, with 95% Wilson intervals."
        }
        _ if rows.spec().trials == 1 => "Each point is one run.",
        _ => "Means over the trials, with 95% bootstrap intervals.",
    };
    format!(
        "{points} The methods are set slightly apart sideways, so that equal values stay visible."
    )
}

/// The pictures of one setting, each under its label and its PSNR.
fn pictures(rows: &Rows, samples: &[Sample]) -> Sheet {
    let is_left_out = |sample: &Sample| {
        let method = rows.spec().methods.iter().find(|method| method.name == sample.label);
        let is_ordinary = method.is_some_and(|method| method.source == Default::default());
        rows.spec().is_builtin() && is_ordinary && !PICTURES.contains(&sample.label.as_str())
    };
    let mut gallery = Gallery::new().range(0.0, 255.0).zoom();
    for sample in samples.iter().filter(|sample| !is_left_out(sample)) {
        let own = rows.method(&sample.label).filter(|row| {
            (row.text("image"), row.text("kernel")) == (Some(&sample.image), Some(&sample.kernel))
                && row.number("noise").unwrap_or(0.0) == sample.noise
        });
        let label = match (own.methods().first(), own.values(Quantity::PSNR).first()) {
            (Some(method), Some(&psnr)) => {
                format!(
                    "{}\n{} dB",
                    text::printable(&names::label(rows.spec(), method)),
                    Format::Decimals(2).show(psnr)
                )
            }
            _ => capitalised(&sample.label),
        };
        gallery = gallery.image(&label, &sample.pixels.mapv(f64::from));
    }
    let (side, most_pixels) = PICTURE_SIDES;
    gallery.sheet(side, most_pixels, PICTURES.len())
}
