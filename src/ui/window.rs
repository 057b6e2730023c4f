//! The window as a whole: its bars, its docks and the picture, and which panels are in view.

use egui::{Align, Rect, Theme, Ui, UiBuilder, vec2};

use super::bars::{quick, status as status_bar, toolbar};
use super::course::path;
use super::docks::{self, Layout, Placement};
use super::exercise::Workbench;
use super::notes::Announced;
use super::panels::Contents;
use super::preferences::{CourseProgress, Preferences};
use super::present::Presentation;
use super::settings::form::Form;
use super::viewport::picture::Viewport;
use super::widgets::keyboard::paint_focus_ring;
use super::widgets::theme::palette;
use super::{commands, prompt};
use crate::document::DocumentId;
use crate::scene::Drawing;
use crate::workspace::{Action, Arrangement, Panel, Request, Status, Workspace};

/// The part of a window that the bars leave for the docks and the picture.
fn room_in(window: Rect) -> Rect {
    let top = window.top() + toolbar::HEIGHT + quick::HEIGHT;
    Rect::from_x_y_ranges(window.x_range(), top..=(window.bottom() - status_bar::HEIGHT).max(top))
}

/// The aspect ratio of a model's picture in a new window of this size.
pub fn picture_aspect(window: glam::UVec2) -> f32 {
    let size = vec2(window.x as f32, window.y as f32).max(vec2(660.0, 340.0));
    Layout::of(Arrangement::Inspect)
        .place(room_in(Rect::from_min_size(Default::default(), size)))
        .picture
        .aspect_ratio()
}

#[derive(Default)]
pub struct Panels {
    pub preferences: Preferences,
    pub progress: CourseProgress,
    /// Whether the next document leaves the arrangement as it is. Any other brings the one that suits it.
    pub keeps_arrangement: bool,
    /// The document that the panels last showed.
    document: Option<DocumentId>,
    /// Whether that document's pane was open, and its probe on.
    instruments: [bool; 2],
    announced: Announced,
    /// The window's last size, without the bars.
    room: Option<Rect>,
    presentation: Option<Presentation>,
    contents: Contents,
    viewport: Viewport,
    workbench: Workbench,
    /// The step whose drawing was last opened.
    step: Option<(DocumentId, u32, Drawing)>,
}

impl Panels {
    /// Shows every panel, and returns the rectangle left for the picture.
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) -> Rect {
        workspace.clamp_selection(status.prepared.map(|_| status.assets));
        workspace.wishes = Default::default();
        let window = ui.ctx().content_rect();
        self.room = Some(room_in(window));
        commands::run_shortcuts(ui.ctx(), workspace);
        if let Some(presentation) = &mut self.presentation {
            presentation.take_keys(ui, workspace, status);
        }
        self.arrange(workspace, status);
        ui.ctx().set_theme(if self.preferences.is_light { Theme::Light } else { Theme::Dark });

        let form = &mut Form { workspace, status };
        let picture = match &mut self.presentation {
            Some(presentation) => {
                path::note_progress(&mut self.progress, form.workspace, status);
                let picture = presentation.show(ui, form, &mut self.contents.pane);
                self.picture(ui, form, picture);
                picture
            }
            None => self.docked(ui, form, window),
        };
        prompt::show(ui, workspace, status);
        paint_focus_ring(ui);

        if !workspace.requests.is_empty() || self.document != Some(workspace.document.id) {
            ui.ctx().request_repaint();
        }
        workspace.document.note_changes(ui.input(|input| input.time));
        if workspace.document.is_changing() {
            // The change becomes an undo step only if a frame comes after it has settled.
            ui.ctx().request_repaint_after_secs(1.1);
        }
        picture
    }

    pub fn is_presenting(&self) -> bool {
        self.presentation.is_some()
    }

    /// The aspect ratio of the picture that a model will be shown in once it is opened.
    pub fn aspect_for_models(&self) -> Option<f32> {
        let mut layout = self.preferences.layout_of(Arrangement::Inspect);
        layout.close(Panel::Pane);
        Some(layout.place(self.room?).picture).filter(Rect::is_positive).map(|picture| picture.aspect_ratio())
    }

    /// Nothing here has a fill: clearing the window to the panels' colour is far cheaper on a software adapter.
    fn docked(&mut self, ui: &mut Ui, form: &mut Form, window: Rect) -> Rect {
        let room = room_in(window);
        let (top, second) = window.with_max_y(room.top()).split_top_bottom_at_y(window.top() + toolbar::HEIGHT);
        let bottom = window.with_min_y(room.bottom());
        toolbar::show(&mut bar(ui, "toolbar", top), form.workspace, form.status, &self.preferences);
        if form.workspace.exercise.is_none() {
            quick::show(
                &mut bar(ui, "quick", second.with_max_y(second.bottom() - 5.0)),
                form,
                &mut self.viewport.camera,
            );
        }

        let Placement { mut docks, picture } = self.preferences.layout().place(room);
        let exercise = form.workspace.exercise.clone();
        docks.retain(|_| exercise.is_none());
        for dock in &docks {
            let body = docks::show_header(ui, dock, self.preferences.layout(), &mut form.workspace.requests);
            let inside = Rect::from_min_max(body.min + vec2(12.0, 8.0), body.max - vec2(4.0, 4.0));
            if inside.is_positive() {
                let mut ui = ui.new_child(UiBuilder::new().id_salt(dock.shown).max_rect(inside));
                ui.shrink_clip_rect(body);
                self.contents.show(&mut ui, dock.shown, form, &mut self.progress, picture);
            }
        }
        match &exercise {
            Some(exercise) => {
                let room = room.with_min_y(second.top());
                self.workbench.show(
                    &mut ui.new_child(UiBuilder::new().id_salt("exercise").max_rect(room)),
                    exercise,
                    form.workspace,
                    form.status,
                    &mut self.progress,
                );
            }
            None => self.picture(ui, form, picture),
        }
        docks.iter().for_each(|dock| docks::show_splitter(ui, dock, &docks, self.preferences.layout()));
        for y in [if exercise.is_some() { second.top() } else { room.top() } - 0.5, room.bottom() + 0.5] {
            ui.painter().hline(window.x_range(), y, (1.0, palette(ui).line));
        }
        let hints = if exercise.is_some() { Default::default() } else { self.viewport.camera.steering.hints() };
        status_bar::show(&mut bar(ui, "status", bottom), form.workspace, form.status, hints);
        picture
    }

    fn picture(&mut self, ui: &mut Ui, Form { workspace, status }: &mut Form, area: Rect) {
        let ui = &mut ui.new_child(UiBuilder::new().id_salt("picture").max_rect(area));
        ui.shrink_clip_rect(area);
        self.viewport.show(ui, workspace, status, &self.contents.shimmer);
    }

    /// Brings the layout into line with the document, and carries out the requests.
    fn arrange(&mut self, workspace: &mut Workspace, status: &Status) {
        let is_new = self.document.replace(workspace.document.id) != self.document;
        if is_new {
            self.start_document(workspace, status);
        }
        self.follow_instruments(workspace);
        self.follow_step(workspace);
        if is_new && workspace.document.lesson.has_text() && self.preferences.layout().is_open(Panel::Lesson) {
            self.preferences.layout().raise(Panel::Lesson);
        }
        // A model's own guesses do not push its textures aside. The status bar counts them.
        let counts_guesses = workspace.last_drop.is_some() || !self.preferences.layout().is_open(Panel::Notes);
        let is_loaded = status.prepared_for(workspace).is_some();
        if is_loaded && self.announced.has_news(workspace, status, counts_guesses) {
            self.preferences.layout().summon(Panel::Notes);
        }
        for request in std::mem::take(&mut workspace.requests) {
            workspace.exercise.take_if(|_| request != Request::ToggleTheme);
            self.carry_out(request, workspace);
            self.follow_instruments(workspace);
        }
        if status.findings.is_charting && !self.preferences.layout().is_open(Panel::Chart) {
            workspace.actions.push(Action::StopStudy);
        }
    }

    fn start_document(&mut self, workspace: &mut Workspace, status: &Status) {
        self.contents.start_document();
        (self.viewport, self.instruments, self.announced) = Default::default();
        workspace.actions.extend(status.findings.is_charting.then_some(Action::StopStudy));
        if !std::mem::take(&mut self.keeps_arrangement) {
            if !workspace.document.lesson.has_text() {
                self.preferences.arrangement = Arrangement::Inspect;
            } else if !self.preferences.layout().is_open(Panel::Lesson) {
                self.preferences.arrangement = Arrangement::Learn;
                self.preferences.layout().raise(Panel::Lesson);
            }
        }
        self.preferences.layouts.values_mut().for_each(Layout::start_document);
    }

    /// The document says whether the pane is open, since a lesson's step can open it. Its probe brings the Probe panel.
    fn follow_instruments(&mut self, workspace: &Workspace) {
        let [pane, probe] = [workspace.document.pane.open, workspace.document.probe.enabled];
        let [had_pane, had_probe] = std::mem::replace(&mut self.instruments, [pane, probe]);
        let layout = self.preferences.layout();
        if !pane {
            layout.close(Panel::Pane);
        } else if !had_pane || !layout.is_open(Panel::Pane) {
            layout.raise(Panel::Pane);
        }
        if probe && !had_probe {
            layout.summon(Panel::Probe);
        }
    }

    /// Each step opens its drawing, or closes the last one's.
    fn follow_step(&mut self, workspace: &mut Workspace) {
        let lesson = &workspace.document.lesson;
        let drawing = lesson.current().map(|step| step.drawing).unwrap_or_default();
        if self.step.replace((workspace.document.id, lesson.step, drawing)) != self.step {
            workspace.drawing = drawing;
            let layout = self.preferences.layout();
            if drawing == Drawing::None { layout.close(Panel::Drawing) } else { layout.raise(Panel::Drawing) }
        }
    }

    fn is_in_view(&mut self, panel: Panel) -> bool {
        if self.is_presenting() {
            return panel == Panel::Pane && self.instruments[0];
        }
        self.room.is_some_and(|room| self.preferences.layout().place(room).docks.iter().any(|dock| dock.shown == panel))
    }

    fn carry_out(&mut self, request: Request, workspace: &mut Workspace) {
        match request {
            Request::Reveal(panel) => {
                // A presentation has room for the pane alone.
                self.presentation.take_if(|_| panel != Panel::Pane);
                workspace.document.pane.open |= panel == Panel::Pane;
                self.preferences.layout().summon(panel);
            }
            Request::Close(panel) => {
                if panel == Panel::Drawing {
                    workspace.drawing = Drawing::None;
                }

                workspace.document.pane.open &= panel != Panel::Pane;
                workspace.document.probe.enabled &= panel != Panel::Probe;
                self.preferences.layout().close(panel);
            }
            Request::Toggle(panel) if self.is_in_view(panel) => self.carry_out(Request::Close(panel), workspace),
            Request::Toggle(panel) => {
                // Opened first, so that it stays for later documents.
                self.preferences.layout().raise(panel);
                self.carry_out(Request::Reveal(panel), workspace);
            }
            Request::Arrange(arrangement) => self.preferences.arrangement = arrangement,
            Request::TogglePresenting => self.presentation = self.presentation.is_none().then(Presentation::default),
            Request::ResetLayout => _ = self.preferences.layouts.remove(&self.preferences.arrangement),
            Request::ToggleTheme => self.preferences.is_light ^= true,
            Request::FindSetting => {
                self.contents.properties.search.wants_focus = true;
                self.carry_out(Request::Reveal(Panel::Properties), workspace);
            }
            Request::FindLesson => {
                self.contents.outline.search.wants_focus = true;
                if !self.preferences.layout().is_open(Panel::Course) {
                    self.preferences.arrangement = Arrangement::Learn;
                }
                self.carry_out(Request::Reveal(Panel::Course), workspace);
            }
            Request::ChartTechniques => {
                self.contents.chart.awaits_techniques = true;
                self.carry_out(Request::Reveal(Panel::Chart), workspace);
            }
        }
    }
}

/// One row of controls across the window.
fn bar(ui: &mut Ui, name: &str, rect: Rect) -> Ui {
    let row = UiBuilder::new().id_salt(name).max_rect(rect.shrink2(vec2(10.0, 0.0)));
    ui.new_child(row.layout(egui::Layout::left_to_right(Align::Center)))
}
