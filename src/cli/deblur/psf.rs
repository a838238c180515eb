//! The options of `deblur` that name kernels.

use std::path::{Path, absolute};

use super::arguments::Arguments;
use crate::cli::console::say;
use crate::cli::summary;
use crate::imaging::Psf;
use crate::io::{self, Image, Source};
use crate::operator::Kernel;
use crate::{Error, Result};

pub(super) fn read(arguments: &Arguments, image: &Image) -> Result<Psf> {
    let path = &arguments.psf;
    let text = path.to_str().filter(|_| !Source::parse(path).path.is_file());
    if image.is_turned() {
        say(
            "  note: the image has an orientation tag; the kernel applies to it as a viewer shows it",
        );
    }
    let shapes = image.shapes().into_iter();
    let smallest = shapes.fold((usize::MAX, usize::MAX), |a, b| (a.0.min(b.0), a.1.min(b.1)));
    let mut psf = if let Some(spec) = text.filter(|text| is_spec(text)) {
        let psf = Psf::parse(spec, smallest)?;
        if let Some(kernel) = psf.kernel() {
            summary::file("kernel", path, &io::dimensions(kernel.weights().shape()), &[]);
        }
        psf
    } else {
        let (kernel, matrix) = io::read_kernel_for(path, smallest)?;
        summary::file("kernel", path, &matrix.description(), matrix.notes());
        Psf::Given(kernel)
    };
    if let Some(prior) = arguments.edge_prior {
        psf = psf.with_prior(prior)?;
    }
    if arguments.trust_psf { psf.trusted() } else { Ok(psf) }
}

/// What is no file, and has a kernel's name or a word before a colon, is meant as a spec.
fn is_spec(text: &str) -> bool {
    let is_word = |name: &str| name.len() > 1 && name.chars().all(char::is_alphabetic);
    text == "auto"
        || Kernel::is_spec(text)
        || text.split_once(':').is_some_and(|(name, _)| is_word(name))
}

/// Refuses a name for `--save-psf` that would fail, or replace the result, after the work is done.
pub(super) fn check_name(arguments: &Arguments, output: Option<&Path>) -> Result<()> {
    let Some(path) = arguments.save_psf.as_deref() else { return Ok(()) };
    if output.is_some_and(|output| absolute(output).ok() == absolute(path).ok()) {
        return Err(Error::file(path, "it is named for both the result and the kernel"));
    }
    io::check_kernel_name(path)
}
