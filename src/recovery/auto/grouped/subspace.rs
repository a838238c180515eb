//! The span of the vectors of b. Joint vectors lie in the span of the chosen columns, so theirs says
//! much about those, however alike the vectors are.

use super::data::Data;
use super::model::{Model, ranking};
use crate::linalg::{Matrix, Qr, argmax, dot};

/// A fall in energy by this factor, from one direction to the next, parts the signal from the noise.
const GAP: f64 = 30.0;
/// The columns that MUSIC proposes for each direction. Neighbours of a true column rank high too.
const COLUMNS_PER_DIRECTION: usize = 3;

/// Orthogonal directions of one length, whose squares sum to 1 as those of [`Data::vectors`] do.
pub(super) struct Subspace {
    pub(super) directions: Vec<Vec<f64>>,
    /// How many real or complex vectors they amount to.
    pub(super) count: f64,
}

impl Subspace {
    /// The whole span, unless it is everything, and the part that stands clear of the noise.
    pub(super) fn candidates(data: &Data) -> Vec<Self> {
        if data.count == 1 {
            return Vec::new();
        }
        let (rows, parts) = (data.rows(), data.parts);
        let spanning = Matrix::from_columns(rows, parts * data.vectors.len(), |k, out| {
            out.copy_from_slice(&data.vectors[k / parts]);
            if k % parts == 1 {
                // The vector times i.
                out.rotate_left(rows / 2);
                out[..rows / 2].iter_mut().for_each(|entry| *entry = -*entry);
            }
        });
        let (q, mut shares) = (Qr::new(spanning.clone()).q, vec![0.0; spanning.cols()]);
        let energy = |k: usize| {
            spanning.adjoint(q.column(k), &mut shares);
            dot(&shares, &shares)
        };
        let energies: Vec<f64> = (0..q.cols()).map(energy).collect();
        let falls: Vec<f64> = energies.windows(2).map(|pair| pair[0] / pair[1]).collect();
        let whole = (q.cols() < rows).then_some(q.cols());
        let clear = falls.iter().any(|&fall| fall > GAP).then(|| 1 + argmax(falls.iter().copied()));
        let leading = |rank: usize| {
            let shrink = |entry: &f64| entry / (rank as f64).sqrt();
            let directions = (0..rank).map(|k| q.column(k).iter().map(shrink).collect()).collect();
            Self { directions, count: rank as f64 / parts as f64 }
        };
        whole.into_iter().chain(clear).map(leading).collect()
    }

    /// MUSIC (Schmidt 1986): the groups that lie most nearly in the span.
    pub(super) fn nearest_groups<'a>(&self, data: &'a Data) -> Model<'a> {
        let ranked = ranking(&data.correlations(&self.directions));
        Model::of(data, &ranked, COLUMNS_PER_DIRECTION * self.directions.len())
    }
}
