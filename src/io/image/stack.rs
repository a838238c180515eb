//! The pages of one file, and its planes as the methods see them.

use std::io;

use ndarray::{Array2, ArrayView2};

use super::page::Page;
use crate::io::arrays::fits;
use crate::io::base::element::{Endian, Kind};
use crate::io::base::fault::bad;
use crate::io::base::limits;
use crate::io::base::stored::Axes;
use crate::operator::check_pixels;
use crate::{Error, Result};

/// The pages of a PNG, TIFF, JPEG, FITS or array file, with their depth, alpha, orientation and pixel size.
///
/// Its planes are the channels other than alpha, page after page. Each is given as a viewer shows
/// it, in the file's own units, with NaN for any pixel that was not measured.
///
/// ```no_run
/// use ratioprox::imaging::{ImageProblem, Restorer, TotalVariation};
///
/// let mut image = ratioprox::io::read_image("blurred.tif")?;
/// for index in 0..image.planes() {
///     let problem = ImageProblem::new(image.plane(index), "disk:3".parse()?)?;
///     image.set_plane(index, TotalVariation::default().restore(&problem)?.image.view())?;
/// }
/// image.save("sharp.tif")?;
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Image {
    pub(super) pages: Vec<Page>,
    /// For each page, the number of planes up to its last.
    pub(super) ends: Vec<usize>,
    pub(super) origin: Origin,
    /// The ICC colour profile.
    pub(super) profile: Option<Vec<u8>>,
    pub(super) notes: Vec<String>,
}

/// The format of the file, and what only that format can keep.
#[derive(Clone, Debug)]
pub(super) enum Origin {
    Png(Box<::png::Info<'static>>),
    /// With its Exif data.
    Jpeg(Option<Vec<u8>>),
    Tiff,
    Array {
        format: String,
        shape: Vec<usize>,
        axes: Axes,
        fits: Option<fits::Kept>,
    },
}

impl Image {
    pub(super) fn new(pages: Vec<Page>, origin: Origin) -> Self {
        let ends = pages.iter().scan(0, |planes, page| {
            *planes += page.colours();
            Some(*planes)
        });
        Self { ends: ends.collect(), pages, origin, profile: None, notes: Vec::new() }
    }

    /// The number of planes: 1 for a grey picture, 3 for a colour one, and so on for each page.
    pub fn planes(&self) -> usize {
        self.ends[self.pages.len() - 1]
    }

    /// A copy of one plane.
    ///
    /// # Panics
    /// If there is no such plane.
    pub fn plane(&self, index: usize) -> Array2<f64> {
        let (page, channel) = self.locate(index).expect("the plane exists");
        self.pages[page].channel(channel)
    }

    /// Replaces one plane, rounded to the image's depth, and counts the pixels that were clipped.
    pub fn set_plane(&mut self, index: usize, pixels: ArrayView2<f64>) -> Result<usize> {
        check_pixels("the plane", pixels)?;
        match self.locate(index) {
            Some((page, channel)) if self.pages[page].shape() == pixels.dim() => {
                Ok(self.pages[page].set_channel(channel, pixels, 1.0))
            }
            _ => Err(Error::invalid(format!(
                "the image has no plane {index} of size {:?}",
                pixels.dim()
            ))),
        }
    }

    /// The size, colours, depth and format in a few words.
    pub fn description(&self) -> String {
        let page = &self.pages[0];
        let format = match &self.origin {
            Origin::Png(_) => "PNG",
            Origin::Jpeg(_) => "JPEG",
            Origin::Tiff => "TIFF",
            Origin::Array { format, .. } => format,
        };
        let colours = match page.colours() {
            1 => "grey".into(),
            3 => "colour".into(),
            count => format!("{count} channels"),
        };
        let pages = if self.pages.len() > 1 {
            let are_alike = self.pages.iter().all(|other| other.shape() == page.shape());
            format!("{} pages{} ", self.pages.len(), if are_alike { " of" } else { ", the first" })
        } else {
            String::new()
        };
        let alpha = if page.has_alpha { " with alpha" } else { "" };
        let (rows, columns) = page.shape();
        format!("{pages}{rows}×{columns}, {format}, {colours}{alpha}, {}", page.element.name())
    }

    /// What was left out of the file or assumed about it.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The (rows, columns) of each plane.
    pub(crate) fn shapes(&self) -> Vec<(usize, usize)> {
        self.pages.iter().flat_map(|page| vec![page.shape(); page.colours()]).collect()
    }

    /// The number of planes on the first page.
    pub(crate) fn colours(&self) -> usize {
        self.pages[0].colours()
    }

    /// Whether a plane is stored as whole numbers.
    pub(crate) fn is_integer(&self, index: usize) -> bool {
        self.locate(index).is_some_and(|(page, _)| self.pages[page].element.kind != Kind::Float)
    }

    pub(crate) fn is_turned(&self) -> bool {
        self.pages.iter().any(|page| page.orientation != 1)
    }

    /// The page of a plane, and its channel there.
    fn locate(&self, index: usize) -> Option<(usize, usize)> {
        let number = self.ends.partition_point(|&end| end <= index);
        let colours = self.pages.get(number)?.colours();
        Some((number, index + colours - self.ends[number]))
    }

    /// Refuses an infinite pixel, and planes too large to be taken out as doubles.
    pub(in crate::io) fn check(&self) -> io::Result<()> {
        let largest = self.pages.iter().map(|page| page.size.0 * page.size.1).max().unwrap_or(0);
        limits::require(2.0 * 8.0 * largest as f64)?;
        let mut values = Vec::new();
        for (number, page) in
            self.pages.iter().enumerate().filter(|(_, page)| page.element.kind == Kind::Float)
        {
            let has_infinity = page.bytes.chunks(1 << 16).any(|block| {
                values.clear();
                page.element.decode(block, Endian::NATIVE, &mut values);
                values.iter().any(|value| value.is_infinite())
            });
            if !has_infinity {
                continue;
            }
            let name = if self.pages.len() > 1 {
                format!("page {}", number + 1)
            } else {
                "the image".into()
            };
            for channel in 0..page.samples {
                let measured = page
                    .channel(channel)
                    .mapv_into(|value| if value.is_nan() { 0.0 } else { value });
                check_pixels(&name, measured.view()).map_err(bad)?;
            }
        }
        Ok(())
    }
}
