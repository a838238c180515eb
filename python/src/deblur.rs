//! `deblur`, on pages of channels.

use std::time::Instant;

use numpy::{IntoPyArray, PyArray2, PyArray4, PyReadonlyArray2, PyReadonlyArray4};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use ratioprox::Result;
use ratioprox::imaging::{Deblurred, Light, Picture, Psf, Restorer, methods, usual_white};
use ratioprox::metrics::picture_scores;
use ratioprox::ndarray::{Array2, Array4, ArrayView4, s};
use ratioprox::operator::{Boundary, Kernel};
use ratioprox::solve::{Cancel, Observer};

use crate::error::exception;
use crate::parameters::parameters;
use crate::run::Run;

#[derive(FromPyObject)]
pub(crate) enum Blur<'py> {
    Spec(String),
    Weights(PyReadonlyArray2<'py, f64>),
}

/// The options of the command that are no parameters of a method.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options<'py> {
    method: String,
    psf: Blur<'py>,
    trust_psf: bool,
    edge_prior: Option<String>,
    mask: Option<PyReadonlyArray2<'py, bool>>,
    light: String,
    /// If the image's type fixes it.
    white: Option<f64>,
    noise: Option<f64>,
    boundary: Option<String>,
}

/// What is done to each page.
struct Job {
    method: Box<dyn Restorer>,
    psf: Psf,
    measured: Option<Array2<bool>>,
    light: Light,
    white: f64,
    noise: Option<f64>,
    boundary: Option<Boundary>,
}

/// The restored pixels, the kernel, the JSON and any warning of its status, for
/// pages × channels × rows × columns.
#[pyfunction]
#[allow(clippy::type_complexity)]
pub(crate) fn deblur<'py>(
    py: Python<'py>,
    pages: PyReadonlyArray4<f64>,
    options: Options,
    keywords: &Bound<PyDict>,
) -> PyResult<(Bound<'py, PyArray4<f64>>, Bound<'py, PyArray2<f64>>, String, Option<&'static str>)>
{
    let (run, pages) = (Run::default(), pages.as_array());
    let method = methods().build(&options.method, &parameters(keywords, &run)?);
    let job = method.and_then(|method| Job::new(method, &options, pages)).map_err(exception)?;
    let mut pages = py.detach(|| pages.to_owned());
    let (pages, kernel, json, status) = run.long(py, move |observer| {
        let started = Instant::now();
        let result = job.restore(&mut pages, &observer.cancellation())?;
        let mut json = result.to_json();
        json["seconds"] = started.elapsed().as_secs_f64().into();
        // Floats are never clipped.
        json["clipped"] = 0.into();
        Ok((pages, result.psf.kernel.weights().to_owned(), json.to_string(), result.status()))
    })?;
    Ok((pages.into_pyarray(py), kernel.into_pyarray(py), json, status.warning()))
}

impl Job {
    fn new(method: Box<dyn Restorer>, options: &Options, pages: ArrayView4<f64>) -> Result<Self> {
        let (_, _, rows, columns) = pages.dim();
        let mut psf = match &options.psf {
            Blur::Spec(spec) => Psf::parse(spec, (rows, columns))?,
            Blur::Weights(weights) => Psf::Given(Kernel::new(weights.as_array().to_owned())?),
        };
        if let Some(prior) = &options.edge_prior {
            psf = psf.with_prior(prior.parse()?)?;
        }
        Ok(Self {
            method,
            psf: if options.trust_psf { psf.trusted()? } else { psf },
            measured: options.mask.as_ref().map(|mask| mask.as_array().to_owned()),
            light: options.light.parse()?,
            white: options.white.unwrap_or_else(|| white_of(pages)),
            noise: options.noise,
            boundary: options.boundary.as_deref().map(str::parse).transpose()?,
        })
    }

    fn picture(&self, pages: &Array4<f64>, page: usize) -> Result<Picture> {
        let channels = pages.slice(s![page, .., .., ..]);
        let planes = channels.outer_iter().map(|plane| plane.as_standard_layout().into_owned());
        let mut picture = Picture::new(planes.collect())?;
        if self.light != Light::Stored {
            picture = picture.with_light(self.light, self.white)?;
        }
        if let Some(measured) = &self.measured {
            picture = picture.with_mask(measured.view())?;
        }
        if let Some(sd) = self.noise {
            picture = picture.with_noise(sd)?;
        }
        Ok(self.boundary.into_iter().fold(picture, Picture::with_boundary))
    }

    /// Restores the pages in place, with the kernel that is settled on the middle one.
    fn restore(&self, pages: &mut Array4<f64>, cancel: &Cancel) -> Result<Deblurred> {
        let (count, observer) = (pages.dim().0, || Observer::default().cancelled_by(cancel));
        let psf = self.picture(pages, count / 2)?.choose_kernel(&self.psf, observer())?;
        let mut restore = |page: usize| -> Result<Deblurred> {
            let mut result = self.picture(pages, page)?.restore(&psf, &*self.method, observer())?;
            cancel.check()?;
            for (channel, run) in result.channels.iter_mut().enumerate() {
                pages.slice_mut(s![page, channel, .., ..]).assign(&std::mem::take(&mut run.image));
            }
            Ok(result)
        };
        let mut whole = restore(0)?;
        for page in 1..count {
            whole.channels.extend(restore(page)?.channels);
        }
        Ok(whole)
    }
}

fn white_of(pages: ArrayView4<f64>) -> f64 {
    usual_white(pages.fold(0.0, |peak, &value| value.max(peak)))
}

/// The PSNR and the SSIM of pages against a reference in the same units.
#[pyfunction]
pub(crate) fn score_pages(
    py: Python,
    pages: PyReadonlyArray4<f64>,
    reference: PyReadonlyArray4<f64>,
    white: Option<f64>,
) -> PyResult<(f64, f64)> {
    let planes = |pages: ArrayView4<f64>| {
        let planes = pages.into_outer_iter().flat_map(|page| page.into_outer_iter());
        planes.map(|plane| plane.as_standard_layout().into_owned()).collect::<Vec<_>>()
    };
    let white = white.unwrap_or_else(|| white_of(reference.as_array()));
    let pairs = planes(pages.as_array()).into_iter().zip(planes(reference.as_array()));
    Run::default().long(py, move |_| picture_scores(pairs, white))
}
