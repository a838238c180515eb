//! Scores of images.
