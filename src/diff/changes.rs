//! What differs between two versions, other than their looks.

use serde::Serialize;

use super::inventory::{ListedImage, StoredImage};
use super::version::Version;
use crate::measure::{download, memory};

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Totals {
    /// Of the whole model as one GLB.
    pub bytes: usize,
    pub image_bytes: usize,
    /// What an engine holds for the images.
    pub memory_bytes: usize,
    pub triangles: usize,
    pub images: usize,
}

impl Totals {
    pub fn of(version: &Version) -> Self {
        let stored = || version.images.iter().map(|image| &image.stored);
        Self {
            bytes: version.bytes,
            image_bytes: stored().map(|image| image.bytes).sum(),
            memory_bytes: stored().map(|image| image.memory_bytes).sum(),
            triangles: version.triangles,
            images: version.images.len(),
        }
    }

    /// For each total: its name, its value here and in `after`, and the change.
    pub fn rows(&self, after: &Self) -> [[String; 4]; 5] {
        let row = |name: &str, value: fn(&Self) -> usize, written: fn(usize) -> String| {
            [name.into(), written(value(self)), written(value(after)), change(value(self), value(after))]
        };
        [
            row("Download", |totals| totals.bytes, download),
            row("Its images", |totals| totals.image_bytes, download),
            row("GPU memory", |totals| totals.memory_bytes, memory),
            row("Images", |totals| totals.images, |count| count.to_string()),
            row("Triangles", |totals| totals.triangles, |count| count.to_string()),
        ]
    }

    pub fn lines(&self, after: &Self) -> Vec<String> {
        let line = |[name, before, after, change]: [String; 4]| match change.is_empty() {
            true => format!("{name}: {before}, unchanged"),
            false => format!("{name}: {before} → {after} ({change})"),
        };
        self.rows(after).map(line).into()
    }
}

/// Such as "−98.7%". It is empty if there is none.
fn change(before: usize, after: usize) -> String {
    let percent = 100.0 * after.abs_diff(before) as f64 / before as f64;
    // What is left must not round to nothing.
    let decimals = if (99.95..100.0).contains(&percent) { 3 } else { usize::from(!(10.0..99.0).contains(&percent)) };
    match (before, after) {
        _ if before == after => String::new(),
        (0, _) => "new".into(),
        (_, 0) => "−100%".into(),
        _ => format!("{}{percent:.decimals$}%", if after < before { '−' } else { '+' }),
    }
}

/// What became of one image.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ImageChange {
    pub name: String,
    /// The materials' textures that read it, as glTF names them.
    pub uses: Vec<String>,
    pub before: Option<StoredImage>,
    pub after: Option<StoredImage>,
    pub remark: Option<String>,
}

impl ImageChange {
    pub fn new(image: &ListedImage, after: Option<StoredImage>, remark: Option<String>) -> Self {
        Self { name: image.name.clone(), uses: image.use_names(), before: Some(image.stored.clone()), after, remark }
    }

    pub fn used_as(&self) -> String {
        if self.uses.is_empty() { "unused".into() } else { self.uses.join(", ") }
    }

    pub fn line(&self) -> String {
        format!("{} ({}): {}", self.name, self.used_as(), self.change())
    }

    pub fn change(&self) -> String {
        let change = match (&self.before, &self.after) {
            (Some(before), Some(after)) if before == after => format!("{before}, unchanged"),
            (Some(before), Some(after)) => format!("{before} → {after}"),
            (Some(before), None) => format!("{before} → removed"),
            (None, after) => after.iter().map(|after| format!("new, {after}")).collect(),
        };
        let remark: String = self.remark.iter().map(|remark| format!("; {remark}")).collect();
        change + &remark
    }
}

/// Pairs images by their place in a material, since tools rename and reorder them. Materials are paired by their names
/// if any are equal, and otherwise by their order.
pub fn image_changes(before: &[ListedImage], after: &[ListedImage]) -> Vec<ImageChange> {
    let materials = |images: &[ListedImage]| -> Vec<String> {
        images
            .iter()
            .flat_map(|image| &image.uses)
            .map(|(_, name)| name.clone())
            .filter(|name| !name.is_empty())
            .collect()
    };
    let later_names = materials(after);
    let has_names = materials(before).iter().any(|name| later_names.contains(name));
    let is_in_place_of = |old: &ListedImage, new: &ListedImage| {
        let mut pairs = old.uses.iter().flat_map(|old| new.uses.iter().map(move |new| (old, new)));
        pairs.any(|((a, own), (b, other))| {
            a.path == b.path && if has_names { own == other } else { a.material == b.material }
        })
    };
    let (mut changes, mut paired) = (Vec::new(), Vec::<(usize, &str)>::new());
    for old in before {
        let is_match = |index: &usize| {
            is_in_place_of(old, &after[*index]) || (old.uses.is_empty() && old.stored == after[*index].stored)
        };
        let sharer = |index: usize| paired.iter().find(|(own, _)| *own == index).map(|(_, name)| *name);
        let found = (0..after.len()).filter(is_match).min_by_key(|index| sharer(*index).is_some());
        let remark = found.and_then(sharer).map(|name| format!("shared with {name}"));
        paired.extend(found.map(|index| (index, &*old.name)));
        changes.push(ImageChange::new(old, found.map(|index| after[index].stored.clone()), remark));
    }
    let added = after.iter().enumerate().filter(|(index, _)| paired.iter().all(|(own, _)| own != index));
    changes.extend(
        added.map(|(_, new)| ImageChange { before: None, ..ImageChange::new(new, Some(new.stored.clone()), None) }),
    );
    changes
}
