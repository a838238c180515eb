//! One colour, marker and dash for each method.
//!
//! The colours are those of Okabe and Ito and of Paul Tol's muted scheme, both made for readers with
//! colour-blindness. Markers and dashes tell the methods apart in grey print too.

use plotters::style::RGBColor;

use super::marker::Marker::{self, *};

const BLACK: RGBColor = RGBColor(0x00, 0x00, 0x00);
const GREY: RGBColor = RGBColor(0x80, 0x80, 0x80);
const BLUE: RGBColor = RGBColor(0x00, 0x72, 0xB2);
const VERMILION: RGBColor = RGBColor(0xD5, 0x5E, 0x00);
const GREEN: RGBColor = RGBColor(0x00, 0x9E, 0x73);
const PINK: RGBColor = RGBColor(0xCC, 0x79, 0xA7);
const ORANGE: RGBColor = RGBColor(0xE6, 0x9F, 0x00);
const SKY: RGBColor = RGBColor(0x56, 0xB4, 0xE9);
const INDIGO: RGBColor = RGBColor(0x33, 0x22, 0x88);
const WINE: RGBColor = RGBColor(0x88, 0x22, 0x55);
const OLIVE: RGBColor = RGBColor(0x99, 0x99, 0x33);
const FOREST: RGBColor = RGBColor(0x11, 0x77, 0x33);

const SPARE_COLOURS: [RGBColor; 8] = [BLUE, VERMILION, GREEN, PINK, ORANGE, SKY, INDIGO, WINE];
/// No built-in method has these markers, so a user's method never looks like one of them.
const SPARE_MARKERS: [Marker; 4] = [Left, Right, Pentagon, Bowtie];

const SOLID: &[f64] = &[];
const DASHED: &[f64] = &[6.0, 3.0];
const DOTTED: &[f64] = &[1.5, 2.5];
const LONG_DASHED: &[f64] = &[11.0, 3.0];
const SPARSE: &[f64] = &[1.5, 5.0];

/// How one series is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Style {
    pub(super) colour: RGBColor,
    pub(super) marker: Marker,
    pub(super) filled: bool,
    /// The lengths of a dash and its gap, or nothing for a solid line.
    pub(super) dash: &'static [f64],
}

fn built_in(name: &str) -> Option<Style> {
    // A remark in brackets after the name does not change the style.
    let (colour, marker, filled, dash) = match name.split(" (").next()? {
        "auto" => (BLACK, Star, true, SOLID),
        "h2-apg" => (VERMILION, Circle, true, SOLID),
        "h2-admm" => (BLUE, Square, true, SOLID),
        "h2-fbs" => (GREEN, Up, true, SOLID),
        "h1-apg" => (ORANGE, Circle, false, DASHED),
        "h1-admm" => (SKY, Square, false, DASHED),
        "h1-fbs" => (OLIVE, Up, false, DASHED),
        "l1" => (GREY, Cross, false, DASHED),
        "l-a1" => (PINK, Diamond, true, SOLID),
        "d-qp" => (FOREST, Plus, false, SOLID),
        "d-lpmm" => (OLIVE, Down, true, SOLID),
        "spgl1" => (OLIVE, Cross, false, DASHED),
        "mba" => (WINE, Diamond, true, SOLID),
        "l1-l2" => (FOREST, Down, true, SOLID),
        "tv-papc" => (GREEN, Diamond, true, SOLID),
        "tv" => (FOREST, Plus, false, DOTTED),
        "tikhonov" => (PINK, Cross, false, DASHED),
        "oracle" => (GREY, Plus, false, DOTTED),
        "truth" | "measured" => (GREY, Ring, false, SOLID),
        "answer" => (VERMILION, Circle, true, SOLID),
        "fitted" => (BLUE, Circle, true, SOLID),
        _ => return None,
    };
    Some(Style { colour, marker, filled, dash })
}

/// The styles for a name such as `h2-apg-rescaled`: hollow, in the colour of the method that it varies.
fn variants(name: &str) -> Vec<Style> {
    let base = name.rmatch_indices('-').find_map(|(end, _)| built_in(&name[..end]));
    let Some(Style { colour, .. }) = base else { return Vec::new() };
    let style = |(marker, dash)| Style { colour, marker, filled: false, dash };
    SPARE_MARKERS.into_iter().zip([DASHED, DOTTED, LONG_DASHED, SPARSE]).map(style).collect()
}

/// The styles of a set of names. Charts that share a palette draw each name alike.
#[derive(Clone, Debug, Default)]
pub(crate) struct Palette(Vec<(String, Style)>);

impl Palette {
    /// Gives a style to each name that has none. A user's name picks its own, and so keeps it from
    /// figure to figure; it moves on only when one of its companions has that colour or marker already.
    pub(crate) fn add<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        let names: Vec<&str> = names.into_iter().collect();
        for name in &names {
            if self.find(name).is_some() {
                continue;
            }
            let is_free = |style: &Style| self.0.iter().all(|(_, other)| other != style);
            if let Some(style) = variants(name).into_iter().find(is_free) {
                self.0.push((name.to_string(), style));
                continue;
            }
            let taken: Vec<Style> = names.iter().filter_map(|name| self.find(name)).collect();
            let hash = name.bytes().fold(7, |hash, byte| (hash * 31 + usize::from(byte)) % 8191);
            let candidates = (0..SPARE_COLOURS.len() * SPARE_MARKERS.len() * 2).map(|step| Style {
                colour: SPARE_COLOURS[(hash + step) % SPARE_COLOURS.len()],
                marker: SPARE_MARKERS[(hash / 8 + step + step / 8) % SPARE_MARKERS.len()],
                filled: step < 32,
                dash: if step < 32 { SOLID } else { DASHED },
            });
            let clashes = |style: &Style| {
                let same_colour = taken.iter().filter(|other| other.colour == style.colour);
                let same_marker = taken.iter().filter(|other| other.marker == style.marker);
                let is_used = self.0.iter().any(|(_, other)| other == style);
                (is_used, same_colour.count(), same_marker.count())
            };
            self.0.extend(candidates.min_by_key(clashes).map(|style| (name.to_string(), style)));
        }
    }

    /// Lets a label stand for a built-in method, whose style it then has.
    pub(crate) fn alias(&mut self, label: &str, method: &str) {
        if let (None, Some(style)) = (self.find(label), built_in(method)) {
            self.0.push((label.into(), style));
        }
    }

    fn find(&self, name: &str) -> Option<Style> {
        built_in(name).or_else(|| self.0.iter().find(|(known, _)| known == name).map(|own| own.1))
    }

    pub(super) fn style(&self, name: &str) -> Style {
        self.find(name).unwrap_or(Style {
            colour: BLACK,
            marker: Circle,
            filled: true,
            dash: SOLID,
        })
    }
}
