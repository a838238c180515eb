//! Dense, sparse and matrix-free operators against plain `ndarray` products.

use ratioprox::ndarray::{Array1, Array2, ArrayView1, ArrayViewMut1, s};
use ratioprox::operator::{DenseMatrix, FnOperator, Operator, SparseMatrix};
use ratioprox::random::Rng;
use ratioprox::recovery::Problem;

use crate::{gaussian, l2, normals};

fn forms(a: &Array2<f64>) -> [Box<dyn Operator>; 3] {
    let triplets = a.indexed_iter().filter(|(_, a)| **a != 0.0).map(|((i, j), &a)| (i, j, a));
    let product = |a: Array2<f64>| {
        move |x: &[f64], out: &mut [f64]| {
            ArrayViewMut1::from(out).assign(&a.dot(&ArrayView1::from(x)))
        }
    };
    [
        Box::new(DenseMatrix::new(a.view())),
        Box::new(SparseMatrix::from_triplets(a.nrows(), a.ncols(), triplets).unwrap()),
        Box::new(FnOperator::new(a.dim(), product(a.clone()), product(a.t().to_owned()))),
    ]
}

#[test]
fn a_dense_matrix_is_filled_from_blocks_of_any_layout() {
    let a = gaussian(&mut Rng::new(3), 19, 300);
    let by_columns = a.t().as_standard_layout().into_owned().reversed_axes();
    let mut matrix = DenseMatrix::zeros(19, 300).unwrap();
    matrix.set_columns(0, a.slice(s![.., ..170])).unwrap();
    matrix.set_columns(170, by_columns.slice(s![.., 170..])).unwrap();
    assert_eq!(matrix.to_array(), a);
    let turned = a.slice(s![..;-1, ..;-2]);
    assert_eq!(DenseMatrix::new(turned).to_array(), turned);
    assert!(matrix.set_columns(1, a.view()).is_err() && matrix.set_columns(0, a.t()).is_err());
}

#[test]
fn products_columns_and_adjoints_are_right_at_every_shape() {
    let mut rng = Rng::new(8);
    for (m, n) in [(1, 1), (3, 17), (8, 8), (63, 70), (64, 131), (65, 9), (100, 200)] {
        let thin = |x: f64| if x.abs() < 0.7 { 0.0 } else { x };
        let a = gaussian(&mut rng, m, n).mapv(thin);
        let (x, y) = (normals(&mut rng, n).mapv(thin), normals(&mut rng, m));
        for operator in forms(&a) {
            let (mut ax, mut aty) = (vec![f64::NAN; m], vec![f64::NAN; n]);
            operator.apply(&x.to_vec(), &mut ax);
            operator.adjoint(&y.to_vec(), &mut aty);
            let (ax, aty) = (Array1::from(ax), Array1::from(aty));
            assert!(l2(&(&ax - a.dot(&x))) < 1e-11 && l2(&(&aty - a.t().dot(&y))) < 1e-11);
            assert!((ax.dot(&y) - x.dot(&aty)).abs() < 1e-10);
            assert_eq!(DenseMatrix::from_operator(operator.as_ref()).to_array(), a);
        }
    }
}

#[test]
fn the_norm_equals_that_of_power_iteration() {
    let mut rng = Rng::new(9);
    for (m, n) in [(1, 5), (12, 30), (30, 12)] {
        let a = gaussian(&mut rng, m, n);
        let (gram, mut v) = (a.dot(&a.t()), normals(&mut rng, m));
        for _ in 0..3000 {
            v = gram.dot(&v) / l2(&v);
        }
        let ours = Problem::new(a, Array1::ones(m)).unwrap().squared_norm();
        assert!((ours / l2(&v) - 1.0).abs() < 1e-8);
    }
}
