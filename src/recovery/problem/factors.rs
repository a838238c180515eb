//! The norm and the factorisations of A, computed when a method first asks for them.

use std::borrow::Cow;
use std::sync::{Arc, PoisonError};
use std::thread;
use std::time::Duration;

use super::Problem;
use crate::linalg::{Cholesky, Matrix, largest_eigenvalue};
use crate::operator::DenseMatrix;
use crate::random::Rng;
use crate::recovery::cache::cached;
use crate::recovery::row_space::RowSpace;
use crate::{Error, Result};

/// Up to this m·n·min(m, n), factorising A takes no more than about a second.
const SMALL_WORK: f64 = 2e9;

/// The most entries of which a method keeps dense copies: 256 MiB for each.
const MOST_DENSE_ENTRIES: usize = 1 << 25;

impl Problem {
    /// ‖A‖₂², the Lipschitz constant of the [`gradient`](Self::gradient), to about nine digits.
    pub fn squared_norm(&self) -> f64 {
        if let Some(&known) = self.cache.squared_norm.get() {
            return known;
        }
        let ((m, n), a, mut rng) = (self.shape(), self.operator(), Rng::new(0));
        let mut between = vec![0.0; n];
        let gram = |y: &[f64], out: &mut [f64]| {
            if self.is_cancelled() {
                return out.fill(f64::NAN);
            }
            a.adjoint(y, &mut between);
            a.apply(&between, out);
        };
        let value = largest_eigenvalue(gram, (0..m).map(|_| rng.uniform() - 0.3).collect());
        // Other runs share the cache, and must not find what a cancelled one left.
        if self.is_cancelled() { value } else { *cached(&self.cache.squared_norm, || value) }
    }

    /// Whether dense factorisations of A are cheap.
    pub(in crate::recovery) fn is_small(&self) -> bool {
        let (m, n) = self.shape();
        m as f64 * n as f64 * m.min(n) as f64 <= SMALL_WORK && m * n <= MOST_DENSE_ENTRIES
    }

    /// Every entry of A.
    pub(in crate::recovery) fn dense(&self) -> Cow<'_, Matrix> {
        match self.operator().as_dense() {
            Some(dense) => Cow::Borrowed(&dense.0),
            None => Cow::Owned(DenseMatrix::from_operator(self.operator().as_ref()).0),
        }
    }

    pub(in crate::recovery) fn row_space(&self) -> Result<&RowSpace> {
        let (m, n) = self.shape();
        if m.saturating_mul(n) > MOST_DENSE_ENTRIES {
            return Err(Error::invalid(format!(
                "this method factorises A densely, and {m}×{n} is beyond its limit of \
                 {MOST_DENSE_ENTRIES} entries; auto, l1, spgl1 and h2-apg have no such limit"
            )));
        }
        if !self.is_small() && self.cache.row_space.get().is_none() {
            self.factorise_aside()?;
        }
        Ok(self.factorise())
    }

    fn factorise(&self) -> &RowSpace {
        cached(&self.cache.row_space, || RowSpace::new(&self.dense()))
    }

    /// A long factorisation cannot be interrupted, so it gets a thread that a cancelled run leaves
    /// behind. Rayon's own threads do not wait for it, since it may need them.
    fn factorise_aside(&self) -> Result<()> {
        if rayon::current_thread_index().is_some() {
            return Ok(());
        }
        let problem = self.clone();
        let thread = thread::Builder::new().spawn(move || _ = problem.factorise());
        while thread.as_ref().is_ok_and(|thread| !thread.is_finished()) {
            self.check_cancelled()?;
            thread::sleep(Duration::from_millis(2));
        }
        Ok(())
    }

    /// The factor of ρI plus the smaller of AAᵀ and AᵀA, unless rounding hides ρ.
    pub(in crate::recovery) fn gram_factor(&self, rho: f64) -> Option<Arc<Cholesky>> {
        let slot = || self.cache.gram.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, factor)) = slot().as_ref().filter(|(kept, _)| *kept == rho) {
            return Some(factor.clone());
        }
        let a = self.dense();
        let gram = if a.rows() <= a.cols() { a.row_gram() } else { a.transposed().row_gram() };
        let factor = Arc::new(Cholesky::new(gram, rho)?);
        *slot() = Some((rho, factor.clone()));
        Some(factor)
    }
}
