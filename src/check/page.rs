//! The findings of several inputs as one HTML page, to send back to their authors.

use std::path::Path;

use super::finding::{Finding, percent};
use super::report::{Checked, TextureFigures, tally};
use crate::error::Result;
use crate::export::html::{self, element, table};
use crate::files;
use crate::measure::memory;

const METHOD: &str = "An error fails the check, a warning is probably a fault, and a note may well be meant. FLIP \
    (Andersson and others, 2020) runs from 0 for no visible difference to 1. GPU memory is what an engine holds, with mip levels.";

pub fn write_report(all: &[Checked], path: &Path) -> Result<()> {
    // The page is sent on, so paths start from their model's folder.
    let whole = |checked: &Checked| files::absolute(checked.input.as_ref());
    let first = all.first().map(|checked| files::folder_of(&whole(checked))).unwrap_or_default();
    let common = first
        .ancestors()
        .find(|folder| all.iter().all(|checked| files::folder_of(&whole(checked)).starts_with(folder)));
    let name = |checked: &Checked| files::name_within(common.unwrap_or(&first), &whole(checked));
    let title = match all {
        [only] => format!("Texture check of {}", name(only)),
        _ => format!("Texture check of {} inputs", all.len()),
    };
    let mut sections = vec![
        element("h1", &title),
        element("p class=lead", &sentence(&tally(all.iter().flat_map(|checked| &checked.findings)))),
    ];
    if all.len() > 1 {
        let entry = |(index, checked): (usize, &Checked)| {
            format!(
                "<li>{}: {}</li>\n",
                element(&format!("a href=#input-{index}"), &name(checked)),
                tally(checked.findings.iter())
            )
        };
        sections.push(format!("<ul>{}</ul>", all.iter().enumerate().map(entry).collect::<String>()));
    }
    for (index, checked) in all.iter().enumerate() {
        sections.extend((all.len() > 1).then(|| element(&format!("h2 id=input-{index}"), &name(checked))));
        let folder = format!("{}{}", files::folder_of(&whole(checked)).display(), std::path::MAIN_SEPARATOR);
        sections.extend(
            checked.summary().iter().chain(&checked.notes).map(|line| element("p", &line.replace(&folder, ""))),
        );
        sections.extend(checked.findings.iter().map(|finding| article(finding, &folder)));
        let titles = ["Image", "Used as", "Size", "GPU memory", "Covered", "Overlap", "Mirrored", "Least padding"];
        sections.extend((!checked.textures.is_empty()).then(|| table(titles, checked.textures.iter().map(row))));
    }
    html::write(path, &title, &sections, METHOD)
}

fn sentence(words: &str) -> String {
    format!("{}{}.", words[..1].to_uppercase(), &words[1..])
}

/// `folder` is left out of the message's paths.
fn article(finding: &Finding, folder: &str) -> String {
    let figure = |(caption, jpeg): &(&str, Vec<u8>)| {
        format!("<figure>{}{}</figure>", html::image(jpeg, "image/jpeg", caption), element("figcaption", caption))
    };
    let detail = |(heading, text): (&str, String)| element("dt", heading) + &element("dd", &text);
    format!(
        "<article class={severity}><h3>{} {} {}</h3>\n{}<dl>{}</dl>\n<div class=strip>{}</div></article>",
        element("b", finding.severity.name()),
        finding.title(),
        element("small", &finding.subject()),
        element("p", &finding.message.replace(folder, "")),
        finding.details().into_iter().map(detail).collect::<String>(),
        finding.pictures.iter().map(figure).collect::<String>(),
        severity = finding.severity.name(),
    )
}

fn row(TextureFigures { name, maps, size: [width, height], memory_bytes, layout, .. }: &TextureFigures) -> [String; 8] {
    let [used, overlap, mirrored] = match layout {
        Some(layout) => [layout.used, layout.overlap, layout.mirrored].map(percent),
        None => ["It tiles".into(), String::new(), String::new()],
    };
    let padding = layout.and_then(|layout| layout.padding.zip(layout.bleeds_at_level));
    let padding =
        padding.map(|(texels, level)| format!("{texels:.1} texels; bleeds at level {level}")).unwrap_or_default();
    [
        name.clone(),
        maps.join(", "),
        format!("{width}×{height}"),
        memory(*memory_bytes),
        used,
        overlap,
        mirrored,
        padding,
    ]
}
