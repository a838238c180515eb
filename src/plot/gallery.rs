//! Images side by side, each above a zoomed crop.

use ndarray::{Array3, ArrayView3, AsArray, Axis, Dimension, s};
use plotters::style::RGBColor;

use super::drawing::{Align, Bitmap, FONT, Figure, INK, draw};
use super::panels::Panels;
use super::text::shorten;

const SIDE: f64 = 256.0;
/// With less width, a label no longer fits.
const NARROWEST: f64 = 120.0;
const PAD: f64 = 4.0;
const CROP_FRAME: RGBColor = RGBColor(0xE6, 0x9F, 0x00);

/// Labelled images, to be drawn side by side on one grey scale: that of the first.
///
/// ```
/// use ratioprox::ndarray::Array2;
/// use ratioprox::plot::Gallery;
///
/// let ramp = Array2::from_shape_fn((64, 64), |(row, column)| (row + column) as f64);
/// let figure = Gallery::new().image("Ramp", &ramp).image("Half", &(&ramp / 2.0)).zoom().figure();
/// assert_eq!(figure.svg().matches("<image").count(), 4);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Gallery {
    images: Vec<(String, Array3<f32>)>,
    /// The places of the images that have a grey scale of their own, and no crop.
    asides: Vec<usize>,
    range: Option<(f64, f64)>,
    zoom: Option<Zoom>,
}

#[derive(Clone, Copy, Debug)]
enum Zoom {
    Busiest,
    At(Crop),
}

#[derive(Clone, Copy, Debug)]
struct Crop {
    row: usize,
    column: usize,
    side: usize,
}

impl Gallery {
    /// An empty gallery.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a grey image of shape (rows, columns), or a colour one of shape (rows, columns, 3).
    /// A line break in the label starts a second line.
    pub fn image<'a, D: Dimension>(
        mut self,
        label: &str,
        pixels: impl AsArray<'a, f64, D>,
    ) -> Self {
        let pixels = pixels.into();
        let length = |axis: usize| pixels.shape().get(axis).copied().unwrap_or(1);
        let shape = (length(0), length(1), pixels.shape().iter().skip(2).product());
        let values = pixels.iter().map(|&value| value as f32).collect();
        self.images
            .extend(Array3::from_shape_vec(shape, values).map(|image| (label.into(), image)));
        self
    }

    /// Adds an image of another kind, such as a kernel. It has its own grey scale, and no crop.
    pub fn aside<'a, D: Dimension>(
        mut self,
        label: &str,
        pixels: impl AsArray<'a, f64, D>,
    ) -> Self {
        self.asides.push(self.images.len());
        self.image(label, pixels)
    }

    /// Sets the values that are drawn black and white.
    pub fn range(self, black: f64, white: f64) -> Self {
        Self { range: Some((black, white)), ..self }
    }

    /// Adds an enlarged crop under each image, taken where the first has the most detail.
    pub fn zoom(self) -> Self {
        Self { zoom: Some(Zoom::Busiest), ..self }
    }

    /// Adds an enlarged crop of the square with this top left pixel and this side.
    pub fn zoom_at(self, row: usize, column: usize, side: usize) -> Self {
        Self { zoom: Some(Zoom::At(Crop { row, column, side })), ..self }
    }

    /// Draws the images, at most four to a row.
    pub fn figure(&self) -> Figure {
        self.clone().panels(SIDE, 384, 4).figure()
    }

    /// Shows the images in an evcxr notebook.
    pub fn evcxr_display(&self) {
        self.figure().evcxr_display();
    }

    /// Panels `width` wide, with each whole image averaged down to at most `most_pixels` on a side.
    pub(crate) fn panels(self, width: f64, most_pixels: usize, most_columns: usize) -> Panels {
        let first = self.images.first().map(|(_, first)| first);
        let range = self.range.or(first.map(extremes)).unwrap_or_default();
        let crop = self.zoom.zip(first).map(|(zoom, first)| match zoom {
            Zoom::Busiest => busiest(first.view()),
            Zoom::At(crop) => crop,
        });
        let lines = self.images.iter().map(|image| image.0.lines().count()).max().unwrap_or(0);
        let top = PAD + 16.0 * lines.min(2) as f64;
        let count = self.images.len().max(1);
        let paint = move |width: f64| {
            let width = width - 2.0 * PAD;
            let panel = |(place, (label, pixels)): (usize, &(String, Array3<f32>))| {
                let is_aside = self.asides.contains(&place);
                let (range, crop) = if is_aside { (extremes(pixels), None) } else { (range, crop) };
                Panel { label, pixels: pixels.view(), range, top, width, most_pixels }.figure(crop)
            };
            self.images.iter().enumerate().map(panel).collect()
        };
        let columns = count.div_ceil(count.div_ceil(most_columns));
        Panels::new(paint, [width + 2.0 * PAD, NARROWEST], columns, Vec::new())
    }
}

struct Panel<'a> {
    label: &'a str,
    pixels: ArrayView3<'a, f32>,
    range: (f64, f64),
    /// The room above the image for its label.
    top: f64,
    width: f64,
    most_pixels: usize,
}

impl Panel<'_> {
    fn figure(&self, crop: Option<Crop>) -> Figure {
        let (rows, columns, _) = self.pixels.dim();
        let scale = self.width / rows.max(columns).max(1) as f64;
        let left = PAD + (self.width - scale * columns as f64) / 2.0;
        let corner = |row: usize, column: usize| {
            (left + scale * column as f64, self.top + scale * row as f64)
        };
        let crop = crop.filter(|_| !self.pixels.is_empty()).map(|crop| {
            let side = crop.side.clamp(1, rows.min(columns));
            Crop { row: crop.row.min(rows - side), column: crop.column.min(columns - side), side }
        });
        let below = corner(rows, 0).1 + PAD;
        let enlarged = ((PAD, below), (PAD + self.width, below + self.width));
        let height = if crop.is_some() { below + self.width + 2.0 * PAD } else { below };
        draw((self.width + 2.0 * PAD, height), self.label, |canvas| {
            let whole = self.bitmap(self.pixels);
            canvas.picture(whole, corner(0, 0), corner(rows, columns), scale > 2.0);
            for (line, y) in self.label.lines().zip([10.0, 26.0]) {
                let text = shorten(line, FONT + 1.0, self.width);
                canvas.text(&text, (PAD + self.width / 2.0, y), Align::Centre, FONT + 1.0, INK);
            }
            if let Some(Crop { row, column, side }) = crop {
                let part = self.pixels.slice(s![row..row + side, column..column + side, ..]);
                canvas.picture(self.bitmap(part), enlarged.0, enlarged.1, true);
                canvas.frame(
                    corner(row, column),
                    corner(row + side, column + side),
                    CROP_FRAME,
                    1.5,
                );
                canvas.frame(enlarged.0, enlarged.1, CROP_FRAME, 1.5);
            }
        })
    }

    fn bitmap(&self, pixels: ArrayView3<f32>) -> Bitmap {
        let (rows, columns, channels) = pixels.dim();
        let block = rows.max(columns).div_ceil(self.most_pixels).max(1);
        let shown = if channels < 3 { channels.min(1) } else { 3 };
        let (black, white) = self.range;
        let mut bytes = Vec::new();
        for strip in pixels.axis_chunks_iter(Axis(0), block) {
            for square in strip.axis_chunks_iter(Axis(1), block) {
                for channel in square.axis_iter(Axis(2)).take(shown) {
                    let value = f64::from(channel.mean().unwrap_or(0.0));
                    bytes.push((255.0 * (value - black) / (white - black)).round() as u8);
                }
            }
        }
        let (width, height) = (columns.div_ceil(block), rows.div_ceil(block));
        Bitmap { width, height, is_colour: shown == 3, bytes }
    }
}

/// The least and the greatest finite value, moved apart if they are equal.
fn extremes(pixels: &Array3<f32>) -> (f64, f64) {
    let finite = pixels.iter().map(|&value| f64::from(value)).filter(|value| value.is_finite());
    let (low, high) = finite.fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)));
    if low < high { (low, high) } else { (low - 1.0, low + 1.0) }
}

/// The square, a sixth as wide as the image, in which neighbouring pixels differ most.
fn busiest(pixels: ArrayView3<f32>) -> Crop {
    let (rows, columns, _) = pixels.dim();
    let side = (rows.min(columns) / 6).clamp(16, 160).min(rows).min(columns);
    let detail = |crop: &Crop| {
        let part = pixels.slice(s![crop.row..crop.row + side, crop.column..crop.column + side, ..]);
        let steps = |axis: usize| -> f32 {
            let pairs = part.axis_windows(Axis(axis), 2).into_iter();
            let step = |pair: ArrayView3<f32>| {
                let (a, b) = (pair.index_axis(Axis(axis), 0), pair.index_axis(Axis(axis), 1));
                a.iter().zip(&b).map(|(a, b)| (a - b).abs()).filter(|d| d.is_finite()).sum::<f32>()
            };
            pairs.map(step).sum()
        };
        steps(0) + steps(1)
    };
    let starts = |length: usize| (0..=length - side).step_by((side / 2).max(length / 24).max(1));
    let crops =
        starts(rows).flat_map(|row| starts(columns).map(move |column| Crop { row, column, side }));
    let scored = crops.filter(|_| side > 1 && !pixels.is_empty()).map(|crop| (detail(&crop), crop));
    scored
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(Crop { row: 0, column: 0, side }, |best| best.1)
}
