//! Connecting to the display, and the attributes of a window on it.

use winit::application::ApplicationHandler;
use winit::event_loop::EventLoop;
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::{Icon, Window, WindowAttributes};

use crate::error::{Error, Result};

/// Also the name of the `.desktop` file, by which Wayland finds the icon.
const APP_ID: &str = "texelscope";

const ICON: &[u8] = include_bytes!("../../assets/icon/icon.png");
const ICON_SIDE: u32 = 64;

pub fn connect_to_display() -> Result<EventLoop<()>> {
    let mut builder = EventLoop::builder();
    #[cfg(target_os = "linux")]
    let _connection = super::linux::choose_protocol(&mut builder)?;
    builder.build().map_err(|_| no_display())
}

fn no_display() -> Error {
    let cause = "no display was found; start it from a desktop or with `xvfb-run`, or use `texelscope render` \
        or `texelscope bench`, which need none";
    Error::new("no window can be opened", cause)
}

/// The window's attributes, with the program's name and icon.
pub fn window_attributes() -> WindowAttributes {
    let icon = image::load_from_memory(ICON).ok().and_then(|icon| {
        Icon::from_rgba(icon.thumbnail_exact(ICON_SIDE, ICON_SIDE).into_rgba8().into_raw(), ICON_SIDE, ICON_SIDE).ok()
    });
    let attributes = Window::default_attributes().with_title(APP_ID).with_window_icon(icon);
    // This sets X11's class too.
    #[cfg(target_os = "linux")]
    let attributes = winit::platform::wayland::WindowAttributesExtWayland::with_name(attributes, APP_ID, APP_ID);
    attributes
}

/// winit has no drag and drop on Wayland.
pub fn takes_drops(window: &Window) -> bool {
    !window.window_handle().is_ok_and(|handle| matches!(handle.as_raw(), RawWindowHandle::Wayland(_)))
}

/// Handles the events that are waiting. Returns false once the loop has ended.
#[cfg(not(target_family = "wasm"))]
pub fn pump_events(event_loop: &mut EventLoop<()>, handler: &mut impl ApplicationHandler) -> bool {
    use winit::platform::pump_events::{EventLoopExtPumpEvents, PumpStatus};
    matches!(event_loop.pump_app_events(Some(std::time::Duration::ZERO), handler), PumpStatus::Continue)
}

/// A browser's event loop cannot be pumped.
#[cfg(target_family = "wasm")]
pub fn pump_events(_event_loop: &mut EventLoop<()>, _handler: &mut impl ApplicationHandler) -> bool {
    false
}
