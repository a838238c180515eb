//! What a spec says of how its rows are shown.

use serde::{Deserialize, Serialize};

use crate::metrics::Better;

/// How a spec would like to be drawn. What it leaves out, the page chooses.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct FigureHints {
    pub(crate) kind: FigureKind,
    /// The column along the horizontal axis.
    pub(crate) x: Option<String>,
    /// The column along a heat map's vertical axis.
    pub(crate) y: Option<String>,
    /// `success`, or the column to show.
    pub(crate) value: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FigureKind {
    #[default]
    Lines,
    Heatmap,
}

/// A spec's `[metrics.NAME]` table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct MetricHints {
    pub(crate) label: Option<String>,
    pub(crate) better: Option<Better>,
}
