//! Starting by a double click, with no terminal to print to.

use std::io::IsTerminal;

use crate::error::Error;

/// On Windows this is a console program, so that a shell waits for it and shows its output. A double click therefore
/// opens a console, which nothing else is attached to. Closes that, and says whether it did.
#[cfg(windows)]
#[expect(unsafe_code, reason = "the console can only be reached through the Windows API")]
pub fn leave_own_console() -> bool {
    use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};

    let mut processes = [0; 2];
    // SAFETY: the list has room for as many numbers as is said, and FreeConsole takes no arguments.
    unsafe { GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1 && FreeConsole() != 0 }
}

#[cfg(not(windows))]
pub fn leave_own_console() -> bool {
    false
}

/// Shows the error in a dialog if its text would go unseen. On Linux, desktops keep a program's output in their log.
pub fn show_fatal_error(error: &Error, has_left_console: bool) {
    let is_from_finder = cfg!(target_os = "macos")
        && std::env::current_dir().is_ok_and(|folder| folder.parent().is_none())
        && !std::io::stderr().is_terminal();
    if has_left_console || is_from_finder {
        let dialog = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title("texelscope");
        dialog.set_description(error.to_string()).show();
    }
}
