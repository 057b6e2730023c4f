//! Prints what wgpu and the other libraries log.

use std::collections::BTreeSet;
use std::sync::{Mutex, OnceLock, PoisonError};

use log::{LevelFilter, Log, Metadata, Record};

use super::terminal::{tell, warn};

const LEVEL_VARIABLE: &str = "TEXELSCOPE_LOG";
/// The set of printed messages is cleared at this size, to bound its memory.
const MOST_REMEMBERED: usize = 1000;

/// Holds the messages that were printed, since a driver may repeat one in every frame.
struct Logger {
    printed: Mutex<BTreeSet<String>>,
    is_level_chosen: bool,
}

/// Only the command calls this: a program that embeds the renderer has its own logger.
pub fn install() {
    static LOGGER: OnceLock<Logger> = OnceLock::new();
    let asked = std::env::var(LEVEL_VARIABLE).ok().filter(|level| !level.is_empty());
    let logger = Logger { printed: Mutex::default(), is_level_chosen: asked.is_some() };
    let level = asked.map_or(Ok(LevelFilter::Warn), |level| level.parse());
    if level.is_err() {
        warn(format!("{LEVEL_VARIABLE} is ignored, since it is not one of: off, error, warn, info, debug, trace"));
    }
    log::set_max_level(level.unwrap_or(LevelFilter::Warn));
    log::set_logger(LOGGER.get_or_init(|| logger)).ok();
}

impl Logger {
    /// None if the message is left out, or was printed before.
    fn line_for(&self, record: &Record) -> Option<String> {
        let library = record.target().split("::").next().unwrap_or_default();
        // winit and rfd also log what they, or this program, recover from.
        if !self.is_level_chosen && !library.starts_with("wgpu") {
            return None;
        }
        let line = format!("{library} ({}): {}", record.level().as_str().to_lowercase(), record.args());
        let mut printed = self.printed.lock().unwrap_or_else(PoisonError::into_inner);
        if printed.len() >= MOST_REMEMBERED {
            printed.clear();
        }
        printed.insert(line.clone()).then_some(line)
    }
}

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.level() <= log::max_level()
    }

    fn log(&self, record: &Record) {
        self.line_for(record).into_iter().for_each(tell);
    }

    fn flush(&self) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_names_its_library_and_is_printed_once() {
        let logger = Logger { printed: Mutex::default(), is_level_chosen: false };
        let record =
            Record::builder().target("wgpu_hal::vulkan").level(log::Level::Warn).args(format_args!("slow")).build();
        assert_eq!([(); 2].map(|()| logger.line_for(&record)), [Some("wgpu_hal (warn): slow".into()), None]);
        let other = Record::builder().target("winit").level(log::Level::Warn).args(format_args!("odd")).build();
        assert_eq!(logger.line_for(&other), None);
        assert!(Logger { is_level_chosen: true, ..logger }.line_for(&other).is_some());
    }
}
