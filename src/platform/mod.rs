//! All that differs between Linux, Windows, macOS and a browser.

mod allocator;
mod browser;
mod console;
mod dialogs;
mod display;
mod interrupts;
#[cfg(target_os = "linux")]
mod linux;
mod menu;
#[cfg_attr(target_family = "wasm", path = "no_screen_reader.rs")]
mod screen_reader;
mod system;
mod threads;

pub use allocator::{return_free_memory, return_large_blocks_when_freed};
pub use browser::browse;
pub use console::{leave_own_console, show_fatal_error};
pub use dialogs::{Dialog, choose_path};
pub use display::{connect_to_display, pump_events, takes_drops, window_attributes};
pub use interrupts::{HeldInterrupts, clean_up_on_signals};
pub use menu::AppMenu;
pub use screen_reader::ScreenReader;
pub use system::{
    CAN_WAIT_FOR_DEVICE, HAS_DRIVE_LETTERS, cache_folder, has_no_graphics_card, home_folder, process_status,
};
pub use threads::{STACK_BYTES, start_thread, wait_for_driver_threads};
