//! Matrices, vectors and images, from and to files as people save them.
//!
//! A file's format is told from its contents. Wherever a file is read, `FILE:NAME` picks one array
//! of a file that has several, a sheet of a workbook, or one named column of a table.
//! `docs/your-data.md` lists the formats and the limits on sizes.
//!
//! ```
//! use ratioprox::io;
//! use ratioprox::ndarray::array;
//!
//! let folder = tempfile::tempdir()?;
//! let path = folder.path().join("A.csv");
//! std::fs::write(&path, "Spectra\n\nred;green\n1,5;2\n0;-3,25\n")?;
//!
//! let matrix = io::read_matrix(&path)?;
//! assert_eq!(matrix.column_names().unwrap(), ["red", "green"]);
//! assert_eq!(matrix.into_array()?, array![[1.5, 2.0], [0.0, -3.25]]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Some of what is here serves only the command.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod arrays;
mod base;
mod blur;
mod complex;
mod contents;
mod format;
mod image;
mod labels;
mod matrix;
mod pairing;
mod read;
mod system;
mod tables;
mod write;

pub use self::image::Image;
pub use blur::{read_mask, write_kernel};
pub use complex::ComplexMatrix;
pub use labels::read_labels;
pub use matrix::Matrix;
pub use num_complex::Complex64;
pub use read::{
    array_names, read_complex_matrix, read_grey, read_image, read_kernel, read_matrix, read_vector,
};
pub use system::{read_complex_system, read_system};
pub use write::{write_array, write_arrays, write_complex_array, write_complex_arrays};

pub(crate) use base::limits::dimensions;
pub(crate) use base::source::Source;
pub(crate) use base::watch::watch;
#[cfg(feature = "cli")]
pub(crate) use blur::check_kernel_name;
#[allow(unused_imports)]
pub(crate) use read::{read_arrays, read_columns, read_complex_columns, read_kernel_for};
pub(crate) use tables::text::{csv_field, csv_text, write_rows};
#[allow(unused_imports)]
pub(crate) use write::{ArrayFormat, check_output, unused_name, write_scratch};
