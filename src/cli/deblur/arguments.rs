//! The command line of `deblur`.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::Result;
use crate::cli::names::Names;
use crate::error::non_negative;
use crate::imaging::{Parameters, method_names};
use crate::operator::Boundary;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ratioprox deblur photo.jpg --psf motion:15:30 -o sharp.png
  ratioprox deblur cells.tif --psf bead.tif --float -o sharp.tif
  ratioprox deblur blurred.npy --psf average:5 --method h2-admm --boundary reflect \\
      --reference truth.png --json")]
pub(in crate::cli) struct Arguments {
    /// The blurred image: PNG, TIFF, JPEG, .npy, or FILE:NAME for an array in an .npz or .mat file
    pub(super) image: PathBuf,
    /// The blur: average:SIZE, gaussian:SIZE:SIGMA, disk:RADIUS, motion:LENGTH:DEGREES, or any
    /// matrix or image file
    ///
    /// It is scaled to sum to 1 and applied as a convolution, with its centre at index size/2,
    /// rounded down and counted from 0.
    #[arg(long, value_name = "SPEC|FILE")]
    pub(super) psf: PathBuf,
    /// The method; `auto` needs no settings, and refuses --lambda, --rho, --max-iter and --tol
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = Names(method_names()))]
    pub(super) method: String,
    /// The weight of the penalty, as in the paper's tables, whose pixels run from 0 to 255 [default: from the data]
    #[arg(long, value_name = "L", allow_hyphen_values = true)]
    lambda: Option<f64>,
    /// ADMM's first rho, as in the paper's tables [default: from the data]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    rho: Option<f64>,
    /// The iteration limit; not for `auto`
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    max_iter: Option<usize>,
    /// Stop when the relative change of the image is below this; 0 runs to the limit; not for `auto`
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    tol: Option<f64>,
    /// The standard deviation of the noise in one pixel, in the image's units; 0 for exact data [default: estimated]
    #[arg(long, value_name = "SD", allow_hyphen_values = true)]
    pub(super) noise: Option<f64>,
    /// What the blur found beyond the border [default: the method's own; `unknown` for auto]
    #[arg(long, value_parser = PossibleValuesParser::new(["unknown", "reflect", "periodic"]).try_map(|name| name.parse::<Boundary>()))]
    pub(super) boundary: Option<Boundary>,
    /// The sharp image, to score the result by PSNR and SSIM; the method never sees it
    #[arg(long, value_name = "FILE")]
    pub(super) reference: Option<PathBuf>,
    /// Write floats in the input's units, neither rounded nor clipped; needs .tif or .npy
    #[arg(long)]
    pub(super) float: bool,
    /// Where to write the result: .png, .tif, .jpg, .npy, .mat or .csv [default: NAME-deblurred.EXT,
    /// unless --json, --plot or --reference is given]
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Draw the image before and after in this .svg file
    #[arg(long, value_name = "FILE")]
    pub(super) plot: Option<PathBuf>,
    /// Print how the run ended as one JSON object
    #[arg(long)]
    pub(super) json: bool,
}

impl Arguments {
    pub(super) fn parameters(&self) -> Result<Parameters> {
        self.noise.map(|sd| non_negative("the noise level", sd)).transpose()?;
        let Self { lambda, rho, max_iter, tol, .. } = *self;
        Ok(Parameters { lambda, rho, max_iter, tol })
    }

    pub(super) fn inputs(&self) -> Vec<&Path> {
        [&self.image, &self.psf].into_iter().chain(&self.reference).map(PathBuf::as_path).collect()
    }
}
