//! The runs' summaries as text.

use super::run::Outcome;
use crate::measure::{Bin, OnePercentLow, Pass, three_digits};

pub fn summary(outcomes: &[Outcome]) -> String {
    let Some(first) = outcomes.first().map(|outcome| &outcome.report) else { return String::new() };
    let [width, height] = first.setup.size;
    let vsync = if first.setup.vsync { "on" } else { "off" };
    let widest = outcomes.iter().map(|outcome| outcome.name.chars().count()).max().unwrap_or(0);
    let line = |name: &str, cells: Vec<String>, last: &str| {
        cells.iter().fold(format!("{name:widest$}"), |line, cell| format!("{line} {cell:>8}")) + "  " + last
    };
    let headings = ["mean", "p50", "p95", "p99", "max", "1% low", "cpu"].into_iter().chain(Pass::ALL.map(Pass::name));
    let mut lines = vec![
        format!("{}, {width}x{height}, vsync {vsync}, {} frames, in milliseconds", first.setup.adapter, first.frames),
        line("", headings.chain(["ratio", "maps MiB"]).map(String::from).collect(), "histogram"),
    ];
    for Outcome { name, report, texture_bytes, .. } in outcomes {
        let wall = report.frame_ms;
        let tail = [wall.p50, wall.p95, wall.p99, wall.max, report.one_percent_low.ms];
        let times = [Some(wall.mean)].into_iter().chain(tail.map(|time| (report.frames > 1).then_some(time)));
        let times = times.chain([Some(report.cpu_ms.mean)]).chain(Pass::ALL.map(|pass| report.pass_ms(pass)));
        let ratio = format!("{:.2}", wall.p50 / first.frame_ms.p50);
        let cells = times
            .map(|time| time.map_or("-".into(), three_digits))
            .chain([ratio, three_digits(*texture_bytes as f64 / 1048576.0)]);
        lines.push(line(name, cells.collect(), &bars(&report.histogram)));
    }
    lines.push(format!("1% low: {}. Ratio: p50 over the first row's.", OnePercentLow::DEFINITION));
    let unknown = first.frame_ms.percentiles(first.frames).into_iter().filter(|(_, time)| time.is_none());
    let unknown: Vec<&str> = unknown.map(|(name, _)| name).collect();
    if first.frames > 1 && !unknown.is_empty() {
        lines.push(format!("With {} frames, the slowest one stands for {}.", first.frames, unknown.join(" and ")));
    }
    lines.extend(outcomes.iter().filter(|outcome| outcome.report.frames_that_compiled > 0).map(|outcome| {
        format!("{}: {} of the frames compiled a pipeline.", outcome.name, outcome.report.frames_that_compiled)
    }));
    lines.join("\n")
}

/// A sparkline with one character per bin, between the lowest and highest times. Only an empty bin is blank.
fn bars(bins: &[Bin]) -> String {
    const HEIGHTS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
    let fullest = bins.iter().map(|bin| bin.frames).fold(1, usize::max);
    let bars: String = bins.iter().map(|bin| HEIGHTS[(8 * bin.frames).div_ceil(fullest)]).collect();
    bins.first()
        .zip(bins.last())
        .map_or(bars.clone(), |(first, last)| format!("{} {bars} {}", first.from_ms, last.to_ms))
}
