//! The answer for a star field, where patches would turn the noise of the sky into stars.

use ndarray::{Array2, Zip};

use crate::imaging::{ImageProblem, Restoration, stars};
use crate::solve::Cancel;
use crate::{Result, Status};

/// `None` unless the picture is a star field. `restore_whole` serves the extended objects in one.
pub(super) fn restore(
    method: String,
    problem: &ImageProblem,
    cancel: &Cancel,
    restore_whole: impl FnOnce() -> Result<Array2<f64>>,
) -> Result<Option<Restoration>> {
    let Some(field) = stars::find(problem, cancel)? else { return Ok(None) };
    let mut restoration = Restoration::new(method, field.image, Status::Converged, field.rounds);
    if problem.noise().is_none() {
        restoration.record_noise(field.noise);
    }
    restoration.notes.push(format!(
        "Took the picture for a star field, and kept the {} points that stand out of the noise.",
        field.stars
    ));
    if let Some(extended) = field.extended {
        Zip::from(&mut restoration.image).and(&extended).and(&restore_whole()?).for_each(
            |pixel, &is_extended, whole| {
                if is_extended {
                    *pixel = *whole;
                }
            },
        );
        restoration.notes.push("Its crowded or extended parts were restored as a picture.".into());
    }
    Ok(Some(restoration))
}
