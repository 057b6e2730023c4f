//! Hands the panels' accessibility tree to the system's screen reader, and brings back its requests.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Weak};

use egui::accesskit::{ActionHandler, ActionRequest, ActivationHandler, DeactivationHandler, TreeUpdate};
use egui_winit::accesskit_winit::Adapter;
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

pub struct ScreenReader {
    adapter: Adapter,
    is_listening: Arc<AtomicBool>,
    requests: Receiver<ActionRequest>,
}

/// Called from the system's threads.
#[derive(Clone)]
struct Handler {
    window: Weak<Window>,
    is_listening: Arc<AtomicBool>,
    requests: Sender<ActionRequest>,
}

impl Handler {
    fn wake(&self) {
        self.window.upgrade().iter().for_each(|window| window.request_redraw());
    }
}

impl ActivationHandler for Handler {
    fn request_initial_tree(&mut self) -> Option<TreeUpdate> {
        self.is_listening.store(true, Relaxed);
        self.wake();
        None
    }
}

impl ActionHandler for Handler {
    fn do_action(&mut self, request: ActionRequest) {
        // It fails only once the window is gone.
        self.requests.send(request).ok();
        self.wake();
    }
}

impl DeactivationHandler for Handler {
    fn deactivate_accessibility(&mut self) {
        self.is_listening.store(false, Relaxed);
    }
}

impl ScreenReader {
    /// The window must not have been shown yet.
    pub fn new(event_loop: &ActiveEventLoop, window: &Arc<Window>) -> Self {
        let ((sender, requests), is_listening) = (channel(), Arc::new(AtomicBool::new(false)));
        let handler = Handler { window: Arc::downgrade(window), is_listening: is_listening.clone(), requests: sender };
        let adapter = Adapter::with_direct_handlers(event_loop, window, handler.clone(), handler.clone(), handler);
        Self { adapter, is_listening, requests }
    }

    pub fn handle(&mut self, window: &Window, event: &WindowEvent) {
        self.adapter.process_event(window, event);
    }

    /// Adds the reader's requests to a step's input. The tree is built only while a reader is listening.
    pub fn prepare(&self, context: &egui::Context, input: &mut egui::RawInput) {
        if self.is_listening.load(Relaxed) {
            context.enable_accesskit()
        } else {
            context.disable_accesskit()
        }
        input.events.extend(self.requests.try_iter().map(egui::Event::AccessKitActionRequest));
    }

    pub fn update(&mut self, output: &mut egui::PlatformOutput) {
        if let Some(tree) = output.accesskit_update.take() {
            self.adapter.update_if_active(|| tree);
        }
    }
}
