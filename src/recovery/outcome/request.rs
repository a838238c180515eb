//! What is asked of `recover`, and the run that answers it.

use std::time::Instant;

use ndarray::{Array1, ArrayView2};
use num_complex::Complex64;

use super::lambda_path::LambdaPath;
use super::recovery::Recovery;
use crate::penalty::Groups;
use crate::recovery::adapters::structure::solve_each;
use crate::recovery::table::{methods, solver};
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::solve::{Observer, Parameters};
use crate::{Error, Result, memory};

/// A named method with its parameters, and what should come back beside its answer.
///
/// ```
/// use ratioprox::recovery::Request;
/// use ratioprox::solve::{Observer, Parameters};
/// use ratioprox::trial::Design;
///
/// let problem = Design::gaussian(40, 60, 0.0).sparsity(3).noise(0.5).trial(1, 0)?.problem;
/// let mut parameters = Parameters::default();
/// parameters.cv = Some(5);
/// let recovery = Request::new("l1", parameters)?.run(&problem, Observer::default())?;
/// assert!(recovery.json()["cv_error"].is_number());
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    method: String,
    parameters: Parameters,
    /// The methods whose paths are wanted.
    paths: Vec<String>,
    /// A start for every vector, or one for each in turn, stacked as x is.
    pub start: Option<Array1<f64>>,
    /// The names of A's columns, by which they are reported and matched with new rows.
    pub column_names: Option<Vec<String>>,
}

impl Request {
    /// Checks that there is such a method, and that it takes these parameters.
    pub fn new(method: &str, parameters: Parameters) -> Result<Self> {
        solver(method, &parameters)?;
        Ok(Self {
            method: method.into(),
            parameters,
            paths: Vec::new(),
            start: None,
            column_names: None,
        })
    }

    /// Asks for the method's answers along λ too, and if `beside_lasso` for those of the lasso.
    pub fn with_path(mut self, beside_lasso: bool) -> Result<Self> {
        let table = methods();
        if !table.takes(table.entry(&self.method)?, "lambdas") {
            let penalised = table.entries().filter(|entry| table.takes(entry, "lambdas"));
            let names: Vec<_> = penalised.map(|entry| entry.name).collect();
            return Err(Error::invalid(format!(
                "the method `{}` has no lambda, and so no path. Choose from: {}",
                self.method,
                names.join(", ")
            )));
        }
        self.paths = vec![self.method.clone()];
        self.paths.extend((beside_lasso && self.method != "l1").then(|| "l1".into()));
        Ok(self)
    }

    /// Sets the start from one row or column for all vectors of the problem, or from
    /// one column for each.
    pub fn with_start(self, start: ArrayView2<Complex64>, problem: &Problem) -> Result<Self> {
        let (n, stacking) = (problem.matrix_shape().1, problem.stacking());
        if !stacking.complex && start.iter().any(|entry| entry.im != 0.0) {
            return Err(Error::invalid("the start is complex, but A and b are real"));
        }
        let columns = match start.dim() {
            (rows, columns) if rows == n && [1, stacking.vectors].contains(&columns) => start,
            (1, columns) if columns == n => start.reversed_axes(),
            (rows, columns) => {
                return Err(Error::invalid(format!(
                    "the start is {rows}×{columns}, but A has {n} columns"
                )));
            }
        };
        Ok(Self { start: Some(stacking.stack(columns).into()), ..self })
    }

    /// Solves the problem. Its vectors share their support only if the parameter `joint` is set.
    pub fn run(&self, problem: &Problem, observer: Observer) -> Result<Recovery> {
        let (a, problems) = match self.parameters.joint {
            true => (problem.operator().clone(), 1),
            false => (problem.parts().0.clone(), problem.stacking().blocks()),
        };
        memory::check_recovery(&self.method, a.shape(), a.as_dense().is_some(), problems)?;
        let (started, cancel) = (Instant::now(), observer.cancellation());
        let outcome = self.solve(&problem.clone().cancelled_by(&cancel), observer);
        let recovery = cancel.check().and(outcome)?;
        Ok(Recovery { seconds: started.elapsed().as_secs_f64(), ..recovery })
    }

    fn solve(&self, problem: &Problem, observer: Observer) -> Result<Recovery> {
        let problems = problem.separate()?;
        let is_joint = self.parameters.joint && problems.len() > 1;
        if !self.paths.is_empty() && problems.len() > 1 && !is_joint {
            return Err(Error::invalid(format!(
                "a path needs one column of b, or joint ones, but b has {}",
                problems.len()
            )));
        }
        // The answer and each path have equal shares of the progress.
        let parts = (1 + self.paths.len()) as f64;
        let span = |part: usize| part as f64 / parts..(part + 1) as f64 / parts;
        let mut control = Control { start: self.start(problem)?, observer };
        let (whole, solutions) =
            control.during(span(0), |own| self.answer(problem, &problems, own))?;
        control.start = None;
        let mut paths = Vec::new();
        // A path leaves out the same rows as the answer.
        let trusted = match whole.outliers.as_deref() {
            Some(outliers) if !self.paths.is_empty() => problem.without_rows(outliers)?,
            _ => problem.clone(),
        };
        for name in self.paths.iter().filter(|_| whole.status.has_answer()) {
            let (parameters, known) = match *name == self.method {
                true => (self.parameters.clone(), &whole.cv_curve[..]),
                false => {
                    (Parameters { lambdas: None, rho: None, ..self.parameters.clone() }, &[][..])
                }
            };
            let parameters = Parameters { robust: false, ..parameters };
            let path =
                |own: Control| LambdaPath::with_curve(name, &parameters, &trusted, (known, own));
            paths.push(control.during(span(1 + paths.len()), path)?);
        }
        let groups = self.parameters.groups.as_ref().map(Groups::new);
        let groups =
            groups.or(problem.groups().filter(|groups| !groups.labels().is_empty()).cloned());
        let column_names =
            self.column_names.clone().filter(|names| names.len() == problem.matrix_shape().1);
        Ok(Recovery {
            whole,
            problems,
            solutions,
            is_joint,
            paths,
            groups,
            column_names,
            seconds: 0.0,
        })
    }

    /// The answer to the whole problem, and to the problem of each of its vectors.
    fn answer(
        &self,
        problem: &Problem,
        problems: &[Problem],
        mut control: Control,
    ) -> Result<(Solution, Vec<Solution>)> {
        let method = solver(&self.method, &self.parameters)?;
        if problems.len() == 1 {
            let only = method.solve_with(problem, control)?;
            return Ok((only.clone(), vec![only]));
        }
        if self.parameters.joint {
            let whole = method.solve_with(problem, control)?;
            let of_vector = |(vector, own)| whole.of_vector(vector, own);
            let solutions = problems.iter().enumerate().map(of_vector).collect();
            return Ok((whole, solutions));
        }
        let start = control.start.take();
        let solutions = solve_each(&*method, problems, start.as_deref(), &mut control)?;
        Ok((Solution::of_all_vectors(problem, &solutions), solutions))
    }

    /// The start of all vectors.
    fn start(&self, problem: &Problem) -> Result<Option<Vec<f64>>> {
        let Some(start) = &self.start else { return Ok(None) };
        let vectors = problem.stacking().vectors;
        let is_shared = start.len() * vectors == problem.shape().1;
        let start = start.to_vec().repeat(if is_shared { vectors } else { 1 });
        problem.check_length("the start", start.len())?;
        Ok(Some(start))
    }
}
