//! The font of a PDF: DejaVu Sans Condensed, cut down to the characters that are used.

use std::collections::BTreeMap;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Name, Pdf, Rect, Ref, Str};
use subsetter::GlyphRemapper;
use ttf_parser::{Face, GlyphId};

use crate::{Error, Result};

/// The six letters say that it is a subset.
const NAME: Name = Name(b"RATIOP+DejaVuSansCondensed");
const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub(super) struct Font {
    face: Face<'static>,
    glyphs: GlyphRemapper,
    /// The character of each glyph of the subset, so that the text can be searched and copied.
    characters: BTreeMap<u16, char>,
}

fn fault(cause: impl std::fmt::Display) -> Error {
    Error::no_result(format!("the font could not be embedded: {cause}"))
}

impl Font {
    pub(super) fn new() -> Result<Self> {
        let face = Face::parse(dejavu::sans_condensed::regular(), 0).map_err(fault)?;
        Ok(Self { face, glyphs: GlyphRemapper::new(), characters: BTreeMap::new() })
    }

    fn ems(&self, units: f32) -> f32 {
        units / f32::from(self.face.units_per_em())
    }

    fn advance(&self, glyph: u16) -> f32 {
        self.ems(self.face.glyph_hor_advance(GlyphId(glyph)).unwrap_or(0).into())
    }

    /// The codes that show the text, and its width in ems. A character that the font lacks is a box.
    pub(super) fn encode(&mut self, text: &str) -> (Vec<u8>, f32) {
        let (mut codes, mut width) = (Vec::new(), 0.0);
        for character in text.chars() {
            let glyph = self.face.glyph_index(character).map_or(0, |glyph| glyph.0);
            let code = self.glyphs.remap(glyph);
            self.characters.entry(code).or_insert(character);
            codes.extend(code.to_be_bytes());
            width += self.advance(glyph);
        }
        (codes, width)
    }

    /// Writes the font as the object `id`, and its parts under numbers from `next`.
    pub(super) fn embed(&self, pdf: &mut Pdf, id: Ref, next: &mut Ref) -> Result<()> {
        let [glyphs, descriptor, unicode, file] = [(); 4].map(|()| next.bump());
        pdf.type0_font(id)
            .base_font(NAME)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(glyphs)
            .to_unicode(unicode);
        pdf.cid_font(glyphs)
            .subtype(CidFontType::Type2)
            .base_font(NAME)
            .system_info(IDENTITY)
            .font_descriptor(descriptor)
            .cid_to_gid_map_predefined(Name(b"Identity"))
            .widths()
            .consecutive(0, self.glyphs.remapped_gids().map(|glyph| 1000.0 * self.advance(glyph)));
        let scaled = |units: i16| 1000.0 * self.ems(units.into());
        let edge = self.face.global_bounding_box();
        let [left, bottom, right, top] =
            [edge.x_min, edge.y_min, edge.x_max, edge.y_max].map(scaled);
        pdf.font_descriptor(descriptor)
            .name(NAME)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(left, bottom, right, top))
            .italic_angle(0.0)
            .ascent(scaled(self.face.ascender()))
            .descent(scaled(self.face.descender()))
            .cap_height(scaled(self.face.capital_height().unwrap_or(self.face.ascender())))
            .stem_v(80.0)
            .font_file2(file);
        let mut map = UnicodeCmap::<u16>::new(Name(b"Custom"), IDENTITY);
        for (&code, &character) in &self.characters {
            map.pair(code, character);
        }
        pdf.cmap(unicode, &map.finish());
        let subset = subsetter::subset(dejavu::sans_condensed::regular(), 0, &self.glyphs);
        let subset = subset.map_err(fault)?;
        pdf.stream(file, &subset).pair(Name(b"Length1"), subset.len() as i32);
        Ok(())
    }
}
