//! Conjugate gradients share an entry among dependent columns, where one of them would do.

use crate::Result;
use crate::linalg::Matrix;
use crate::operator::DenseMatrix;
use crate::recovery::auto::least_squares::LeastSquares;
use crate::recovery::auto::standardised::Standardised;
use crate::recovery::{LA1, Solver};

/// Beyond this many entries, the dependent columns are left as they are.
const MOST_ENTRIES: usize = 400_000;

/// Gives the work of the dependent columns to as few of them as the ratio method can, with Ax
/// unchanged. In a very sparse matrix they are few and touch few rows.
pub(super) fn sparsify(data: &Standardised, chosen: &[usize], x: &mut [f64]) -> Result<()> {
    let (problem, places) = (&data.problem, LeastSquares::new(data, chosen)?.dependent());
    if !data.has_columns || places.is_empty() {
        return Ok(());
    }
    let (mut column, mut touched) = (problem.b.to_vec(), vec![false; problem.b.len()]);
    for &place in &places {
        problem.operator().column(chosen[place], &mut column);
        touched.iter_mut().zip(&column).for_each(|(touched, &a)| *touched |= a != 0.0);
    }
    let rows: Vec<usize> = (0..touched.len()).filter(|&i| touched[i]).collect();
    if rows.is_empty() || rows.len() * places.len() > MOST_ENTRIES {
        return Ok(());
    }
    let block = Matrix::from_columns(rows.len(), places.len(), |k, out| {
        problem.operator().column(chosen[places[k]], &mut column);
        out.iter_mut().zip(&rows).for_each(|(out, &i)| *out = column[i]);
    });
    let mut work = vec![0.0; rows.len()];
    block.apply(&places.iter().map(|&place| x[place]).collect::<Vec<_>>(), &mut work);
    let part = problem.derive(DenseMatrix(block), work)?.signed_as(problem);
    let thinned = LA1::default().solve(&part)?;
    if thinned.status.has_answer() {
        places.iter().zip(thinned.x).for_each(|(&place, entry)| x[place] = entry);
    }
    Ok(())
}
