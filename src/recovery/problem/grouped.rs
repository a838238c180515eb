//! Joint vectors, complex numbers and groups, all as one real problem whose entries come in groups.
//!
//! x and b are [stacked](super::stacking), and the entries that belong to one column share a group.

use std::sync::Arc;

use ndarray::ArrayView2;
use num_complex::Complex64;

use super::stacking::Stacking;
use super::{Problem, Structure};
use crate::operator::{self, IntoOperator, Operator};
use crate::penalty::{Grouped, Groups, Penalty};
use crate::{Error, Result};

impl Problem {
    /// The problem AX = B, where the columns of X share their nonzero rows. The x of its solutions
    /// holds those columns one after another: see [`Solution::vectors`](crate::recovery::Solution::vectors).
    pub fn joint(a: impl IntoOperator, b: ArrayView2<f64>) -> Result<Self> {
        let stacking = Stacking { vectors: b.ncols(), complex: false };
        Self::stacked(a.into_operator(), None, b.t().iter().copied().collect(), stacking)
    }

    /// The problem with complex A, x and b, where penalties act on the moduli of x. Several columns
    /// of b share their support, as in [`joint`](Self::joint).
    ///
    /// The x of its solutions holds the real parts and then the imaginary parts: see
    /// [`Solution::complex_vectors`](crate::recovery::Solution::complex_vectors).
    pub fn complex(a: ArrayView2<Complex64>, b: ArrayView2<Complex64>) -> Result<Self> {
        let imaginary = a.mapv(|entry| entry.im).into_operator();
        Self::from_parts(a.mapv(|entry| entry.re), Some(imaginary), b)
    }

    /// [`complex`](Self::complex) for an A that is given as two real operators, such as sparse ones.
    pub fn from_parts(
        real: impl IntoOperator,
        imaginary: Option<Arc<dyn Operator>>,
        b: ArrayView2<Complex64>,
    ) -> Result<Self> {
        let stacking = Stacking { vectors: b.ncols(), complex: true };
        Self::stacked(real.into_operator(), imaginary, stacking.stack(b), stacking)
    }

    pub(crate) fn stacked(
        real: Arc<dyn Operator>,
        imaginary: Option<Arc<dyn Operator>>,
        b: Vec<f64>,
        stacking: Stacking,
    ) -> Result<Self> {
        if stacking == Stacking::PLAIN {
            return Self::new(real, b);
        }
        let (m, n) = real.shape();
        if stacking.vectors == 0 || b.len() != m * stacking.blocks() {
            let rows = b.len() / stacking.blocks().max(1);
            return Err(Error::invalid(format!(
                "the sizes do not match: A is {m}×{n}, but b is {rows}×{}",
                stacking.vectors
            )));
        }
        if imaginary.as_ref().is_some_and(|part| part.shape() != (m, n)) {
            return Err(Error::invalid("A's real and imaginary parts differ in shape"));
        }
        // Either part may be 0 if the other is not.
        match imaginary.as_deref().map(operator::checked_size).transpose()? {
            Some(size) if size > 0.0 => _ = operator::checked_size(real.as_ref())?,
            _ => operator::check(real.as_ref())?,
        }
        let problem = Self::of_checked(stacking.operator(real.clone(), imaginary.clone()), b)?;
        let structure = Structure { real, imaginary, stacking, groups: Groups::singletons(n) };
        Ok(problem.with_structure(structure))
    }

    /// Says that columns of A are chosen in whole groups. Penalties then act on the groups' norms.
    pub fn with_groups(self, groups: Groups) -> Result<Self> {
        let (labels, columns) = (groups.of_columns().len(), self.matrix_shape().1);
        if labels != columns {
            return Err(Error::invalid(format!(
                "there are {labels} group labels for {columns} columns; each column needs one"
            )));
        }
        let ((real, imaginary), stacking) = (self.parts(), self.stacking());
        Ok(self.with_structure(Structure { real, imaginary, stacking, groups }))
    }

    /// The groups of x, if the problem has groups, several vectors or complex numbers.
    pub fn groups(&self) -> Option<&Groups> {
        self.structure.as_ref().map(|structure| &structure.groups)
    }

    /// The rows and columns of A itself, however many vectors or parts it acts on.
    pub fn matrix_shape(&self) -> (usize, usize) {
        let ((m, n), blocks) = (self.shape(), self.stacking().blocks());
        (m / blocks, n / blocks)
    }

    fn with_structure(self, structure: Structure) -> Self {
        Self { structure: Some(Arc::new(structure)), ..self }
    }

    /// The same problem with nothing known of its noise.
    pub(crate) fn without_noise(&self) -> Self {
        Self { noise: None, sigma: None, ..self.fresh() }
    }

    /// The standard deviation of each real number, given that of a real or complex measurement.
    pub(crate) fn noise_per_part(&self, deviation: f64) -> f64 {
        deviation / (self.stacking().parts() as f64).sqrt()
    }

    pub(crate) fn is_grouped(&self) -> bool {
        self.structure.is_some()
    }

    /// For a method that knows only single real entries.
    pub(crate) fn refuse_groups(&self, method: &str) -> Result<()> {
        if self.is_grouped() {
            return Err(Error::invalid(format!(
                "the method `{method}` takes no complex data, groups or joint vectors; auto, l1, \
                 spgl1 and the methods with a lambda do"
            )));
        }
        Ok(())
    }

    pub(crate) fn stacking(&self) -> Stacking {
        self.structure.as_ref().map_or(Stacking::PLAIN, |structure| structure.stacking)
    }

    /// The real and the imaginary part of A.
    pub(crate) fn parts(&self) -> (Arc<dyn Operator>, Option<Arc<dyn Operator>>) {
        match &self.structure {
            Some(structure) => (structure.real.clone(), structure.imaginary.clone()),
            None => (self.operator().clone(), None),
        }
    }

    /// What penalties act on: the norms of the groups, or else x itself.
    pub(crate) fn sizes(&self, x: &[f64]) -> Vec<f64> {
        self.groups().map_or_else(|| x.to_vec(), |groups| groups.norms(x))
    }

    /// The penalty as it applies to this problem's x.
    pub(crate) fn on_groups(&self, penalty: Arc<dyn Penalty>) -> Arc<dyn Penalty> {
        match self.groups() {
            Some(groups) => Arc::new(Grouped { penalty, groups: groups.clone() }),
            None => penalty,
        }
    }

    /// [`recast`](Self::recast) with the same real linear `change` to both parts of A. Groups stay
    /// unless the number of columns changes.
    pub(crate) fn map_parts(
        &self,
        change: impl Fn(&Arc<dyn Operator>) -> Result<Arc<dyn Operator>>,
        b: Vec<f64>,
    ) -> Result<Self> {
        let Some(structure) = &self.structure else {
            return self.recast(change(self.operator())?, b);
        };
        let (real, imaginary) =
            (change(&structure.real)?, structure.imaginary.as_ref().map(&change));
        let (imaginary, stacking, columns) =
            (imaginary.transpose()?, structure.stacking, real.shape().1);
        let problem = self.recast(stacking.operator(real.clone(), imaginary.clone()), b)?;
        let is_same = columns == structure.real.shape().1;
        let groups = if is_same { structure.groups.clone() } else { Groups::singletons(columns) };
        Ok(problem.with_structure(Structure { real, imaginary, stacking, groups }))
    }

    /// One problem for each vector. They share their work on A.
    pub(crate) fn separate(&self) -> Result<Vec<Self>> {
        let Some(structure) = self.structure.as_ref().filter(|_| self.stacking().vectors > 1)
        else {
            return Ok(vec![self.clone()]);
        };
        let (stacking, (real, imaginary)) =
            (Stacking { vectors: 1, ..structure.stacking }, self.parts());
        let length = self.b.len() / structure.stacking.vectors;
        let mut first =
            self.recast(stacking.operator(real, imaginary), self.b[..length].to_vec())?;
        first.sigma = self.sigma.map(|sigma| sigma / (structure.stacking.vectors as f64).sqrt());
        if stacking.complex || !structure.groups.labels().is_empty() {
            first = first.with_structure(Structure { stacking, ..Structure::clone(structure) });
        }
        let first = first.signed_as(self);
        self.b.chunks(length).map(|b| first.with_measurements(b.to_vec())).collect()
    }
}
