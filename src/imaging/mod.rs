//! Deblurring.
