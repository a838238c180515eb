//! The command line of `recover`.

use std::path::{Path, PathBuf};

use crate::cli::method::Choice;
use crate::recovery::Solver;

#[derive(clap::Args)]
#[command(after_help = "\
A and B may be real or complex, in .npy, .npz, .mat, HDF5, netCDF, FITS, Matrix Market, LIBSVM,
Parquet, .xlsx or text files. FILE:NAME picks one array of a file, or one column of a table. Without
-o or --json, x is printed, one value to a line.

Examples:
  ratioprox recover A.csv b.csv
  ratioprox recover problem.mat:A problem.mat:b --noise 0.01 -o x.mat
  ratioprox recover spectra.csv assay.csv:protein --intercept --plot fit.svg
  ratioprox recover train.csv train.csv:y --intercept --cv 10 --predict new.csv --predictions y.csv
  ratioprox recover A.csv b.csv --method h2-apg --cv 10 --path path.csv --plot path.svg
  ratioprox recover A.npy snapshots.npy --joint -o X.npy
  ratioprox recover A.npy b.npy --method h2-apg --lambda 1e-4 --json")]
pub(in crate::cli) struct Arguments {
    /// The matrix, dense or sparse, with one row for each measurement
    pub(super) a: PathBuf,
    /// The measurements: a row, a column, or several columns that are solved in parallel
    pub(super) b: PathBuf,
    #[command(flatten)]
    pub(super) method: Choice<dyn Solver>,
    /// The standard deviation of the noise in one measurement; 0 for exact data [default: estimated]
    #[arg(long, value_name = "SD", allow_hyphen_values = true)]
    pub(super) noise: Option<f64>,
    /// Where the method starts: basis pursuit's answer, zero, or a vector [default: the method's own]
    #[arg(long, value_name = "l1|zero|FILE")]
    pub(super) start: Option<PathBuf>,
    /// Where to write x: .npy, .npz, .mat, .h5, .fits, .csv, .tsv, .txt or .mtx
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Write a named method's answers along lambda, one row for each; --plot then draws them
    #[arg(long, value_name = "FILE")]
    pub(super) path: Option<PathBuf>,
    /// Apply the answer to these new rows of A, matching columns by name
    #[arg(long, value_name = "FILE", requires = "predictions")]
    pub(super) predict: Option<PathBuf>,
    /// Where to write the predictions for the new rows
    #[arg(long, value_name = "FILE", requires = "predict")]
    pub(super) predictions: Option<PathBuf>,
    /// Draw x and the fit, or with --path that path beside the lasso's, in this .svg or .pdf file
    #[arg(long, value_name = "FILE")]
    pub(super) plot: Option<PathBuf>,
    /// Print how the run ended as one JSON object
    #[arg(long)]
    pub(super) json: bool,
}

impl Arguments {
    pub(super) fn inputs(&self) -> Vec<&Path> {
        let files = [&self.a, &self.b]
            .into_iter()
            .chain(&self.start)
            .chain(&self.predict)
            .map(PathBuf::as_path);
        files.chain(self.method.inputs()).collect()
    }
}
