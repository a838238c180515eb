//! A named method's answers along λ.

use ndarray::Array2;

use crate::recovery::table::solver;
use crate::recovery::tuning::held_out::FOLDS_SHARE;
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::solve::Parameters;
use crate::{Error, Result};

/// The answers of a penalised method at falling values of λ.
///
/// ```
/// use ratioprox::recovery::{LambdaPath, Parameters};
/// use ratioprox::trial::Design;
///
/// let problem = Design::gaussian(30, 50, 0.0).sparsity(3).noise(0.1).trial(1, 0)?.problem;
/// let path = LambdaPath::new("h2-apg", &Parameters::default(), &problem)?;
/// assert_eq!(path.points[0].nonzeros(), 0);
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LambdaPath {
    /// The method's name.
    pub method: String,
    /// The values of λ, from the largest down.
    pub lambdas: Vec<f64>,
    /// The answer at each.
    pub points: Vec<Solution>,
    /// With the parameter `cv`, the mean squared error on held-out rows at each.
    pub cv_errors: Option<Vec<f64>>,
}

impl LambdaPath {
    /// The path at the parameter `lambdas`, or else from the least λ that gives 0. It ignores `lambda`.
    pub fn new(method: &str, parameters: &Parameters, problem: &Problem) -> Result<Self> {
        Self::with_curve(method, parameters, problem, (&[], Control::new()))
    }

    /// `known` spares a second cross-validation, unless it is empty.
    pub(super) fn with_curve(
        method: &str,
        parameters: &Parameters,
        problem: &Problem,
        (known, mut control): (&[(f64, f64)], Control),
    ) -> Result<Self> {
        let lambdas = Some(parameters.lambdas.clone().unwrap_or_default());
        let tuned = Parameters { lambda: None, lambdas, ..parameters.clone() };
        let validates = parameters.cv.is_some() && known.is_empty();
        let share = if validates { 1.0 - FOLDS_SHARE } else { 1.0 };
        let along = solver(method, &Parameters { cv: None, ..tuned.clone() })?;
        let points = control.during(0.0..share, |own| along.solve_with(problem, own))?.path;
        if points.is_empty() {
            return Err(Error::no_result(
                "there is no path: it needs one vector, or joint ones, and a column that varies",
            ));
        }
        let curve = if validates {
            let search = solver(method, &tuned)?;
            Some(control.during(share..1.0, |own| search.solve_with(problem, own))?.cv_curve)
        } else {
            parameters.cv.map(|_| known.to_vec())
        };
        Ok(Self {
            method: method.into(),
            lambdas: points.iter().map(|point| point.lambda.unwrap_or(0.0)).collect(),
            points,
            cv_errors: curve.map(|curve| curve.into_iter().map(|(_, error)| error).collect()),
        })
    }

    /// One row for each λ: λ, then x, then any intercepts, then any error on held-out rows.
    pub fn table(&self) -> Array2<f64> {
        let row = |place: usize| {
            let (point, error) =
                (&self.points[place], self.cv_errors.as_ref().map(|errors| errors[place]));
            let values = point.x.iter().copied().chain(point.offsets()).chain(error);
            std::iter::once(self.lambdas[place]).chain(values).collect::<Vec<_>>()
        };
        let rows: Vec<_> = (0..self.points.len()).map(row).collect();
        Array2::from_shape_fn((rows.len(), rows.first().map_or(0, Vec::len)), |(i, j)| rows[i][j])
    }

    /// The names of the columns of the [`table`](Self::table), given those of A's columns.
    pub fn header(&self, column_names: Option<&[String]>) -> Vec<String> {
        let Some(first) = self.points.first() else { return Vec::new() };
        let stacking = first.stacking;
        let suffix = |block: usize| {
            let vector = format!(" b{}", 1 + block / stacking.parts());
            let part = if stacking.complex { [" re", " im"][block % 2] } else { "" };
            format!("{}{part}", if stacking.vectors > 1 { &vector } else { "" })
        };
        let name = |j: usize| {
            let given = column_names.and_then(|names| names.get(j)).filter(|name| !name.is_empty());
            given.cloned().unwrap_or_else(|| format!("x{}", j + 1))
        };
        let n = first.x.len() / stacking.blocks();
        let mut header = vec!["lambda".to_string()];
        header.extend((0..first.x.len()).map(|entry| name(entry % n) + &suffix(entry / n)));
        header
            .extend((0..first.offsets().len()).map(|block| format!("intercept{}", suffix(block))));
        header.extend(self.cv_errors.as_ref().map(|_| "cv_error".into()));
        header
    }
}
