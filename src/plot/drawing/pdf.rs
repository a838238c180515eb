//! A figure as a PDF for a manuscript.

use std::io::Write;

use flate2::{Compression, write::ZlibEncoder};
use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str};
use plotters::style::RGBColor;

use super::element::{Align, Bitmap, Element, FONT, Point, Text};
use super::figure::Figure;
use super::font::Font;
use crate::Result;
use crate::plot::text;

/// At this scale ordinary text is 8 points high.
pub(crate) const POINTS_PER_PIXEL: f64 = 8.0 / FONT;
/// How far along the tangent the control points of a quarter circle lie, in radii.
const ARC: f32 = 0.552_284_8;
/// The middle of a digit lies this many ems above the baseline.
const MIDDLE: f32 = 0.35;

impl Figure {
    /// The figure as a PDF of one page, with all its text at 8 points and its font embedded.
    pub fn pdf(&self) -> Result<Vec<u8>> {
        let scale = POINTS_PER_PIXEL as f32;
        let (width, height) = (scale * self.width as f32, scale * self.height as f32);
        let (content, font) = (Content::new(), Font::new()?);
        let mut page = Page { content, font, opacities: Vec::new(), bitmaps: Vec::new() };
        page.content.transform([scale, 0.0, 0.0, -scale, 0.0, height]);
        page.content.set_line_join(LineJoinStyle::RoundJoin);
        self.elements.iter().for_each(|element| page.paint(element));
        page.into_file(Rect::new(0.0, 0.0, width, height))
    }
}

/// The operators of a page, and the resources that they name by index.
struct Page<'a> {
    content: Content,
    font: Font,
    opacities: Vec<f32>,
    bitmaps: Vec<&'a Bitmap>,
}

fn single((x, y): Point) -> (f32, f32) {
    (x as f32, y as f32)
}

fn deflate(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    // Writing to memory cannot fail.
    encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap_or_default()
}

impl<'a> Page<'a> {
    fn paint(&mut self, element: &'a Element) {
        self.content.save_state();
        match *element {
            Element::Line { ref points, colour, width } if points.len() > 1 => {
                self.set_colour(colour).set_line_width(width as f32);
                self.trace(points).stroke();
            }
            Element::Polygon { ref points, colour, opacity } if points.len() > 2 => {
                self.set_opacity(opacity as f32);
                self.set_colour(colour);
                self.trace(points).fill_nonzero();
            }
            Element::Line { .. } | Element::Polygon { .. } => {}
            Element::Rectangle { from, to, colour } => {
                let ((x, y), (right, bottom)) = (single(from), single(to));
                self.set_colour(colour).rect(x, y, right - x, bottom - y).fill_nonzero();
            }
            Element::Circle { centre, radius, colour, filled } => {
                self.set_colour(colour);
                self.circle(single(centre), radius as f32, filled);
            }
            Element::Text(ref text) => self.write(text),
            Element::Picture { ref bitmap, from, to, .. } => {
                let ((x, y), (right, bottom)) = (single(from), single(to));
                self.content.transform([right - x, 0.0, 0.0, y - bottom, x, bottom]);
                self.content.x_object(Name(format!("I{}", self.bitmaps.len()).as_bytes()));
                self.bitmaps.push(bitmap);
            }
            Element::Group { offset, ref elements } => {
                let (x, y) = single(offset);
                self.content.transform([1.0, 0.0, 0.0, 1.0, x, y]);
                elements.iter().for_each(|element| self.paint(element));
            }
        }
        self.content.restore_state();
    }

    fn set_colour(&mut self, RGBColor(red, green, blue): RGBColor) -> &mut Content {
        let [red, green, blue] = [red, green, blue].map(|level| f32::from(level) / 255.0);
        self.content.set_stroke_rgb(red, green, blue).set_fill_rgb(red, green, blue)
    }

    fn set_opacity(&mut self, opacity: f32) {
        let known = self.opacities.iter().position(|&known| known == opacity);
        let index = known.unwrap_or(self.opacities.len());
        if known.is_none() {
            self.opacities.push(opacity);
        }
        self.content.set_parameters(Name(format!("G{index}").as_bytes()));
    }

    fn trace(&mut self, points: &[Point]) -> &mut Content {
        let (x, y) = single(points[0]);
        self.content.move_to(x, y);
        for (x, y) in points[1..].iter().copied().map(single) {
            self.content.line_to(x, y);
        }
        &mut self.content
    }

    fn circle(&mut self, (x, y): (f32, f32), radius: f32, filled: bool) {
        // From the centre to the start of each quarter; its end is a right angle further.
        let (mut dx, mut dy) = (radius, 0.0);
        self.content.move_to(x + dx, y + dy);
        for _ in 0..4 {
            let (first, end) = ((x + dx - ARC * dy, y + dy + ARC * dx), (x - dy, y + dx));
            self.content.cubic_to(
                first.0,
                first.1,
                end.0 + ARC * dx,
                end.1 + ARC * dy,
                end.0,
                end.1,
            );
            (dx, dy) = (-dy, dx);
        }
        if filled {
            self.content.fill_nonzero();
        } else {
            self.content.close_and_stroke();
        }
    }

    /// Text that a screen shows smaller keeps its 8 points here, and is narrowed if it must be.
    fn write(&mut self, text: &Text) {
        let raised = text.exponent.chars().map(|digit| {
            digit.to_digit(10).and_then(|n| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(n as usize)).unwrap_or('⁻')
        });
        let words: String = text.words.chars().chain(raised).collect();
        let (codes, ems) = self.font.encode(&words);
        let (size, room) = (FONT as f32, 1.05 * text::width(&words, text.size) as f32);
        let width = (ems * size).min(room);
        let ((x, y), drop) = (single(text.at), MIDDLE * size);
        let matrix = match text.align {
            Align::Left => [1.0, 0.0, 0.0, -1.0, x, y + drop],
            Align::Centre => [1.0, 0.0, 0.0, -1.0, x - width / 2.0, y + drop],
            Align::Right => [1.0, 0.0, 0.0, -1.0, x - width, y + drop],
            Align::Upright => [0.0, -1.0, -1.0, 0.0, x + drop, y + width / 2.0],
        };
        self.set_colour(text.colour).begin_text().set_font(Name(b"F"), size);
        if ems * size > room {
            self.content.set_horizontal_scaling(100.0 * room / (ems * size));
        }
        self.content.set_text_matrix(matrix).show(Str(&codes)).end_text();
    }

    fn into_file(self, size: Rect) -> Result<Vec<u8>> {
        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        // pdfLaTeX warns of any version later than its own.
        pdf.set_version(1, 4);
        let [catalog, tree, page, content, font] = [(); 5].map(|()| next.bump());
        let pictures: Vec<Ref> = self.bitmaps.iter().map(|_| next.bump()).collect();
        let states: Vec<Ref> = self.opacities.iter().map(|_| next.bump()).collect();
        pdf.catalog(catalog).pages(tree);
        pdf.pages(tree).kids([page]).count(1);
        {
            let mut page = pdf.page(page);
            let mut resources = page.media_box(size).parent(tree).contents(content).resources();
            resources.fonts().pair(Name(b"F"), font);
            for (kind, letter, ids) in [("XObject", 'I', &pictures), ("ExtGState", 'G', &states)] {
                let mut names = resources.insert(Name(kind.as_bytes())).dict();
                for (index, id) in ids.iter().enumerate() {
                    names.pair(Name(format!("{letter}{index}").as_bytes()), *id);
                }
            }
        }
        pdf.stream(content, &deflate(&self.content.finish())).filter(Filter::FlateDecode);
        for (id, opacity) in states.into_iter().zip(self.opacities) {
            pdf.ext_graphics(id).non_stroking_alpha(opacity);
        }
        for (id, bitmap) in pictures.into_iter().zip(self.bitmaps) {
            let (bytes, space) =
                (deflate(&bitmap.bytes), if bitmap.is_colour { "DeviceRGB" } else { "DeviceGray" });
            let mut image = pdf.image_xobject(id, &bytes);
            image.width(bitmap.width as i32).height(bitmap.height as i32).bits_per_component(8);
            image.color_space_name(Name(space.as_bytes())).filter(Filter::FlateDecode);
        }
        self.font.embed(&mut pdf, font, &mut next)?;
        Ok(pdf.finish())
    }
}
