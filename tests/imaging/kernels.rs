use ratioprox::imaging::ImageProblem;
use ratioprox::ndarray::{Array2, array};
use ratioprox::operator::Kernel;

use crate::naive::gap;

fn weights(spec: &str) -> Array2<f64> {
    spec.parse::<Kernel>().unwrap().weights().to_owned()
}

#[test]
fn named_kernels_match_the_values_that_fspecial_prints() {
    let gaussian =
        array![[0.0113, 0.0838, 0.0113], [0.0838, 0.6193, 0.0838], [0.0113, 0.0838, 0.0113]];
    assert!(gap(&weights("gaussian:3:0.5"), &gaussian) < 2e-4);
    assert!(gap(&weights("average:4"), &Array2::from_elem((4, 4), 1.0 / 16.0)) < 1e-16);
    assert!(gap(&weights("motion:9:0"), &Array2::from_elem((1, 9), 1.0 / 9.0)) < 1e-16);
    assert!(gap(&weights("motion:4:90"), &(array![[1.], [2.], [2.], [2.], [1.]] / 8.0)) < 1e-15);
    assert!(gap(&weights("gaussian:2:1e-200"), &Array2::from_elem((2, 2), 0.25)) < 1e-16);
}

#[test]
fn a_disk_weighs_each_pixel_by_the_area_that_it_covers() {
    for radius in [0.6, 1.0, 2.5, 3.3] {
        let disk = Kernel::disk(radius).unwrap();
        let offset = |k: usize, step: usize| {
            k as f64 - disk.centre().0 as f64 + (step as f64 - 149.5) / 300.0
        };
        let counts = Array2::from_shape_fn(disk.shape(), |(i, j)| {
            (0..90_000).filter(|k| offset(i, k / 300).hypot(offset(j, k % 300)) < radius).count()
                as f64
        });
        let area = 90_000.0 * std::f64::consts::PI * radius * radius;
        assert!(gap(&disk.weights().to_owned(), &(counts / area)) < 5e-4, "{radius}");
        assert!(disk.is_symmetric());
    }
}

#[test]
fn motion_runs_anticlockwise_from_the_horizontal() {
    let slanted = weights("motion:9:45");
    assert_eq!(slanted.dim(), (7, 7));
    assert!(slanted[(1, 5)] > 0.08 && slanted[(1, 1)] == 0.0);
    assert!(gap(&slanted, &weights("motion:9:-135")) < 1e-14);
}

#[test]
fn bad_kernels_are_refused_with_the_cause() {
    for (spec, cause) in [
        ("gausian:5:1", "did you mean `gaussian`"),
        ("gaussian:5", "gaussian:SIZE:SIGMA"),
        ("gaussian:5:0", "sigma must be a positive"),
        ("average:2.5", "`2.5` is not a size"),
        ("average:0", "from 1 to"),
        ("average:4000000000", "from 1 to"),
        ("disk:1e300", "from 1 to"),
        ("disk:nan", "radius must be a positive"),
        ("motion:5:inf", "angle must be finite"),
    ] {
        let message = spec.parse::<Kernel>().unwrap_err().to_string();
        assert!(message.contains(cause), "{spec}: {message}");
    }
    for (error, cause) in [
        (Kernel::new(array![[1.0, -1.0]]).err(), "sums to zero"),
        (Kernel::new(Array2::zeros((3, 3))).err(), "sums to zero"),
        (Kernel::new(Array2::zeros((0, 3))).err(), "empty"),
        (Kernel::new(array![[1.0, f64::NAN]]).err(), "row 1, column 2 of the kernel is NaN"),
        (Kernel::parse_for("average:99999", (64, 64)).err(), "larger than the image"),
        (ImageProblem::new(Array2::ones((4, 9)), Kernel::average(5).unwrap()).err(), "larger than"),
    ] {
        assert!(error.unwrap().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn a_background_level_is_found_only_where_there_is_one() {
    for spec in
        ["average:9", "gaussian:5:1", "gaussian:9:3", "gaussian:7:5", "disk:4", "motion:9:30"]
    {
        assert_eq!(spec.parse::<Kernel>().unwrap().background(), None, "{spec}");
    }
    for (spec, offset) in [("gaussian:15:1.5", 0.002), ("disk:3", 0.0), ("motion:15:30", 0.05)] {
        let raised = Kernel::new(weights(spec) + offset).unwrap();
        let added = offset * raised.weights().len() as f64;
        assert!(
            (raised.background().unwrap_or(0.0) - added / (1.0 + added)).abs() < 0.01,
            "{spec}"
        );
    }
}
