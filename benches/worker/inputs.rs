//! The seeded problems, drawn by the generators that the report uses.

use ratioprox::ndarray::{Array1, arr0};
use ratioprox::operator::{Boundary, DenseMatrix};
use ratioprox::random::Rng;
use ratioprox::recovery::Problem;
use ratioprox::trial::{Design, ImageTrial, Scene, Trial};
use serde::Deserialize;

use crate::{Arrays, Result};

const SEED: u64 = 8;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Input {
    Signal(Signal),
    Picture(Picture),
    /// So many standard normal numbers.
    Normal(usize),
}

impl Input {
    pub(crate) fn arrays(&self) -> Result<Arrays> {
        Ok(match self {
            Self::Signal(signal) => {
                let Trial { problem, truth, noise_norm, .. } = signal.draw()?;
                let a = DenseMatrix::from_operator(&**problem.operator()).to_array();
                let b = problem.b().to_owned();
                vec![a.into_dyn(), b.into_dyn(), truth.into_dyn(), arr0(noise_norm).into_dyn()]
            }
            Self::Picture(picture) => {
                let ImageTrial { problem, truth, .. } = picture.draw()?;
                let (kernel, blurred) = (problem.kernel().weights(), problem.blurred());
                [kernel, blurred, truth.view()].map(|array| array.to_owned().into_dyn()).to_vec()
            }
            Self::Normal(n) => vec![Array1::from(normal(*n)).into_dyn()],
        })
    }
}

/// An oversampled DCT problem if `e` and `d` are given, and otherwise one with orthonormal rows.
/// With the correlation `r` it is a regression, and the methods are not told its noise.
#[derive(Deserialize)]
pub(crate) struct Signal {
    m: usize,
    n: usize,
    s: usize,
    e: Option<f64>,
    d: Option<f64>,
    r: Option<f64>,
    noise: f64,
    trial: u64,
}

impl Signal {
    pub(crate) fn draw(&self) -> Result<Trial> {
        let design = match (self.e.zip(self.d), self.r) {
            (_, Some(r)) => Design::correlated(self.m, self.n, r).equal_sizes(),
            (Some((e, d)), _) => Design::dct(self.m, self.n, e).range(d),
            _ => Design::orthonormal(self.m, self.n),
        };
        let mut trial = design.sparsity(self.s).noise(self.noise).trial(SEED, self.trial)?;
        if self.r.is_some() {
            let (a, b) = (trial.problem.operator().clone(), trial.problem.b().to_owned());
            trial.problem = Problem::new(a, b)?;
        }
        Ok(trial)
    }
}

/// A square picture of dead leaves, blurred with the reflecting boundary.
#[derive(Deserialize)]
pub(crate) struct Picture {
    side: usize,
    kernel: String,
    noise: f64,
}

impl Picture {
    pub(crate) fn draw(&self) -> Result<ImageTrial> {
        let scene = Scene::Leaves.draw((self.side, self.side), SEED);
        let (kernel, rng) = (self.kernel.parse()?, &mut Rng::new(SEED));
        Ok(ImageTrial::new(scene.view(), kernel, Boundary::Reflect, self.noise, rng)?)
    }
}

pub(crate) fn normal(n: usize) -> Vec<f64> {
    let mut rng = Rng::new(SEED);
    (0..n).map(|_| rng.normal()).collect()
}
