//! The constants of the rounds.
//!
//! A stochastic search chose them for the best mean PSNR on generated images and on crops of the
//! photographs that come with scikit-image, under many kernels and noise levels.
//! `benches/quality/search.py` goes on with it. Each field says what it trades.

use crate::imaging::auto::patches::{Layer, Rule, Transform};

/// A value that moves along a geometric path from the first round to the last.
type Path = [f64; 2];

#[derive(Clone, Copy)]
#[cfg_attr(feature = "tuning", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Schedule {
    /// The time is in proportion to it, and more than those given gain a few hundredths of a decibel.
    pub(crate) rounds: usize,
    /// Time runs as this power of the share of the rounds that are done. More stays longer with the
    /// first values, which finds strong edges, and leaves fewer rounds for fine detail.
    pub(crate) pace: f64,
    /// More restores the frequencies that the blur removed in fewer rounds, and overshoots more.
    pub(crate) momentum: f64,
    /// The share of what the shrinkage took that it sees again. More keeps texture, and noise too.
    pub(crate) feedback: f64,
    /// The weight of each round in the answer, which is a running mean. Less averages out more of the
    /// rounds' errors, and keeps more of the first, blurrier ones.
    pub(crate) newest: f64,
    /// The doubt in the shrunk image is E/((E/S)^`shape`/`weak` + 1/`strong`), where E is the Wiener
    /// filter's mean squared error and S is the scene's power at that frequency. More doubt takes more
    /// detail from the data, and more noise with it.
    pub(crate) shape: f64,
    pub(crate) weak: Path,
    pub(crate) strong: Path,
    /// The squared threshold, over the mean squared error that the linear step leaves. More removes
    /// ringing and noise, and texture with them.
    pub(crate) threshold: Path,
    /// It follows this power of the noise's variance, where that is uneven. More spares dim detail,
    /// and smooths bright things.
    pub(crate) follow: f64,
    /// The more the Wiener filter leaves unresolved, the lower the threshold and the more the small
    /// patches count beside the large. These are the powers of E by which they do, so more serves
    /// points at the cost of smooth things.
    pub(crate) ease: f64,
    pub(crate) refine: f64,
    pub(crate) rule: Rule,
    pub(crate) layers: [Layer; 3],
    /// A schedule with groups goes on from the answer so far.
    pub(crate) groups: Option<Groups>,
}

/// Groups of similar patches, which filter the image again. The layers then only make their pilot.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "tuning", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Groups {
    /// The ridge for each pixel of a patch, over the mean squared error that the linear step leaves.
    /// More removes noise, and the differences between the patches of a group with it.
    pub(crate) threshold: Path,
    /// The ridge follows this power of the share of that error that is noise. More filters a slight
    /// blur with much noise harder than a wide blur with little.
    pub(crate) passed: f64,
    /// It falls as this power of E. More smooths clear pictures and spares dim ones.
    pub(crate) ease: f64,
    /// The share of what the layers removed that the pilot gets back. More shows the groups faint
    /// texture, and lets them match noise.
    pub(crate) roughness: f64,
    /// The luminance's contrast in the groups of a chrominance, beside its own. More lends it sharper
    /// edges, also where the colour has none.
    pub(crate) guide: f64,
    /// The weight of the result beside the answer before it. Less is safer under a wrong kernel.
    pub(crate) share: f64,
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
    threshold: [2.5, 0.85],
    passed: 0.39,
    ease: 0.11,
    roughness: 0.5,
    guide: 0.7,
    share: 1.0,
};

/// Goes on from the patches' answer, with groups of similar patches.
pub(crate) const GROUPS: Schedule = Schedule {
    rounds: 10,
    pace: 1.0,
    momentum: 0.96,
    feedback: 0.53,
    newest: 0.27,
    shape: 0.97,
    weak: [12.4, 9.8],
    strong: [2.8, 0.94],
    threshold: [3.2, 2.3],
    layers: [
        Layer { factor: 0.77, ..PHOTOGRAPH.layers[0] },
        Layer { weight: 0.62, factor: 5.4, ..PHOTOGRAPH.layers[1] },
        Layer { weight: 0.0, ..PHOTOGRAPH.layers[2] },
    ],
    groups: Some(SIMILAR_PATCHES),
    ..PHOTOGRAPH
};

/// The same for a chrominance, whose groups the luminance finds.
pub(crate) const CHROMINANCE: Schedule = Schedule {
    rounds: 5,
    momentum: 0.7,
    newest: 0.5,
    groups: Some(Groups { threshold: [2.5, 1.4], ..SIMILAR_PATCHES }),
    ..GROUPS
};

/// The same for a wrong kernel.
pub(crate) const CAUTIOUS_GROUPS: Schedule = Schedule {
    rounds: 5,
    momentum: 0.78,
    newest: 0.36,
    weak: [6.0, 5.0],
    strong: [0.4, 0.15],
    threshold: [7.4, 5.4],
    groups: Some(Groups { threshold: [4.2, 2.7], roughness: 0.39, share: 0.6, ..SIMILAR_PATCHES }),
    ..GROUPS
};
