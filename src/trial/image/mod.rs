//! Generated images, and seeded pictures of them.

mod cells;
mod leaves;
mod picture;
mod ridges;
mod scene;
mod texture;

pub use picture::ImageTrial;
pub use scene::Scene;
