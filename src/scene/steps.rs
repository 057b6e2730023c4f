//! The scene at each step of its lesson.

use std::path::Path;

use super::file::SceneFile;
use super::inspection::as_pairs;
use super::lesson::{Lesson, Step, TextFormat};
use crate::error::{Error, Result};

impl SceneFile {
    /// The scene with the settings of its lesson's steps, up to this one. Its first step gains the settings that undo
    /// the others, so that all steps still work if it is saved like this.
    pub fn at_step(&self, number: u32) -> Result<Self> {
        let mut scene = self.with_steps(number)?;
        let changes = if number > 1 { self.with_steps(1)?.changes_since(&scene) } else { Vec::new() };
        if let Some((_, first)) = scene.lesson.steps.first_mut() {
            let known = as_pairs(&first.set);
            // A file's path would tie the lesson to this machine.
            let is_needed = |(path, value): &(String, String)| {
                !path.starts_with("lesson.")
                    && !Path::new(value).is_absolute()
                    && known.iter().all(|(set, _)| set != path)
            };
            first.set.extend(changes.into_iter().filter(is_needed).map(|(path, value)| format!("{path}={value}")));
        }
        Ok(scene)
    }

    fn with_steps(&self, number: u32) -> Result<Self> {
        let (mut scene, count) = (self.clone(), self.lesson.steps.len());
        if !(1..=count.max(1)).contains(&(number as usize)) {
            return Err(Error::new(
                format!("step {number}"),
                format!("the lesson's steps go from 1 to {}", count.max(1)),
            ));
        }
        for (name, step) in self.lesson.steps.iter().take(number as usize) {
            let patched = scene.patch(&as_pairs(&step.set), None).and_then(|()| scene.other_side());
            patched.map_err(|error| Error::new(format!("lesson.steps.{name}.set"), error))?;
        }
        scene.lesson.step = number;
        Ok(scene)
    }

    /// The lesson of `authored` with one more step, which leads from its last step to this scene.
    pub fn added_as_step(&self, authored: &Self, mut step: Step) -> Result<Self> {
        let count = self.lesson.steps.len();
        let mut lesson = if count == 0 { self.clone() } else { authored.at_step(count as u32)? };
        if !lesson.lesson.has_text() {
            lesson.lesson.format = TextFormat::Markdown;
        }
        let mut wanted = Self { lesson: Lesson::default(), views: lesson.views.clone(), ..self.clone() };
        if wanted.scene.animation.playing {
            wanted.scene.animation.time = lesson.scene.animation.time;
        }
        let changes = wanted.changes_since(&lesson).into_iter().filter(|(path, _)| !path.starts_with("lesson."));
        step.set = changes.map(|(path, value)| format!("{path}={value}")).collect();
        let mut names = (count + 1..).map(|number| format!("step-{number}"));
        let name = names.find(|name| !lesson.lesson.steps.contains_key(name)).unwrap_or_default();
        lesson.lesson.steps.insert(name, step);
        let has_same_things = |added: &Self| {
            added.scene.objects.keys().eq(self.scene.objects.keys())
                && added.scene.lights.keys().eq(self.scene.lights.keys())
        };
        let added = lesson
            .at_step(count as u32 + 1)
            .ok()
            .filter(has_same_things)
            .map(|added| Self { views: self.views.clone(), ..added });
        added.ok_or_else(|| {
            Error::new("the step", "it can change any setting, but all steps need the same objects and lights")
        })
    }

    /// The scene at each of its lesson's steps.
    pub fn at_every_step(&self) -> impl Iterator<Item = Result<Self>> {
        (1..=self.lesson.steps.len() as u32).map(|number| self.at_step(number))
    }

    /// Drops what a lesson's steps say about an object or a light that has been removed.
    pub fn drop_stale_steps(&mut self) {
        if self.at_every_step().any(|step| step.is_err()) {
            let mut stepped = self.clone();
            for step in self.lesson.steps.values_mut() {
                step.set.retain(|entry| stepped.patch(&as_pairs(std::slice::from_ref(entry)), None).is_ok());
            }
        }
    }
}
