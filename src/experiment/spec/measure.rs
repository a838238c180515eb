//! The kinds of experiment, and what a spec of each may say.

use serde::{Deserialize, Serialize};

use super::method::Knowledge;
use crate::experiment::rows::Kind::{self, Float, Int, Text};
use crate::metrics::{Metric, Score};
use crate::solve::Table;
use crate::{imaging, recovery};

/// What an experiment's rows measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Measure {
    /// The relative error of a signal, and its missing and misidentified entries.
    Support,
    /// Those, and the `mse` of the paper's Table 3.
    Mse,
    /// The objective and the relative error along the iterations.
    Convergence,
    /// PSNR and SSIM.
    Image,
    /// The relative error, PSNR and SSIM of an image that is reconstructed from a scan.
    Scan,
}

/// A table of methods, whatever their trait.
pub(crate) trait Catalogue {
    fn names(&self) -> Vec<&'static str>;

    /// None if there is no such method.
    fn revision(&self, name: &str) -> Option<u32>;

    fn description(&self, name: &str) -> Option<&'static str>;
}

impl<M: ?Sized> Catalogue for Table<M> {
    fn names(&self) -> Vec<&'static str> {
        Table::names(self)
    }

    fn revision(&self, name: &str) -> Option<u32> {
        self.entry(name).ok().map(|entry| entry.revision)
    }

    fn description(&self, name: &str) -> Option<&'static str> {
        self.entry(name).ok().map(|entry| entry.description)
    }
}

/// What the specs of one kind of trial have in common.
pub(crate) struct Domain {
    /// What the trials are, in a sentence.
    pub(crate) noun: &'static str,
    /// The keys that the grid must have, and those that it may have.
    pub(crate) needs: &'static [&'static str],
    pub(crate) allows: &'static [&'static str],
    /// The keys of a method that apply, beside its parameters.
    pub(crate) protocol: &'static [&'static str],
    /// The built-in methods.
    pub(crate) methods: fn() -> &'static dyn Catalogue,
    /// Whether the rows have the same bits on every processor.
    #[cfg_attr(not(feature = "report"), expect(dead_code))]
    pub(crate) is_exact: bool,
    /// Rises with each release that changes the trials of a setting, or their scores.
    pub(crate) revision: u32,
    /// What a method knows of the noise, unless the spec says.
    pub(crate) knows: Knowledge,
    /// Whether a spec may add this metric to its `scores`.
    pub(crate) offers: fn(&Metric) -> bool,
}

impl Domain {
    pub(crate) fn offered_scores(&self) -> Vec<&'static str> {
        let offered = Metric::built_in().iter().filter(|metric| (self.offers)(metric));
        offered.map(|metric| metric.name()).collect()
    }
}

static SIGNALS: Domain = Domain {
    noun: "signals",
    needs: &["matrix", "s"],
    allows: &[
        "m", "n", "e", "r", "d", "signal", "decay", "block", "gap", "noise", "snr_db", "tails",
        "outliers", "numbers", "vectors",
    ],
    protocol: &["start", "feasible_start", "knows = \"sigma\"", "oracle"],
    methods: || recovery::methods(),
    is_exact: true,
    revision: 1,
    knows: Knowledge::Noise,
    offers: |metric| {
        let from_the_run = ["test_error", "seconds_to_tolerance", "iterations_to_tolerance"];
        matches!(metric.score, Score::Signal(_)) || from_the_run.contains(&metric.name())
    },
};

static IMAGES: Domain = Domain {
    noun: "images",
    needs: &["image", "kernel"],
    allows: &[
        "size",
        "scene",
        "channels",
        "kernel_fault",
        "border",
        "light",
        "impulses",
        "dead_columns",
        "noise",
    ],
    protocol: &["boundary", "psf", "edge_prior", "light", "colours", "oracle_stop"],
    methods: || imaging::methods(),
    is_exact: false,
    revision: 1,
    knows: Knowledge::Nothing,
    offers: |metric| matches!(metric.score, Score::Image(_)),
};

static SCANS: Domain = Domain {
    noun: "scans",
    needs: &["image", "scanner"],
    allows: &["size", "fineness", "lines", "share", "views", "arc", "noise", "photons"],
    protocol: &[],
    methods: || imaging::reconstruction::methods(),
    is_exact: false,
    revision: 1,
    knows: Knowledge::Nothing,
    offers: |metric| matches!(metric.score, Score::Image(_)),
};

const SCAN: &[(&str, Kind)] = &[("relative_error", Float), ("psnr", Float), ("ssim", Float)];
const SUPPORT: &[(&str, Kind)] =
    &[("relative_error", Float), ("missing", Int), ("misidentified", Int), ("residual", Float)];
const MSE: &[(&str, Kind)] = &[("mse", Float), ("distance", Float)];
const CONVERGENCE: &[(&str, Kind)] =
    &[("start", Text), ("iteration", Int), ("objective", Float), ("relative_error", Float)];
const IMAGE: &[(&str, Kind)] = &[("psnr", Float), ("ssim", Float), ("ssim_paper", Float)];

impl Measure {
    pub(crate) fn domain(self) -> &'static Domain {
        match self {
            Self::Support | Self::Mse | Self::Convergence => &SIGNALS,
            Self::Image => &IMAGES,
            Self::Scan => &SCANS,
        }
    }

    /// The columns that score an answer.
    pub(crate) fn scores(self) -> Vec<(&'static str, Kind)> {
        match self {
            Self::Support => SUPPORT.into(),
            Self::Mse => [MSE, SUPPORT].concat(),
            Self::Convergence => CONVERGENCE.into(),
            Self::Image => IMAGE.into(),
            Self::Scan => SCAN.into(),
        }
    }
}
