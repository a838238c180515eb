//! The scores of a recovered signal, on vectors small enough to count by eye.

use ratioprox::metrics::{support, support_errors};
use ratioprox::ndarray::array;

#[test]
fn an_entry_is_zero_up_to_a_billionth_of_the_largest() {
    for unit in [1e-30, 1.0, 1e30] {
        let x = array![-1.0, 2e-9, -0.5e-9, 0.0, 0.5] * unit;
        assert_eq!(support(&x), [0, 1, 4]);
        let errors = support_errors(&x, &array![1.0, 0.0, 1.0, 1.0, 1.0]);
        assert_eq!((errors.missing, errors.misidentified), (2, 1));
    }
}
