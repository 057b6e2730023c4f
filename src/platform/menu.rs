//! The application menu of macOS. winit's own Quit ends the process without asking the window.

#[derive(Default)]
pub struct AppMenu {
    #[cfg(target_os = "macos")]
    installed: Option<muda::Menu>,
}

#[cfg(target_os = "macos")]
impl AppMenu {
    const QUIT: &str = "quit";

    /// Replaces winit's menu, so it must be called after the launch. On failure, winit's menu stays.
    pub fn install(&mut self) {
        use muda::accelerator::{Accelerator, Code, Modifiers};
        use muda::{Menu, MenuItem, PredefinedMenuItem, Submenu};

        let shortcut = Accelerator::new(Modifiers::META, Code::KeyQ);
        let items = Submenu::with_items(
            "texelscope",
            true,
            &[
                &PredefinedMenuItem::about(None, None),
                &PredefinedMenuItem::separator(),
                &PredefinedMenuItem::hide(None),
                &PredefinedMenuItem::hide_others(None),
                &PredefinedMenuItem::show_all(None),
                &PredefinedMenuItem::separator(),
                &MenuItem::with_id(Self::QUIT, "Quit texelscope", true, Some(shortcut)),
            ],
        );
        self.installed = items.and_then(|items| Menu::with_items(&[&items])).ok().inspect(Menu::init_for_nsapp);
    }

    pub fn was_quit_chosen(&self) -> bool {
        self.installed.is_some() && muda::MenuEvent::receiver().try_iter().any(|event| event.id == Self::QUIT)
    }
}

/// Other desktops have no such menu.
#[cfg(not(target_os = "macos"))]
impl AppMenu {
    pub fn install(&mut self) {}

    pub fn was_quit_chosen(&self) -> bool {
        false
    }
}
