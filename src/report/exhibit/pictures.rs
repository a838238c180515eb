//! The pictures that an experiment kept, each under its own score.

use crate::metrics::Metric;
use crate::metrics::table::PSNR;
use crate::plot::text::printable;
use crate::plot::{Gallery, Panels};
use crate::report::query::names::capitalised;
use crate::report::query::{Rows, Setting};

/// The side of a picture on the page, and the most pixels that are kept for when it is enlarged.
const SIDE: f64 = 280.0;
const MOST_PIXELS: usize = 512;
const MOST_COLUMNS: usize = 3;

/// One gallery for each setting of which `rows` have pictures.
pub(crate) fn of<'a>(rows: &Rows<'a>, metric: &Metric) -> Vec<(Setting<'a>, Panels)> {
    let Some(results) = rows.design.results else { return Vec::new() };
    let pictures: Vec<_> = results
        .samples()
        .iter()
        .filter_map(|sample| Some((sample, results.row_of(sample)?)))
        .collect();
    let all = Rows::new(rows.design);
    let mut galleries = Vec::new();
    for (setting, group) in rows.groups(&rows.spec().setting_columns()) {
        let mut gallery = Gallery::new().range(0.0, 255.0).zoom();
        let mut answers = 0;
        for &(sample, row) in &pictures {
            let own = group.among([row]);
            let label = match own.variants().pop() {
                _ if sample.label != row.method() => {
                    // The pictures of the problem go with any row of their trial.
                    let is_here = !all.among([row]).matched(&group).is_empty();
                    is_here.then(|| capitalised(&sample.label))
                }
                Some((label, _)) => {
                    answers += 1;
                    Some(format!("{}\n{}", printable(&label), score(&own, metric)))
                }
                None => None,
            };
            if let Some(label) = label {
                gallery = gallery.image(&label, &sample.pixels.mapv(f64::from));
            }
        }
        if answers > 0 {
            galleries.push((setting, gallery.panels(SIDE, MOST_PIXELS, MOST_COLUMNS)));
        }
    }
    galleries
}

fn score(run: &Rows, metric: &Metric) -> String {
    match run.mean(metric).map(|value| metric.format.show(value)) {
        Some(value) if *metric == PSNR => format!("{value} dB"),
        Some(value) => format!("{} {value}", printable(metric.label())),
        None => String::new(),
    }
}
