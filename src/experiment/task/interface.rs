//! What the runner needs of a kind of trial. It knows nothing else of signals or images.

use ndarray::{Array1, Array2};

use super::attempt::Attempt;
use super::inputs::Inputs;
use super::own::{Own, OwnCode};
pub(crate) use super::traits::Arrays;
use crate::Result;
use crate::experiment::rows::Cells;
use crate::experiment::spec::{Checked, Method, Setting, Source, Spec, Step};
use crate::experiment::support::seed_from;
use crate::recovery::Problem;

/// What an experiment's trials and methods are made from.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) spec: &'a Spec,
    pub(crate) seed: u64,
    pub(crate) inputs: &'a Inputs,
    pub(crate) own: &'a OwnCode,
}

impl<'a> Context<'a> {
    /// The code of a method that is not built in.
    pub(crate) fn own_code(&self, method: &Method) -> Option<&'a Own> {
        self.own.methods.get(&method.name).filter(|_| method.source != Source::Builtin)
    }
}

/// The seed that the user's code gets on a trial. Each role has its own, so that a method cannot
/// draw the truth again. It is below 2³¹, which R needs.
pub(crate) fn own_seed(master: u64, role: &str, setting: &Setting, index: usize) -> u64 {
    seed_from(&format!("ratioprox/1\n{master}\n{role} {setting}\n{index}")) >> 33
}

/// A kind of trial, such as a sparse signal or a blurred image.
pub(crate) trait TaskKind: Sync {
    /// Refuses a setting that cannot be drawn. The place of a mistake is a key of the grid.
    fn check_setting(&self, context: Context, setting: &Setting) -> Checked;

    /// Refuses a method that cannot be built. The place of a mistake is a key of the method.
    fn check_method(&self, context: Context, step: &Step) -> Checked;

    /// Trial number `index` of a setting. It depends on those two and the context's seed alone.
    fn draw<'a>(
        &self,
        context: Context<'a>,
        setting: &'a Setting,
        index: usize,
    ) -> Result<Box<dyn Task + 'a>>;
}

/// One trial, ready for each method in turn. An answer is a list of its entries, row by row.
pub(crate) trait Task {
    /// The shape of an answer.
    fn shape(&self) -> Vec<usize>;

    /// The right answer, for scoring alone.
    fn truth(&self) -> Array1<f64>;

    /// A and b, if the trial is a signal.
    fn problem(&self) -> Option<&Problem> {
        None
    }

    /// What a method in another program may see. The truth is not among it.
    fn arrays(&self) -> Result<Arrays>;

    /// Runs a built-in method, or one of the user's in Rust. Its time does not count the start's.
    fn solve(&self, step: &Step, start: Option<Array1<f64>>) -> Result<Attempt>;

    /// The values of the columns that score an answer.
    fn score(&self, method: &Method, answer: &Array1<f64>) -> Result<Cells>;

    /// The true and the observed picture, if the trial is an image.
    fn pictures(&self) -> Option<[Array2<u8>; 2]> {
        None
    }

    /// An answer as a picture, if the trial is an image.
    fn picture_of(&self, _answer: &Array1<f64>) -> Option<Array2<u8>> {
        None
    }
}
