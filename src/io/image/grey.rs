//! An image as grey levels, and which of them is white.

use std::io;

use ndarray::Array2;

use super::stack::Image;
use crate::io::base::fault::bad;
use crate::io::base::limits;
use crate::io::matrix::{Matrix, Values};

impl Image {
    /// Whether the depth says what white is, as 8 and 16 bits do.
    pub(crate) fn has_fixed_white(&self) -> bool {
        self.pages[0].white().is_some()
    }

    /// The value of white. For floats it is judged from the pixels.
    pub(crate) fn white(&self) -> f64 {
        self.pages[0].white().unwrap_or_else(|| {
            let planes =
                self.pages.iter().flat_map(|page| (0..page.colours()).map(|k| page.channel(k)));
            let peak = planes
                .fold(0.0, |peak, plane| plane.fold(peak, |peak: f64, &value| peak.max(value)));
            crate::imaging::usual_white(peak)
        })
    }

    /// The only page, with its colours weighted as in ITU-R BT.601.
    pub(in crate::io) fn grey(&self) -> io::Result<Array2<f64>> {
        let [page] = &self.pages[..] else {
            return Err(bad(format!(
                "it has {} pages, where one picture is needed",
                self.pages.len()
            )));
        };
        limits::require(8.0 * (page.size.0 * page.size.1 * page.colours().min(3)) as f64)?;
        match page.colours() {
            1 => Ok(page.channel(0)),
            // Thousandths keep a grey that is stored as colour exact.
            3 => Ok((page.channel(0) * 299.0 + page.channel(1) * 587.0 + page.channel(2) * 114.0)
                / 1000.0),
            count => Err(bad(format!("it has {count} channels, where grey or colour is needed"))),
        }
    }

    pub(in crate::io) fn to_matrix(&self) -> io::Result<Matrix> {
        let grey = self.grey()?;
        let is_coloured = self.colours() > 1 && grey != self.plane(0);
        let description = self.description();
        let format = description.split_once(", ").map_or("", |(_, format)| format);
        let mut matrix = Matrix::new(Values::Dense(grey).into(), format.into());
        matrix.notes.clone_from(&self.notes);
        matrix.notes.extend(is_coloured.then(|| "its colours were turned into grey".into()));
        Ok(matrix)
    }
}
