//! Checking one scene on the CPU: its images one by one, with the layout that they share.

use std::path::Path;

use foldhash::HashMap;
use glam::UVec2;
use indexmap::{IndexMap, IndexSet};

use super::albedo::Albedos;
use super::color_space::{normal_lengths, wrong_tag};
use super::density::Densities;
use super::detail::{over_limit, oversize};
use super::finding::Finding;
use super::green::flipped_green;
use super::layout::{Cover, Layout, Placements, placements};
use super::padding::{Gaps, bleeding_level};
use super::pictures::thumbnail;
use super::profile::{Limits, Profile};
use super::report::{Checked, LayoutFigures, TextureFigures};
use super::storage::{self, Ranges};
use super::subject::{Subject, name_of};
use super::texture::Texture;
use super::{missing, uvs};
use crate::background::Progress;
use crate::error::Result;
use crate::library::{DecodedAssets, shortened};
use crate::scene::{Choice, Origin, Scene};

struct Examiner<'a> {
    subject: &'a Subject,
    decoded: &'a DecodedAssets,
    limits: &'a Limits,
    progress: &'a Progress,
    checked: Checked,
    albedos: Albedos,
    fingerprints: HashMap<u64, &'a Origin>,
    /// The sizes of the images that are neither constant nor palettes.
    sizes: IndexMap<Origin, UVec2>,
}

/// `opened` is the file that the scene came from. This blocks.
pub fn examine(
    scene: &Scene,
    opened: &Path,
    profile: &Profile,
    decoded: &DecodedAssets,
    progress: &Progress,
) -> Result<Checked> {
    let (subject, limits) = (&Subject::of(scene, opened, decoded)?, &profile.limits);
    let checked = Checked {
        findings: missing::other_files(subject),
        notes: unchecked(subject),
        files: subject.files(),
        ..Checked::of(opened)
    };
    let (albedos, fingerprints, sizes) = Default::default();
    let mut examiner = Examiner { subject, decoded, limits, progress, checked, albedos, fingerprints, sizes };
    progress.begin("Checking the maps", subject.images.len())?;
    for origins in by_layout(subject) {
        examiner.layout(&origins)?;
    }
    let Examiner { mut checked, albedos, sizes, .. } = examiner;
    let densities = Densities::of(subject, &sizes, limits);
    let all = [checked.findings, albedos.findings(subject, limits), densities.findings(subject, limits)]
        .into_iter()
        .flatten();
    checked.findings = all.filter_map(|finding| profile.judged(finding)).collect();
    checked.findings.sort_by_key(|finding| (std::cmp::Reverse(finding.severity), finding.code.index()));
    Ok(Checked { density: densities.overall(), ..checked })
}

/// The images in groups that lie alike on the same surfaces.
fn by_layout(subject: &Subject) -> Vec<Vec<&Origin>> {
    let mut groups: Vec<(Placements, Vec<&Origin>)> = Vec::new();
    for (origin, uses) in &subject.images {
        let own = placements(subject, uses);
        match groups.iter_mut().find(|(known, _)| *known == own) {
            Some((_, origins)) => origins.push(origin),
            None => groups.push((own, vec![origin])),
        }
    }
    groups.into_iter().map(|(_, origins)| origins).collect()
}

/// What the check leaves out, and what the models' readers have to say.
fn unchecked(subject: &Subject) -> Vec<String> {
    let undrawn = subject
        .undrawn
        .iter()
        .map(|file| Origin::File(file.clone()))
        .filter(|origin| !subject.images.contains_key(origin));
    let bare = subject.surfaces.iter().filter(|surface| surface.part.has_maps() && !surface.has_own_uvs());
    let lists: [(&str, IndexSet<String>); 2] = [
        ("These images are not drawn here, and so not checked", undrawn.map(|origin| name_of(&origin)).collect()),
        ("These parts have maps but no UVs", bare.map(|surface| surface.part.name.clone()).collect()),
    ];
    let lists = lists.into_iter().filter(|(_, names)| !names.is_empty());
    let lists = lists.map(|(what, names)| format!("{what}: {}.", shortened(&Vec::from_iter(names))));
    let warnings =
        subject.models.values().filter(|model| model.unreadable.is_empty()).flat_map(|model| &model.warnings);
    lists
        .chain((subject.images.is_empty() && subject.undrawn.is_empty()).then(|| "It has no maps.".into()))
        .chain(warnings.map(|warning| format!("{warning}.")))
        .collect()
}

impl<'a> Examiner<'a> {
    /// Checks the images of one layout. That is reported once, on the first with any detail, and its padding on the
    /// image in which that is worst.
    fn layout(&mut self, origins: &[&'a Origin]) -> Result<()> {
        let layout = Layout::of(self.subject, &self.subject.images[origins[0]]);
        let is_palette = layout.as_ref().is_some_and(Layout::is_palette);
        let (mut leader, mut padding) = (None, None::<Finding>);
        let (mut count, mut memory_bytes) = (0, 0);
        for origin in origins {
            self.progress.check()?;
            self.progress.advance(1);
            let texture = match Texture::load(self.subject, origin, self.decoded) {
                Ok(texture) => texture,
                Err(error) => {
                    self.checked.findings.push(missing::unreadable_image(self.subject, origin, &error));
                    continue;
                }
            };
            // A palette is judged as a whole, and has no density and no charts to fault.
            let charted = layout.as_ref().filter(|_| !is_palette);
            let has_detail = self.image(&texture, charted);
            self.sizes.extend((has_detail && !is_palette).then(|| ((*origin).clone(), texture.size())));
            let gaps = charted.filter(|_| has_detail).map(|layout| Gaps::of(layout, &texture));
            self.checked.textures.push(figures(&texture, layout.as_ref(), gaps.as_ref()));
            let Some(gaps) = gaps else { continue };
            (count, memory_bytes) = (count + 1, memory_bytes + texture.memory_bytes);
            let own = uvs::thin_padding(&texture, &gaps, self.limits).map(|finding| texture.blamed(finding));
            let is_worse = |own: &Finding| {
                padding.as_ref().is_none_or(|known| (own.severity, known.figure) > (known.severity, own.figure))
            };
            padding = own.filter(is_worse).or(padding);
            // Only what names the image is needed later.
            leader = leader.or_else(|| Some(texture.without_texels()));
        }
        if let Some((layout, texture)) = layout.as_ref().zip(leader) {
            let found = [
                uvs::overlap(&texture, layout, self.limits),
                uvs::mirroring(&texture, layout, self.limits),
                uvs::collapsed(&texture, layout),
                uvs::wasted_space(&texture, layout, count, memory_bytes, self.limits),
            ];
            self.checked
                .findings
                .extend(found.into_iter().flatten().map(|finding| texture.blamed(finding)).chain(padding));
        }
        Ok(())
    }

    /// Returns whether the image has any detail.
    fn image(&mut self, texture: &Texture<'a>, layout: Option<&Layout>) -> bool {
        let ranges = Ranges::of(texture);
        let has_detail = !ranges.is_constant(texture);
        let first = *self.fingerprints.entry(storage::fingerprint(texture)).or_insert(texture.origin);
        let (lengths, curve) = normal_lengths(texture, layout).unzip();
        let found = [
            lengths,
            flipped_green(texture, layout, curve.flatten(), self.limits),
            wrong_tag(texture),
            (!has_detail).then(|| storage::constant(texture, ranges)),
            (first != texture.origin).then(|| storage::duplicate(texture, first)),
            has_detail.then(|| oversize(texture, layout)).flatten(),
            over_limit(texture, self.limits),
            storage::unused_alpha(texture, ranges),
            storage::odd_size(texture, self.limits),
        ];
        self.checked.findings.extend(found.into_iter().flatten().map(|finding| texture.blamed(finding)));
        self.checked.thumbnails.insert(texture.origin.clone(), thumbnail(texture.image()));
        self.albedos.read(texture);

        has_detail
    }
}

fn figures(texture: &Texture, layout: Option<&Layout>, gaps: Option<&Gaps>) -> TextureFigures {
    let padding = gaps.and_then(Gaps::least);
    TextureFigures {
        name: name_of(texture.origin),
        maps: Vec::from_iter(texture.uses.iter().map(|used| used.map.name()).collect::<IndexSet<_>>()),
        size: texture.size().into(),
        file_bytes: texture.file_bytes,
        memory_bytes: texture.memory_bytes,
        layout: layout.map(|layout| LayoutFigures {
            used: layout.share(Cover::Once),
            overlap: uvs::overlap_of(layout),
            mirrored: uvs::mirrored_of(layout),
            padding,
            bleeds_at_level: padding.map(bleeding_level),
        }),
    }
}
