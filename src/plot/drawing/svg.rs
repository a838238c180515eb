//! Elements as SVG, through plotters.

use plotters::coord::Shift;
use plotters::prelude::{
    Circle, Color, DrawingArea, FontTransform, IntoDrawingArea, IntoFont, PathElement, Polygon,
    Rectangle, SVGBackend, ShapeStyle,
};
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::element::{Align, Bitmap, Element, Point, Text};
use crate::plot::text::data_address;

/// plotters rounds to whole units, so it draws this many times larger and the view box shrinks it.
pub(super) const SUBPIXELS: f64 = 8.0;

/// plotters divides a font's size by this on the way to SVG.
const PLOTTERS_FONT_RATIO: f64 = 1.24;
/// These stand for the tags around an exponent until plotters has escaped the text.
const RAISE: &str = "\u{1}";
const LOWER: &str = "\u{2}";

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

/// What goes inside the root of a drawing of this size.
pub(super) fn body(elements: &[Element], size: Point) -> String {
    let is_shape =
        |element: &Element| !matches!(element, Element::Group { .. } | Element::Picture { .. });
    let part = |run: &[Element]| match &run[0] {
        Element::Group { offset, elements } => {
            let (x, y) = units(*offset);
            format!("<g transform=\"translate({x} {y})\">{}</g>\n", body(elements, size))
        }
        Element::Picture { bitmap, from, to, is_blocky } => picture(bitmap, *from, *to, *is_blocky),
        _ => shapes(run, size),
    };
    elements.chunk_by(|a, b| is_shape(a) && is_shape(b)).map(part).collect()
}

fn units((x, y): Point) -> (i32, i32) {
    ((x * SUBPIXELS).round() as i32, (y * SUBPIXELS).round() as i32)
}

fn path(points: &[Point]) -> Vec<(i32, i32)> {
    let mut path: Vec<_> = points.iter().copied().map(units).collect();
    path.dedup();
    path
}

fn shapes(elements: &[Element], size: Point) -> String {
    let mut svg = String::new();
    let (width, height) = units(size);
    let area = SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area();
    elements.iter().for_each(|element| paint(&area, element));
    drop(area);
    let inside = svg.split_once('\n').map_or("", |(_, rest)| rest.trim_end());
    inside
        .trim_end_matches("</svg>")
        .replace(" opacity=\"1\"", "")
        .replace(" font-family=\"sans-serif\"", "")
        .replace(">\n", ">")
        .replace("\n</text>", "</text>\n")
        .replace(RAISE, "<tspan dy=\"-0.55em\" font-size=\"75%\">")
        .replace(LOWER, "</tspan>")
}

fn paint(area: &Area, element: &Element) {
    // Drawing into a string cannot fail.
    let _ = match *element {
        Element::Line { ref points, colour, width } => {
            let style = colour.stroke_width((width * SUBPIXELS) as u32);
            area.draw(&PathElement::new(path(points), style))
        }
        Element::Polygon { ref points, colour, opacity } => {
            area.draw(&Polygon::new(path(points), colour.mix(opacity)))
        }
        Element::Rectangle { from, to, colour } => {
            area.draw(&Rectangle::new([units(from), units(to)], colour.filled()))
        }
        Element::Circle { centre, radius, colour, filled } => {
            let style = ShapeStyle { color: colour.into(), filled, stroke_width: SUBPIXELS as u32 };
            area.draw(&Circle::new(units(centre), (radius * SUBPIXELS) as u32, style))
        }
        Element::Text(ref text) => return write(area, text),
        Element::Picture { .. } | Element::Group { .. } => return,
    };
}

fn write(area: &Area, text: &Text) {
    let (anchor, turn) = match text.align {
        Align::Left => (HPos::Left, FontTransform::None),
        Align::Centre => (HPos::Center, FontTransform::None),
        Align::Right => (HPos::Right, FontTransform::None),
        Align::Upright => (HPos::Center, FontTransform::Rotate270),
    };
    let font = ("sans-serif", text.size * SUBPIXELS * PLOTTERS_FONT_RATIO).into_font();
    let style = font.transform(turn).color(&text.colour).pos(Pos::new(anchor, VPos::Center));
    let words = match text.exponent.as_str() {
        "" => text.words.clone(),
        exponent => [&text.words, RAISE, exponent, LOWER].concat(),
    };
    let _ = area.draw_text(&words, &style, units(text.at));
}

/// plotters' own bitmaps would need the `image` crate.
fn picture(bitmap: &Bitmap, from: Point, to: Point, is_blocky: bool) -> String {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, bitmap.width as u32, bitmap.height as u32);
    encoder.set_color(if bitmap.is_colour {
        png::ColorType::Rgb
    } else {
        png::ColorType::Grayscale
    });
    if encoder.write_header().and_then(|mut png| png.write_image_data(&bitmap.bytes)).is_err() {
        return String::new();
    }
    let ((x, y), (right, bottom)) = (units(from), units(to));
    let style = if is_blocky { " style=\"image-rendering:pixelated\"" } else { "" };
    format!(
        "<image x=\"{x}\" y=\"{y}\" width=\"{}\" height=\"{}\" preserveAspectRatio=\"none\"{style} \
         href=\"{}\"/>\n",
        right - x,
        bottom - y,
        data_address("image/png", &file)
    )
}
