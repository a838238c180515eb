//! Shapes, text and bitmaps on a plotters drawing area, placed in fractional pixels.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::Figure;
use super::text::printable;

/// plotters rounds to whole units, so it draws this many times larger and the view box shrinks it.
pub(super) const SUBPIXELS: f64 = 8.0;
/// The height of ordinary text, in pixels.
pub(super) const FONT: f64 = 12.0;
pub(super) const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);

/// plotters divides a font's size by this on the way to SVG.
const PLOTTERS_FONT_RATIO: f64 = 1.24;
/// These stand for the tags around an exponent until plotters has escaped the text.
const RAISE: &str = "\u{1}";
const LOWER: &str = "\u{2}";

pub(super) type Point = (f64, f64);

/// Where text stands in relation to its point. It is always centred vertically.
#[derive(Clone, Copy)]
pub(super) enum Align {
    Left,
    Centre,
    Right,
    /// Centred, and reading upwards.
    Upright,
}

pub(super) struct Canvas<'a>(DrawingArea<SVGBackend<'a>, Shift>);

/// Runs `paint` on a blank canvas of the given size in pixels.
pub(super) fn draw(size: Point, description: &str, paint: impl FnOnce(&Canvas)) -> Figure {
    let mut svg = String::new();
    let (width, height) = units(size);
    paint(&Canvas(
        SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area(),
    ));
    let inside = svg.split_once('\n').map_or("", |(_, rest)| rest.trim_end());
    let body = inside
        .trim_end_matches("</svg>")
        .replace(" opacity=\"1\"", "")
        .replace(" font-family=\"sans-serif\"", "")
        .replace(">\n", ">")
        .replace("\n</text>", "</text>\n")
        .replace(RAISE, "<tspan dy=\"-0.55em\" font-size=\"75%\">")
        .replace(LOWER, "</tspan>");
    Figure { width: size.0, height: size.1, body, description: description.into() }
}

fn units((x, y): Point) -> (i32, i32) {
    ((x * SUBPIXELS).round() as i32, (y * SUBPIXELS).round() as i32)
}

fn path(points: &[Point]) -> Vec<(i32, i32)> {
    let mut path: Vec<_> = points.iter().copied().map(units).collect();
    path.dedup();
    path
}

// Drawing into a string cannot fail, so the results of plotters' calls are dropped.
impl Canvas<'_> {
    pub(super) fn line(&self, points: &[Point], colour: RGBColor, width: f64) {
        let style = colour.stroke_width((width * SUBPIXELS) as u32);
        let _ = self.0.draw(&PathElement::new(path(points), style));
    }

    pub(super) fn polygon(&self, points: &[Point], colour: RGBColor, opacity: f64) {
        let _ = self.0.draw(&Polygon::new(path(points), colour.mix(opacity)));
    }

    pub(super) fn rectangle(&self, from: Point, to: Point, colour: RGBColor) {
        let _ = self.0.draw(&Rectangle::new([units(from), units(to)], colour.filled()));
    }

    pub(super) fn frame(&self, from: Point, to: Point, colour: RGBColor, width: f64) {
        // plotters' own rectangles lose the width of their stroke.
        self.line(&[from, (to.0, from.1), to, (from.0, to.1), from], colour, width);
    }

    pub(super) fn circle(&self, centre: Point, radius: f64, colour: RGBColor, filled: bool) {
        let style = ShapeStyle { color: colour.into(), filled, stroke_width: SUBPIXELS as u32 };
        let _ = self.0.draw(&Circle::new(units(centre), (radius * SUBPIXELS) as u32, style));
    }

    pub(super) fn text(&self, text: &str, at: Point, align: Align, size: f64, colour: RGBColor) {
        self.write(&printable(text), at, align, size, colour);
    }

    /// Writes one of our own numbers, raising what follows a `^`.
    pub(super) fn number(&self, text: &str, at: Point, align: Align) {
        let raised = text.split_once('^').map(|(base, power)| [base, RAISE, power, LOWER].concat());
        self.write(raised.as_deref().unwrap_or(text), at, align, FONT - 1.0, INK);
    }

    fn write(&self, text: &str, at: Point, align: Align, size: f64, colour: RGBColor) {
        let (anchor, turn) = match align {
            Align::Left => (HPos::Left, FontTransform::None),
            Align::Centre => (HPos::Center, FontTransform::None),
            Align::Right => (HPos::Right, FontTransform::None),
            Align::Upright => (HPos::Center, FontTransform::Rotate270),
        };
        let font = ("sans-serif", size * SUBPIXELS * PLOTTERS_FONT_RATIO).into_font();
        let style = font.transform(turn).color(&colour).pos(Pos::new(anchor, VPos::Center));
        if !text.is_empty() {
            let _ = self.0.draw_text(text, &style, units(at));
        }
    }
}

/// The element that shows a PNG, given as a data address, between two corners. plotters' own bitmaps would
/// need the `image` crate.
pub(super) fn bitmap(png: &str, from: Point, to: Point, blocky: bool) -> String {
    let ((x, y), (right, bottom)) = (units(from), units(to));
    let style = if blocky { " style=\"image-rendering:pixelated\"" } else { "" };
    format!(
        "<image x=\"{x}\" y=\"{y}\" width=\"{}\" height=\"{}\" preserveAspectRatio=\"none\"{style} \
         href=\"{png}\"/>\n",
        right - x,
        bottom - y
    )
}
