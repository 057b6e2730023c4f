//! Tells what a file, folder or name is, and makes a scene that shows it.

mod download;
mod found;
mod input;
mod lessons;
mod sources;
mod staging;

pub use download::SCENE_FILE;
pub use found::Found;
pub use input::{Opening, classify, open, open_input};
pub use lessons::{Lesson, LessonFolder, OPENING_LESSON, is_lesson_named, lessons};
pub use sources::{files_of_mesh, inputs_of, inputs_of_scene, maps_in_folder, sources_of, undrawn_images};
pub use staging::{Dropped, SUBJECT, coarse_sky, expose_for_sky, frame_meshes};
