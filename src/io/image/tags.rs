//! What a page keeps of its TIFF tags.

use tiff::tags::{Tag, Type};

use crate::io::base::element::Element;

// The values of the tag PhotometricInterpretation.
pub(super) const INVERTED: u16 = 0;
pub(super) const GREY: u16 = 1;
pub(super) const RGB: u16 = 2;
pub(super) const PALETTE: u16 = 3;
pub(super) const CMYK: u16 = 5;

/// The tags of a page that are written again as they were read: type and bytes in this machine's order.
#[derive(Clone, Debug, Default)]
pub(super) struct Tags(pub(super) Vec<(Tag, Type, Vec<u8>)>);

impl Tags {
    /// The tags that stay true when the samples become floats.
    pub(super) fn for_floats(&self, old: Element, new: Element) -> Self {
        let mut tags = self.clone();
        tags.remove(Tag::ColorMap);
        if self.photometric() == Some(INVERTED) {
            tags.remove(Tag::PhotometricInterpretation);
        }
        // OME-TIFF repeats the type in its description.
        for (_, _, bytes) in tags.0.iter_mut().filter(|(tag, ..)| *tag == Tag::ImageDescription) {
            if let Ok(text) = str::from_utf8(bytes) {
                let name = if new == Element::F64 { "double" } else { "float" };
                *bytes = text
                    .replace(&format!(" Type=\"{}\"", old.name()), &format!(" Type=\"{name}\""))
                    .into();
            }
        }
        tags
    }

    pub(super) fn set(&mut self, tag: Tag, value: u16) {
        self.0.push((tag, Type::SHORT, value.to_ne_bytes().into()));
    }

    pub(super) fn remove(&mut self, unwanted: Tag) {
        self.0.retain(|(tag, ..)| *tag != unwanted);
    }

    /// The meaning of the samples, if their number does not imply it.
    pub(super) fn photometric(&self) -> Option<u16> {
        self.get(Tag::PhotometricInterpretation)?.first_chunk().copied().map(u16::from_ne_bytes)
    }

    pub(super) fn get(&self, wanted: Tag) -> Option<&[u8]> {
        self.0.iter().find(|(tag, ..)| *tag == wanted).map(|(_, _, bytes)| &bytes[..])
    }
}
