//! Which column runs along a figure's axis, and which make its panels.

use crate::report::query::Design;

/// A figure shows only this many panels. The tables and the result files have the rest.
pub(crate) const MOST_PANELS: usize = 24;

pub(crate) struct Layout {
    pub(crate) x: &'static str,
    /// A heat map's second axis, if one was asked for.
    pub(crate) y: Option<&'static str>,
    pub(crate) panels: Vec<&'static str>,
}

impl Layout {
    /// What the spec's `[figure]` table asks for, or else what is usual.
    pub(crate) fn usual(design: Design) -> Self {
        Self::new(design, None, None, &[])
    }

    /// The axes in `pooled` make no panels: their rows are averaged together.
    pub(crate) fn new(
        design: Design,
        x: Option<&'static str>,
        y: Option<&'static str>,
        pooled: &[&str],
    ) -> Self {
        let mut panels = design.axes();
        panels.retain(|axis| !pooled.contains(axis));
        let find = |name: &str| panels.iter().copied().find(|axis| *axis == name);
        let hints = &design.spec.figure;
        let y = y.or(hints.y.as_deref().and_then(find)).filter(|y| Some(*y) != x);
        let liked =
            hints.x.as_deref().into_iter().chain(design.swept()).chain(["s", "kernel", "m"]);
        let mut candidates = liked.filter_map(find).chain(panels.iter().rev().copied());
        let x = x.or_else(|| candidates.find(|axis| Some(*axis) != y)).unwrap_or("method");
        drop(candidates);
        panels.retain(|axis| *axis != x);
        Self { x, y, panels }
    }
}
