//! The steps of `auto` that an ablation can leave out.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Steps {
    /// The ℓ1/ℓ2 iteration that follows the ℓ1 answer.
    pub(super) ratio: bool,
    /// Seeded runs of the sampler over supports.
    pub(super) restarts: bool,
    /// Adding, dropping and swapping columns.
    pub(super) search: bool,
    /// The mean over supports, where none stands out.
    pub(super) averaging: bool,
}

impl Steps {
    pub(crate) const ALL: Self =
        Self { ratio: true, restarts: true, search: true, averaging: true };
    const NONE: Self = Self { ratio: false, restarts: false, search: false, averaging: false };

    pub(super) fn name(self) -> &'static str {
        ABLATIONS.iter().find(|(_, steps)| *steps == self).map_or("auto", |(name, _)| name)
    }
}

impl Default for Steps {
    fn default() -> Self {
        Self::ALL
    }
}

/// The names under which specs can ask for parts of the method.
pub(crate) const ABLATIONS: &[(&str, Steps)] = &[
    ("auto-no-ratio", Steps { ratio: false, ..Steps::ALL }),
    // Averaging runs the same sampler, and would stand in for the restarts.
    ("auto-no-restarts", Steps { restarts: false, averaging: false, ..Steps::ALL }),
    ("auto-no-search", Steps { search: false, ..Steps::ALL }),
    ("auto-no-averaging", Steps { averaging: false, ..Steps::ALL }),
    ("auto-ratio-only", Steps { ratio: true, ..Steps::NONE }),
    ("auto-l1-only", Steps::NONE),
];
