//! What a lesson's text refers to, and what is wrong with it.

use std::path::{Component, Path, PathBuf};

use super::numbers::with_numbers;
use crate::files;
use crate::scene::{Choice, Drawing, Lesson, TextFormat};
use crate::typeset::{Block, Formula, blocks_of};

/// Where a link leads, or a picture comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Link<'a> {
    Web(&'a str),
    Lesson(&'a str),
    Exercise(&'a str),
    Drawing(Drawing),
    /// A lesson may come from anyone, so it cannot make the desktop open a file or a program.
    Other,
}

impl<'a> Link<'a> {
    pub fn of(address: &'a str) -> Self {
        match address.split_once(':') {
            Some(("http" | "https", _)) => Self::Web(address),
            Some(("lesson", name)) => Self::Lesson(name),
            Some(("exercise", name)) => Self::Exercise(name),
            Some(("drawing", name)) => Drawing::ALL
                .iter()
                .find(|drawing| drawing.name() == name)
                .map_or(Self::Other, |drawing| Self::Drawing(*drawing)),
            _ => Self::Other,
        }
    }
}

/// The file of a picture in the text of the file `owner`. The error says why there is none.
pub fn picture_path(source: &str, owner: &Path) -> Result<PathBuf, String> {
    let within = PathBuf::from(&*percent_encoding::percent_decode_str(source).decode_utf8_lossy());
    if source.contains(':') || !within.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
    {
        return Err(format!("the picture {source} is neither a drawing nor a file in the lesson's folder"));
    }
    Ok(files::folder_of(owner).join(within))
}

/// `has` says whether the course has a lesson or an exercise.
pub fn faults_in_text(markdown: &str, owner: &Path, has: &dyn Fn(Link) -> bool) -> Vec<String> {
    let mut faults = Vec::new();
    for block in blocks_of(markdown) {
        for tex in block.formulas() {
            let set = with_numbers(tex, None, [0; 3]).and_then(|filled| Formula::new(&filled, true, [0; 3]));
            faults.extend(set.err().map(|cause| format!("in ${}$: {cause}", tex.trim())));
        }
        let links = block.spans().iter().filter_map(|span| span.link.as_deref());
        let broken = links.filter(|address| !matches!(Link::of(address), Link::Web(_)) && !has(Link::of(address)));
        faults.extend(broken.map(|address| format!("the link to {address} leads to no web page, lesson or exercise")));
        if let Block::Picture { source, .. } = &block
            && !matches!(Link::of(source), Link::Drawing(_))
        {
            let loaded = picture_path(source, owner)
                .and_then(|path| crate::import::load_image(&path).map_err(|error| error.to_string()));
            faults.extend(loaded.err());
        }
    }
    faults
}

/// Each with its key.
pub fn faults_in_lesson(lesson: &Lesson, owner: &Path, has: &dyn Fn(Link) -> bool) -> Vec<String> {
    let texts = lesson.texts().filter(|_| lesson.format == TextFormat::Markdown);
    texts
        .flat_map(|(key, text)| {
            faults_in_text(text, owner, has).into_iter().map(move |fault| format!("{key}: {fault}"))
        })
        .collect()
}
