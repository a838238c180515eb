// Written by scripts/release/api.py. It must compile as it is, for ever.
use ratioprox::experiment as _;
use ratioprox::imaging as _;
use ratioprox::io as _;
use ratioprox::metrics as _;
use ratioprox::operator as _;
use ratioprox::penalty as _;
use ratioprox::plot as _;
use ratioprox::prelude as _;
use ratioprox::random as _;
use ratioprox::recovery as _;
use ratioprox::report as _;
use ratioprox::trial as _;
use ratioprox::Error as _;
use ratioprox::Result as _;
use ratioprox::ndarray as _;
use ratioprox::polars as _;
use ratioprox::Status as _;
use ratioprox::Stop as _;
use ratioprox::experiment::Input as _;
use ratioprox::experiment::Machine as _;
use ratioprox::experiment::Manifest as _;
use ratioprox::experiment::Program as _;
use ratioprox::experiment::Record as _;
use ratioprox::experiment::Shard as _;
use ratioprox::experiment::Results as _;
use ratioprox::experiment::Row as _;
use ratioprox::experiment::Sample as _;
use ratioprox::experiment::DEFAULT_SEED as _;
use ratioprox::experiment::Experiment as _;
use ratioprox::experiment::Measure as _;
use ratioprox::experiment::Method as _;
use ratioprox::experiment::Spec as _;
use ratioprox::experiment::StoredRun as _;
use ratioprox::experiment::Value as _;
use ratioprox::imaging::ImageAdmm as _;
use ratioprox::imaging::Auto as _;
use ratioprox::imaging::ImageProblem as _;
use ratioprox::imaging::Oracle as _;
use ratioprox::imaging::restore_with_oracle as _;
use ratioprox::imaging::Restoration as _;
use ratioprox::imaging::Restorer as _;
use ratioprox::imaging::Watch as _;
use ratioprox::imaging::Parameters as _;
use ratioprox::imaging::method_names as _;
use ratioprox::imaging::restorer as _;
use ratioprox::imaging::Tikhonov as _;
use ratioprox::imaging::TotalVariation as _;
use ratioprox::io::Image as _;
use ratioprox::io::read_grey as _;
use ratioprox::io::read_image as _;
use ratioprox::io::Matrix as _;
use ratioprox::io::array_names as _;
use ratioprox::io::read_kernel as _;
use ratioprox::io::read_matrix as _;
use ratioprox::io::read_vector as _;
use ratioprox::io::read_system as _;
use ratioprox::io::write_array as _;
use ratioprox::io::write_arrays as _;
use ratioprox::operator::FnOperator as _;
use ratioprox::operator::DenseMatrix as _;
use ratioprox::operator::SparseMatrix as _;
use ratioprox::operator::Operator as _;
use ratioprox::operator::IntoOperator as _;
use ratioprox::penalty::H1 as _;
use ratioprox::penalty::H2 as _;
use ratioprox::penalty::L1 as _;
use ratioprox::penalty::L1MinusL2 as _;
use ratioprox::penalty::Penalty as _;
use ratioprox::plot::Chart as _;
use ratioprox::plot::Figure as _;
use ratioprox::plot::Gallery as _;
use ratioprox::plot::images as _;
use ratioprox::plot::convergence as _;
use ratioprox::plot::fit as _;
use ratioprox::plot::signal as _;
use ratioprox::plot::Cell as _;
use ratioprox::plot::Table as _;
use ratioprox::prelude::ndarray as _;
use ratioprox::prelude::Array1 as _;
use ratioprox::prelude::Array2 as _;
use ratioprox::prelude::array as _;
use ratioprox::prelude::s as _;
use ratioprox::prelude::StoredRun as _;
use ratioprox::prelude::Experiment as _;
use ratioprox::prelude::Method as _;
use ratioprox::prelude::Results as _;
use ratioprox::prelude::Row as _;
use ratioprox::prelude::Spec as _;
use ratioprox::prelude::ImageAdmm as _;
use ratioprox::prelude::ImageProblem as _;
use ratioprox::prelude::Restoration as _;
use ratioprox::prelude::Restorer as _;
use ratioprox::prelude::Tikhonov as _;
use ratioprox::prelude::TotalVariation as _;
use ratioprox::prelude::restorer as _;
use ratioprox::prelude::io as _;
use ratioprox::prelude::Boundary as _;
use ratioprox::prelude::Kernel as _;
use ratioprox::prelude::Operator as _;
use ratioprox::prelude::H1 as _;
use ratioprox::prelude::H2 as _;
use ratioprox::prelude::L1 as _;
use ratioprox::prelude::L1MinusL2 as _;
use ratioprox::prelude::Penalty as _;
use ratioprox::prelude::Chart as _;
use ratioprox::prelude::Figure as _;
use ratioprox::prelude::Gallery as _;
use ratioprox::prelude::Table as _;
use ratioprox::prelude::polars as _;
use ratioprox::prelude::Rng as _;
use ratioprox::prelude::Admm as _;
use ratioprox::prelude::Apg as _;
use ratioprox::prelude::BasisPursuit as _;
use ratioprox::prelude::Control as _;
use ratioprox::prelude::DLpmm as _;
use ratioprox::prelude::DQp as _;
use ratioprox::prelude::Fbs as _;
use ratioprox::prelude::Iterate as _;
use ratioprox::prelude::L1L2 as _;
use ratioprox::prelude::LA1 as _;
use ratioprox::prelude::Lasso as _;
use ratioprox::prelude::Mba as _;
use ratioprox::prelude::Problem as _;
use ratioprox::prelude::Refit as _;
use ratioprox::prelude::Rescaled as _;
use ratioprox::prelude::Solution as _;
use ratioprox::prelude::Solver as _;
use ratioprox::prelude::Spgl1 as _;
use ratioprox::prelude::solver as _;
use ratioprox::prelude::Design as _;
use ratioprox::prelude::ImageTrial as _;
use ratioprox::prelude::Scene as _;
use ratioprox::prelude::Trial as _;
use ratioprox::prelude::Error as _;
use ratioprox::prelude::Result as _;
use ratioprox::prelude::Status as _;
use ratioprox::prelude::Stop as _;
use ratioprox::prelude::imaging as _;
use ratioprox::prelude::metrics as _;
use ratioprox::prelude::plot as _;
use ratioprox::prelude::recovery as _;
use ratioprox::random::Rng as _;
use ratioprox::recovery::Admm as _;
use ratioprox::recovery::Apg as _;
use ratioprox::recovery::Auto as _;
use ratioprox::recovery::Basis as _;
use ratioprox::recovery::InBasis as _;
use ratioprox::recovery::BasisPursuit as _;
use ratioprox::recovery::DLpmm as _;
use ratioprox::recovery::DQp as _;
use ratioprox::recovery::Fbs as _;
use ratioprox::recovery::Intercept as _;
use ratioprox::recovery::LA1 as _;
use ratioprox::recovery::L1L2 as _;
use ratioprox::recovery::Lasso as _;
use ratioprox::recovery::Mba as _;
use ratioprox::recovery::Problem as _;
use ratioprox::recovery::Refit as _;
use ratioprox::recovery::Rescaled as _;
use ratioprox::recovery::Solution as _;
use ratioprox::recovery::Control as _;
use ratioprox::recovery::Iterate as _;
use ratioprox::recovery::Solver as _;
use ratioprox::recovery::Spgl1 as _;
use ratioprox::recovery::feasible_start as _;
use ratioprox::recovery::Parameters as _;
use ratioprox::recovery::method_names as _;
use ratioprox::recovery::solver as _;
use ratioprox::report::write_page as _;
use ratioprox::trial::Design as _;
use ratioprox::trial::Trial as _;
use ratioprox::metrics::psnr as _;
use ratioprox::metrics::ssim as _;
use ratioprox::metrics::ssim_paper as _;
use ratioprox::metrics::Interval as _;
use ratioprox::metrics::mean as _;
use ratioprox::metrics::median as _;
use ratioprox::metrics::SUCCESS_THRESHOLD as _;
use ratioprox::metrics::distance as _;
use ratioprox::metrics::relative_error as _;
use ratioprox::metrics::support as _;
use ratioprox::metrics::SupportErrors as _;
use ratioprox::metrics::support_errors as _;
use ratioprox::operator::Blur as _;
use ratioprox::operator::Boundary as _;
use ratioprox::operator::Differences as _;
use ratioprox::operator::Kernel as _;
use ratioprox::trial::ImageTrial as _;
use ratioprox::trial::Scene as _;
const _: () = {
    fn layout(value: ratioprox::Error) { match value { ratioprox::Error::Invalid { 0: _0 } => { let _: std::string::String = _0; } ratioprox::Error::File { path: _path, message: _message } => { let _: std::path::PathBuf = _path; let _: std::string::String = _message; } ratioprox::Error::Io { path: _path, cause: _cause } => { let _: std::path::PathBuf = _path; let _: std::io::Error = _cause; } ratioprox::Error::NoResult { 0: _0 } => { let _: std::string::String = _0; } _ => {} } }
    fn invalid(_message: impl std::convert::Into<std::string::String>) -> ratioprox::Error { <ratioprox::Error>::invalid(_message) }
    fn file(_path: impl std::convert::AsRef<std::path::Path>, _message: impl std::convert::Into<std::string::String>) -> ratioprox::Error { <ratioprox::Error>::file(_path, _message) }
    fn io(_path: impl std::convert::AsRef<std::path::Path>, _cause: std::io::Error) -> ratioprox::Error { <ratioprox::Error>::io(_path, _cause) }
    fn no_result(_message: impl std::convert::Into<std::string::String>) -> ratioprox::Error { <ratioprox::Error>::no_result(_message) }
    fn traits_0(value: ratioprox::Error) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::error::Error + std::fmt::Display + std::fmt::Debug { value }
};
const _: () = {
    fn layout(value: ratioprox::Status) { match value { ratioprox::Status::Converged => {} ratioprox::Status::Certified => {} ratioprox::Status::Approximate => {} ratioprox::Status::Stopped => {} ratioprox::Status::Limit => {} ratioprox::Status::Stalled => {} ratioprox::Status::Infeasible => {} ratioprox::Status::Failed => {} _ => {} } }
    fn as_str(_self: ratioprox::Status) -> &'static str { <ratioprox::Status>::as_str(_self) }
    fn has_answer(_self: ratioprox::Status) -> bool { <ratioprox::Status>::has_answer(_self) }
    fn traits_0(value: ratioprox::Status) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash + std::fmt::Display { value }
};
const _: () = {
    fn layout(value: ratioprox::Stop) { match value { ratioprox::Stop { tolerance: _tolerance, max_iterations: _max_iterations, .. } => { let _: std::option::Option<f64> = _tolerance; let _: std::option::Option<usize> = _max_iterations; } } }
    fn tolerance(_self: ratioprox::Stop, _tolerance: f64) -> ratioprox::Stop { <ratioprox::Stop>::tolerance(_self, _tolerance) }
    fn max_iterations(_self: ratioprox::Stop, _limit: usize) -> ratioprox::Stop { <ratioprox::Stop>::max_iterations(_self, _limit) }
    fn traits_0(value: ratioprox::Stop) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + std::cmp::PartialEq { value }
};
const _: () = {
    const _: u64 = ratioprox::experiment::DEFAULT_SEED;
};
const _: () = {
    fn layout(value: ratioprox::experiment::Experiment) { match value { ratioprox::experiment::Experiment { .. } => { } } }
    fn new(_spec: ratioprox::experiment::Spec) -> ratioprox::experiment::Experiment { <ratioprox::experiment::Experiment>::new(_spec) }
    fn seed(_self: ratioprox::experiment::Experiment, _seed: u64) -> ratioprox::experiment::Experiment { <ratioprox::experiment::Experiment>::seed(_self, _seed) }
    fn threads(_self: ratioprox::experiment::Experiment, _threads: usize) -> ratioprox::experiment::Experiment { <ratioprox::experiment::Experiment>::threads(_self, _threads) }
    fn solver(_self: ratioprox::experiment::Experiment, _solver: impl ratioprox::recovery::Solver + 'static) -> ratioprox::experiment::Experiment { <ratioprox::experiment::Experiment>::solver(_self, _solver) }
    fn solver_as(_self: ratioprox::experiment::Experiment, _method: impl std::convert::Into<ratioprox::experiment::Method>, _solver: impl ratioprox::recovery::Solver + 'static) -> ratioprox::experiment::Experiment { <ratioprox::experiment::Experiment>::solver_as(_self, _method, _solver) }
    fn restorer(_self: ratioprox::experiment::Experiment, _restorer: impl ratioprox::imaging::Restorer + 'static) -> ratioprox::experiment::Experiment { <ratioprox::experiment::Experiment>::restorer(_self, _restorer) }
    fn restorer_as(_self: ratioprox::experiment::Experiment, _method: impl std::convert::Into<ratioprox::experiment::Method>, _restorer: impl ratioprox::imaging::Restorer + 'static) -> ratioprox::experiment::Experiment { <ratioprox::experiment::Experiment>::restorer_as(_self, _method, _restorer) }
    fn matrix(_self: ratioprox::experiment::Experiment, _name: &str, _matrix: impl ratioprox::operator::IntoOperator) -> ratioprox::experiment::Experiment { <ratioprox::experiment::Experiment>::matrix(_self, _name, _matrix) }
    fn image(_self: ratioprox::experiment::Experiment, _name: &str, _pixels: ratioprox::ndarray::Array2<f64>) -> ratioprox::experiment::Experiment { <ratioprox::experiment::Experiment>::image(_self, _name, _pixels) }
    fn images(_self: ratioprox::experiment::Experiment, _folder: impl std::convert::AsRef<std::path::Path>) -> ratioprox::experiment::Experiment { <ratioprox::experiment::Experiment>::images(_self, _folder) }
    fn run(_self: &ratioprox::experiment::Experiment) -> ratioprox::Result<ratioprox::experiment::Results> { <ratioprox::experiment::Experiment>::run(_self) }
    fn run_into(_self: &ratioprox::experiment::Experiment, _folder: impl std::convert::AsRef<std::path::Path>) -> ratioprox::Result<ratioprox::experiment::StoredRun> { <ratioprox::experiment::Experiment>::run_into(_self, _folder) }
    fn traits_0(value: ratioprox::experiment::Experiment) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug { value }
};
const _: () = {
    fn layout(value: ratioprox::experiment::Input) { match value { ratioprox::experiment::Input { name: _name, path: _path, sha256: _sha256, .. } => { let _: std::string::String = _name; let _: std::option::Option<std::path::PathBuf> = _path; let _: std::string::String = _sha256; } } }
    fn traits_0(value: ratioprox::experiment::Input) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + serde::Serialize { value }
    fn traits_1<'de>(value: ratioprox::experiment::Input) -> impl serde::Deserialize<'de> { value }
};
const _: () = {
    fn layout(value: ratioprox::experiment::Machine) { match value { ratioprox::experiment::Machine { processor: _processor, instructions: _instructions, system: _system, .. } => { let _: std::string::String = _processor; let _: std::string::String = _instructions; let _: std::string::String = _system; } } }
    fn traits_0(value: ratioprox::experiment::Machine) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + serde::Serialize { value }
    fn traits_1<'de>(value: ratioprox::experiment::Machine) -> impl serde::Deserialize<'de> { value }
};
const _: () = {
    fn layout(value: ratioprox::experiment::Manifest) { match value { ratioprox::experiment::Manifest { format: _format, seed: _seed, shard: _shard, program: _program, machine: _machine, experiments: _experiments, .. } => { let _: u32 = _format; let _: u64 = _seed; let _: std::option::Option<ratioprox::experiment::Shard> = _shard; let _: ratioprox::experiment::Program = _program; let _: ratioprox::experiment::Machine = _machine; let _: std::vec::Vec<ratioprox::experiment::Record> = _experiments; } } }
    fn commands<'lent>(_self: &'lent ratioprox::experiment::Manifest) -> std::vec::Vec<&'lent str> { <ratioprox::experiment::Manifest>::commands(_self) }
    fn traits_0(value: ratioprox::experiment::Manifest) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + serde::Serialize { value }
    fn traits_1<'de>(value: ratioprox::experiment::Manifest) -> impl serde::Deserialize<'de> { value }
};
const _: () = {
    fn layout(value: ratioprox::experiment::Measure) { match value { ratioprox::experiment::Measure::Support => {} ratioprox::experiment::Measure::Mse => {} ratioprox::experiment::Measure::Convergence => {} ratioprox::experiment::Measure::Image => {} _ => {} } }
    fn traits_0(value: ratioprox::experiment::Measure) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + serde::Serialize { value }
    fn traits_1<'de>(value: ratioprox::experiment::Measure) -> impl serde::Deserialize<'de> { value }
};
const _: () = {
    fn layout(value: ratioprox::experiment::Method) { match value { ratioprox::experiment::Method { .. } => { } } }
    fn new(_name: &str) -> ratioprox::experiment::Method { <ratioprox::experiment::Method>::new(_name) }
    fn label(_self: ratioprox::experiment::Method, _label: &str) -> ratioprox::experiment::Method { <ratioprox::experiment::Method>::label(_self, _label) }
    fn start(_self: ratioprox::experiment::Method, _start: &str) -> ratioprox::experiment::Method { <ratioprox::experiment::Method>::start(_self, _start) }
    fn lambda(_self: ratioprox::experiment::Method, _lambda: f64) -> ratioprox::experiment::Method { <ratioprox::experiment::Method>::lambda(_self, _lambda) }
    fn lambdas(_self: ratioprox::experiment::Method, _lambdas: impl std::iter::IntoIterator<Item = f64>) -> ratioprox::experiment::Method { <ratioprox::experiment::Method>::lambdas(_self, _lambdas) }
    fn rho(_self: ratioprox::experiment::Method, _rho: f64) -> ratioprox::experiment::Method { <ratioprox::experiment::Method>::rho(_self, _rho) }
    fn stop(_self: ratioprox::experiment::Method, _stop: ratioprox::Stop) -> ratioprox::experiment::Method { <ratioprox::experiment::Method>::stop(_self, _stop) }
    fn rescale(_self: ratioprox::experiment::Method) -> ratioprox::experiment::Method { <ratioprox::experiment::Method>::rescale(_self) }
    fn refit(_self: ratioprox::experiment::Method) -> ratioprox::experiment::Method { <ratioprox::experiment::Method>::refit(_self) }
    fn version(_self: ratioprox::experiment::Method, _version: &str) -> ratioprox::experiment::Method { <ratioprox::experiment::Method>::version(_self, _version) }
    fn traits_0(value: ratioprox::experiment::Method) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + serde::Serialize + std::convert::From<&'static str> { value }
    fn traits_1<'de>(value: ratioprox::experiment::Method) -> impl serde::Deserialize<'de> { value }
};
const _: () = {
    fn layout(value: ratioprox::experiment::Program) { match value { ratioprox::experiment::Program { version: _version, commit: _commit, compiler: _compiler, solver_digest: _solver_digest, .. } => { let _: std::string::String = _version; let _: std::string::String = _commit; let _: std::string::String = _compiler; let _: std::string::String = _solver_digest; } } }
    fn traits_0(value: ratioprox::experiment::Program) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + serde::Serialize { value }
    fn traits_1<'de>(value: ratioprox::experiment::Program) -> impl serde::Deserialize<'de> { value }
};
const _: () = {
    fn layout(value: ratioprox::experiment::Record) { match value { ratioprox::experiment::Record { spec: _spec, command: _command, inputs: _inputs, rows: _rows, digest: _digest, .. } => { let _: ratioprox::experiment::Spec = _spec; let _: std::option::Option<std::string::String> = _command; let _: std::vec::Vec<ratioprox::experiment::Input> = _inputs; let _: usize = _rows; let _: std::string::String = _digest; } } }
    fn traits_0(value: ratioprox::experiment::Record) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + serde::Serialize { value }
    fn traits_1<'de>(value: ratioprox::experiment::Record) -> impl serde::Deserialize<'de> { value }
};
const _: () = {
    fn layout(value: ratioprox::experiment::Results) { match value { ratioprox::experiment::Results { .. } => { } } }
    fn frame(_self: &ratioprox::experiment::Results) -> ratioprox::Result<ratioprox::polars::prelude::DataFrame> { <ratioprox::experiment::Results>::frame(_self) }
    fn spec<'lent>(_self: &'lent ratioprox::experiment::Results) -> &'lent ratioprox::experiment::Spec { <ratioprox::experiment::Results>::spec(_self) }
    fn seed(_self: &ratioprox::experiment::Results) -> u64 { <ratioprox::experiment::Results>::seed(_self) }
    fn columns<'lent>(_self: &'lent ratioprox::experiment::Results) -> std::vec::Vec<&'lent str> { <ratioprox::experiment::Results>::columns(_self) }
    fn rows<'lent>(_self: &'lent ratioprox::experiment::Results) -> &'lent [ratioprox::experiment::Row] { <ratioprox::experiment::Results>::rows(_self) }
    fn methods<'lent>(_self: &'lent ratioprox::experiment::Results) -> std::vec::Vec<&'lent str> { <ratioprox::experiment::Results>::methods(_self) }
    fn samples<'lent>(_self: &'lent ratioprox::experiment::Results) -> &'lent [ratioprox::experiment::Sample] { <ratioprox::experiment::Results>::samples(_self) }
    fn select(_self: &ratioprox::experiment::Results, _column: &str, _value: impl std::convert::Into<ratioprox::experiment::Value>) -> ratioprox::Result<ratioprox::experiment::Results> { <ratioprox::experiment::Results>::select(_self, _column, _value) }
    fn trial(_self: &ratioprox::experiment::Results, _row: &ratioprox::experiment::Row) -> ratioprox::Result<ratioprox::trial::Trial> { <ratioprox::experiment::Results>::trial(_self, _row) }
    fn image_trial(_self: &ratioprox::experiment::Results, _row: &ratioprox::experiment::Row) -> ratioprox::Result<ratioprox::trial::ImageTrial> { <ratioprox::experiment::Results>::image_trial(_self, _row) }
    fn digest(_self: &ratioprox::experiment::Results) -> std::string::String { <ratioprox::experiment::Results>::digest(_self) }
    fn summary(_self: &ratioprox::experiment::Results) -> ratioprox::plot::Table { <ratioprox::experiment::Results>::summary(_self) }
    fn paired(_self: &ratioprox::experiment::Results, _reference: &str) -> ratioprox::Result<ratioprox::plot::Table> { <ratioprox::experiment::Results>::paired(_self, _reference) }
    fn figure(_self: &ratioprox::experiment::Results) -> ratioprox::plot::Figure { <ratioprox::experiment::Results>::figure(_self) }
    fn plot(_self: &ratioprox::experiment::Results, _column: &str) -> ratioprox::Result<ratioprox::plot::Figure> { <ratioprox::experiment::Results>::plot(_self, _column) }
    fn evcxr_display(_self: &ratioprox::experiment::Results) { <ratioprox::experiment::Results>::evcxr_display(_self) }
    fn traits_0(value: ratioprox::experiment::Results) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Display + std::fmt::Debug { value }
};
const _: () = {
    fn layout(value: ratioprox::experiment::Row) { match value { ratioprox::experiment::Row { .. } => { } } }
    fn get<'lent>(_self: &'lent ratioprox::experiment::Row, _column: &str) -> &'lent ratioprox::experiment::Value { <ratioprox::experiment::Row>::get(_self, _column) }
    fn number(_self: &ratioprox::experiment::Row, _column: &str) -> std::option::Option<f64> { <ratioprox::experiment::Row>::number(_self, _column) }
    fn text<'lent>(_self: &'lent ratioprox::experiment::Row, _column: &str) -> std::option::Option<&'lent str> { <ratioprox::experiment::Row>::text(_self, _column) }
    fn method<'lent>(_self: &'lent ratioprox::experiment::Row) -> &'lent str { <ratioprox::experiment::Row>::method(_self) }
    fn status<'lent>(_self: &'lent ratioprox::experiment::Row) -> &'lent str { <ratioprox::experiment::Row>::status(_self) }
    fn succeeded(_self: &ratioprox::experiment::Row) -> bool { <ratioprox::experiment::Row>::succeeded(_self) }
    fn cells<'lent>(_self: &'lent ratioprox::experiment::Row) -> impl std::iter::Iterator<Item = (&'lent str, &'lent ratioprox::experiment::Value)> { <ratioprox::experiment::Row>::cells(_self) }
    fn traits_0(value: ratioprox::experiment::Row) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug { value }
};
const _: () = {
    fn layout(value: ratioprox::experiment::Sample) { match value { ratioprox::experiment::Sample { image: _image, kernel: _kernel, noise: _noise, label: _label, pixels: _pixels, .. } => { let _: std::string::String = _image; let _: std::string::String = _kernel; let _: f64 = _noise; let _: std::string::String = _label; let _: ratioprox::ndarray::Array2<u8> = _pixels; } } }
    fn traits_0(value: ratioprox::experiment::Sample) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq { value }
};
const _: () = {
    fn layout(value: ratioprox::experiment::Shard) { match value { ratioprox::experiment::Shard { index: _index, count: _count, .. } => { let _: usize = _index; let _: usize = _count; } } }
    fn traits_0(value: ratioprox::experiment::Shard) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + serde::Serialize { value }
    fn traits_1<'de>(value: ratioprox::experiment::Shard) -> impl serde::Deserialize<'de> { value }
};
const _: () = {
    fn layout(value: ratioprox::experiment::Spec) { match value { ratioprox::experiment::Spec { .. } => { } } }
    fn run(_self: &ratioprox::experiment::Spec) -> ratioprox::Result<ratioprox::experiment::Results> { <ratioprox::experiment::Spec>::run(_self) }
    fn builtin_ids() -> std::vec::Vec<&'static str> { <ratioprox::experiment::Spec>::builtin_ids() }
    fn builtin(_id: &str) -> ratioprox::Result<ratioprox::experiment::Spec> { <ratioprox::experiment::Spec>::builtin(_id) }
    fn from_toml(_text: &str) -> ratioprox::Result<ratioprox::experiment::Spec> { <ratioprox::experiment::Spec>::from_toml(_text) }
    fn load(_path: impl std::convert::AsRef<std::path::Path>) -> ratioprox::Result<ratioprox::experiment::Spec> { <ratioprox::experiment::Spec>::load(_path) }
    fn new(_id: &str) -> ratioprox::experiment::Spec { <ratioprox::experiment::Spec>::new(_id) }
    fn grid<V: std::convert::Into<ratioprox::experiment::Value>>(_self: ratioprox::experiment::Spec, _key: &str, _values: impl std::iter::IntoIterator<Item = V>) -> ratioprox::Result<ratioprox::experiment::Spec> { <ratioprox::experiment::Spec>::grid(_self, _key, _values) }
    fn trials(_self: ratioprox::experiment::Spec, _trials: usize) -> ratioprox::experiment::Spec { <ratioprox::experiment::Spec>::trials(_self, _trials) }
    fn method(_self: ratioprox::experiment::Spec, _method: impl std::convert::Into<ratioprox::experiment::Method>) -> ratioprox::experiment::Spec { <ratioprox::experiment::Spec>::method(_self, _method) }
    fn only_methods(_self: ratioprox::experiment::Spec, _names: &[&str]) -> ratioprox::Result<ratioprox::experiment::Spec> { <ratioprox::experiment::Spec>::only_methods(_self, _names) }
    fn titled(_self: ratioprox::experiment::Spec, _title: &str) -> ratioprox::experiment::Spec { <ratioprox::experiment::Spec>::titled(_self, _title) }
    fn quick(_self: ratioprox::experiment::Spec) -> ratioprox::experiment::Spec { <ratioprox::experiment::Spec>::quick(_self) }
    fn id<'lent>(_self: &'lent ratioprox::experiment::Spec) -> &'lent str { <ratioprox::experiment::Spec>::id(_self) }
    fn title<'lent>(_self: &'lent ratioprox::experiment::Spec) -> &'lent str { <ratioprox::experiment::Spec>::title(_self) }
    fn description<'lent>(_self: &'lent ratioprox::experiment::Spec) -> &'lent str { <ratioprox::experiment::Spec>::description(_self) }
    fn measure(_self: &ratioprox::experiment::Spec) -> ratioprox::experiment::Measure { <ratioprox::experiment::Spec>::measure(_self) }
    fn setting_columns(_self: &ratioprox::experiment::Spec) -> std::vec::Vec<&'static str> { <ratioprox::experiment::Spec>::setting_columns(_self) }
    fn axes(_self: &ratioprox::experiment::Spec) -> std::vec::Vec<&'static str> { <ratioprox::experiment::Spec>::axes(_self) }
    fn is_builtin(_self: &ratioprox::experiment::Spec) -> bool { <ratioprox::experiment::Spec>::is_builtin(_self) }
    fn is_reduced(_self: &ratioprox::experiment::Spec) -> bool { <ratioprox::experiment::Spec>::is_reduced(_self) }
    fn traits_0(value: ratioprox::experiment::Spec) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + serde::Serialize { value }
    fn traits_1<'de>(value: ratioprox::experiment::Spec) -> impl serde::Deserialize<'de> { value }
};
const _: () = {
    fn layout(value: ratioprox::experiment::StoredRun) { match value { ratioprox::experiment::StoredRun { .. } => { } } }
    fn open(_folder: impl std::convert::AsRef<std::path::Path>) -> ratioprox::Result<ratioprox::experiment::StoredRun> { <ratioprox::experiment::StoredRun>::open(_folder) }
    fn path<'lent>(_self: &'lent ratioprox::experiment::StoredRun) -> &'lent std::path::Path { <ratioprox::experiment::StoredRun>::path(_self) }
    fn manifest<'lent>(_self: &'lent ratioprox::experiment::StoredRun) -> &'lent ratioprox::experiment::Manifest { <ratioprox::experiment::StoredRun>::manifest(_self) }
    fn experiments<'lent>(_self: &'lent ratioprox::experiment::StoredRun) -> &'lent [ratioprox::experiment::Results] { <ratioprox::experiment::StoredRun>::experiments(_self) }
    fn results<'lent>(_self: &'lent ratioprox::experiment::StoredRun, _id: &str) -> std::option::Option<&'lent ratioprox::experiment::Results> { <ratioprox::experiment::StoredRun>::results(_self, _id) }
    fn traits_0(value: ratioprox::experiment::StoredRun) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug { value }
};
const _: () = {
    fn layout(value: ratioprox::experiment::Value) { match value { ratioprox::experiment::Value::Null => {} ratioprox::experiment::Value::Int { 0: _0 } => { let _: i64 = _0; } ratioprox::experiment::Value::Float { 0: _0 } => { let _: f64 = _0; } ratioprox::experiment::Value::Text { 0: _0 } => { let _: std::string::String = _0; } _ => {} } }
    fn number(_self: &ratioprox::experiment::Value) -> std::option::Option<f64> { <ratioprox::experiment::Value>::number(_self) }
    fn text<'lent>(_self: &'lent ratioprox::experiment::Value) -> std::option::Option<&'lent str> { <ratioprox::experiment::Value>::text(_self) }
    fn traits_0(value: ratioprox::experiment::Value) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + serde::Serialize + std::fmt::Display + std::convert::From<f64> + std::convert::From<i32> + std::convert::From<usize> + std::convert::From<&'static str> { value }
    fn traits_1<'de>(value: ratioprox::experiment::Value) -> impl serde::Deserialize<'de> { value }
    fn traits_2<T: std::convert::Into<ratioprox::experiment::Value>>(value: ratioprox::experiment::Value) -> impl std::convert::From<std::option::Option<T>> { value }
};
const _: () = {
    fn layout(value: ratioprox::imaging::Auto) { match value { ratioprox::imaging::Auto { .. } => { } } }
    fn traits_0(value: ratioprox::imaging::Auto) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + ratioprox::imaging::Restorer { value }
};
const _: () = {
    fn layout(value: ratioprox::imaging::ImageAdmm) { match value { ratioprox::imaging::ImageAdmm { .. } => { } } }
    fn new(_penalty: impl ratioprox::penalty::Penalty + 'static) -> ratioprox::imaging::ImageAdmm { <ratioprox::imaging::ImageAdmm>::new(_penalty) }
    fn lambda(_self: ratioprox::imaging::ImageAdmm, _lambda: f64) -> ratioprox::imaging::ImageAdmm { <ratioprox::imaging::ImageAdmm>::lambda(_self, _lambda) }
    fn rho(_self: ratioprox::imaging::ImageAdmm, _rho: f64) -> ratioprox::imaging::ImageAdmm { <ratioprox::imaging::ImageAdmm>::rho(_self, _rho) }
    fn stop(_self: ratioprox::imaging::ImageAdmm, _stop: ratioprox::Stop) -> ratioprox::imaging::ImageAdmm { <ratioprox::imaging::ImageAdmm>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::imaging::ImageAdmm) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + ratioprox::imaging::Restorer + std::fmt::Debug { value }
};
const _: () = {
    fn layout(value: ratioprox::imaging::ImageProblem) { match value { ratioprox::imaging::ImageProblem { .. } => { } } }
    fn new(_blurred: ratioprox::ndarray::Array2<f64>, _kernel: ratioprox::operator::Kernel) -> ratioprox::Result<ratioprox::imaging::ImageProblem> { <ratioprox::imaging::ImageProblem>::new(_blurred, _kernel) }
    fn with_boundary(_self: ratioprox::imaging::ImageProblem, _boundary: ratioprox::operator::Boundary) -> ratioprox::imaging::ImageProblem { <ratioprox::imaging::ImageProblem>::with_boundary(_self, _boundary) }
    fn with_noise(_self: ratioprox::imaging::ImageProblem, _sd: f64) -> ratioprox::Result<ratioprox::imaging::ImageProblem> { <ratioprox::imaging::ImageProblem>::with_noise(_self, _sd) }
    fn blurred<'lent>(_self: &'lent ratioprox::imaging::ImageProblem) -> ratioprox::ndarray::ArrayView2<'lent, f64> { <ratioprox::imaging::ImageProblem>::blurred(_self) }
    fn kernel<'lent>(_self: &'lent ratioprox::imaging::ImageProblem) -> &'lent ratioprox::operator::Kernel { <ratioprox::imaging::ImageProblem>::kernel(_self) }
    fn boundary(_self: &ratioprox::imaging::ImageProblem) -> std::option::Option<ratioprox::operator::Boundary> { <ratioprox::imaging::ImageProblem>::boundary(_self) }
    fn noise(_self: &ratioprox::imaging::ImageProblem) -> std::option::Option<f64> { <ratioprox::imaging::ImageProblem>::noise(_self) }
    fn shape(_self: &ratioprox::imaging::ImageProblem) -> (usize, usize) { <ratioprox::imaging::ImageProblem>::shape(_self) }
    fn evcxr_display(_self: &ratioprox::imaging::ImageProblem) { <ratioprox::imaging::ImageProblem>::evcxr_display(_self) }
    fn traits_0(value: ratioprox::imaging::ImageProblem) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug { value }
};
const _: () = {
    fn layout(value: ratioprox::imaging::Oracle) { match value { ratioprox::imaging::Oracle::FirstDrop => {} ratioprox::imaging::Oracle::BestIterate => {} _ => {} } }
    fn traits_0(value: ratioprox::imaging::Oracle) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq { value }
};
const _: () = {
    fn layout(value: ratioprox::imaging::Parameters) { match value { ratioprox::imaging::Parameters { lambda: _lambda, rho: _rho, max_iter: _max_iter, tol: _tol, .. } => { let _: std::option::Option<f64> = _lambda; let _: std::option::Option<f64> = _rho; let _: std::option::Option<usize> = _max_iter; let _: std::option::Option<f64> = _tol; } } }
    fn traits_0(value: ratioprox::imaging::Parameters) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq { value }
};
const _: () = {
    fn layout(value: ratioprox::imaging::Restoration) { match value { ratioprox::imaging::Restoration { method: _method, image: _image, status: _status, iterations: _iterations, lambda: _lambda, rho: _rho, noise: _noise, notes: _notes, .. } => { let _: std::string::String = _method; let _: ratioprox::ndarray::Array2<f64> = _image; let _: ratioprox::Status = _status; let _: usize = _iterations; let _: std::option::Option<f64> = _lambda; let _: std::option::Option<f64> = _rho; let _: std::option::Option<f64> = _noise; let _: std::vec::Vec<std::string::String> = _notes; } } }
    fn new(_method: impl std::convert::Into<std::string::String>, _image: ratioprox::ndarray::Array2<f64>, _status: ratioprox::Status, _iterations: usize) -> ratioprox::imaging::Restoration { <ratioprox::imaging::Restoration>::new(_method, _image, _status, _iterations) }
    fn evcxr_display(_self: &ratioprox::imaging::Restoration) { <ratioprox::imaging::Restoration>::evcxr_display(_self) }
    fn traits_0(value: ratioprox::imaging::Restoration) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug { value }
};
const _: () = {
    fn name<This: ratioprox::imaging::Restorer>(_self: &This) -> std::string::String { <This as ratioprox::imaging::Restorer>::name(_self) }
    fn restore_with<This: ratioprox::imaging::Restorer>(_self: &This, _problem: &ratioprox::imaging::ImageProblem, _watch: ratioprox::imaging::Watch<'_>) -> ratioprox::Result<ratioprox::imaging::Restoration> { <This as ratioprox::imaging::Restorer>::restore_with(_self, _problem, _watch) }
    fn restore<This: ratioprox::imaging::Restorer>(_self: &This, _problem: &ratioprox::imaging::ImageProblem) -> ratioprox::Result<ratioprox::imaging::Restoration> { <This as ratioprox::imaging::Restorer>::restore(_self, _problem) }
    fn object(_: &dyn ratioprox::imaging::Restorer) {}
    struct Own; impl ratioprox::imaging::Restorer for Own {
        fn name(self: &Self) -> std::string::String { loop {} }
        fn restore_with(self: &Self, problem: &ratioprox::imaging::ImageProblem, watch: ratioprox::imaging::Watch<'_>) -> ratioprox::Result<ratioprox::imaging::Restoration> { loop {} }
    }
    fn traits_0(value: ratioprox::imaging::ImageAdmm) -> impl ratioprox::imaging::Restorer { value }
    fn traits_1(value: ratioprox::imaging::Auto) -> impl ratioprox::imaging::Restorer { value }
    fn traits_2(value: ratioprox::imaging::Tikhonov) -> impl ratioprox::imaging::Restorer { value }
    fn traits_3(value: ratioprox::imaging::TotalVariation) -> impl ratioprox::imaging::Restorer { value }
};
const _: () = {
    fn layout(value: ratioprox::imaging::Tikhonov) { match value { ratioprox::imaging::Tikhonov { .. } => { } } }
    fn lambda(_self: ratioprox::imaging::Tikhonov, _lambda: f64) -> ratioprox::imaging::Tikhonov { <ratioprox::imaging::Tikhonov>::lambda(_self, _lambda) }
    fn stop(_self: ratioprox::imaging::Tikhonov, _stop: ratioprox::Stop) -> ratioprox::imaging::Tikhonov { <ratioprox::imaging::Tikhonov>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::imaging::Tikhonov) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + ratioprox::imaging::Restorer { value }
};
const _: () = {
    fn layout(value: ratioprox::imaging::TotalVariation) { match value { ratioprox::imaging::TotalVariation { .. } => { } } }
    fn papc() -> ratioprox::imaging::TotalVariation { <ratioprox::imaging::TotalVariation>::papc() }
    fn anisotropic(_self: ratioprox::imaging::TotalVariation) -> ratioprox::imaging::TotalVariation { <ratioprox::imaging::TotalVariation>::anisotropic(_self) }
    fn lambda(_self: ratioprox::imaging::TotalVariation, _lambda: f64) -> ratioprox::imaging::TotalVariation { <ratioprox::imaging::TotalVariation>::lambda(_self, _lambda) }
    fn stop(_self: ratioprox::imaging::TotalVariation, _stop: ratioprox::Stop) -> ratioprox::imaging::TotalVariation { <ratioprox::imaging::TotalVariation>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::imaging::TotalVariation) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + ratioprox::imaging::Restorer { value }
};
const _: () = {
    fn layout<'a>(value: ratioprox::imaging::Watch<'a>) { match value { ratioprox::imaging::Watch { .. } => { } } }
    fn none<'a>() -> ratioprox::imaging::Watch<'a> { <ratioprox::imaging::Watch<'a>>::none() }
    fn new<'a>(_callback: &'a mut dyn std::ops::FnMut(usize, ratioprox::ndarray::ArrayView2<'_, f64>) -> std::ops::ControlFlow<()>) -> ratioprox::imaging::Watch<'a> { <ratioprox::imaging::Watch<'a>>::new(_callback) }
    fn progress<'a>(_callback: &'a mut dyn std::ops::FnMut(f64)) -> ratioprox::imaging::Watch<'a> { <ratioprox::imaging::Watch<'a>>::progress(_callback) }
    fn is_active<'a>(_self: &ratioprox::imaging::Watch<'a>) -> bool { <ratioprox::imaging::Watch<'a>>::is_active(_self) }
    fn see<'a>(_self: &mut ratioprox::imaging::Watch<'a>, _iteration: usize, _image: ratioprox::ndarray::ArrayView2<'_, f64>) -> std::ops::ControlFlow<()> { <ratioprox::imaging::Watch<'a>>::see(_self, _iteration, _image) }
    fn report<'a>(_self: &mut ratioprox::imaging::Watch<'a>, _share: f64) { <ratioprox::imaging::Watch<'a>>::report(_self, _share) }
    fn traits_0<'a>(value: ratioprox::imaging::Watch<'a>) -> impl std::marker::Unpin + std::default::Default { value }
};
const _: () = {
    fn method_names() -> std::vec::Vec<&'static str> { ratioprox::imaging::method_names() }
};
const _: () = {
    fn restore_with_oracle(_restorer: &dyn ratioprox::imaging::Restorer, _problem: &ratioprox::imaging::ImageProblem, _truth: ratioprox::ndarray::ArrayView2<'_, f64>, _oracle: ratioprox::imaging::Oracle) -> ratioprox::Result<ratioprox::imaging::Restoration> { ratioprox::imaging::restore_with_oracle(_restorer, _problem, _truth, _oracle) }
};
const _: () = {
    fn restorer(_name: &str, _parameters: &ratioprox::imaging::Parameters) -> ratioprox::Result<std::boxed::Box<dyn ratioprox::imaging::Restorer>> { ratioprox::imaging::restorer(_name, _parameters) }
};
const _: () = {
    fn layout(value: ratioprox::io::Image) { match value { ratioprox::io::Image { .. } => { } } }
    fn save(_self: &ratioprox::io::Image, _path: impl std::convert::AsRef<std::path::Path>) -> ratioprox::Result<()> { <ratioprox::io::Image>::save(_self, _path) }
    fn planes(_self: &ratioprox::io::Image) -> usize { <ratioprox::io::Image>::planes(_self) }
    fn plane(_self: &ratioprox::io::Image, _index: usize) -> ratioprox::ndarray::Array2<f64> { <ratioprox::io::Image>::plane(_self, _index) }
    fn set_plane(_self: &mut ratioprox::io::Image, _index: usize, _pixels: ratioprox::ndarray::ArrayView2<'_, f64>) -> ratioprox::Result<usize> { <ratioprox::io::Image>::set_plane(_self, _index, _pixels) }
    fn description(_self: &ratioprox::io::Image) -> std::string::String { <ratioprox::io::Image>::description(_self) }
    fn notes<'lent>(_self: &'lent ratioprox::io::Image) -> &'lent [std::string::String] { <ratioprox::io::Image>::notes(_self) }
    fn traits_0(value: ratioprox::io::Image) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug { value }
};
const _: () = {
    fn layout(value: ratioprox::io::Matrix) { match value { ratioprox::io::Matrix { .. } => { } } }
    fn shape(_self: &ratioprox::io::Matrix) -> (usize, usize) { <ratioprox::io::Matrix>::shape(_self) }
    fn column_names<'lent>(_self: &'lent ratioprox::io::Matrix) -> std::option::Option<&'lent [std::string::String]> { <ratioprox::io::Matrix>::column_names(_self) }
    fn description(_self: &ratioprox::io::Matrix) -> std::string::String { <ratioprox::io::Matrix>::description(_self) }
    fn notes<'lent>(_self: &'lent ratioprox::io::Matrix) -> &'lent [std::string::String] { <ratioprox::io::Matrix>::notes(_self) }
    fn into_operator(_self: ratioprox::io::Matrix) -> std::sync::Arc<dyn ratioprox::operator::Operator> { <ratioprox::io::Matrix>::into_operator(_self) }
    fn into_array(_self: ratioprox::io::Matrix) -> ratioprox::Result<ratioprox::ndarray::Array2<f64>> { <ratioprox::io::Matrix>::into_array(_self) }
    fn into_vector(_self: ratioprox::io::Matrix) -> ratioprox::Result<ratioprox::ndarray::Array1<f64>> { <ratioprox::io::Matrix>::into_vector(_self) }
    fn traits_0(value: ratioprox::io::Matrix) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug { value }
};
const _: () = {
    fn array_names(_path: impl std::convert::AsRef<std::path::Path>) -> ratioprox::Result<std::vec::Vec<std::string::String>> { ratioprox::io::array_names(_path) }
};
const _: () = {
    fn read_grey(_source: impl std::convert::AsRef<std::path::Path>) -> ratioprox::Result<ratioprox::ndarray::Array2<f64>> { ratioprox::io::read_grey(_source) }
};
const _: () = {
    fn read_image(_source: impl std::convert::AsRef<std::path::Path>) -> ratioprox::Result<ratioprox::io::Image> { ratioprox::io::read_image(_source) }
};
const _: () = {
    fn read_kernel(_source: impl std::convert::AsRef<std::path::Path>) -> ratioprox::Result<ratioprox::operator::Kernel> { ratioprox::io::read_kernel(_source) }
};
const _: () = {
    fn read_matrix(_source: impl std::convert::AsRef<std::path::Path>) -> ratioprox::Result<ratioprox::io::Matrix> { ratioprox::io::read_matrix(_source) }
};
const _: () = {
    fn read_system(_a: impl std::convert::AsRef<std::path::Path>, _b: impl std::convert::AsRef<std::path::Path>) -> ratioprox::Result<(ratioprox::io::Matrix, ratioprox::io::Matrix)> { ratioprox::io::read_system(_a, _b) }
};
const _: () = {
    fn read_vector(_source: impl std::convert::AsRef<std::path::Path>) -> ratioprox::Result<ratioprox::ndarray::Array1<f64>> { ratioprox::io::read_vector(_source) }
};
const _: () = {
    fn write_array<'a, D: ratioprox::ndarray::Dimension>(_path: impl std::convert::AsRef<std::path::Path>, _array: impl ratioprox::ndarray::AsArray<'a, f64, D>) -> ratioprox::Result<()> { ratioprox::io::write_array(_path, _array) }
};
const _: () = {
    fn write_arrays(_path: impl std::convert::AsRef<std::path::Path>, _arrays: &[(&str, ratioprox::ndarray::ArrayViewD<'_, f64>)]) -> ratioprox::Result<()> { ratioprox::io::write_arrays(_path, _arrays) }
};
const _: () = {
    fn layout(value: ratioprox::metrics::Interval) { match value { ratioprox::metrics::Interval { estimate: _estimate, low: _low, high: _high, .. } => { let _: f64 = _estimate; let _: f64 = _low; let _: f64 = _high; } } }
    fn wilson(_successes: usize, _trials: usize) -> ratioprox::metrics::Interval { <ratioprox::metrics::Interval>::wilson(_successes, _trials) }
    fn bootstrap(_values: &[f64], _seed: u64) -> ratioprox::metrics::Interval { <ratioprox::metrics::Interval>::bootstrap(_values, _seed) }
    fn paired(_pairs: &[(f64, f64)], _seed: u64) -> ratioprox::metrics::Interval { <ratioprox::metrics::Interval>::paired(_pairs, _seed) }
    fn contains(_self: &ratioprox::metrics::Interval, _value: f64) -> bool { <ratioprox::metrics::Interval>::contains(_self, _value) }
    fn traits_0(value: ratioprox::metrics::Interval) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq { value }
    fn traits_1(value: ratioprox::plot::Cell) -> impl std::convert::From<ratioprox::metrics::Interval> { value }
};
const _: () = {
    const _: f64 = ratioprox::metrics::SUCCESS_THRESHOLD;
};
const _: () = {
    fn layout(value: ratioprox::metrics::SupportErrors) { match value { ratioprox::metrics::SupportErrors { missing: _missing, misidentified: _misidentified, .. } => { let _: usize = _missing; let _: usize = _misidentified; } } }
    fn traits_0(value: ratioprox::metrics::SupportErrors) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq { value }
};
const _: () = {
    fn distance(_x: &ratioprox::ndarray::Array1<f64>, _truth: &ratioprox::ndarray::Array1<f64>) -> f64 { ratioprox::metrics::distance(_x, _truth) }
};
const _: () = {
    fn mean(_values: &[f64]) -> f64 { ratioprox::metrics::mean(_values) }
};
const _: () = {
    fn median(_values: &[f64]) -> f64 { ratioprox::metrics::median(_values) }
};
const _: () = {
    fn psnr(_image: ratioprox::ndarray::ArrayView2<'_, f64>, _reference: ratioprox::ndarray::ArrayView2<'_, f64>, _peak: f64) -> ratioprox::Result<f64> { ratioprox::metrics::psnr(_image, _reference, _peak) }
};
const _: () = {
    fn relative_error(_x: &ratioprox::ndarray::Array1<f64>, _truth: &ratioprox::ndarray::Array1<f64>) -> f64 { ratioprox::metrics::relative_error(_x, _truth) }
};
const _: () = {
    fn ssim(_image: ratioprox::ndarray::ArrayView2<'_, f64>, _reference: ratioprox::ndarray::ArrayView2<'_, f64>, _range: f64) -> ratioprox::Result<f64> { ratioprox::metrics::ssim(_image, _reference, _range) }
};
const _: () = {
    fn ssim_paper(_image: ratioprox::ndarray::ArrayView2<'_, f64>, _reference: ratioprox::ndarray::ArrayView2<'_, f64>) -> ratioprox::Result<f64> { ratioprox::metrics::ssim_paper(_image, _reference) }
};
const _: () = {
    fn support(_x: &ratioprox::ndarray::Array1<f64>) -> std::vec::Vec<usize> { ratioprox::metrics::support(_x) }
};
const _: () = {
    fn support_errors(_x: &ratioprox::ndarray::Array1<f64>, _truth: &ratioprox::ndarray::Array1<f64>) -> ratioprox::metrics::SupportErrors { ratioprox::metrics::support_errors(_x, _truth) }
};
const _: () = {
    fn layout(value: ratioprox::operator::Blur) { match value { ratioprox::operator::Blur { .. } => { } } }
    fn new(_kernel: &ratioprox::operator::Kernel, _scene: (usize, usize), _boundary: ratioprox::operator::Boundary) -> ratioprox::Result<ratioprox::operator::Blur> { <ratioprox::operator::Blur>::new(_kernel, _scene, _boundary) }
    fn picture_shape(_self: &ratioprox::operator::Blur) -> (usize, usize) { <ratioprox::operator::Blur>::picture_shape(_self) }
    fn picture_origin(_self: &ratioprox::operator::Blur) -> (usize, usize) { <ratioprox::operator::Blur>::picture_origin(_self) }
    fn picture(_self: &ratioprox::operator::Blur, _scene: ratioprox::ndarray::ArrayView2<'_, f64>) -> ratioprox::Result<ratioprox::ndarray::Array2<f64>> { <ratioprox::operator::Blur>::picture(_self, _scene) }
    fn traits_0(value: ratioprox::operator::Blur) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + ratioprox::operator::Operator { value }
};
const _: () = {
    fn layout(value: ratioprox::operator::Boundary) { match value { ratioprox::operator::Boundary::Unknown => {} ratioprox::operator::Boundary::Reflect => {} ratioprox::operator::Boundary::Periodic => {} _ => {} } }
    fn as_str(_self: ratioprox::operator::Boundary) -> &'static str { <ratioprox::operator::Boundary>::as_str(_self) }
    fn traits_0(value: ratioprox::operator::Boundary) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash + std::str::FromStr + std::fmt::Display { value }
};
const _: () = {
    fn layout(value: ratioprox::operator::DenseMatrix) { match value { ratioprox::operator::DenseMatrix { .. } => { } } }
    fn new(_entries: ratioprox::ndarray::ArrayView2<'_, f64>) -> ratioprox::operator::DenseMatrix { <ratioprox::operator::DenseMatrix>::new(_entries) }
    fn from_column_major(_rows: usize, _cols: usize, _entries: std::vec::Vec<f64>) -> ratioprox::Result<ratioprox::operator::DenseMatrix> { <ratioprox::operator::DenseMatrix>::from_column_major(_rows, _cols, _entries) }
    fn from_operator(_operator: &dyn ratioprox::operator::Operator) -> ratioprox::operator::DenseMatrix { <ratioprox::operator::DenseMatrix>::from_operator(_operator) }
    fn to_array(_self: &ratioprox::operator::DenseMatrix) -> ratioprox::ndarray::Array2<f64> { <ratioprox::operator::DenseMatrix>::to_array(_self) }
    fn traits_0(value: ratioprox::operator::DenseMatrix) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + ratioprox::operator::Operator { value }
};
const _: () = {
    fn layout(value: ratioprox::operator::Differences) { match value { ratioprox::operator::Differences { .. } => { } } }
    fn new(_0: (usize, usize), _boundary: ratioprox::operator::Boundary) -> ratioprox::operator::Differences { <ratioprox::operator::Differences>::new(_0, _boundary) }
    fn traits_0(value: ratioprox::operator::Differences) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + ratioprox::operator::Operator { value }
};
const _: () = {
    fn layout(value: ratioprox::operator::FnOperator) { match value { ratioprox::operator::FnOperator { .. } => { } } }
    fn new(_shape: (usize, usize), _apply: impl std::ops::Fn(&[f64], &mut [f64]) + std::marker::Send + std::marker::Sync + 'static, _adjoint: impl std::ops::Fn(&[f64], &mut [f64]) + std::marker::Send + std::marker::Sync + 'static) -> ratioprox::operator::FnOperator { <ratioprox::operator::FnOperator>::new(_shape, _apply, _adjoint) }
    fn traits_0(value: ratioprox::operator::FnOperator) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + ratioprox::operator::Operator + std::fmt::Debug { value }
};
const _: () = {
    fn into_operator<This: ratioprox::operator::IntoOperator>(_self: This) -> std::sync::Arc<dyn ratioprox::operator::Operator> { <This as ratioprox::operator::IntoOperator>::into_operator(_self) }
    fn object(_: &dyn ratioprox::operator::IntoOperator) {}
    struct Own; impl ratioprox::operator::IntoOperator for Own {
        fn into_operator(self: Self) -> std::sync::Arc<dyn ratioprox::operator::Operator> { loop {} }
    }
    fn traits_0<T: ratioprox::operator::Operator + 'static>(value: T) -> impl ratioprox::operator::IntoOperator { value }
    fn traits_1(value: std::sync::Arc<dyn ratioprox::operator::Operator>) -> impl ratioprox::operator::IntoOperator { value }
    fn traits_2(value: ratioprox::ndarray::ArrayView2<'static, f64>) -> impl ratioprox::operator::IntoOperator { value }
    fn traits_3(value: &'static ratioprox::ndarray::Array2<f64>) -> impl ratioprox::operator::IntoOperator { value }
    fn traits_4(value: ratioprox::ndarray::Array2<f64>) -> impl ratioprox::operator::IntoOperator { value }
};
const _: () = {
    fn layout(value: ratioprox::operator::Kernel) { match value { ratioprox::operator::Kernel { .. } => { } } }
    fn new(_weights: ratioprox::ndarray::Array2<f64>) -> ratioprox::Result<ratioprox::operator::Kernel> { <ratioprox::operator::Kernel>::new(_weights) }
    fn weights<'lent>(_self: &'lent ratioprox::operator::Kernel) -> ratioprox::ndarray::ArrayView2<'lent, f64> { <ratioprox::operator::Kernel>::weights(_self) }
    fn shape(_self: &ratioprox::operator::Kernel) -> (usize, usize) { <ratioprox::operator::Kernel>::shape(_self) }
    fn centre(_self: &ratioprox::operator::Kernel) -> (usize, usize) { <ratioprox::operator::Kernel>::centre(_self) }
    fn background(_self: &ratioprox::operator::Kernel) -> std::option::Option<f64> { <ratioprox::operator::Kernel>::background(_self) }
    fn is_symmetric(_self: &ratioprox::operator::Kernel) -> bool { <ratioprox::operator::Kernel>::is_symmetric(_self) }
    fn average(_size: usize) -> ratioprox::Result<ratioprox::operator::Kernel> { <ratioprox::operator::Kernel>::average(_size) }
    fn gaussian(_size: usize, _sigma: f64) -> ratioprox::Result<ratioprox::operator::Kernel> { <ratioprox::operator::Kernel>::gaussian(_size, _sigma) }
    fn disk(_radius: f64) -> ratioprox::Result<ratioprox::operator::Kernel> { <ratioprox::operator::Kernel>::disk(_radius) }
    fn motion(_length: f64, _degrees: f64) -> ratioprox::Result<ratioprox::operator::Kernel> { <ratioprox::operator::Kernel>::motion(_length, _degrees) }
    fn is_spec(_text: &str) -> bool { <ratioprox::operator::Kernel>::is_spec(_text) }
    fn parse_for(_spec: &str, _image: (usize, usize)) -> ratioprox::Result<ratioprox::operator::Kernel> { <ratioprox::operator::Kernel>::parse_for(_spec, _image) }
    fn traits_0(value: ratioprox::operator::Kernel) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::str::FromStr { value }
};
const _: () = {
    fn shape<This: ratioprox::operator::Operator>(_self: &This) -> (usize, usize) { <This as ratioprox::operator::Operator>::shape(_self) }
    fn apply<This: ratioprox::operator::Operator>(_self: &This, _x: &[f64], _out: &mut [f64]) { <This as ratioprox::operator::Operator>::apply(_self, _x, _out) }
    fn adjoint<This: ratioprox::operator::Operator>(_self: &This, _y: &[f64], _out: &mut [f64]) { <This as ratioprox::operator::Operator>::adjoint(_self, _y, _out) }
    fn column<This: ratioprox::operator::Operator>(_self: &This, _j: usize, _out: &mut [f64]) { <This as ratioprox::operator::Operator>::column(_self, _j, _out) }
    fn as_dense<'lent, This: ratioprox::operator::Operator>(_self: &'lent This) -> std::option::Option<&'lent ratioprox::operator::DenseMatrix> { <This as ratioprox::operator::Operator>::as_dense(_self) }
    fn as_sparse<'lent, This: ratioprox::operator::Operator>(_self: &'lent This) -> std::option::Option<&'lent ratioprox::operator::SparseMatrix> { <This as ratioprox::operator::Operator>::as_sparse(_self) }
    fn object(_: &dyn ratioprox::operator::Operator) {}
    struct Own; impl ratioprox::operator::Operator for Own {
        fn shape(self: &Self) -> (usize, usize) { loop {} }
        fn apply(self: &Self, x: &[f64], out: &mut [f64]) { loop {} }
        fn adjoint(self: &Self, y: &[f64], out: &mut [f64]) { loop {} }
    }
    fn traits_0(value: ratioprox::operator::FnOperator) -> impl ratioprox::operator::Operator { value }
    fn traits_1(value: ratioprox::operator::DenseMatrix) -> impl ratioprox::operator::Operator { value }
    fn traits_2(value: ratioprox::operator::Blur) -> impl ratioprox::operator::Operator { value }
    fn traits_3(value: ratioprox::operator::Differences) -> impl ratioprox::operator::Operator { value }
    fn traits_4(value: ratioprox::operator::SparseMatrix) -> impl ratioprox::operator::Operator { value }
};
const _: () = {
    fn layout(value: ratioprox::operator::SparseMatrix) { match value { ratioprox::operator::SparseMatrix { .. } => { } } }
    fn from_triplets(_rows: usize, _cols: usize, _triplets: impl std::iter::IntoIterator<Item = (usize, usize, f64)>) -> ratioprox::Result<ratioprox::operator::SparseMatrix> { <ratioprox::operator::SparseMatrix>::from_triplets(_rows, _cols, _triplets) }
    fn from_csc(_rows: usize, _cols: usize, _starts: std::vec::Vec<usize>, _indices: std::vec::Vec<usize>, _values: std::vec::Vec<f64>) -> ratioprox::Result<ratioprox::operator::SparseMatrix> { <ratioprox::operator::SparseMatrix>::from_csc(_rows, _cols, _starts, _indices, _values) }
    fn stored(_self: &ratioprox::operator::SparseMatrix) -> usize { <ratioprox::operator::SparseMatrix>::stored(_self) }
    fn triplets<'lent>(_self: &'lent ratioprox::operator::SparseMatrix) -> impl std::iter::Iterator<Item = (usize, usize, f64)> + 'lent { <ratioprox::operator::SparseMatrix>::triplets(_self) }
    fn traits_0(value: ratioprox::operator::SparseMatrix) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + ratioprox::operator::Operator { value }
};
const _: () = {
    fn layout(value: ratioprox::penalty::H1) { match value { ratioprox::penalty::H1 => {} } }
    fn traits_0(value: ratioprox::penalty::H1) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + ratioprox::penalty::Penalty { value }
};
const _: () = {
    fn layout(value: ratioprox::penalty::H2) { match value { ratioprox::penalty::H2 => {} } }
    fn traits_0(value: ratioprox::penalty::H2) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + ratioprox::penalty::Penalty { value }
};
const _: () = {
    fn layout(value: ratioprox::penalty::L1) { match value { ratioprox::penalty::L1 => {} } }
    fn traits_0(value: ratioprox::penalty::L1) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + ratioprox::penalty::Penalty { value }
};
const _: () = {
    fn layout(value: ratioprox::penalty::L1MinusL2) { match value { ratioprox::penalty::L1MinusL2 => {} } }
    fn traits_0(value: ratioprox::penalty::L1MinusL2) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + ratioprox::penalty::Penalty { value }
};
const _: () = {
    fn name<This: ratioprox::penalty::Penalty>(_self: &This) -> std::string::String { <This as ratioprox::penalty::Penalty>::name(_self) }
    fn value<This: ratioprox::penalty::Penalty>(_self: &This, _x: &[f64]) -> f64 { <This as ratioprox::penalty::Penalty>::value(_self, _x) }
    fn prox<This: ratioprox::penalty::Penalty>(_self: &This, _x: &mut [f64], _t: f64, _scratch: &mut std::vec::Vec<f64>) { <This as ratioprox::penalty::Penalty>::prox(_self, _x, _t, _scratch) }
    fn prox_pairs<This: ratioprox::penalty::Penalty>(_self: &This, _first: &mut [f64], _second: &mut [f64], _t: f64) { <This as ratioprox::penalty::Penalty>::prox_pairs(_self, _first, _second, _t) }
    fn prox_of<This: ratioprox::penalty::Penalty>(_self: &This, _x: &[f64], _t: f64) -> ratioprox::Result<ratioprox::ndarray::Array1<f64>> { <This as ratioprox::penalty::Penalty>::prox_of(_self, _x, _t) }
    fn object(_: &dyn ratioprox::penalty::Penalty) {}
    struct Own; impl ratioprox::penalty::Penalty for Own {
        fn name(self: &Self) -> std::string::String { loop {} }
        fn value(self: &Self, x: &[f64]) -> f64 { loop {} }
        fn prox(self: &Self, x: &mut [f64], t: f64, scratch: &mut std::vec::Vec<f64>) { loop {} }
    }
    fn traits_0(value: ratioprox::penalty::H1) -> impl ratioprox::penalty::Penalty { value }
    fn traits_1(value: ratioprox::penalty::H2) -> impl ratioprox::penalty::Penalty { value }
    fn traits_2(value: ratioprox::penalty::L1) -> impl ratioprox::penalty::Penalty { value }
    fn traits_3(value: ratioprox::penalty::L1MinusL2) -> impl ratioprox::penalty::Penalty { value }
};
const _: () = {
    fn layout(value: ratioprox::plot::Cell) { match value { ratioprox::plot::Cell { .. } => { } } }
    fn traits_0(value: ratioprox::plot::Cell) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::convert::From<std::string::String> + std::convert::From<&'static str> + std::convert::From<f64> + std::convert::From<usize> + std::convert::From<ratioprox::metrics::Interval> { value }
    fn traits_1<T: std::convert::Into<ratioprox::plot::Cell>>(value: ratioprox::plot::Cell) -> impl std::convert::From<std::option::Option<T>> { value }
};
const _: () = {
    fn layout(value: ratioprox::plot::Chart) { match value { ratioprox::plot::Chart { .. } => { } } }
    fn new(_x_label: &str, _y_label: &str) -> ratioprox::plot::Chart { <ratioprox::plot::Chart>::new(_x_label, _y_label) }
    fn title(_self: ratioprox::plot::Chart, _title: &str) -> ratioprox::plot::Chart { <ratioprox::plot::Chart>::title(_self, _title) }
    fn log_x(_self: ratioprox::plot::Chart) -> ratioprox::plot::Chart { <ratioprox::plot::Chart>::log_x(_self) }
    fn log_y(_self: ratioprox::plot::Chart) -> ratioprox::plot::Chart { <ratioprox::plot::Chart>::log_y(_self) }
    fn y_range(_self: ratioprox::plot::Chart, _low: f64, _high: f64) -> ratioprox::plot::Chart { <ratioprox::plot::Chart>::y_range(_self, _low, _high) }
    fn line(_self: ratioprox::plot::Chart, _name: &str, _x: impl std::iter::IntoIterator<Item: std::borrow::Borrow<f64>>, _y: impl std::iter::IntoIterator<Item: std::borrow::Borrow<f64>>) -> ratioprox::plot::Chart { <ratioprox::plot::Chart>::line(_self, _name, _x, _y) }
    fn curve(_self: ratioprox::plot::Chart, _name: &str, _from: f64, _to: f64, _function: impl std::ops::Fn(f64) -> f64) -> ratioprox::plot::Chart { <ratioprox::plot::Chart>::curve(_self, _name, _from, _to, _function) }
    fn points(_self: ratioprox::plot::Chart, _name: &str, _x: impl std::iter::IntoIterator<Item: std::borrow::Borrow<f64>>, _y: impl std::iter::IntoIterator<Item: std::borrow::Borrow<f64>>) -> ratioprox::plot::Chart { <ratioprox::plot::Chart>::points(_self, _name, _x, _y) }
    fn stems(_self: ratioprox::plot::Chart, _name: &str, _x: impl std::iter::IntoIterator<Item: std::borrow::Borrow<f64>>, _y: impl std::iter::IntoIterator<Item: std::borrow::Borrow<f64>>) -> ratioprox::plot::Chart { <ratioprox::plot::Chart>::stems(_self, _name, _x, _y) }
    fn band(_self: ratioprox::plot::Chart, _name: &str, _x: impl std::iter::IntoIterator<Item: std::borrow::Borrow<f64>>, _low: impl std::iter::IntoIterator<Item: std::borrow::Borrow<f64>>, _high: impl std::iter::IntoIterator<Item: std::borrow::Borrow<f64>>) -> ratioprox::plot::Chart { <ratioprox::plot::Chart>::band(_self, _name, _x, _low, _high) }
    fn figure(_self: &ratioprox::plot::Chart) -> ratioprox::plot::Figure { <ratioprox::plot::Chart>::figure(_self) }
    fn panels(_charts: &[ratioprox::plot::Chart], _columns: usize) -> ratioprox::plot::Figure { <ratioprox::plot::Chart>::panels(_charts, _columns) }
    fn evcxr_display(_self: &ratioprox::plot::Chart) { <ratioprox::plot::Chart>::evcxr_display(_self) }
    fn traits_0(value: ratioprox::plot::Chart) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug { value }
};
const _: () = {
    fn layout(value: ratioprox::plot::Figure) { match value { ratioprox::plot::Figure { .. } => { } } }
    fn grid(_figures: &[ratioprox::plot::Figure], _columns: usize) -> ratioprox::plot::Figure { <ratioprox::plot::Figure>::grid(_figures, _columns) }
    fn svg(_self: &ratioprox::plot::Figure) -> std::string::String { <ratioprox::plot::Figure>::svg(_self) }
    fn save(_self: &ratioprox::plot::Figure, _path: impl std::convert::AsRef<std::path::Path>) -> ratioprox::Result<()> { <ratioprox::plot::Figure>::save(_self, _path) }
    fn evcxr_display(_self: &ratioprox::plot::Figure) { <ratioprox::plot::Figure>::evcxr_display(_self) }
    fn traits_0(value: ratioprox::plot::Figure) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug { value }
};
const _: () = {
    fn layout(value: ratioprox::plot::Gallery) { match value { ratioprox::plot::Gallery { .. } => { } } }
    fn new() -> ratioprox::plot::Gallery { <ratioprox::plot::Gallery>::new() }
    fn image<'a, D: ratioprox::ndarray::Dimension>(_self: ratioprox::plot::Gallery, _label: &str, _pixels: impl ratioprox::ndarray::AsArray<'a, f64, D>) -> ratioprox::plot::Gallery { <ratioprox::plot::Gallery>::image(_self, _label, _pixels) }
    fn range(_self: ratioprox::plot::Gallery, _black: f64, _white: f64) -> ratioprox::plot::Gallery { <ratioprox::plot::Gallery>::range(_self, _black, _white) }
    fn zoom(_self: ratioprox::plot::Gallery) -> ratioprox::plot::Gallery { <ratioprox::plot::Gallery>::zoom(_self) }
    fn zoom_at(_self: ratioprox::plot::Gallery, _row: usize, _column: usize, _side: usize) -> ratioprox::plot::Gallery { <ratioprox::plot::Gallery>::zoom_at(_self, _row, _column, _side) }
    fn figure(_self: &ratioprox::plot::Gallery) -> ratioprox::plot::Figure { <ratioprox::plot::Gallery>::figure(_self) }
    fn evcxr_display(_self: &ratioprox::plot::Gallery) { <ratioprox::plot::Gallery>::evcxr_display(_self) }
    fn traits_0(value: ratioprox::plot::Gallery) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::default::Default { value }
};
const _: () = {
    fn layout(value: ratioprox::plot::Table) { match value { ratioprox::plot::Table { .. } => { } } }
    fn csv(_self: &ratioprox::plot::Table) -> std::string::String { <ratioprox::plot::Table>::csv(_self) }
    fn latex(_self: &ratioprox::plot::Table) -> std::string::String { <ratioprox::plot::Table>::latex(_self) }
    fn new(_header: impl std::iter::IntoIterator<Item: std::convert::Into<std::string::String>>) -> ratioprox::plot::Table { <ratioprox::plot::Table>::new(_header) }
    fn push(_self: &mut ratioprox::plot::Table, _cells: impl std::iter::IntoIterator<Item = ratioprox::plot::Cell>) { <ratioprox::plot::Table>::push(_self, _cells) }
    fn len(_self: &ratioprox::plot::Table) -> usize { <ratioprox::plot::Table>::len(_self) }
    fn is_empty(_self: &ratioprox::plot::Table) -> bool { <ratioprox::plot::Table>::is_empty(_self) }
    fn evcxr_display(_self: &ratioprox::plot::Table) { <ratioprox::plot::Table>::evcxr_display(_self) }
    fn traits_0(value: ratioprox::plot::Table) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::cmp::PartialEq + std::fmt::Display + std::fmt::Debug { value }
};
const _: () = {
    fn convergence<'a>(_solutions: impl std::iter::IntoIterator<Item = &'a ratioprox::recovery::Solution>) -> ratioprox::plot::Figure { ratioprox::plot::convergence(_solutions) }
};
const _: () = {
    fn fit(_problem: &ratioprox::recovery::Problem, _solution: &ratioprox::recovery::Solution) -> ratioprox::plot::Figure { ratioprox::plot::fit(_problem, _solution) }
};
const _: () = {
    fn images(_images: &[(&str, &ratioprox::ndarray::ArrayRef2<f64>)]) -> ratioprox::plot::Figure { ratioprox::plot::images(_images) }
};
const _: () = {
    fn signal<'a, 'b>(_answer: impl ratioprox::ndarray::AsArray<'a, f64>, _truth: impl ratioprox::ndarray::AsArray<'b, f64>) -> ratioprox::plot::Figure { ratioprox::plot::signal(_answer, _truth) }
};
const _: () = {
    fn layout(value: ratioprox::random::Rng) { match value { ratioprox::random::Rng { .. } => { } } }
    fn new(_seed: u64) -> ratioprox::random::Rng { <ratioprox::random::Rng>::new(_seed) }
    fn for_trial(_master: u64, _settings: &str, _index: u64) -> ratioprox::random::Rng { <ratioprox::random::Rng>::for_trial(_master, _settings, _index) }
    fn uniform(_self: &mut ratioprox::random::Rng) -> f64 { <ratioprox::random::Rng>::uniform(_self) }
    fn sign(_self: &mut ratioprox::random::Rng) -> f64 { <ratioprox::random::Rng>::sign(_self) }
    fn below(_self: &mut ratioprox::random::Rng, _bound: usize) -> usize { <ratioprox::random::Rng>::below(_self, _bound) }
    fn normal(_self: &mut ratioprox::random::Rng) -> f64 { <ratioprox::random::Rng>::normal(_self) }
    fn poisson(_self: &mut ratioprox::random::Rng, _mean: f64) -> f64 { <ratioprox::random::Rng>::poisson(_self, _mean) }
    fn traits_0(value: ratioprox::random::Rng) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::Admm) { match value { ratioprox::recovery::Admm { .. } => { } } }
    fn new(_penalty: impl ratioprox::penalty::Penalty + 'static, _lambda: f64) -> ratioprox::recovery::Admm { <ratioprox::recovery::Admm>::new(_penalty, _lambda) }
    fn rho(_self: ratioprox::recovery::Admm, _rho: f64) -> ratioprox::recovery::Admm { <ratioprox::recovery::Admm>::rho(_self, _rho) }
    fn stop(_self: ratioprox::recovery::Admm, _stop: ratioprox::Stop) -> ratioprox::recovery::Admm { <ratioprox::recovery::Admm>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::recovery::Admm) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::Apg) { match value { ratioprox::recovery::Apg { .. } => { } } }
    fn new(_penalty: impl ratioprox::penalty::Penalty + 'static, _lambda: f64) -> ratioprox::recovery::Apg { <ratioprox::recovery::Apg>::new(_penalty, _lambda) }
    fn stop(_self: ratioprox::recovery::Apg, _stop: ratioprox::Stop) -> ratioprox::recovery::Apg { <ratioprox::recovery::Apg>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::recovery::Apg) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::Auto) { match value { ratioprox::recovery::Auto { .. } => { } } }
    fn stop(_self: ratioprox::recovery::Auto, _stop: ratioprox::Stop) -> ratioprox::recovery::Auto { <ratioprox::recovery::Auto>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::recovery::Auto) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::default::Default + ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::Basis) { match value { ratioprox::recovery::Basis::Dct => {} ratioprox::recovery::Basis::Matrix { 0: _0 } => { let _: std::sync::Arc<dyn ratioprox::operator::Operator> = _0; } _ => {} } }
    fn matrix(_atoms: impl ratioprox::operator::IntoOperator) -> ratioprox::recovery::Basis { <ratioprox::recovery::Basis>::matrix(_atoms) }
    fn traits_0(value: ratioprox::recovery::Basis) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::BasisPursuit) { match value { ratioprox::recovery::BasisPursuit { .. } => { } } }
    fn stop(_self: ratioprox::recovery::BasisPursuit, _stop: ratioprox::Stop) -> ratioprox::recovery::BasisPursuit { <ratioprox::recovery::BasisPursuit>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::recovery::BasisPursuit) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::default::Default + ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout<'a>(value: ratioprox::recovery::Control<'a>) { match value { ratioprox::recovery::Control { .. } => { } } }
    fn new<'own>() -> ratioprox::recovery::Control<'own> { <ratioprox::recovery::Control<'own>>::new() }
    fn start<'own>(_self: ratioprox::recovery::Control<'own>, _x: ratioprox::ndarray::ArrayView1<'_, f64>) -> ratioprox::recovery::Control<'own> { <ratioprox::recovery::Control<'own>>::start(_self, _x) }
    fn observe<'lent, 'own>(_self: ratioprox::recovery::Control<'own>, _observer: &'lent mut dyn std::ops::FnMut(ratioprox::recovery::Iterate<'_>)) -> ratioprox::recovery::Control<'lent> { <ratioprox::recovery::Control<'own>>::observe(_self, _observer) }
    fn given_start<'lent, 'own>(_self: &'lent ratioprox::recovery::Control<'own>) -> std::option::Option<&'lent [f64]> { <ratioprox::recovery::Control<'own>>::given_start(_self) }
    fn is_observed<'own>(_self: &ratioprox::recovery::Control<'own>) -> bool { <ratioprox::recovery::Control<'own>>::is_observed(_self) }
    fn report<'own>(_self: &mut ratioprox::recovery::Control<'own>, _iteration: usize, _x: &[f64], _objective: impl std::ops::FnOnce() -> f64) { <ratioprox::recovery::Control<'own>>::report(_self, _iteration, _x, _objective) }
    fn set_progress<'own>(_self: &mut ratioprox::recovery::Control<'own>, _share: f64) { <ratioprox::recovery::Control<'own>>::set_progress(_self, _share) }
    fn traits_0<'a>(value: ratioprox::recovery::Control<'a>) -> impl std::marker::Unpin + std::default::Default { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::DLpmm) { match value { ratioprox::recovery::DLpmm { .. } => { } } }
    fn rho(_self: ratioprox::recovery::DLpmm, _rho: f64) -> ratioprox::recovery::DLpmm { <ratioprox::recovery::DLpmm>::rho(_self, _rho) }
    fn stop(_self: ratioprox::recovery::DLpmm, _stop: ratioprox::Stop) -> ratioprox::recovery::DLpmm { <ratioprox::recovery::DLpmm>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::recovery::DLpmm) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::default::Default + ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::DQp) { match value { ratioprox::recovery::DQp { .. } => { } } }
    fn stop(_self: ratioprox::recovery::DQp, _stop: ratioprox::Stop) -> ratioprox::recovery::DQp { <ratioprox::recovery::DQp>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::recovery::DQp) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::default::Default + ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::Fbs) { match value { ratioprox::recovery::Fbs { .. } => { } } }
    fn new(_penalty: impl ratioprox::penalty::Penalty + 'static, _lambda: f64) -> ratioprox::recovery::Fbs { <ratioprox::recovery::Fbs>::new(_penalty, _lambda) }
    fn stop(_self: ratioprox::recovery::Fbs, _stop: ratioprox::Stop) -> ratioprox::recovery::Fbs { <ratioprox::recovery::Fbs>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::recovery::Fbs) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout<S>(value: ratioprox::recovery::InBasis<S>) { match value { ratioprox::recovery::InBasis { 0: _0, 1: _1 } => { let _: ratioprox::recovery::Basis = _0; let _: S = _1; } } }
    fn traits_0<S>(value: ratioprox::recovery::InBasis<S>) -> impl std::marker::Send where S: std::marker::Send { value }
    fn traits_1<S>(value: ratioprox::recovery::InBasis<S>) -> impl std::marker::Sync where S: std::marker::Sync { value }
    fn traits_2<S>(value: ratioprox::recovery::InBasis<S>) -> impl std::marker::Unpin where S: std::marker::Unpin { value }
    fn traits_3<S: std::clone::Clone>(value: ratioprox::recovery::InBasis<S>) -> impl std::clone::Clone { value }
    fn traits_4<S: std::fmt::Debug>(value: ratioprox::recovery::InBasis<S>) -> impl std::fmt::Debug { value }
    fn traits_5<S: ratioprox::recovery::Solver>(value: ratioprox::recovery::InBasis<S>) -> impl ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout<S>(value: ratioprox::recovery::Intercept<S>) { match value { ratioprox::recovery::Intercept { 0: _0 } => { let _: S = _0; } } }
    fn traits_0<S>(value: ratioprox::recovery::Intercept<S>) -> impl std::marker::Send where S: std::marker::Send { value }
    fn traits_1<S>(value: ratioprox::recovery::Intercept<S>) -> impl std::marker::Sync where S: std::marker::Sync { value }
    fn traits_2<S>(value: ratioprox::recovery::Intercept<S>) -> impl std::marker::Unpin where S: std::marker::Unpin { value }
    fn traits_3<S: std::clone::Clone>(value: ratioprox::recovery::Intercept<S>) -> impl std::clone::Clone { value }
    fn traits_4<S: std::fmt::Debug>(value: ratioprox::recovery::Intercept<S>) -> impl std::fmt::Debug { value }
    fn traits_5<S: ratioprox::recovery::Solver>(value: ratioprox::recovery::Intercept<S>) -> impl ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout<'a>(value: ratioprox::recovery::Iterate<'a>) { match value { ratioprox::recovery::Iterate { iteration: _iteration, x: _x, objective: _objective, progress: _progress, .. } => { let _: usize = _iteration; let _: &'a [f64] = _x; let _: f64 = _objective; let _: f64 = _progress; } } }
    fn traits_0<'a>(value: ratioprox::recovery::Iterate<'a>) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::L1L2) { match value { ratioprox::recovery::L1L2 { .. } => { } } }
    fn new(_lambda: f64) -> ratioprox::recovery::L1L2 { <ratioprox::recovery::L1L2>::new(_lambda) }
    fn rho(_self: ratioprox::recovery::L1L2, _rho: f64) -> ratioprox::recovery::L1L2 { <ratioprox::recovery::L1L2>::rho(_self, _rho) }
    fn stop(_self: ratioprox::recovery::L1L2, _stop: ratioprox::Stop) -> ratioprox::recovery::L1L2 { <ratioprox::recovery::L1L2>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::recovery::L1L2) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::LA1) { match value { ratioprox::recovery::LA1 { .. } => { } } }
    fn stop(_self: ratioprox::recovery::LA1, _stop: ratioprox::Stop) -> ratioprox::recovery::LA1 { <ratioprox::recovery::LA1>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::recovery::LA1) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::default::Default + ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::Lasso) { match value { ratioprox::recovery::Lasso { .. } => { } } }
    fn new(_lambda: f64) -> ratioprox::recovery::Lasso { <ratioprox::recovery::Lasso>::new(_lambda) }
    fn stop(_self: ratioprox::recovery::Lasso, _stop: ratioprox::Stop) -> ratioprox::recovery::Lasso { <ratioprox::recovery::Lasso>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::recovery::Lasso) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::Mba) { match value { ratioprox::recovery::Mba { .. } => { } } }
    fn stop(_self: ratioprox::recovery::Mba, _stop: ratioprox::Stop) -> ratioprox::recovery::Mba { <ratioprox::recovery::Mba>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::recovery::Mba) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::default::Default + ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::Parameters) { match value { ratioprox::recovery::Parameters { lambda: _lambda, rho: _rho, max_iter: _max_iter, tol: _tol, rescale: _rescale, refit: _refit, nonnegative: _nonnegative, intercept: _intercept, basis: _basis, .. } => { let _: std::option::Option<f64> = _lambda; let _: std::option::Option<f64> = _rho; let _: std::option::Option<usize> = _max_iter; let _: std::option::Option<f64> = _tol; let _: bool = _rescale; let _: bool = _refit; let _: bool = _nonnegative; let _: bool = _intercept; let _: std::option::Option<ratioprox::recovery::Basis> = _basis; } } }
    fn traits_0(value: ratioprox::recovery::Parameters) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::Problem) { match value { ratioprox::recovery::Problem { .. } => { } } }
    fn squared_norm(_self: &ratioprox::recovery::Problem) -> f64 { <ratioprox::recovery::Problem>::squared_norm(_self) }
    fn new(_a: impl ratioprox::operator::IntoOperator, _b: impl std::convert::Into<ratioprox::ndarray::Array1<f64>>) -> ratioprox::Result<ratioprox::recovery::Problem> { <ratioprox::recovery::Problem>::new(_a, _b) }
    fn with_measurements(_self: &ratioprox::recovery::Problem, _b: impl std::convert::Into<ratioprox::ndarray::Array1<f64>>) -> ratioprox::Result<ratioprox::recovery::Problem> { <ratioprox::recovery::Problem>::with_measurements(_self, _b) }
    fn with_noise(_self: ratioprox::recovery::Problem, _deviation: f64) -> ratioprox::Result<ratioprox::recovery::Problem> { <ratioprox::recovery::Problem>::with_noise(_self, _deviation) }
    fn with_sigma(_self: ratioprox::recovery::Problem, _sigma: f64) -> ratioprox::Result<ratioprox::recovery::Problem> { <ratioprox::recovery::Problem>::with_sigma(_self, _sigma) }
    fn nonnegative(_self: ratioprox::recovery::Problem) -> ratioprox::recovery::Problem { <ratioprox::recovery::Problem>::nonnegative(_self) }
    fn fresh(_self: &ratioprox::recovery::Problem) -> ratioprox::recovery::Problem { <ratioprox::recovery::Problem>::fresh(_self) }
    fn operator<'lent>(_self: &'lent ratioprox::recovery::Problem) -> &'lent std::sync::Arc<dyn ratioprox::operator::Operator> { <ratioprox::recovery::Problem>::operator(_self) }
    fn b<'lent>(_self: &'lent ratioprox::recovery::Problem) -> ratioprox::ndarray::ArrayView1<'lent, f64> { <ratioprox::recovery::Problem>::b(_self) }
    fn shape(_self: &ratioprox::recovery::Problem) -> (usize, usize) { <ratioprox::recovery::Problem>::shape(_self) }
    fn noise(_self: &ratioprox::recovery::Problem) -> std::option::Option<f64> { <ratioprox::recovery::Problem>::noise(_self) }
    fn sigma(_self: &ratioprox::recovery::Problem) -> std::option::Option<f64> { <ratioprox::recovery::Problem>::sigma(_self) }
    fn is_nonnegative(_self: &ratioprox::recovery::Problem) -> bool { <ratioprox::recovery::Problem>::is_nonnegative(_self) }
    fn residual_norm(_self: &ratioprox::recovery::Problem, _x: &ratioprox::ndarray::Array1<f64>) -> f64 { <ratioprox::recovery::Problem>::residual_norm(_self, _x) }
    fn gradient(_self: &ratioprox::recovery::Problem, _x: &ratioprox::ndarray::Array1<f64>) -> ratioprox::Result<ratioprox::ndarray::Array1<f64>> { <ratioprox::recovery::Problem>::gradient(_self, _x) }
    fn traits_0(value: ratioprox::recovery::Problem) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug { value }
};
const _: () = {
    fn layout<S>(value: ratioprox::recovery::Refit<S>) { match value { ratioprox::recovery::Refit { 0: _0 } => { let _: S = _0; } } }
    fn traits_0<S>(value: ratioprox::recovery::Refit<S>) -> impl std::marker::Send where S: std::marker::Send { value }
    fn traits_1<S>(value: ratioprox::recovery::Refit<S>) -> impl std::marker::Sync where S: std::marker::Sync { value }
    fn traits_2<S>(value: ratioprox::recovery::Refit<S>) -> impl std::marker::Unpin where S: std::marker::Unpin { value }
    fn traits_3<S: std::clone::Clone>(value: ratioprox::recovery::Refit<S>) -> impl std::clone::Clone { value }
    fn traits_4<S: std::fmt::Debug>(value: ratioprox::recovery::Refit<S>) -> impl std::fmt::Debug { value }
    fn traits_5<S: ratioprox::recovery::Solver>(value: ratioprox::recovery::Refit<S>) -> impl ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout<S>(value: ratioprox::recovery::Rescaled<S>) { match value { ratioprox::recovery::Rescaled { 0: _0 } => { let _: S = _0; } } }
    fn traits_0<S>(value: ratioprox::recovery::Rescaled<S>) -> impl std::marker::Send where S: std::marker::Send { value }
    fn traits_1<S>(value: ratioprox::recovery::Rescaled<S>) -> impl std::marker::Sync where S: std::marker::Sync { value }
    fn traits_2<S>(value: ratioprox::recovery::Rescaled<S>) -> impl std::marker::Unpin where S: std::marker::Unpin { value }
    fn traits_3<S: std::clone::Clone>(value: ratioprox::recovery::Rescaled<S>) -> impl std::clone::Clone { value }
    fn traits_4<S: std::fmt::Debug>(value: ratioprox::recovery::Rescaled<S>) -> impl std::fmt::Debug { value }
    fn traits_5<S: ratioprox::recovery::Solver>(value: ratioprox::recovery::Rescaled<S>) -> impl ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::Solution) { match value { ratioprox::recovery::Solution { method: _method, x: _x, status: _status, iterations: _iterations, residual: _residual, history: _history, distance_from_start: _distance_from_start, lambda: _lambda, noise: _noise, intercept: _intercept, coefficients: _coefficients, notes: _notes, lookalikes: _lookalikes, .. } => { let _: std::string::String = _method; let _: ratioprox::ndarray::Array1<f64> = _x; let _: ratioprox::Status = _status; let _: usize = _iterations; let _: f64 = _residual; let _: std::vec::Vec<f64> = _history; let _: std::option::Option<f64> = _distance_from_start; let _: std::option::Option<f64> = _lambda; let _: std::option::Option<f64> = _noise; let _: std::option::Option<f64> = _intercept; let _: std::option::Option<ratioprox::ndarray::Array1<f64>> = _coefficients; let _: std::vec::Vec<std::string::String> = _notes; let _: std::vec::Vec<(usize, usize)> = _lookalikes; } } }
    fn evcxr_display(_self: &ratioprox::recovery::Solution) { <ratioprox::recovery::Solution>::evcxr_display(_self) }
    fn new(_method: impl std::convert::Into<std::string::String>, _problem: &ratioprox::recovery::Problem, _x: impl std::convert::Into<ratioprox::ndarray::Array1<f64>>, _status: ratioprox::Status, _iterations: usize) -> ratioprox::recovery::Solution { <ratioprox::recovery::Solution>::new(_method, _problem, _x, _status, _iterations) }
    fn nonzeros(_self: &ratioprox::recovery::Solution) -> usize { <ratioprox::recovery::Solution>::nonzeros(_self) }
    fn traits_0(value: ratioprox::recovery::Solution) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::fmt::Display { value }
};
const _: () = {
    fn name<This: ratioprox::recovery::Solver>(_self: &This) -> std::string::String { <This as ratioprox::recovery::Solver>::name(_self) }
    fn solve_with<This: ratioprox::recovery::Solver>(_self: &This, _problem: &ratioprox::recovery::Problem, _control: ratioprox::recovery::Control<'_>) -> ratioprox::Result<ratioprox::recovery::Solution> { <This as ratioprox::recovery::Solver>::solve_with(_self, _problem, _control) }
    fn solve<This: ratioprox::recovery::Solver>(_self: &This, _problem: &ratioprox::recovery::Problem) -> ratioprox::Result<ratioprox::recovery::Solution> { <This as ratioprox::recovery::Solver>::solve(_self, _problem) }
    fn solve_from<This: ratioprox::recovery::Solver>(_self: &This, _problem: &ratioprox::recovery::Problem, _start: ratioprox::ndarray::ArrayView1<'_, f64>) -> ratioprox::Result<ratioprox::recovery::Solution> { <This as ratioprox::recovery::Solver>::solve_from(_self, _problem, _start) }
    fn solve_with_history<This: ratioprox::recovery::Solver>(_self: &This, _problem: &ratioprox::recovery::Problem) -> ratioprox::Result<ratioprox::recovery::Solution> { <This as ratioprox::recovery::Solver>::solve_with_history(_self, _problem) }
    fn object(_: &dyn ratioprox::recovery::Solver) {}
    struct Own; impl ratioprox::recovery::Solver for Own {
        fn name(self: &Self) -> std::string::String { loop {} }
        fn solve_with(self: &Self, problem: &ratioprox::recovery::Problem, control: ratioprox::recovery::Control<'_>) -> ratioprox::Result<ratioprox::recovery::Solution> { loop {} }
    }
    fn traits_0(value: ratioprox::recovery::Admm) -> impl ratioprox::recovery::Solver { value }
    fn traits_1(value: ratioprox::recovery::Apg) -> impl ratioprox::recovery::Solver { value }
    fn traits_2(value: ratioprox::recovery::Auto) -> impl ratioprox::recovery::Solver { value }
    fn traits_3<S: ratioprox::recovery::Solver>(value: ratioprox::recovery::InBasis<S>) -> impl ratioprox::recovery::Solver { value }
    fn traits_4(value: ratioprox::recovery::BasisPursuit) -> impl ratioprox::recovery::Solver { value }
    fn traits_5(value: ratioprox::recovery::DLpmm) -> impl ratioprox::recovery::Solver { value }
    fn traits_6(value: ratioprox::recovery::DQp) -> impl ratioprox::recovery::Solver { value }
    fn traits_7(value: ratioprox::recovery::Fbs) -> impl ratioprox::recovery::Solver { value }
    fn traits_8<S: ratioprox::recovery::Solver>(value: ratioprox::recovery::Intercept<S>) -> impl ratioprox::recovery::Solver { value }
    fn traits_9(value: ratioprox::recovery::L1L2) -> impl ratioprox::recovery::Solver { value }
    fn traits_10(value: ratioprox::recovery::LA1) -> impl ratioprox::recovery::Solver { value }
    fn traits_11(value: ratioprox::recovery::Lasso) -> impl ratioprox::recovery::Solver { value }
    fn traits_12(value: ratioprox::recovery::Mba) -> impl ratioprox::recovery::Solver { value }
    fn traits_13<S: ratioprox::recovery::Solver>(value: ratioprox::recovery::Refit<S>) -> impl ratioprox::recovery::Solver { value }
    fn traits_14<S: ratioprox::recovery::Solver>(value: ratioprox::recovery::Rescaled<S>) -> impl ratioprox::recovery::Solver { value }
    fn traits_15<S: ratioprox::recovery::Solver + ?std::marker::Sized>(value: std::boxed::Box<S>) -> impl ratioprox::recovery::Solver { value }
    fn traits_16<S: ratioprox::recovery::Solver + ?std::marker::Sized>(value: std::sync::Arc<S>) -> impl ratioprox::recovery::Solver { value }
    fn traits_17(value: ratioprox::recovery::Spgl1) -> impl ratioprox::recovery::Solver { value }
};
const _: () = {
    fn layout(value: ratioprox::recovery::Spgl1) { match value { ratioprox::recovery::Spgl1 { .. } => { } } }
    fn stop(_self: ratioprox::recovery::Spgl1, _stop: ratioprox::Stop) -> ratioprox::recovery::Spgl1 { <ratioprox::recovery::Spgl1>::stop(_self, _stop) }
    fn traits_0(value: ratioprox::recovery::Spgl1) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug + std::default::Default + ratioprox::recovery::Solver { value }
};
const _: () = {
    fn feasible_start(_problem: &ratioprox::recovery::Problem, _x: &ratioprox::ndarray::Array1<f64>) -> ratioprox::ndarray::Array1<f64> { ratioprox::recovery::feasible_start(_problem, _x) }
};
const _: () = {
    fn method_names() -> std::vec::Vec<&'static str> { ratioprox::recovery::method_names() }
};
const _: () = {
    fn solver(_name: &str, _parameters: &ratioprox::recovery::Parameters) -> ratioprox::Result<std::boxed::Box<dyn ratioprox::recovery::Solver>> { ratioprox::recovery::solver(_name, _parameters) }
};
const _: () = {
    fn write_page(_run: &ratioprox::experiment::StoredRun) -> ratioprox::Result<()> { ratioprox::report::write_page(_run) }
};
const _: () = {
    fn layout(value: ratioprox::trial::Design) { match value { ratioprox::trial::Design { .. } => { } } }
    fn dct(_m: usize, _n: usize, _coherence: f64) -> ratioprox::trial::Design { <ratioprox::trial::Design>::dct(_m, _n, _coherence) }
    fn gaussian(_m: usize, _n: usize, _correlation: f64) -> ratioprox::trial::Design { <ratioprox::trial::Design>::gaussian(_m, _n, _correlation) }
    fn orthonormal(_m: usize, _n: usize) -> ratioprox::trial::Design { <ratioprox::trial::Design>::orthonormal(_m, _n) }
    fn with_matrix(_matrix: impl ratioprox::operator::IntoOperator, _name: &str) -> ratioprox::trial::Design { <ratioprox::trial::Design>::with_matrix(_matrix, _name) }
    fn sparsity(_self: ratioprox::trial::Design, _sparsity: usize) -> ratioprox::trial::Design { <ratioprox::trial::Design>::sparsity(_self, _sparsity) }
    fn range(_self: ratioprox::trial::Design, _decades: f64) -> ratioprox::trial::Design { <ratioprox::trial::Design>::range(_self, _decades) }
    fn gap(_self: ratioprox::trial::Design, _gap: usize) -> ratioprox::trial::Design { <ratioprox::trial::Design>::gap(_self, _gap) }
    fn noise(_self: ratioprox::trial::Design, _deviation: f64) -> ratioprox::trial::Design { <ratioprox::trial::Design>::noise(_self, _deviation) }
    fn check(_self: &ratioprox::trial::Design) -> ratioprox::Result<()> { <ratioprox::trial::Design>::check(_self) }
    fn trial(_self: &ratioprox::trial::Design, _seed: u64, _index: u64) -> ratioprox::Result<ratioprox::trial::Trial> { <ratioprox::trial::Design>::trial(_self, _seed, _index) }
    fn traits_0(value: ratioprox::trial::Design) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Display + std::fmt::Debug { value }
};
const _: () = {
    fn layout(value: ratioprox::trial::ImageTrial) { match value { ratioprox::trial::ImageTrial { problem: _problem, truth: _truth, .. } => { let _: ratioprox::imaging::ImageProblem = _problem; let _: ratioprox::ndarray::Array2<f64> = _truth; } } }
    fn evcxr_display(_self: &ratioprox::trial::ImageTrial) { <ratioprox::trial::ImageTrial>::evcxr_display(_self) }
    fn new(_scene: ratioprox::ndarray::ArrayView2<'_, f64>, _kernel: ratioprox::operator::Kernel, _boundary: ratioprox::operator::Boundary, _noise: f64, _rng: &mut ratioprox::random::Rng) -> ratioprox::Result<ratioprox::trial::ImageTrial> { <ratioprox::trial::ImageTrial>::new(_scene, _kernel, _boundary, _noise, _rng) }
    fn microscope(_shape: (usize, usize), _kernel: ratioprox::operator::Kernel, _photons: f64, _offset: f64, _rng: &mut ratioprox::random::Rng) -> ratioprox::Result<ratioprox::trial::ImageTrial> { <ratioprox::trial::ImageTrial>::microscope(_shape, _kernel, _photons, _offset, _rng) }
    fn traits_0(value: ratioprox::trial::ImageTrial) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug { value }
};
const _: () = {
    fn layout(value: ratioprox::trial::Scene) { match value { ratioprox::trial::Scene::Leaves => {} ratioprox::trial::Scene::Ridges => {} _ => {} } }
    fn name(_self: ratioprox::trial::Scene) -> &'static str { <ratioprox::trial::Scene>::name(_self) }
    fn draw(_self: ratioprox::trial::Scene, _shape: (usize, usize), _seed: u64) -> ratioprox::ndarray::Array2<f64> { <ratioprox::trial::Scene>::draw(_self, _shape, _seed) }
    fn traits_0(value: ratioprox::trial::Scene) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash { value }
};
const _: () = {
    fn layout(value: ratioprox::trial::Trial) { match value { ratioprox::trial::Trial { problem: _problem, truth: _truth, noise_norm: _noise_norm, .. } => { let _: ratioprox::recovery::Problem = _problem; let _: ratioprox::ndarray::Array1<f64> = _truth; let _: f64 = _noise_norm; } } }
    fn evcxr_display(_self: &ratioprox::trial::Trial) { <ratioprox::trial::Trial>::evcxr_display(_self) }
    fn oracle(_self: &ratioprox::trial::Trial) -> ratioprox::ndarray::Array1<f64> { <ratioprox::trial::Trial>::oracle(_self) }
    fn oracle_mse(_self: &ratioprox::trial::Trial) -> f64 { <ratioprox::trial::Trial>::oracle_mse(_self) }
    fn traits_0(value: ratioprox::trial::Trial) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::clone::Clone + std::fmt::Debug { value }
};
