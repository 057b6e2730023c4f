//! Prints what wgpu and the other libraries log.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use log::{LevelFilter, Log, Metadata, Record};

use super::terminal::{tell, warn};

const LEVEL_VARIABLE: &str = "TEXELSCOPE_LOG";
/// The set of printed messages is cleared at this size, to bound its memory.
const MOST_REMEMBERED: usize = 1000;

/// Holds the messages that were printed, since a driver may repeat one in every frame.
struct Logger(Mutex<BTreeSet<String>>);

/// Only the command calls this: a program that embeds the renderer has its own logger.
pub fn install() {
    static LOGGER: Logger = Logger(Mutex::new(BTreeSet::new()));
    let asked = std::env::var(LEVEL_VARIABLE).ok().filter(|level| !level.is_empty());
    let level = asked.map_or(Ok(LevelFilter::Warn), |level| level.parse());
    if level.is_err() {
        warn(format!("{LEVEL_VARIABLE} is ignored, since it is not one of: off, error, warn, info, debug, trace"));
    }
    log::set_max_level(level.unwrap_or(LevelFilter::Warn));
    log::set_logger(&LOGGER).ok();
}

impl Logger {
    /// None if the message was printed before.
    fn line_for(&self, record: &Record) -> Option<String> {
        let library = record.target().split("::").next().unwrap_or_default();
        let line = format!("{library} ({}): {}", record.level().as_str().to_lowercase(), record.args());
        let mut printed = self.0.lock().unwrap_or_else(PoisonError::into_inner);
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
        let logger = Logger(Mutex::default());
        let record =
            Record::builder().target("wgpu_hal::vulkan").level(log::Level::Warn).args(format_args!("slow")).build();
        assert_eq!([(); 2].map(|()| logger.line_for(&record)), [Some("wgpu_hal (warn): slow".into()), None]);
    }
}
