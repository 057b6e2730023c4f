//! Choosing between X11 and Wayland.

use winit::event_loop::EventLoopBuilder;
use winit::platform::x11::EventLoopBuilderExtX11;
use x11_dl::{xcursor::Xcursor, xinput2::XInput2, xlib::Xlib, xlib_xcb::Xlib_xcb};
use x11rb::rust_connection::RustConnection;

use crate::error::{Error, Result};

/// X11, which on a Wayland desktop is XWayland, comes first: only there can files be dropped on the window.
/// winit allows only one attempt, so X11 is tested beforehand. Keep the test's connection until winit has its own: an X
/// server resets when its last client leaves, and refuses others meanwhile.
pub fn choose_protocol(builder: &mut EventLoopBuilder<()>) -> Result<Option<RustConnection>> {
    // Tests do not run on the main thread.
    builder.with_any_thread(cfg!(test));
    let Ok((connection, _)) = x11rb::connect(None) else { return Ok(None) };
    let has_wayland =
        ["WAYLAND_DISPLAY", "WAYLAND_SOCKET"].iter().filter_map(std::env::var_os).any(|name| !name.is_empty());
    match missing_x11_library() {
        None => drop(builder.with_x11()),
        Some(_) if has_wayland => {}
        Some(library) => return Err(Error::new("no window can be opened", format!("{library} is not installed"))),
    }
    Ok(Some(connection))
}

fn missing_x11_library() -> Option<&'static str> {
    let libraries = [
        ("libX11", Xlib::open().is_ok()),
        ("libX11-xcb", Xlib_xcb::open().is_ok()),
        ("libXcursor", Xcursor::open().is_ok()),
        ("libXi", XInput2::open().is_ok()),
        ("libxkbcommon-x11", xkbcommon_dl::x11::xkbcommon_x11_option().is_some()),
    ];
    libraries.into_iter().find(|(_, is_there)| !is_there).map(|(name, _)| name)
}
