//! A bar on the terminal while something slow is done.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::terminal::{harmless, on_one_line};
use crate::background;
use crate::bake::Progress;

/// None if the work panics.
pub fn with_progress<T: Send>(work: impl FnOnce(&Progress) -> T + Send) -> Option<T> {
    let progress = Progress::default();
    let bar = ProgressBar::new(1000).with_style(
        ProgressStyle::with_template("{msg:28} {wide_bar} {elapsed}").unwrap_or(ProgressStyle::default_bar()),
    );
    let show = || {
        let (step, share) = progress.state();
        bar.set_message(harmless(&on_one_line(&step)));
        bar.set_position((share * 1000.0) as u64);
        std::thread::sleep(Duration::from_millis(50));
    };
    let done = background::watching(|| work(&progress), show);
    bar.finish_and_clear();
    done
}
