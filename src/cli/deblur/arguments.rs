//! The command line of `deblur`.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::Result;
use crate::cli::method::Choice;
use crate::error::non_negative;
use crate::imaging::{EdgePrior, Light, Restorer};
use crate::operator::Boundary;
use crate::solve::Parameters;

#[derive(clap::Args)]
#[command(after_help = "\
`auto` refuses --lambda, --rho, --max-iter and --tol. For the other methods lambda and rho are as in
the paper's tables, whose pixels run from 0 to 255.

Examples:
  ratioprox deblur shaken.jpg --psf auto --save-psf kernel.png -o sharp.png
  ratioprox deblur photo.jpg --psf motion:15:30 -o sharp.png
  ratioprox deblur cells.tif --psf bead.tif --float -o sharp.tif
  ratioprox deblur blurred.npy --psf average:5 --method h2-admm --boundary reflect \\
      --reference truth.png --json")]
pub(in crate::cli) struct Arguments {
    /// The blurred image: PNG, TIFF, JPEG, FITS, .npy, or FILE:NAME for an array in an .npz or .mat file
    pub(super) image: PathBuf,
    /// The blur: auto, auto:SIZE, average:SIZE, gaussian:SIZE:SIGMA, disk:RADIUS,
    /// motion:LENGTH:DEGREES, or any matrix or image file
    ///
    /// `auto` estimates the kernel from the image, at most SIZE pixels wide. Any other is scaled to
    /// sum to 1 and applied as a convolution, with its centre at index size/2, rounded down and
    /// counted from 0.
    #[arg(long, value_name = "SPEC|FILE")]
    pub(super) psf: PathBuf,
    /// What makes the edges sparse while the kernel is estimated [default: l0]
    #[arg(long, value_parser = PossibleValuesParser::new(EdgePrior::names()).try_map(|name| name.parse::<EdgePrior>()))]
    pub(super) edge_prior: Option<EdgePrior>,
    /// Use the kernel as it is, without checking it against the image or mending it
    #[arg(long)]
    pub(super) trust_psf: bool,
    /// Write the kernel that was used: .png, .tif, or any matrix format
    #[arg(long, value_name = "FILE")]
    pub(super) save_psf: Option<PathBuf>,
    /// An image or matrix that is 0 where a pixel was not measured; NaN pixels were not either
    #[arg(long, value_name = "FILE")]
    pub(super) mask: Option<PathBuf>,
    /// Whether the blur acted on the stored values or on linear light [default: stored; srgb for
    /// `auto` on a JPEG whose Exif data name a camera's make]
    #[arg(long, value_parser = PossibleValuesParser::new(["stored", "srgb"]).try_map(|name| name.parse::<Light>()))]
    pub(super) light: Option<Light>,
    #[command(flatten)]
    pub(super) method: Choice<dyn Restorer>,
    /// The standard deviation of the noise in one pixel, in the image's units; 0 for exact data [default: estimated]
    #[arg(long, value_name = "SD", allow_hyphen_values = true)]
    pub(super) noise: Option<f64>,
    /// What the blur found beyond the border [default: the method's own; `unknown` for auto]
    #[arg(long, value_parser = PossibleValuesParser::new(["unknown", "reflect", "periodic"]).try_map(|name| name.parse::<Boundary>()))]
    pub(super) boundary: Option<Boundary>,
    /// The sharp image, to score the result by PSNR and SSIM; the method never sees it
    #[arg(long, value_name = "FILE")]
    pub(super) reference: Option<PathBuf>,
    /// Write floats in the input's units, neither rounded nor clipped; not for .png or .jpg
    #[arg(long)]
    pub(super) float: bool,
    /// Where to write the result: .png, .tif, .jpg, .fits, .npy, .mat or .csv [default:
    /// NAME-deblurred.EXT, unless --json, --plot or --reference is given]
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Draw the image before and after, and the kernel, in this .svg or .pdf file
    #[arg(long, value_name = "FILE")]
    pub(super) plot: Option<PathBuf>,
    /// Print how the run ended as one JSON object
    #[arg(long)]
    pub(super) json: bool,
}

impl Arguments {
    pub(super) fn parameters(&self) -> Result<Parameters> {
        self.noise.map(|sd| non_negative("the noise level", sd)).transpose()?;
        self.method.parameters()
    }

    pub(super) fn inputs(&self) -> Vec<&Path> {
        [&self.image, &self.psf]
            .into_iter()
            .chain(&self.reference)
            .chain(&self.mask)
            .map(PathBuf::as_path)
            .collect()
    }
}
