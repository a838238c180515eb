use ratioprox::ndarray::Array1;
use ratioprox::operator::{Blur, Differences, Kernel, Operator};
use ratioprox::random::Rng;

use crate::naive::{self, BOUNDARIES, gap, random};

/// Shapes of every parity, with single rows and columns, and one that is split between threads.
fn shapes(rng: &mut Rng) -> Vec<(usize, usize)> {
    let mut shapes = vec![(1, 1), (1, 7), (6, 1), (2, 2), (131, 517)];
    shapes.extend((0..25).map(|_| (1 + rng.below(40), 1 + rng.below(40))));
    shapes
}

fn assert_adjoint(operator: &dyn Operator, rng: &mut Rng) {
    let (m, n) = operator.shape();
    let x: Vec<f64> = (0..n).map(|_| rng.normal()).collect();
    let y: Vec<f64> = (0..m).map(|_| rng.normal()).collect();
    let (mut ax, mut aty) = (vec![f64::NAN; m], vec![f64::NAN; n]);
    operator.apply(&x, &mut ax);
    operator.adjoint(&y, &mut aty);
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    assert!((dot(&ax, &y) - dot(&x, &aty)).abs() < 1e-9);
}

#[test]
fn a_blur_is_a_convolution_and_has_the_right_adjoint() {
    let rng = &mut Rng::new(1);
    for shape in shapes(rng) {
        let size = (1 + rng.below(shape.0.min(9)), 1 + rng.below(shape.1.min(9)));
        let (scene, kernel) = (random(shape, rng), Kernel::new(random(size, rng)).unwrap());
        for boundary in BOUNDARIES {
            let blur = Blur::new(&kernel, shape, boundary).unwrap();
            let expected = naive::blur(&scene, &kernel, boundary);
            assert!(
                gap(&blur.picture(scene.view()).unwrap(), &expected) < 1e-11,
                "{shape:?} {boundary}"
            );
            assert_adjoint(&blur, rng);
        }
    }
}

#[test]
fn differences_match_their_definition_and_have_the_right_adjoint() {
    let rng = &mut Rng::new(2);
    for shape in shapes(rng) {
        let image = random(shape, rng);
        for boundary in BOUNDARIES {
            let differences = Differences::new(shape, boundary);
            let mut field = vec![f64::NAN; 2 * image.len()];
            differences.apply(image.as_slice().unwrap(), &mut field);
            assert_eq!(Array1::from(field), naive::differences(&image, boundary));
            assert_adjoint(&differences, rng);
        }
    }
}
