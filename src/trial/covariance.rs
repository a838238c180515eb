//! The covariance S of a random matrix's rows, which gives the error on a fresh measurement.

/// How the entries of one row vary together.
#[derive(Clone, Copy, Debug)]
pub(super) enum Covariance {
    /// They are uncorrelated, with this variance.
    Scaled(f64),
    /// Any two have this correlation, and each a variance of 1.
    Equal(f64),
    /// Entries i and j have this correlation to the power |i − j|, and each a variance of 1.
    Decaying(f64),
}

impl Covariance {
    /// xᵀSx.
    pub(super) fn form(self, x: &[f64]) -> f64 {
        let squares: f64 = x.iter().map(|x| x * x).sum();
        match self {
            Self::Scaled(variance) => variance * squares,
            Self::Equal(r) => {
                let sum: f64 = x.iter().sum();
                (1.0 - r) * squares + r * sum * sum
            }
            Self::Decaying(r) => {
                // `before` is the sum over i < j of r^(j − i)·xᵢ.
                let (mut before, mut cross) = (0.0, 0.0);
                for entry in x {
                    cross += entry * before;
                    before = r * (before + entry);
                }
                squares + 2.0 * cross
            }
        }
    }
}
