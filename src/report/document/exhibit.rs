//! A figure or a table with its caption.

use crate::plot::{Figure, POINTS_PER_PIXEL, Panels, Table};
use crate::report::manuscript::check_id;
use crate::report::markup::tokens::literal;
use crate::report::query::Arguments;
use crate::{Error, Result};

const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;
/// The widths of a column and of a page in most journals, in millimetres.
const COLUMN: f64 = 88.0;
const PAGE: f64 = 180.0;
/// About the height of their text.
const PAGE_HEIGHT: f64 = 240.0;

/// What is said of an exhibit. The words are Markdown.
#[derive(Clone, Default)]
pub(super) struct Caption {
    pub(super) id: String,
    /// Whether the author chose the id, and so must not use it twice.
    pub(super) is_chosen: bool,
    pub(super) title: String,
    pub(super) text: String,
    /// Its width in a manuscript, in points.
    pub(super) width: Option<f64>,
}

impl Caption {
    pub(super) fn new(id: &str, title: &str, text: &str) -> Self {
        Self { id: id.into(), title: literal(title), text: literal(text), ..Self::default() }
    }

    pub(super) fn take(arguments: &mut Arguments) -> Result<Self> {
        let id: Option<String> = arguments.take("id")?;
        id.iter().try_for_each(|id| check_id(id))?;
        Ok(Self {
            is_chosen: id.is_some(),
            id: id.unwrap_or_default(),
            title: arguments.take_or_default("title")?,
            text: arguments.take_or_default("caption")?,
            width: arguments.take::<String>("width")?.as_deref().map(points).transpose()?,
        })
    }

    /// Fills in the id and the title if the author gave none, and adds how to read the exhibit.
    pub(super) fn completed(mut self, id: &str, title: &str, explanation: &str) -> Self {
        if self.id.is_empty() {
            self.id = id.into();
        }
        if self.title.is_empty() {
            self.title = literal(title);
        }
        self.text = format!("{} {}", self.text, literal(explanation)).trim().into();
        self
    }
}

fn points(length: &str) -> Result<f64> {
    let units = [
        ("mm", POINTS_PER_MILLIMETRE),
        ("cm", 10.0 * POINTS_PER_MILLIMETRE),
        ("in", 72.0),
        ("pt", 72.0 / 72.27),
        ("bp", 1.0),
    ];
    let read = |(unit, points): (&str, f64)| {
        Some(points * length.trim().strip_suffix(unit)?.trim().parse::<f64>().ok()?)
    };
    let points = units
        .into_iter()
        .find_map(read)
        .filter(|points| (39.9..=1000.0).contains(&(points / POINTS_PER_MILLIMETRE)));
    points.ok_or_else(|| {
        Error::invalid(format!(
            "`width` must be from 40mm to 1000mm, in mm, cm, in or pt, and not `{length}`"
        ))
    })
}

#[derive(Clone)]
pub(super) struct Drawing {
    /// The parts, which a page lets flow.
    pub(super) panels: Vec<Figure>,
    pub(super) legend: Vec<Figure>,
    pub(super) columns: usize,
    pub(super) whole: Figure,
    /// The whole at its width in a manuscript.
    pub(super) for_print: Figure,
    pub(super) has_pictures: bool,
}

#[derive(Clone)]
pub(super) enum Body {
    Figure(Drawing),
    Table(Table),
}

impl Body {
    /// None if there is nothing to draw.
    pub(super) fn figure(panels: Panels, width: Option<f64>, has_pictures: bool) -> Option<Self> {
        let usual = POINTS_PER_MILLIMETRE * if panels.panels.len() == 1 { COLUMN } else { PAGE };
        let (whole, for_print) =
            (panels.figure(), panels.figure_of_width(width.unwrap_or(usual) / POINTS_PER_PIXEL));
        let Panels { panels, legend, columns, .. } = panels;
        (!panels.is_empty()).then_some(Self::Figure(Drawing {
            panels,
            legend,
            columns,
            whole,
            for_print,
            has_pictures,
        }))
    }

    pub(super) fn table(table: Table) -> Option<Self> {
        (!table.is_empty()).then_some(Self::Table(table))
    }
}

#[derive(Clone)]
pub(super) struct Exhibit {
    pub(super) caption: Caption,
    /// For example `Figure 2`. The tables in folds have none.
    pub(super) number: Option<String>,
    pub(super) body: Body,
    /// The experiment and the metrics that it shows, by which a claim finds it.
    pub(super) shows: Vec<(String, String)>,
}

impl Exhibit {
    /// A warning if a figure that was given a width for a manuscript will not fit on its page.
    pub(super) fn oversize(&self) -> Option<String> {
        let Body::Figure(drawing) = &self.body else { return None };
        let height = drawing.for_print.height() * POINTS_PER_PIXEL / POINTS_PER_MILLIMETRE;
        (self.caption.width.is_some() && height > PAGE_HEIGHT).then(|| {
            let id = &self.caption.id;
            format!(
                "The PDF of “{id}” is {height:.0} mm tall. Give it more width, or fewer panels."
            )
        })
    }

    pub(super) fn anchor(&self) -> String {
        format!("exhibit-{}", self.caption.id)
    }
}
