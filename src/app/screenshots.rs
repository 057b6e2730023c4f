//! Screenshots, from the request until their files are written.

use super::activity::Activity;
use super::file_tasks::FileTasks;
use crate::asset::Image;
use crate::background::Task;
use crate::export::save_image;
use crate::gpu::ReadBack;
use crate::library::Severity;
use crate::workspace::Workspace;

/// The state of a screenshot taken from the window, which a comparison needs to include its labels.
#[derive(Default, PartialEq)]
pub enum WindowShot {
    #[default]
    NotAsked,
    /// The next step lays out the panels without the transient notes.
    AfterNextStep,
    Due,
}

#[derive(Default)]
pub struct Screenshots {
    pub of_window: WindowShot,
    reading: Vec<Task<Image>>,
}

impl Screenshots {
    pub fn save(&mut self, image: ReadBack<Image>) {
        self.reading.push(image.into_task());
    }

    pub fn activity(&self) -> Activity {
        Activity::Waiting.when(!self.reading.is_empty())
    }

    /// Writes the images that have arrived. To be called before the panels are laid out.
    pub fn collect(&mut self, file_tasks: &FileTasks, workspace: &mut Workspace) {
        for image in self.reading.extract_if(.., |task| task.is_finished()).filter_map(|task| task.take()) {
            let path = file_tasks.fresh_path("texelscope", "png");
            if workspace.report(image.and_then(|image| save_image(&image, &path))).is_some() {
                workspace.say(Severity::Note, format!("Saved {}", path.display()));
            }
        }
        if self.of_window == WindowShot::AfterNextStep {
            workspace.messages.retain(|message| message.severity != Severity::Note);
            self.of_window = WindowShot::Due;
        }
    }
}
