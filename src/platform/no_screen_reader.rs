//! AccessKit has no adapter for a browser, so there the accessibility tree goes nowhere.

use std::sync::Arc;

use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

pub struct ScreenReader;

impl ScreenReader {
    pub fn new(_event_loop: &ActiveEventLoop, _window: &Arc<Window>) -> Self {
        Self
    }

    pub fn handle(&mut self, _window: &Window, _event: &WindowEvent) {}

    pub fn prepare(&self, _context: &egui::Context, _input: &mut egui::RawInput) {}

    pub fn update(&mut self, _output: &mut egui::PlatformOutput) {}
}
