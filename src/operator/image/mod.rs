//! Operators on images.
