//! Bad input, and input that is merely odd.

use ratioprox::imaging::reconstruction::{Problem, methods};
use ratioprox::ndarray::{Array2, array, s};
use ratioprox::operator::{Beam, Geometry, Projection};
use ratioprox::trial::{Phantom, k_space, radial_mask};

use crate::{product, refused, run};

fn shifted<T: Copy>(array: &Array2<T>) -> Array2<T> {
    let (rows, columns) = array.dim();
    Array2::from_shape_fn((rows, columns), |(i, j)| {
        array[((i + rows / 2) % rows, (j + columns / 2) % columns)]
    })
}

#[test]
fn mistakes_with_k_space_are_named() {
    let (data, mask) =
        (k_space(Phantom::head().draw(48).view()).unwrap(), radial_mask((48, 48), 9));
    let sampled = &data * &mask.mapv(f64::from);
    refused(Problem::from_k_space(shifted(&data).view(), mask.view()), "k-space is not centred");
    refused(Problem::from_k_space(shifted(&sampled).view(), shifted(&mask).view()), "not centred");
    refused(Problem::from_k_space(data.view(), shifted(&mask).view()), "mask is not centred");
    refused(
        Problem::from_k_space(data.view(), mask.slice(s![1.., ..])),
        "the mask has the wrong shape",
    );
    refused(Problem::from_k_space(sampled.view(), mask.t()), "does not match the k-space");
    refused(Problem::from_k_space(data.view(), mask.mapv(|_| false).view()), "nothing was sampled");
}

#[test]
fn k_space_without_the_inner_shift_gets_a_warning() {
    let (head, mask) = (Phantom::head().draw(48), radial_mask((48, 48), 20));
    for (image, is_shifted) in [(shifted(&head), true), (head, false)] {
        let problem = Problem::from_k_space(k_space(image.view()).unwrap().view(), mask.view());
        let warnings = run(&problem.unwrap(), "tv", &[("lambda", 0.01)]).warnings;
        assert_eq!(warnings.iter().any(|warning| warning.contains("corners")), is_shifted);
    }
}

#[test]
fn mistakes_with_sinograms_are_named() {
    let head = Phantom::head().draw(32);
    for views in [20, 48] {
        let angles = (0..views).map(|view| 180.0 * view as f64 / views as f64).collect();
        let geometry = Geometry::new(Beam::Parallel, angles, (32, 32));
        let sinogram = product(&Projection::new(geometry.clone(), 48).unwrap(), head.clone());
        let sinogram = Array2::from_shape_vec((views, 48), sinogram).unwrap();
        refused(Problem::from_sinogram(sinogram.t(), geometry.clone()), "transposed");
        refused(
            Problem::from_sinogram(sinogram.slice(s![1.., ..]), geometry.clone()),
            "one row for each",
        );
        let intensities = sinogram.mapv(|integral| (-0.3 * integral).exp());
        let problem = Problem::from_sinogram(intensities.view(), geometry).unwrap();
        assert!(run(&problem, "direct", &[]).warnings[0].contains("intensities"));
    }
}

#[test]
fn mistakes_in_a_geometry_are_named() {
    let parse = |more: &str| Geometry::parse(&format!("size = 64\n{more}"));
    let radians = "beam = 'parallel'\nangles = { from = 0, step = 0.1, count = 31 }";
    refused(parse(radians), "radians");
    let converted = parse(&format!("{radians}\nangle_unit = 'radians'")).unwrap();
    assert!((converted.angles[10] - 57.29578).abs() < 1e-4);
    refused(parse("beam = 'cone'\nangles = [0]"), "`fan` or `parallel`");
    refused(parse("beam = 'fan'\nangles = [0]"), "needs source_to_centre");
    refused(
        parse("beam = 'fan'\nangles = [0]\nsource_to_centre = 9\nsource_to_detector = 20"),
        "pass through",
    );
    refused(parse("beam = 'parallel'\nangles = []"), "angles");
    refused(parse("beam = 'parallel'\nangles = [nan]"), "angles");
    refused(parse("beam = 'parallel'\nangles = [0]\npixel = 2"), "unknown field");
    refused(
        parse("beam = 'parallel'\nangles = { from = 0, step = 1, count = 9999999999 }"),
        "angles",
    );
}

#[test]
fn impossible_knowledge_is_refused() {
    let problem = || Problem::new(array![[1.0, 2.0]], [1.0], (1, 2)).unwrap();
    refused(problem().with_bounds(1.0, 0.0), "lower bound");
    refused(problem().with_levels(&[1.0, 1.0]), "different levels");
    refused(
        problem().with_levels(&[0.0, 2.0]).unwrap().with_bounds(0.0, 1.0),
        "outside the bounds",
    );
    refused(problem().with_support(array![[true], [true]].view()), "transposed");
    refused(problem().with_noise(-1.0), "noise");
    refused(Problem::new(array![[1.0, 2.0]], [f64::NAN], (1, 2)), "data");
    refused(Problem::new(array![[1.0, 2.0, 3.0]], [1.0], (1, 2)), "a column for each");
}

#[test]
fn tiny_flat_and_empty_images_have_finite_answers() {
    for (shape, value) in [((1, 1), 2.0), ((1, 7), 1.0), ((3, 2), 0.0), ((9, 9), -5.0)] {
        let image = Array2::from_elem(shape, value);
        let problem = Problem::from_k_space(
            k_space(image.view()).unwrap().view(),
            image.mapv(|_| true).view(),
        );
        let geometry = Geometry::new(Beam::Parallel, vec![0.0, 50.0, 90.0], shape);
        let projection = Projection::new(geometry, 14).unwrap();
        let sinogram = product(&projection, image.clone());
        for problem in [problem.unwrap(), Problem::new(projection, sinogram, shape).unwrap()] {
            for method in methods().names().into_iter().filter(|&name| name != "direct") {
                let answer = run(&problem, method, &[]);
                assert!(answer.residual < 0.1, "{method} on {problem:?}: {}", answer.residual);
            }
            let answer = run(&problem.with_levels(&[value, value + 1.0]).unwrap(), "auto", &[]);
            assert_eq!(answer.image, image);
        }
    }
}
