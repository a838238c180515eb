//! What is known of a picture's blur, and the kernel that is made of that.

use ndarray::Array2;

use super::bead;
use crate::imaging::blind::{EdgePrior, Fit, KernelSearch, Subject};
use crate::operator::Kernel;
use crate::solve::Observer;
use crate::{Error, Result};

/// The squared error that is allowed for in an estimated or adjusted kernel, and in a wrong one, over
/// its sum of squares.
const ESTIMATED_ERROR: f64 = 0.02;
const WRONG_ERROR: f64 = 1.0;

/// What is known of the point-spread function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Psf {
    /// A kernel to be used as it is.
    Trusted(Kernel),
    /// A kernel to be checked against the picture, and mended if it has a common fault.
    Given(Kernel),
    /// The kernel is to be estimated.
    Unknown(KernelSearch),
}

impl Psf {
    /// Reads `auto`, `auto:SIZE`, or the name of a kernel such as `disk:3`, which is then
    /// [`Given`](Self::Given) and must fit an image of this shape.
    pub fn parse(text: &str, image: (usize, usize)) -> Result<Self> {
        match KernelSearch::parse(text)? {
            Some(search) => Ok(Self::Unknown(search)),
            None => Kernel::parse_for(text, image).map(Self::Given),
        }
    }

    /// The same kernel, to be used as it is. It is an error if there is none.
    pub fn trusted(self) -> Result<Self> {
        match self {
            Self::Trusted(kernel) | Self::Given(kernel) => Ok(Self::Trusted(kernel)),
            Self::Unknown(_) => {
                Err(Error::invalid("only a given kernel can be trusted, and `auto` gives none"))
            }
        }
    }

    /// The same search, with another prior. It is an error if the kernel is known.
    pub fn with_prior(self, prior: EdgePrior) -> Result<Self> {
        match self {
            Self::Unknown(search) => Ok(Self::Unknown(search.with_prior(prior))),
            _ => Err(Error::invalid("an edge prior applies only when the kernel is `auto`")),
        }
    }

    /// The kernel, unless it is unknown.
    pub fn kernel(&self) -> Option<&Kernel> {
        match self {
            Self::Trusted(kernel) | Self::Given(kernel) => Some(kernel),
            Self::Unknown(_) => None,
        }
    }
}

/// Where the kernel that was used came from, and whether it suits the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum KernelVerdict {
    /// It was given, and nothing speaks against it.
    Given,
    /// It was given, but fits the picture only when turned by 180°, and was used so.
    Turned,
    /// It was given, but fits far better with a slightly different size or direction, and was used so.
    Adjusted,
    /// It was given, and explains the picture worse than no blur does.
    Wrong,
    /// It was estimated.
    Estimated,
    /// No blur was found, so the picture is left as it is.
    Sharp,
}

impl KernelVerdict {
    /// The name in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Given => "given",
            Self::Turned => "turned",
            Self::Adjusted => "adjusted",
            Self::Wrong => "wrong",
            Self::Estimated => "estimated",
            Self::Sharp => "sharp",
        }
    }
}

/// The kernel with which a picture is restored.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ChosenKernel {
    /// The kernel, after any mending.
    pub kernel: Kernel,
    /// How it came about.
    pub verdict: KernelVerdict,
    /// Sentences on how it was found.
    pub notes: Vec<String>,
    /// Sentences on what was wrong with the given one.
    pub warnings: Vec<String>,
    /// The share of its change that an answer keeps, if its method allows for a wrong kernel.
    pub(super) trust: f64,
}

impl ChosenKernel {
    pub(super) fn given(kernel: Kernel) -> Self {
        Self {
            kernel,
            verdict: KernelVerdict::Given,
            notes: Vec::new(),
            warnings: Vec::new(),
            trust: 1.0,
        }
    }

    /// The error to allow for, as [`ImageProblem::with_kernel_error`](crate::imaging::ImageProblem::with_kernel_error) takes it.
    pub(super) fn error(&self) -> f64 {
        match self.verdict {
            KernelVerdict::Estimated | KernelVerdict::Adjusted => ESTIMATED_ERROR,
            KernelVerdict::Wrong => WRONG_ERROR,
            _ => 0.0,
        }
    }

    pub(super) fn checked(kernel: &Kernel, subject: &Subject) -> Result<Self> {
        let mut chosen = Self::given(kernel.clone());
        if let Some((kernel, share)) = bead::without_background(&chosen.kernel)? {
            chosen.kernel = kernel;
            chosen.warnings.push(format!(
                "The kernel sat on a background level, which held {:.0}% of its weight and was subtracted.",
                100.0 * share
            ));
        }
        if let Some((kernel, (rows, columns))) = bead::recentred(&chosen.kernel)? {
            chosen.kernel = kernel;
            chosen.warnings.push(format!(
                "The kernel's spot lay {rows:+.1} rows and {columns:+.1} columns off its centre, which \
                 would shift the picture, so it was moved there."
            ));
        }
        match subject.judge(&chosen.kernel) {
            Fit::Plausible => {}
            Fit::Turned(weights) => {
                (chosen.kernel, chosen.verdict) = (Kernel::new(weights)?, KernelVerdict::Turned);
                chosen.warnings.push(
                    "The kernel fits the picture only when turned by 180°, so it was used that way. \
                     It may be meant for correlation, not convolution."
                        .into(),
                );
            }
            Fit::Warped(weights, warp) => {
                (chosen.kernel, chosen.verdict) = (Kernel::new(weights)?, KernelVerdict::Adjusted);
                chosen.notes.push(format!(
                    "The kernel fits the picture better at {:.0}% of its size and rotated {:.0}° \
                     anticlockwise, so it was used that way.",
                    100.0 * warp.factor,
                    warp.degrees
                ));
            }
            Fit::Wrong(trust) => {
                (chosen.verdict, chosen.trust) = (KernelVerdict::Wrong, trust);
                chosen.warnings.push(
                    "The kernel seems to be wrong: it does not match the blur in the picture. Check \
                     its size and direction, or have it estimated."
                        .into(),
                );
            }
        }
        Ok(chosen)
    }

    pub(super) fn estimated(
        search: &KernelSearch,
        subject: &Subject,
        observer: Observer,
    ) -> Result<Self> {
        let Some(estimate) = search.run(subject, observer)? else {
            let mut chosen = Self::given(Kernel::new(Array2::ones((1, 1)))?);
            chosen.verdict = KernelVerdict::Sharp;
            chosen.notes.push(
                "Found no blur that could be undone, so the picture is left as it is.".into(),
            );
            return Ok(chosen);
        };
        let side = estimate.weights.nrows();
        let mut chosen = Self::given(Kernel::new(estimate.weights)?);
        chosen.verdict = KernelVerdict::Estimated;
        chosen.notes.push(format!("Estimated a kernel of {side}×{side} pixels."));
        if estimate.is_cramped {
            chosen.warnings.push(format!(
                "The estimated kernel fills its {side} pixels, so the blur may be longer; allow a larger size."
            ));
        }
        Ok(chosen)
    }
}
