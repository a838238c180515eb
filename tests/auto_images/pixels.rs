use ratioprox::imaging::{TotalVariation, bad_pixels};
use ratioprox::ndarray::s;

use super::*;

fn trial() -> ImageTrial {
    leaves(kernel("gaussian:9:1.3"), Boundary::Unknown, 1.5)
}

fn damaged(trial: &ImageTrial, damage: impl FnOnce(&mut Array2<f64>)) -> ImageProblem {
    let mut picture = trial.problem.blurred().to_owned();
    damage(&mut picture);
    ImageProblem::with_gaps(picture, trial.problem.kernel().clone()).unwrap()
}

fn scatter(picture: &mut Array2<f64>, count: usize, value: impl Fn(usize) -> f64) {
    let rng = &mut Rng::new(11);
    for index in 0..count {
        let place = (rng.below(picture.nrows()), rng.below(picture.ncols()));
        picture[place] = value(index);
    }
}

#[test]
fn hot_pixels_impulses_and_dead_lines_are_counted_and_cost_little() {
    let trial = trial();
    let (rows, columns) = trial.problem.shape();
    let clean = auto(&trial.problem);
    assert_eq!(clean.bad_pixels, 0);

    let impulses = rows * columns / 100;
    let salt_and_pepper = |index: usize| 255.0 * (index % 2) as f64;
    for (count, problem) in [
        (10, damaged(&trial, |picture| scatter(picture, 10, |_| 255.0))),
        (impulses, damaged(&trial, |picture| scatter(picture, impulses, salt_and_pepper))),
        (rows, damaged(&trial, |picture| picture.column_mut(57).fill(0.0))),
        (columns, damaged(&trial, |picture| picture.row_mut(40).fill(255.0))),
    ] {
        let restoration = auto(&problem);
        let found = restoration.bad_pixels;
        assert!(found <= count + 2 && 10 * found >= 8 * count, "{found} of {count}");
        assert!(mentions(&restoration, &format!("Found {found} ")));
        let loss = score(clean.image.view(), &trial) - score(restoration.image.view(), &trial);
        assert!(loss < 0.5, "{count}: {loss}");
    }
}

#[test]
fn a_blurred_scene_has_no_bad_pixels() {
    for scene in [Scene::Leaves, Scene::Ridges] {
        for (spec, noise) in [("disk:2", 0.0), ("gaussian:9:1", 0.5), ("motion:9:30", 8.0)] {
            let (scene, rng) = (scene.draw((100, 100), 3), &mut Rng::new(4));
            let trial = ImageTrial::new(scene.view(), kernel(spec), Boundary::Unknown, noise, rng);
            let bad = bad_pixels(trial.unwrap().problem.blurred());
            assert!(bad.iter().filter(|&&bad| bad).count() <= 2, "{spec}");
        }
    }
}

#[test]
fn masked_pixels_play_no_part_and_equal_nan() {
    let trial = trial();
    let rng = &mut Rng::new(12);
    let mut measured = Array2::from_shape_fn(trial.problem.shape(), |_| rng.uniform() > 0.1);
    measured.slice_mut(s![30..34, 60..64]).fill(false);
    let holding = |value: f64| {
        damaged(&trial, |picture| {
            picture
                .zip_mut_with(&measured, |pixel, &kept| *pixel = if kept { *pixel } else { value });
        })
    };
    let (masked, gaps) = (holding(1e6).with_mask(measured.view()).unwrap(), holding(f64::NAN));
    let restoration = auto(&masked);
    assert_eq!(restoration.image, auto(&gaps).image);
    assert_eq!(restoration.bad_pixels, 0);
    assert!((restoration.noise.unwrap() / 1.5 - 1.0).abs() < 0.15);

    let whole = score(auto(&trial.problem).image.view(), &trial);
    assert!(score(restoration.image.view(), &trial) > whole - 0.6);
    let by_tv = TotalVariation::default().restore(&gaps).unwrap().image;
    assert!(score(by_tv.view(), &trial) > score(trial.problem.blurred(), &trial) + 1.0);
}

#[test]
fn a_mask_that_is_misshapen_or_empty_is_refused() {
    let problem = trial().problem;
    let error = |shape| {
        problem.clone().with_mask(Array2::from_elem(shape, false).view()).unwrap_err().to_string()
    };
    assert!(error((3, 4)).contains("3 rows and 4 columns"));
    assert!(error(problem.shape()).contains("no pixel was measured"));
}
