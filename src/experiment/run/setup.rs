//! A spec with all that it takes to run it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ndarray::Array2;

use super::manifest::Shard;
use crate::experiment::spec::{Method, Plugin, Setting, Source, Spec};
use crate::experiment::task::{Data, Generator, Inputs, Own, OwnCode, Scorer, refuse_any};
use crate::imaging::Restorer;
use crate::operator::IntoOperator;
use crate::recovery::Solver;
use crate::{Error, Result};

/// The master seed of the report.
pub const DEFAULT_SEED: u64 = 2025;

const MAX_THREADS: usize = 1024;

/// A [`Spec`] with its seed, and with your own methods, matrices and images.
///
/// ```
/// use ratioprox::experiment::{Experiment, Method, Spec};
/// use ratioprox::recovery::{Parameters, solver};
///
/// // Any `Solver` will do.
/// let mine = solver("l-a1", &Parameters::default())?;
/// let spec = Spec::builtin("support")?.grid("s", [6])?.trials(2).only_methods(&["l1"])?;
/// let results = Experiment::new(spec).seed(7).solver_as(Method::new("mine").start("l1"), mine).run()?;
/// assert_eq!(results.methods(), ["l1", "mine"]);
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone)]
pub struct Experiment {
    pub(crate) spec: Spec,
    pub(crate) seed: u64,
    pub(crate) threads: Option<usize>,
    pub(crate) shard: Option<Shard>,
    /// The folder of the paper's two images.
    pub(crate) images: Option<PathBuf>,
    pub(crate) inputs: Inputs,
    pub(crate) own: OwnCode,
    /// The command line that repeats it, if there is one.
    pub(crate) command: Option<String>,
}

impl Experiment {
    /// The spec under [`DEFAULT_SEED`], on as many threads as rayon would use.
    pub fn new(spec: Spec) -> Self {
        Self {
            spec,
            seed: DEFAULT_SEED,
            threads: None,
            shard: None,
            images: None,
            inputs: Inputs::default(),
            own: OwnCode::default(),
            command: None,
        }
    }

    /// Sets the master seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the number of threads, which changes nothing but the time.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Adds your solver, under its own name. It is told the standard deviation of the noise.
    pub fn solver(self, solver: impl Solver + 'static) -> Self {
        self.solver_as(Method::new(&solver.name()), solver)
    }

    /// Adds your solver under the label, the start and the version of `method`.
    pub fn solver_as(self, method: impl Into<Method>, solver: impl Solver + 'static) -> Self {
        let solver: Arc<dyn Solver> = Arc::new(solver);
        let same = move |parameters: &Setting| Ok(refuse_any(parameters).map(|()| solver.clone())?);
        self.with_own(method.into(), Source::Library, Own::Solver(Arc::new(same)))
    }

    /// Adds a solver that `make` builds from the [parameters](Method::parameter) of `method`, so that
    /// they can be swept and tuned.
    pub fn solver_from<S: Solver + 'static>(
        self,
        method: impl Into<Method>,
        make: impl Fn(&Setting) -> Result<S> + Send + Sync + 'static,
    ) -> Self {
        let make = move |parameters: &Setting| Ok(Arc::new(make(parameters)?) as Arc<dyn Solver>);
        self.with_own(method.into(), Source::Library, Own::Solver(Arc::new(make)))
    }

    /// Adds your restorer, under its own name.
    pub fn restorer(self, restorer: impl Restorer + 'static) -> Self {
        self.restorer_as(Method::new(&restorer.name()), restorer)
    }

    /// Adds your restorer under the label and the version of `method`.
    pub fn restorer_as(self, method: impl Into<Method>, restorer: impl Restorer + 'static) -> Self {
        let restorer: Arc<dyn Restorer> = Arc::new(restorer);
        let same =
            move |parameters: &Setting| Ok(refuse_any(parameters).map(|()| restorer.clone())?);
        self.with_own(method.into(), Source::Library, Own::Restorer(Arc::new(same)))
    }

    /// Adds a restorer that `make` builds from the [parameters](Method::parameter) of `method`.
    pub fn restorer_from<R: Restorer + 'static>(
        self,
        method: impl Into<Method>,
        make: impl Fn(&Setting) -> Result<R> + Send + Sync + 'static,
    ) -> Self {
        let make = move |parameters: &Setting| Ok(Arc::new(make(parameters)?) as Arc<dyn Restorer>);
        self.with_own(method.into(), Source::Library, Own::Restorer(Arc::new(make)))
    }

    /// Lets your generator draw the trials. The grid's keys are then [free](Spec::free_grid).
    pub fn generator(mut self, generator: impl Generator + 'static) -> Self {
        self.spec.generator = Some(Plugin::Library { version: None });
        self.own.generator = Some(Arc::new(generator));
        self
    }

    /// Adds your generator under a version. A stored run reuses its rows only under the same one.
    pub fn generator_as(self, version: &str, generator: impl Generator + 'static) -> Self {
        let mut experiment = self.generator(generator);
        experiment.spec.generator = Some(Plugin::Library { version: Some(version.into()) });
        experiment
    }

    /// Lets your scorer add columns to the usual ones.
    pub fn scorer(mut self, scorer: impl Scorer + 'static) -> Self {
        self.spec.scorer = Some(Plugin::Library { version: None });
        self.own.scorer = Some(Arc::new(scorer));
        self
    }

    /// Adds your scorer under a version. A stored run reuses its rows only under the same one.
    pub fn scorer_as(self, version: &str, scorer: impl Scorer + 'static) -> Self {
        let mut experiment = self.scorer(scorer);
        experiment.spec.scorer = Some(Plugin::Library { version: Some(version.into()) });
        experiment
    }

    /// Runs part `index` of `count` parts of the trials, counted from 0, to be merged later.
    pub fn shard(self, index: usize, count: usize) -> Result<Self> {
        if index >= count {
            return Err(Error::invalid(format!(
                "there is no shard {index} of {count}; they count from 0"
            )));
        }
        Ok(Self { shard: Some(Shard { index, count }), ..self })
    }

    pub(crate) fn with_own(mut self, method: Method, source: Source, own: Own) -> Self {
        self.own.methods.insert(method.name.clone(), own);
        self.spec.methods.push(Method { solver: None, command: None, source, ..method });
        self
    }

    /// Gives the matrix that the grid's `matrix` calls `name`.
    pub fn matrix(mut self, name: &str, matrix: impl IntoOperator) -> Self {
        self.inputs.give(name, Data::Matrix(matrix.into_operator()));
        self
    }

    /// Gives the sharp image, with grey levels from 0 to 255, that the grid's `image` calls `name`.
    pub fn image(mut self, name: &str, pixels: Array2<f64>) -> Self {
        self.inputs.give(name, Data::Pixels(Arc::new(pixels)));
        self
    }

    /// Names the folder of `barbara.png` and `fingerprint.png`. Without it, generated stand-ins called
    /// `leaves` and `ridges` take their places.
    pub fn images(self, folder: impl AsRef<Path>) -> Self {
        Self { images: Some(folder.as_ref().into()), ..self }
    }

    pub(crate) fn check_has_methods(&self) -> Result<()> {
        match self.spec.method_names().is_empty() {
            true => Err(self.spec.fault("it has no method; add a [[method]] with a `name`")),
            false => Ok(()),
        }
    }
}

impl std::fmt::Debug for Experiment {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let methods = self.spec.method_names().join(", ");
        write!(formatter, "{} (seed {}): {methods}", self.spec.id, self.seed)
    }
}

/// The number of threads that was asked for, or else rayon's.
pub(crate) fn thread_count(asked: Option<usize>) -> Result<usize> {
    match asked {
        None => Ok(rayon::current_num_threads()),
        Some(threads @ 1..=MAX_THREADS) => Ok(threads),
        Some(threads) => {
            Err(Error::invalid(format!("threads must be from 1 to {MAX_THREADS}, not {threads}")))
        }
    }
}
