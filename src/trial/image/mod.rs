//! Generated images, and seeded pictures of them.

mod camera;
mod cells;
mod leaves;
mod picture;
mod points;
mod ridges;
mod scene;
mod shake;
mod texture;

pub use camera::Camera;
pub use picture::ImageTrial;
pub use scene::Scene;
pub use shake::camera_shake;
