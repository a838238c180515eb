//! What a method of a spec is told about a picture, and how it is run.

use super::shot::choice;
use crate::Result;
use crate::experiment::spec::{At, Checked, Knowledge, Method, Mistake, OracleStop};
use crate::imaging::{
    KernelSearch, Light, Oracle, Picture, Psf, Restoration, Restorer, restore_with_oracle,
};
use crate::operator::Boundary;
use crate::solve::Observer;
use crate::trial::{Camera, ImageTrial};

pub(super) const WHITE: f64 = 255.0;

pub(super) struct Protocol {
    boundary: Option<Boundary>,
    knows_noise: bool,
    oracle: Option<Oracle>,
    /// `None` if the kernel is given, and then it is either checked or trusted.
    search: Option<KernelSearch>,
    is_checked: bool,
    light: Light,
    is_joint: bool,
}

impl Protocol {
    pub(super) fn of(method: &Method) -> Checked<Self> {
        let psf = method.psf.as_deref();
        let mut search = psf.map(KernelSearch::parse).transpose().at(&["psf"])?.flatten();
        let words = [("trusted", false), ("checked", true), ("auto", false)];
        let is_checked = search.is_none() && choice("psf", psf, &words)?;
        if let Some(prior) = &method.edge_prior {
            let Some(search) = &mut search else {
                return Err(Mistake::new(&["edge_prior"], "`edge_prior` needs `psf = \"auto\"`"));
            };
            search.prior = prior.parse().at(&["edge_prior"])?;
        }
        let light = method.light.as_deref().map(str::parse).transpose().at(&["light"])?;
        let protocol = Self {
            boundary: method.boundary.as_deref().map(str::parse).transpose().at(&["boundary"])?,
            knows_noise: method.knows == Some(Knowledge::Noise),
            oracle: method.oracle_stop.map(|stop| match stop {
                OracleStop::FirstDrop => Oracle::FirstDrop,
                OracleStop::BestIterate => Oracle::BestIterate,
            }),
            search,
            is_checked,
            light: light.unwrap_or_default(),
            is_joint: choice(
                "colours",
                method.colours.as_deref(),
                &[("joint", true), ("apart", false)],
            )?,
        };
        if protocol.oracle.is_some() && protocol.prepares() {
            let message = "`oracle_stop` needs a trusted kernel and the stored light";
            return Err(Mistake::new(&["oracle_stop"], message));
        }
        Ok(protocol)
    }

    /// Whether there is work to do before the method runs.
    fn prepares(&self) -> bool {
        self.search.is_some() || self.is_checked || self.light != Light::Stored
    }

    /// One restoration for each channel.
    pub(super) fn run(
        &self,
        method: &dyn Restorer,
        channels: &[ImageTrial],
        camera: &Camera,
    ) -> Result<Vec<Restoration>> {
        let is_plain = channels.len() == 1 && camera.light.is_none() && !self.prepares();
        if is_plain || self.oracle.is_some() {
            return channels.iter().map(|trial| self.restore(method, trial, camera)).collect();
        }
        let mut runs = Vec::new();
        for together in channels.chunks(if self.is_joint { channels.len() } else { 1 }) {
            runs.extend(self.deblur(method, together, camera)?);
        }
        Ok(runs)
    }

    fn restore(
        &self,
        method: &dyn Restorer,
        trial: &ImageTrial,
        camera: &Camera,
    ) -> Result<Restoration> {
        let mut problem = trial.problem.clone();
        if let Some(boundary) = self.boundary {
            problem = problem.with_boundary(boundary);
        }
        if self.knows_noise {
            problem = problem.with_noise(camera.noise)?;
        }
        match self.oracle {
            Some(oracle) => restore_with_oracle(method, &problem, trial.truth.view(), oracle),
            None => method.restore(&problem),
        }
    }

    /// As the command does it.
    fn deblur(
        &self,
        method: &dyn Restorer,
        channels: &[ImageTrial],
        camera: &Camera,
    ) -> Result<Vec<Restoration>> {
        let first = &channels[0].problem;
        let pixels = channels.iter().map(|trial| trial.problem.blurred().to_owned());
        let mut picture = Picture::new(pixels.collect())?.with_light(self.light, WHITE)?;
        if let Some(boundary) = self.boundary.or(first.boundary()) {
            picture = picture.with_boundary(boundary);
        }
        if self.knows_noise {
            picture = picture.with_noise(camera.noise)?;
        }
        let psf = match self.search {
            Some(search) => Psf::Unknown(search),
            None if self.is_checked => Psf::Given(first.kernel().clone()),
            None => Psf::Trusted(first.kernel().clone()),
        };
        Ok(picture.deblur(&psf, method, Observer::default())?.channels)
    }
}
