//! Orthonormal rows Q that span those of A. Ax = b becomes Qx = c, which is well conditioned.

use crate::linalg::{Cholesky, Matrix, Qr, norm};

/// One Cholesky pass leaves Q orthonormal to about ε·κ². Up to this κ that is good enough.
const ONE_PASS: f64 = 300.0;
/// Up to this κ a second pass makes it so. Beyond it the rank is in doubt.
const TWO_PASSES: f64 = 1e6;

pub(super) struct RowSpace {
    /// Q, with as many rows as A has rank.
    pub(super) rows: Matrix,
    /// The norm of each row of A.
    pub(super) lengths: Vec<f64>,
    map: Map,
}

/// From b to c.
enum Map {
    /// Matrices to apply in turn.
    Factors(Vec<Matrix>),
    /// The factorisation of Aᵀ.
    Qr(Qr),
}

impl RowSpace {
    pub(super) fn new(a: &Matrix) -> Self {
        Self::by_cholesky(a).unwrap_or_else(|| {
            let qr = Qr::new(a.transposed());
            Self { rows: qr.q.transposed(), lengths: qr.lengths().into(), map: Map::Qr(qr) }
        })
    }

    /// Q = L⁻¹A with AAᵀ = LLᵀ. Matrix products make this several times as fast as Gram–Schmidt.
    fn by_cholesky(a: &Matrix) -> Option<Self> {
        let gram = (a.rows() <= a.cols()).then(|| a.row_gram())?;
        let lengths: Vec<f64> = (0..a.rows()).map(|i| gram.column(i)[i].sqrt()).collect();
        let first = Cholesky::new(gram, 0.0)?.inverse_factor;
        // κ, as the Frobenius norm of the factor for rows of length 1.
        let sizes = lengths.iter().enumerate().map(|(i, length)| length * norm(first.column(i)));
        let condition = norm(&sizes.collect::<Vec<_>>());
        if !(condition <= TWO_PASSES && lengths.iter().all(|&length| length > 1e-140)) {
            return None;
        }
        let (mut rows, mut factors) = (first.times(a), vec![first]);
        if condition > ONE_PASS {
            let second = Cholesky::new(rows.row_gram(), 0.0)?.inverse_factor;
            rows = second.times(&rows);
            factors.push(second);
        }
        Some(Self { rows, lengths, map: Map::Factors(factors) })
    }

    pub(super) fn rank(&self) -> usize {
        self.rows.rows()
    }

    /// The c for which Qx = c says the same as the independent equations of Ax = b.
    pub(super) fn coordinates(&self, b: &[f64]) -> Vec<f64> {
        match &self.map {
            Map::Qr(qr) => qr.transposed_coordinates(b),
            Map::Factors(factors) => factors.iter().fold(b.to_vec(), |before, factor| {
                let mut after = before.clone();
                factor.apply(&before, &mut after);
                after
            }),
        }
    }
}
