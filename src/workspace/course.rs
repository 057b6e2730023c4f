//! What the course's panels and the application tell each other.

use std::sync::Arc;

use egui::TextureHandle;
use glam::Vec2;

use crate::error::Result;
use crate::exercise::{Exercise, Verdict};

/// The reader's choice for the question of a step. Both are counted from 1.
#[derive(Clone, Copy)]
pub struct Guess {
    pub step: u32,
    pub choice: u32,
}

/// The pixel whose numbers and drawing a lesson shows.
#[derive(Clone, Copy)]
pub struct Explaining {
    /// Fractions of the picture's size, from its top left.
    pub ring: Vec2,
    pub pointer: Option<Vec2>,
}

#[derive(Clone, PartialEq)]
pub struct Answer {
    pub exercise: Arc<Exercise>,
    pub code: String,
}

pub struct Marked {
    pub answer: Answer,
    /// An error is the exercise's own.
    pub verdict: Result<Verdict>,
    /// The answer's picture, the right one and their difference.
    pub pictures: [Option<TextureHandle>; 3],
    /// Whether those are of this answer, and not of an earlier one.
    pub has_own_picture: bool,
}
