//! The command line of `reconstruct`.

use std::path::{Path, PathBuf};

use clap::ArgGroup;

use crate::cli::method::Choice;
use crate::imaging::reconstruction::Reconstructor;

#[derive(clap::Args)]
#[command(group = ArgGroup::new("measurement").required(true), after_help = "\
Say what is known of the image: --bounds, --levels and --support often help more than any choice of
method. The objective is |Ax - b|^2/2 + lambda*penalty, and --lambda 0 fits the data exactly.

A geometry file, with all lengths in one unit:
  beam = \"fan\"                                    # or \"parallel\"
  angles = { from = 0, step = 0.5, count = 121 }  # or a list, in degrees
  size = 512                                      # or [rows, columns]
  pixel_size = 0.15
  detector_spacing = 0.2
  source_to_centre = 410                          # for a fan
  source_to_detector = 550

Examples:
  ratioprox reconstruct kspace.npy --sampling mask.png --bounds 0:1 -o head.npy
  ratioprox reconstruct sinogram.npy --geometry scan.toml --levels 0,1 -o part.png
  ratioprox reconstruct b.csv --matrix A.mtx --shape 64x64 --method tv --plot image.svg")]
pub(in crate::cli) struct Arguments {
    /// The measurements: any matrix or image file, or FILE:NAME for one array of several
    pub(super) data: PathBuf,
    /// DATA is the k-space fftshift(fft2(ifftshift(x), norm="ortho")), measured where MASK is not 0
    #[arg(long, value_name = "MASK", group = "measurement")]
    pub(super) sampling: Option<PathBuf>,
    /// DATA is a sinogram of line integrals, with one row for each angle of this TOML file
    #[arg(long, value_name = "FILE", group = "measurement")]
    pub(super) geometry: Option<PathBuf>,
    /// DATA is this matrix times the image, whose pixels are numbered row by row
    #[arg(long, value_name = "A", group = "measurement", requires = "shape")]
    pub(super) matrix: Option<PathBuf>,
    /// The image's rows and columns, for --matrix
    #[arg(long, value_name = "RxC", conflicts_with_all = ["sampling", "geometry"], value_parser = shape)]
    pub(super) shape: Option<(usize, usize)>,
    #[command(flatten)]
    pub(super) method: Choice<dyn Reconstructor>,
    /// The standard deviation of the noise in one datum, or in each part of a complex one; 0 for exact data
    #[arg(long, value_name = "SD", allow_hyphen_values = true)]
    pub(super) noise: Option<f64>,
    /// The image is 0 wherever this mask is
    #[arg(long, value_name = "MASK")]
    pub(super) support: Option<PathBuf>,
    /// The true image, to score the result; the method never sees it
    #[arg(long, value_name = "FILE")]
    pub(super) reference: Option<PathBuf>,
    /// Where to write the image: .npy, .mat, .h5, .csv, .tif, .png or .jpg [default:
    /// NAME-reconstructed.npy, unless --json, --plot or --reference is given]
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Draw the image beside the direct reconstruction in this .svg or .pdf file
    #[arg(long, value_name = "FILE")]
    pub(super) plot: Option<PathBuf>,
    /// Print how the run ended as one JSON object
    #[arg(long)]
    pub(super) json: bool,
}

impl Arguments {
    pub(super) fn inputs(&self) -> Vec<&Path> {
        let others = [&self.sampling, &self.geometry, &self.matrix, &self.support, &self.reference];
        others.into_iter().flatten().chain([&self.data]).map(PathBuf::as_path).collect()
    }
}

fn shape(text: &str) -> Result<(usize, usize), &'static str> {
    let side = |text: &str| text.trim().parse().ok().filter(|&side| side > 0);
    let sides = text.split_once(['x', 'X', '×', ',']);
    let shape = sides.and_then(|(rows, columns)| side(rows).zip(side(columns)));
    shape.ok_or("give the rows and the columns, as in 64x48")
}
