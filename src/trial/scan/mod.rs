//! Phantoms, and seeded scans of them.

mod masks;
mod phantom;
mod scanner;

pub use masks::{radial_mask, random_mask};
pub use phantom::Phantom;
pub use scanner::{ScanNoise, ScanTrial, Scanner, k_space};
