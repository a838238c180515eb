//! `ratioprox generate`.

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use super::console::say;
use super::progress::Progress;
use crate::operator::DenseMatrix;
use crate::trial::Design;
use crate::{Error, Result, io, memory};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Family {
    /// Oversampled cosines, whose neighbouring columns are alike
    Dct,
    /// Gaussian entries, with equally correlated columns
    Gaussian,
}

#[derive(clap::Args)]
#[command(after_help = "\
Example:
  ratioprox generate --matrix dct --rows 64 --cols 1024 --sparsity 10 --coherence 10 --out trial
  ratioprox recover trial/A.npy trial/b.npy -o answer.npy")]
pub(super) struct Arguments {
    /// The kind of matrix
    #[arg(long)]
    matrix: Family,
    /// The number of measurements
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    rows: usize,
    /// The length of x
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    cols: usize,
    /// The number of nonzeros in x
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    sparsity: usize,
    /// For dct: the oversampling E; a larger one makes columns more alike [default: 1]
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    coherence: Option<f64>,
    /// The nonzeros' magnitudes run from 1 to 10^D [default: standard normal nonzeros]
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    range: Option<f64>,
    /// For gaussian: the correlation between any two columns [default: 0]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    correlation: Option<f64>,
    /// The standard deviation of the noise in one measurement
    #[arg(long, value_name = "SD", default_value_t = 0.0, allow_hyphen_values = true)]
    noise: f64,
    /// The same seed and settings always give the same files
    #[arg(long, value_name = "N", default_value_t = 0, allow_hyphen_values = true)]
    seed: u64,
    /// The folder for A.npy, b.npy and x.npy
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub(super) fn run(arguments: Arguments) -> Result<ExitCode> {
    let design = design(&arguments)?;
    design.check()?;
    // The matrix, and the copy that is written.
    memory::require("this matrix", 2.0 * 8.0 * arguments.rows as f64 * arguments.cols as f64)?;
    let folder = &arguments.out;
    fs::create_dir_all(folder).map_err(|cause| Error::io(folder, cause))?;
    let [a, b, x] = ["A.npy", "b.npy", "x.npy"].map(|name| folder.join(name));
    [&a, &b, &x].into_iter().try_for_each(|path| io::check_output(path, &[]))?;

    let progress = Progress::new("generating", 1);
    let trial = design.trial(arguments.seed, 0)?;
    let operator = trial.problem.operator();
    let entries = operator
        .as_dense()
        .map_or_else(|| DenseMatrix::from_operator(&**operator).to_array(), DenseMatrix::to_array);
    io::write_array(a, &entries)?;
    io::write_array(b, trial.problem.b())?;
    io::write_array(x, &trial.truth)?;
    drop(progress);
    let Arguments { rows, cols, sparsity, seed, .. } = arguments;
    say(format_args!(
        "wrote A.npy ({rows}×{cols}), b.npy and x.npy ({sparsity} nonzeros) in {}, from seed {seed}",
        folder.display()
    ));
    Ok(ExitCode::SUCCESS)
}

fn design(arguments: &Arguments) -> Result<Design> {
    let Arguments { rows, cols, coherence, correlation, .. } = *arguments;
    let design = match (arguments.matrix, coherence, correlation) {
        (Family::Dct, _, None) => Design::dct(rows, cols, coherence.unwrap_or(1.0)),
        (Family::Gaussian, None, _) => Design::gaussian(rows, cols, correlation.unwrap_or(0.0)),
        (Family::Dct, ..) => {
            return Err(Error::invalid(
                "--correlation is for --matrix gaussian; dct takes --coherence",
            ));
        }
        (Family::Gaussian, ..) => {
            return Err(Error::invalid(
                "--coherence is for --matrix dct; gaussian takes --correlation",
            ));
        }
    };
    let design = design.sparsity(arguments.sparsity).noise(arguments.noise);
    Ok(match arguments.range {
        Some(range) => design.range(range),
        None => design,
    })
}
