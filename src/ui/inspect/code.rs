//! The WGSL that was run to draw the selected object.

use egui::{RichText, ScrollArea, Ui};

use crate::gpu::Excerpt;
use crate::library::Severity;
use crate::scene::keys::{ObjectKey, SamplerKey, SceneKey};
use crate::scene::{Implementation, Named, Setting};
use crate::ui::widgets::controls::spoken;
use crate::ui::widgets::highlight::highlighted;

use crate::ui::widgets::theme::palette;
use crate::workspace::{Status, Workspace};

/// The subjects are the folders of `shaders/library/`.
const SAMPLING: &str = "sampling";

/// The subject that has the shader code for a key.
fn subject_of(key: &SceneKey) -> &'static str {
    match key {
        SceneKey::Objects(Named(_, ObjectKey::Sampler(_) | ObjectKey::Mipmaps(_))) => SAMPLING,
        SceneKey::Objects(Named(_, ObjectKey::Mapping(_))) => "coordinates",
        SceneKey::Objects(Named(_, ObjectKey::Detail(_))) => "detail",
        SceneKey::Objects(Named(_, ObjectKey::Material(_) | ObjectKey::Procedural(_))) => "material",
        SceneKey::Objects(Named(_, ObjectKey::Reflection(_))) => "reflection",
        SceneKey::Shadows(_) => "shadows",
        _ => "lighting",
    }
}

#[derive(Default)]
pub struct Code {
    is_other_side: bool,
    /// The subject that the user has chosen for this document.
    subject: Option<String>,
}

impl Code {
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        self.is_other_side &= status.code[1].is_some();
        if status.code[1].is_some() {
            ui.horizontal_wrapped(|ui| {
                ui.radio_value(&mut self.is_other_side, false, "This side");
                ui.radio_value(&mut self.is_other_side, true, "The other side");
            });
        }
        let drawn = status.code[usize::from(self.is_other_side)];
        let Some(code) = status
            .selected_parts(workspace)
            .find_map(|part| drawn?.get(&(workspace.selection.object, part.name.clone())))
        else {
            ui.label("The selected object is not in the picture, so no code runs for it.");
            return;
        };
        let subject = self.choose_subject(ui, code, workspace);
        if subject == SAMPLING && !self.is_other_side {
            offer_shader_sampler(ui, workspace, status);
        }
        let excerpts: Vec<&Excerpt> = code.iter().filter(|excerpt| excerpt.subject == subject).collect();
        ui.horizontal(|ui| {
            let is_copied = copy_button(ui, "Copy", "Copies the code below.", excerpts.iter().copied())
                | copy_button(ui, "Copy all", "Copies the code of every subject.", code.iter());
            if is_copied {
                workspace.say(Severity::Note, "The code is on the clipboard.");
            }
        });
        ui.separator();
        ScrollArea::both().id_salt(subject).auto_shrink(false).show(ui, |ui| {
            for of_one_file in excerpts.chunk_by(|a, b| a.file == b.file) {
                ui.label(RichText::new(&of_one_file[0].file).small().color(palette(ui).accent));
                for excerpt in of_one_file {
                    ui.add(egui::Label::new(highlighted(ui, &excerpt.text, 12.0, None)).selectable(true).extend());
                    ui.add_space(6.0);
                }
            }
        });
    }

    /// Shows the subject buttons and returns the selected one. The default is that of the lesson's first control.
    fn choose_subject<'a>(&mut self, ui: &mut Ui, code: &'a [Excerpt], workspace: &Workspace) -> &'a str {
        let mut subjects: Vec<&str> = code.iter().map(|excerpt| &*excerpt.subject).collect();
        subjects.sort_by_key(|subject| (subject.is_empty(), *subject));
        subjects.dedup();
        let featured = workspace.document.lesson.controls.first().and_then(|path| SceneKey::parse(path));
        let wanted = self.subject.as_deref().unwrap_or(featured.as_ref().map_or("lighting", subject_of));
        let mut shown =
            subjects.iter().find(|subject| **subject == wanted).or(subjects.first()).copied().unwrap_or_default();
        ui.horizontal_wrapped(|ui| {
            for subject in subjects {
                let title = if subject.is_empty() { "The rest".into() } else { spoken(subject) };
                if ui.selectable_value(&mut shown, subject, title).clicked() {
                    self.subject = Some(subject.into());
                }
            }
        });
        shown
    }
}

fn copy_button<'a>(ui: &mut Ui, label: &str, help: &str, excerpts: impl Iterator<Item = &'a Excerpt>) -> bool {
    let is_clicked = ui.button(label).on_hover_text(help).clicked();
    if is_clicked {
        ui.copy_text(excerpts.map(|excerpt| format!("{}\n", excerpt.text.trim_end())).collect::<Vec<_>>().join("\n"));
    }
    is_clicked
}

fn offer_shader_sampler(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    let is_in_hardware = status.selected_parts(workspace).next().is_some_and(|part| !part.sampler.runs_in_shader());
    let Some(key) =
        workspace.path_of(&ObjectKey::Sampler(SamplerKey::Implementation).to_string()).filter(|_| is_in_hardware)
    else {
        return;
    };
    ui.horizontal_wrapped(|ui| {
        ui.weak("The GPU's own sampler is filtering, so the filters' formulas do not run.");
        if ui.button("Filter in the shader").clicked() {
            workspace.set(&key, &Implementation::Shader.to_value());
        }
    });
}
