//! The constants of the rounds.
//!
//! A stochastic search chose them for the best mean PSNR on generated images and on crops of the
//! photographs that come with scikit-image, under many kernels and noise levels. Neither the paper's
//! two images nor the real shaken photographs were among those.

use crate::imaging::auto::patches::{Layer, Rule, Transform};

/// A value that moves along a geometric path from the first round to the last.
type Path = [f64; 2];

#[derive(Clone, Copy)]
#[cfg_attr(feature = "tuning", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Schedule {
    pub(crate) rounds: usize,
    /// Time runs as this power of the share of the rounds that are done.
    pub(crate) pace: f64,
    pub(crate) momentum: f64,
    pub(crate) feedback: f64,
    /// The weight of each round in the answer, which is a running mean.
    pub(crate) newest: f64,
    /// The doubt in the shrunk image is E/((E/S)^`shape`/`weak` + 1/`strong`), where E is the Wiener
    /// filter's mean squared error and S is the scene's power at that frequency.
    pub(crate) shape: f64,
    pub(crate) weak: Path,
    pub(crate) strong: Path,
    /// The squared threshold, over the mean squared error that the linear step leaves.
    pub(crate) threshold: Path,
    /// It follows this power of the noise's variance, where that is uneven.
    pub(crate) follow: f64,
    /// The more the Wiener filter leaves unresolved, the lower the threshold and the more the small
    /// patches count beside the large. These are the powers of E by which they do.
    pub(crate) ease: f64,
    pub(crate) refine: f64,
    pub(crate) rule: Rule,
    pub(crate) layers: [Layer; 3],
    pub(crate) share: f64,
    /// The doubt in a last linear step on the answer, over that of the last round, or 0 for none.
    pub(crate) last_step: f64,
    /// A schedule with groups goes on from the answer so far.
    pub(crate) groups: Option<Groups>,
}

/// Groups of similar patches, which filter the image again after the layers have.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "tuning", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Groups {
    pub(crate) sides: [usize; 2],
    pub(crate) members: usize,
    pub(crate) squarings: usize,
    pub(crate) stride: usize,
    pub(crate) reach: usize,
    pub(crate) centring: f32,
    pub(crate) threshold: Path,
    pub(crate) passed: f64,
    pub(crate) roughness: f64,
    pub(crate) memory: f64,
    pub(crate) evenness: f32,
    pub(crate) fallback: f32,
    pub(crate) guide: f64,
    pub(crate) ease: f64,
    pub(crate) layer_share: f64,
}

impl Schedule {
    /// The value on `path` in this round, counted from 0.
    pub(crate) fn at(&self, round: usize, [first, last]: Path) -> f64 {
        first * (last / first).powf((round as f64 / (self.rounds - 1) as f64).powf(self.pace))
    }
}

pub(crate) const PHOTOGRAPH: Schedule = Schedule {
    rounds: 8,
    pace: 1.8,
    momentum: 0.57,
    feedback: 0.473,
    newest: 0.49,
    shape: 0.86,
    weak: [9.3, 8.2],
    strong: [37.0, 0.93],
    threshold: [48.0, 3.9],
    follow: 0.7,
    ease: 0.0,
    refine: 0.0,
    rule: Rule { neighbours: 0.45, sharpness: 1.2, crowding: 0.057 },
    layers: [
        Layer { transform: Transform::Cosine8, stride: 3, weight: 1.0, factor: 1.0 },
        Layer { transform: Transform::Cosine4, stride: 2, weight: 0.37, factor: 3.2 },
        Layer { transform: Transform::Fourier32, stride: 11, weight: 1600.0, factor: 1.2 },
    ],
    share: 1.0,
    last_step: 0.0,
    groups: None,
};

/// For small bright things on a dark ground, where the floor restores what the blur removed, but slowly.
pub(crate) const SPECIMEN: Schedule = Schedule {
    rounds: 16,
    pace: 0.46,
    momentum: 0.6,
    feedback: 1.03,
    newest: 0.43,
    shape: 1.3,
    weak: [21.0, 11.0],
    strong: [2.0, 0.15],
    threshold: [19.0, 1.8],
    follow: 0.81,
    ease: 0.12,
    refine: 0.65,
    rule: Rule { neighbours: 0.1, sharpness: 2.1, crowding: 0.0018 },
    layers: [
        Layer { transform: Transform::Cosine8, stride: 4, weight: 1.0, factor: 1.0 },
        Layer { transform: Transform::Cosine4, stride: 2, weight: 0.26, factor: 1.4 },
        Layer { transform: Transform::Fourier32, stride: 15, weight: 8.2, factor: 3.8 },
    ],
    share: 1.0,
    last_step: 0.0,
    groups: None,
};

/// For a wrong kernel, whose errors gather at edges. It goes on from the sparse gradients, and trusts them.
pub(crate) const CAUTIOUS: Schedule = Schedule {
    pace: 1.95,
    momentum: 0.64,
    weak: [19.0, 3.9],
    strong: [2.1, 0.1],
    threshold: [41.0, 10.0],
    rule: Rule { neighbours: 0.62, sharpness: 5.8, crowding: 0.028 },
    layers: [
        Layer { transform: Transform::Cosine8, stride: 3, weight: 1.0, factor: 1.0 },
        Layer { transform: Transform::Cosine4, stride: 2, weight: 0.33, factor: 2.7 },
        Layer { transform: Transform::Fourier32, stride: 11, weight: 400.0, factor: 0.9 },
    ],
    ..PHOTOGRAPH
};

/// For a lopsided or long kernel that is right. It takes only the border from the sparse gradients,
/// which lose stripes that the kernel barely passes.
pub(crate) const SHAKE: Schedule =
    Schedule { strong: [37.0, 0.2], threshold: [41.0, 6.7], layers: PHOTOGRAPH.layers, ..CAUTIOUS };

/// For the colour of a large picture, which the eye and the score weigh little.
pub(crate) const QUICK: Schedule = Schedule {
    rounds: 3,
    newest: 0.9,
    layers: [
        Layer { transform: Transform::Cosine8, stride: 4, weight: 1.0, factor: 1.0 },
        Layer { weight: 0.0, ..PHOTOGRAPH.layers[1] },
        Layer { weight: 0.0, ..PHOTOGRAPH.layers[2] },
    ],
    strong: [10.0, 1.0],
    threshold: [16.0, 5.0],
    ..PHOTOGRAPH
};

const SIMILAR_PATCHES: Groups = Groups {
    sides: [6, 8],
    members: 32,
    squarings: 1,
    stride: 6,
    reach: 16,
    centring: 0.8,
    threshold: [2.0, 2.0],
    passed: 0.1,
    roughness: 0.3,
    memory: 0.1,
    evenness: 0.1,
    fallback: 0.02,
    guide: 1.0,
    ease: 0.0,
    layer_share: 0.0,
};

/// Goes on from the patches' answer, with groups of similar patches.
pub(crate) const GROUPS: Schedule = Schedule {
    rounds: 6,
    pace: 1.0,
    strong: [2.0, 1.0],
    threshold: [5.0, 3.9],
    share: 0.85,
    groups: Some(SIMILAR_PATCHES),
    ..PHOTOGRAPH
};

/// The same for a chrominance, whose groups the luminance finds.
pub(crate) const CHROMINANCE: Schedule = Schedule { rounds: 4, ..GROUPS };

/// The same for a wrong kernel.
pub(crate) const CAUTIOUS_GROUPS: Schedule = Schedule {
    rounds: 4,
    weak: [4.0, 4.0],
    strong: [0.2, 0.1],
    threshold: [10.0, 10.0],
    groups: Some(Groups { threshold: [5.0, 5.0], ..SIMILAR_PATCHES }),
    ..GROUPS
};
