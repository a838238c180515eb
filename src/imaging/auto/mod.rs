//! Deblurring with nothing to tune.
