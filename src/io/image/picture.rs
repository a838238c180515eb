//! Between image files and what deblurring takes and gives.

use ndarray::ArrayView2;

use super::page::Page;
use super::stack::{Image, Origin};
use crate::imaging::{Light, Picture};
use crate::io::base::element::Element;
use crate::io::base::limits::MAX_VALUES;
use crate::{Error, Result};

impl Image {
    /// The number of pages.
    pub fn pages(&self) -> usize {
        self.pages.len()
    }

    /// The channels of one page, counted from 0, whose values encode light in this way.
    pub fn picture(&self, page: usize, light: Light) -> Result<Picture> {
        let Some(page) = self.pages.get(page) else {
            return Err(Error::invalid(format!("the image has no page {page}")));
        };
        let picture = Picture::new((0..page.colours()).map(|index| page.channel(index)).collect())?;
        if light == Light::Stored { Ok(picture) } else { picture.with_light(light, self.white()) }
    }

    /// One grey page of this depth, with the pixels times `scale`.
    pub(in crate::io) fn of_pixels(
        pixels: ArrayView2<f64>,
        element: Element,
        scale: f64,
    ) -> std::io::Result<Self> {
        let mut page = Page::new(pixels.dim(), 1, element, MAX_VALUES)?;
        page.set_channel(0, pixels, scale);
        Ok(Self::new(vec![page], Origin::Tiff))
    }
}
