//! The report's own experiments, embedded from `report/paper/experiments/`.

use crate::Result;
use crate::error::unknown_name;
use crate::experiment::Spec;

macro_rules! embed {
    ($($id:literal),* $(,)?) => {
        &[$(($id, include_str!(concat!("../../report/paper/experiments/", $id, ".toml")))),*]
    };
}

const BUILTIN: &[(&str, &str)] = embed![
    "convergence",
    "success-rate",
    "support",
    "noisy-dct",
    "noisy-gaussian",
    "deblur",
    "deblur-noisy",
    "penalties",
    "correlated-gaussian",
    "lambda-sweep",
    "ablation-exact",
    "ablation-noisy",
    "ablation-gaussian",
    "ablation-images",
];

impl Spec {
    /// The ids of the report's own experiments, in the order of the page.
    pub fn builtin_ids() -> Vec<&'static str> {
        BUILTIN.iter().map(|&(id, _)| id).collect()
    }

    /// One of the report's own experiments, at full size.
    pub fn builtin(id: &str) -> Result<Self> {
        let found = BUILTIN.iter().find(|(known, _)| *known == id);
        let (_, text) =
            found.ok_or_else(|| unknown_name("experiment", id, &Self::builtin_ids()))?;
        Self::from_toml(text).map(Self::into_shipped)
    }
}
