//! The command line of `recover`.

use std::path::{Path, PathBuf};

use crate::cli::names::Names;
use crate::recovery::method_names;

#[derive(clap::Args)]
#[command(after_help = "\
A and B may be .npy, .npz, .mat, HDF5, Matrix Market or text files. FILE:NAME picks one array of a
file, or one column of a table. Without -o or --json, x is printed, one value to a line.

Examples:
  ratioprox recover A.csv b.csv
  ratioprox recover problem.mat:A problem.mat:b --noise 0.01 -o x.mat
  ratioprox recover spectra.csv assay.csv:protein --intercept --plot fit.svg
  ratioprox recover A.npy b.npy --method h2-apg --lambda 1e-4 --json")]
pub(in crate::cli) struct Arguments {
    /// The matrix, dense or sparse, with one row for each measurement
    pub(super) a: PathBuf,
    /// The measurements: a row, a column, or several columns that are solved in parallel
    pub(super) b: PathBuf,
    /// The method; `auto` needs no settings, and `l1` is basis pursuit, or the lasso with --lambda
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = Names(method_names()))]
    pub(super) method: String,
    /// The weight of the penalty [default: from the data]
    #[arg(long, value_name = "L", allow_hyphen_values = true)]
    pub(super) lambda: Option<f64>,
    /// The standard deviation of the noise in one measurement; 0 for exact data [default: estimated]
    #[arg(long, value_name = "SD", allow_hyphen_values = true)]
    pub(super) noise: Option<f64>,
    /// Where the method starts: basis pursuit's answer, zero, or a vector [default: the method's own]
    #[arg(long, value_name = "l1|zero|FILE")]
    pub(super) start: Option<PathBuf>,
    /// ADMM's rho [default: from the data]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    pub(super) rho: Option<f64>,
    /// The iteration limit
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub(super) max_iter: Option<usize>,
    /// The tolerance of the stopping rule; 0 runs to the limit
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub(super) tol: Option<f64>,
    /// Allow no negative entries in x
    #[arg(long)]
    pub(super) nonnegative: bool,
    /// Fit an offset c too, so that b = Ax + c
    #[arg(long)]
    pub(super) intercept: bool,
    /// x is sparse in this basis: the DCT, or the columns of a matrix
    #[arg(long, value_name = "dct|FILE")]
    pub(super) basis: Option<PathBuf>,
    /// Finish with least squares on the chosen columns
    #[arg(long)]
    pub(super) refit: bool,
    /// Where to write x: .npy, .npz, .mat, .csv, .tsv, .txt or .mtx
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Draw x and the fit in this .svg file
    #[arg(long, value_name = "FILE")]
    pub(super) plot: Option<PathBuf>,
    /// Print how the run ended as one JSON object
    #[arg(long)]
    pub(super) json: bool,
}

impl Arguments {
    pub(super) fn inputs(&self) -> Vec<&Path> {
        [&self.a, &self.b]
            .into_iter()
            .chain(&self.start)
            .chain(&self.basis)
            .map(PathBuf::as_path)
            .collect()
    }
}
