//! What deblurring a whole picture returns.

use serde_json::{Value, json};

use super::light::Light;
use super::psf::ChosenKernel;
use crate::Status;
use crate::imaging::Restoration;

/// A restored picture, and how it was reached.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Deblurred {
    /// One restoration for each channel, in the picture's own units.
    pub channels: Vec<Restoration>,
    /// The kernel that was used, with its notes and warnings.
    pub psf: ChosenKernel,
    /// How the stored values were read.
    pub light: Light,
}

impl Deblurred {
    /// The worst status of any channel.
    pub fn status(&self) -> Status {
        Status::worst(self.channels.iter().map(|run| run.status))
    }

    /// The most iterations of any channel.
    pub fn iterations(&self) -> usize {
        self.channels.iter().map(|run| run.iterations).max().unwrap_or(0)
    }

    /// All but the pixels, as `ratioprox deblur --json` prints it.
    pub fn to_json(&self) -> Value {
        let describe = |run: &Restoration| {
            json!({
                "status": run.status.as_str(),
                "iterations": run.iterations,
                "lambda": run.lambda,
                "rho": run.rho,
                "noise": run.noise,
                "bad_pixels": run.bad_pixels,
                "notes": run.notes,
            })
        };
        let mut object = match &self.channels[..] {
            [only] => describe(only),
            runs => {
                let mean = |of: fn(&Restoration) -> Option<f64>| {
                    runs.iter().map(of).sum::<Option<f64>>().map(|sum| sum / runs.len() as f64)
                };
                json!({
                    "status": self.status().as_str(),
                    "iterations": self.iterations(),
                    "lambda": mean(|run| run.lambda),
                    "rho": mean(|run| run.rho),
                    "noise": mean(|run| run.noise),
                    "bad_pixels": runs.iter().map(|run| run.bad_pixels).sum::<usize>(),
                    "planes": runs.iter().map(describe).collect::<Value>(),
                })
            }
        };
        let (rows, columns) = self.psf.kernel.shape();
        object["method"] = json!(self.channels.first().map(|run| &run.method));
        object["light"] = json!(self.light.as_str());
        object["psf"] =
            json!({ "verdict": self.psf.verdict.as_str(), "rows": rows, "columns": columns });
        object["warnings"] = json!(self.psf.warnings);
        object
    }
}
