//! Fits an image to the format that it is to be saved in.

use std::path::Path;

use ndarray::Array2;

use super::page::Page;
use super::stack::{Image, Origin};
use super::{array, jpeg, png, tiff};
use crate::io::base::element::Element;
use crate::io::base::limits::MAX_VALUES;
use crate::io::base::source::extension;
use crate::io::base::stored::Axes;
use crate::io::write::{ArrayFormat, write_arrays};
use crate::{Error, Result, atomic, memory};

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Png,
    Jpeg,
    Tiff,
    Array(ArrayFormat),
}

impl Target {
    fn of(path: &Path) -> Result<Self> {
        match &*extension(path) {
            "png" => Ok(Self::Png),
            "jpg" | "jpeg" => Ok(Self::Jpeg),
            "tif" | "tiff" => Ok(Self::Tiff),
            _ => ArrayFormat::of(path).map(Self::Array).map_err(|_| {
                Error::file(path, "the name must end in .png, .tif, .jpg, .fits, .npy, .mat or .csv, which picks the format")
            }),
        }
    }

    /// What of `image` this format cannot hold.
    fn lacks(self, image: &Image, float: bool) -> Option<&'static str> {
        let first = &image.pages[0];
        let is_like_first = |page: &Page| {
            (page.shape(), page.samples, page.element)
                == (first.shape(), first.samples, first.element)
        };
        let is_flat = matches!(self, Self::Array(ArrayFormat::Text(_) | ArrayFormat::Market));
        let is_picture = matches!(self, Self::Png | Self::Jpeg);
        match self {
            Self::Tiff => None,
            _ if is_picture && float => Some("floats"),
            _ if (is_picture || is_flat) && image.pages.len() > 1 => Some("several pages"),
            _ if is_picture && !matches!(first.colours(), 1 | 3) => Some("these channels"),
            _ if is_flat && first.samples > 1 => Some("several channels"),
            _ if !image.pages.iter().all(is_like_first) => {
                Some("pages that differ in size or depth")
            }
            Self::Jpeg if first.has_alpha => Some("alpha"),
            Self::Jpeg if first.size.0.max(first.size.1) > 65535 => {
                Some("more than 65535 pixels a side")
            }
            _ => None,
        }
    }
}

impl Image {
    /// Writes the image in the format that the extension names: `.png`, `.tif`, `.jpg`, or any of
    /// [`write_array`](crate::io::write_array). A depth that the format lacks is scaled to one that it has.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let (image, _) = self.fitted(Some(path), false)?;
        match Target::of(path)? {
            Target::Png => atomic::write_with(path, |out| png::write(out, &image)),
            Target::Jpeg => atomic::write_with(path, |out| jpeg::write(out, &image)),
            Target::Tiff => atomic::write_with(path, |out| tiff::write(out, &image)),
            Target::Array(ArrayFormat::Npy) => {
                atomic::write_with(path, |out| array::write_npy(out, &image))
            }
            Target::Array(ArrayFormat::Fits) => {
                atomic::write_with(path, |out| array::write_fits(out, &image))
            }
            Target::Array(format) => {
                let axes =
                    if format == ArrayFormat::Mat { Axes::PagesLast } else { Axes::ChannelsLast };
                let array =
                    array::to_array(&image, axes).map_err(|cause| Error::io(path, cause))?;
                write_arrays(path, &[("x", array.view())])
            }
        }
    }

    /// One grey page of floats.
    pub(crate) fn from_pixels(pixels: Array2<f64>) -> Result<Self> {
        let mut page = Page::new(pixels.dim(), 1, Element::F64, MAX_VALUES)
            .map_err(|fault| Error::invalid(fault.to_string()))?;
        page.set_channel(0, pixels.view(), 1.0);
        Ok(Self::new(vec![page], Origin::Tiff))
    }

    /// Whether the format that the extension names can hold floats. An unknown one is an error.
    pub(crate) fn format_has_floats(path: &Path) -> Result<bool> {
        Ok(!matches!(Target::of(path)?, Target::Png | Target::Jpeg))
    }

    /// The extension of the format that loses nothing of this image.
    pub(crate) fn lossless_extension(&self, float: bool) -> &'static str {
        match self.origin {
            Origin::Array { fits: Some(_), .. } => "fits",
            Origin::Array { .. } => "npy",
            Origin::Png(_) | Origin::Jpeg(_) if !float => "png",
            _ => "tif",
        }
    }

    /// The image as the file at `path` would hold it, in floats if `float`, and the factor by which
    /// its values had to be scaled.
    pub(crate) fn fitted(&self, path: Option<&Path>, float: bool) -> Result<(Self, f64)> {
        let target = path.map_or(Ok(Target::Tiff), Target::of)?;
        if let Some((path, lacking)) = path.zip(target.lacks(self, float)) {
            return Err(Error::file(
                path,
                format!("this format cannot hold {lacking}; write a .tif file"),
            ));
        }
        let (depth, scale) = match (target, self.pages[0].element) {
            (Target::Png, Element::U8 | Element::U16) => (None, 1.0),
            (Target::Png | Target::Jpeg, _) => {
                let white = self.white();
                let depth = if target == Target::Jpeg || white == 255.0 {
                    Element::U8
                } else {
                    Element::U16
                };
                (Some(depth), depth.range().1 / white)
            }
            _ => (None, 1.0),
        };
        // Not every viewer honours an orientation in every format, so a change of format applies it.
        let is_same_format = matches!(
            (&self.origin, target),
            (Origin::Png(_), Target::Png)
                | (Origin::Jpeg(_), Target::Jpeg)
                | (Origin::Tiff, Target::Tiff)
        );
        let element = |page: &Page| match float {
            true => page.element.as_float(),
            false => depth.unwrap_or(page.element.writable()),
        };
        let bytes =
            self.pages.iter().map(|page| page.bytes.len() / page.element.size * element(page).size);
        memory::require("holding the output", bytes.sum::<usize>() as f64)?;
        let pages =
            self.pages.iter().map(|page| convert(page, element(page), scale, is_same_format));
        let pages = pages.collect::<Result<_>>()?;
        Ok((Self { profile: self.profile.clone(), ..Self::new(pages, self.origin.clone()) }, scale))
    }
}

fn convert(page: &Page, element: Element, scale: f64, keeps_layout: bool) -> Result<Page> {
    if element == page.element && (keeps_layout || (page.orientation == 1 && !page.is_planar)) {
        return Ok(page.clone());
    }
    let size = if keeps_layout { page.size } else { page.shape() };
    let mut new = Page::new(size, page.samples, element, MAX_VALUES)
        .map_err(|fault| Error::invalid(fault.to_string()))?;
    new.has_alpha = page.has_alpha;
    if keeps_layout {
        (new.is_planar, new.orientation) = (page.is_planar, page.orientation);
        new.tags = page.tags.for_floats(page.element, element);
    }
    for channel in 0..page.samples {
        new.set_channel(channel, page.channel(channel).view(), scale);
    }
    Ok(new)
}
