//! A progress bar on the terminal.

#![expect(clippy::disallowed_methods, reason = "the command line blocks")]

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::terminal::{harmless, on_one_line};
use crate::background::{Progress, Task, unless_it_panics};

/// Runs the work under a progress bar. None if it panics.
pub fn with_progress<T>(work: impl FnOnce(&Progress) -> T) -> Option<T> {
    let progress = Progress::default();
    let bar = ProgressBar::new(1000).with_style(
        ProgressStyle::with_template("{msg:28} {wide_bar} {elapsed}").unwrap_or(ProgressStyle::default_bar()),
    );
    let (shown, watched) = (bar.clone(), progress.clone());
    let _ticker = Task::spawn("the progress bar", move |own| {
        while !own.is_cancelled() {
            let (step, share) = watched.state();
            shown.set_message(harmless(&on_one_line(&step)));
            shown.set_position((share * 1000.0) as u64);
            std::thread::sleep(Duration::from_millis(50));
        }
        Ok(())
    });
    let done = unless_it_panics(|| work(&progress));
    bar.finish_and_clear();
    done
}
