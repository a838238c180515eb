//! The published methods, one file each.

pub(super) mod admm;
pub(super) mod apg;
pub(super) mod basis_pursuit;
pub(super) mod best_fit;
pub(super) mod d_lpmm;
pub(super) mod d_qp;
pub(super) mod fbs;
pub(super) mod l1_l2;
pub(super) mod l_a1;
pub(super) mod lasso;
pub(super) mod lasso_cv;
pub(super) mod mba;
pub(super) mod omp;
pub(super) mod spgl1;
pub(super) mod start;
