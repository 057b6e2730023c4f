//! The advice: what to choose for each map, and what that saves and costs.

use std::collections::BTreeSet;
use std::path::PathBuf;

use glam::UVec2;
use indexmap::IndexMap;
use serde::Serialize;

use super::choices::User;
use super::limit::Limit;
use super::map_files::{MapFile, files_of, unchanged_recipes};
use super::verdict::Verdict;
use crate::bake_files::TextureRecipe;

use crate::background::Task;
use crate::error::{Error, Result};
use crate::files::Inputs;
use crate::library::{HeldTexture, PreparedAssets, SharedImages, held_textures, texture_bytes};
use crate::measure::{memory, three_digits};
use crate::opening::{inputs_of, sources_of, undrawn_images};
use crate::render::Offscreen;

use crate::scene::{Channel, Choice, Map, MapStorage, Object, Scene, SceneFile};

/// What the search has found out about one texture.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub users: Vec<User>,
    pub storage: MapStorage,
    pub unread_levels: u32,
    /// Whether the views show too little of the texture to judge it.
    pub is_unseen: bool,
}

impl Finding {
    /// For a packed image, one for each channel that is read. Otherwise just itself.
    fn by_channel(self, scene: &Scene, assets: &PreparedAssets) -> Vec<Self> {
        let mut each: IndexMap<_, Vec<User>> = IndexMap::new();
        for user in &self.users {
            let channel =
                user.textures(scene, assets).next().and_then(|(part, _)| part.material.map(user.map)?.channel);
            each.entry(channel).or_default().push(user.clone());
        }
        each.into_values().map(|users| Self { users, ..self.clone() }).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Advice {
    pub texture_bytes_before: usize,
    pub texture_bytes_after: usize,
    #[serde(flatten)]
    pub verdict: Verdict,
    /// The limit is either `max_error` with `max_patch`, or `max_bytes`.
    pub max_error: Option<f64>,
    pub max_patch: Option<f64>,
    pub max_bytes: Option<usize>,
    /// Whether anything smaller than the originals keeps within the error, or anything at all within the budget.
    pub is_met: bool,
    pub size: [u32; 2],
    pub textures: Vec<MapAdvice>,
    /// The images that the scene's files name and the renderer does not draw. They are not counted.
    pub not_drawn: Vec<String>,
    /// The scene that was asked about.
    #[serde(skip)]
    pub(super) asked: SceneFile,
    /// The files that the scene reads.
    #[serde(skip)]
    pub(super) inputs: BTreeSet<PathBuf>,
    /// The inputs and every file that goes with them, drawn or not.
    #[serde(skip)]
    pub(super) protected: Inputs,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct MapAdvice {
    pub name: String,
    pub map: &'static str,
    pub format: String,
    pub size: [u32; 2],
    pub bytes: usize,
    /// Below 0 if the scene has it stored smaller than the error allows.
    pub saved_bytes: i64,
    pub unread_levels: u32,
    pub is_unseen: bool,
    /// The other maps that are stored in the same image. The first of them all has its bytes.
    pub packed_with: Vec<&'static str>,
    pub before: HeldTexture,
    #[serde(skip)]
    pub after: HeldTexture,
    #[serde(skip)]
    pub(super) finding: Finding,
    #[serde(skip)]
    pub(super) files: Vec<MapFile>,
    /// In place of `files`, for a map that stays as it is, with the channel that it reads.
    #[serde(skip)]
    pub(super) unchanged: Vec<(TextureRecipe, Option<Channel>)>,
}

/// The first of a map's textures, with the bytes of all.
fn held(users: &[User], scene: &Scene, assets: &PreparedAssets, shared: &mut SharedImages) -> Result<HeldTexture> {
    let user = &users[0];
    let each = user.textures(scene, assets);
    let each =
        each.filter_map(|(part, texture)| Some(shared.held(part.material.map(user.map)?, user.map.name(), texture)));
    let summed = each.reduce(|all, tile| HeldTexture {
        bytes: all.bytes + tile.bytes,
        stored_bytes: all.stored_bytes + tile.stored_bytes,
        ..all
    });
    summed.ok_or_else(|| Error::new(format!("objects.{}", user.object), "its files changed during the search"))
}

impl Advice {
    /// `file` is the scene that was asked about, and `advised` is that scene with the advice applied.
    pub(super) async fn new(
        offscreen: &mut Offscreen,
        (file, advised): (&SceneFile, &Scene),
        findings: Vec<Finding>,
        (size, limit): (UVec2, Limit),
        verdict: Verdict,
    ) -> Result<Self> {
        let scene = &file.scene;
        let asked = Scene { output: advised.output.clone(), ..scene.clone() };
        let (before, after) = (offscreen.prepare(&asked).await?, offscreen.prepare(advised).await?);
        let mut textures = Vec::new();
        let (mut shared_before, mut shared_after) = Default::default();
        for whole in findings {
            let findings = whole.by_channel(&asked, &before);
            for finding in &findings {
                let was = held(&finding.users, &asked, &before, &mut shared_before)?;
                let is = held(&finding.users, advised, &after, &mut shared_after)?;
                let others = findings.iter().filter(|other| *other != finding);
                let files = files_of(offscreen, advised, finding, &is).await?;
                let unchanged = if files.is_empty() { unchanged_recipes(finding, advised, &after) } else { Vec::new() };
                textures.push(MapAdvice {
                    name: is.name.clone(),
                    map: is.map,
                    format: is.stored_format.clone(),
                    size: is.size,
                    bytes: is.stored_bytes,
                    saved_bytes: was.stored_bytes as i64 - is.stored_bytes as i64,
                    unread_levels: finding.unread_levels,
                    is_unseen: finding.is_unseen,
                    packed_with: others.map(|other| other.users[0].map.name()).collect(),
                    files,
                    unchanged,
                    before: was,
                    after: is,
                    finding: finding.clone(),
                });
            }
        }
        let parts = after.objects.iter().flat_map(|object| &object.parts);
        let maps = parts.flat_map(|part| Map::ALL.iter().filter_map(|map| part.material.map(*map)?.path()));
        let texture_bytes_after = texture_bytes(&held_textures(scene, &after)).1;
        let inputs = file.files().into_iter().chain(maps.map(PathBuf::from)).collect();
        let texture_bytes_before = texture_bytes(&held_textures(scene, &before)).1;
        // Both may have to read the mesh's file again.
        let (decoded, sources) = (offscreen.library.decoded(), sources_of(file));
        let list_files = move |_: &_| Ok((undrawn_images(&asked, &before, &decoded), inputs_of(sources, &decoded)));
        let (not_drawn, protected) = Task::spawn("the advice", list_files).await?;
        let (tolerance, max_bytes, is_met) = match limit {
            Limit::Error(error) => (Some(error), None, textures.iter().any(|map| !map.is_original() && !map.is_unseen)),
            Limit::Memory(bytes) => (None, Some(bytes), texture_bytes_after <= bytes),
        };
        Ok(Self {
            texture_bytes_before,
            texture_bytes_after,
            verdict,
            max_error: tolerance.map(|tolerance| tolerance.mean),
            max_patch: tolerance.map(|tolerance| tolerance.patch),
            max_bytes,
            is_met,
            size: size.into(),
            textures,
            not_drawn,
            protected,
            asked: file.clone(),
            inputs,
        })
    }

    /// Sets the storage keys, in place of any that the scene had.
    pub fn apply(&self, scene: &mut Scene) {
        self.apply_to_parts(scene);
        // A choice that all of an object's parts share is set on the object, where the panel shows it.
        let choices =
            self.textures.iter().flat_map(|map| map.finding.users.iter().map(|user| (user, &map.finding.storage)));
        for (user, storage) in choices.clone().filter(|(user, _)| user.has_table) {
            let mut alike = choices.clone().filter(|(other, _)| other.object == user.object && other.map == user.map);
            if alike.all(|(_, other)| other == storage) {
                user.store(scene, &MapStorage::default());
                User { has_table: false, ..user.clone() }.store(scene, storage);
            }
        }
        scene.objects.values_mut().for_each(Object::drop_empty_parts);
    }

    /// The keys that [`Self::apply`] overrules, with the values that are in force in this scene.
    pub fn overruled_keys(&self, scene: &Scene) -> Vec<(String, toml::Value)> {
        let mut keys = Vec::new();
        for MapAdvice { finding, .. } in &self.textures {
            for (user, own) in finding.users.iter().map(|user| (user, user.storage_in(scene))) {
                let part = if user.has_table { format!(".parts.{}", user.part) } else { String::new() };
                let path = |key: &str| format!("objects.{}{part}.storage.{}.{key}", user.object, user.map.name());
                let MapStorage { format, max_size, packed } = finding.storage;
                keys.extend((own.format != format).then(|| (path("format"), own.format.name().into())));
                keys.extend((own.max_size != max_size).then(|| (path("max_size"), own.max_size.into())));
                keys.extend((own.packed != packed).then(|| (path("packed"), own.packed.into())));
            }
        }
        keys
    }

    pub(super) fn apply_to_parts(&self, scene: &mut Scene) {
        *scene = scene.with_original_maps();
        for MapAdvice { finding, .. } in &self.textures {
            finding.users.iter().for_each(|user| user.store(scene, &finding.storage));
        }
    }

    pub fn summary(&self) -> Vec<String> {
        let (before, after) = (self.texture_bytes_before, self.texture_bytes_after);
        let share = three_digits(100.0 * after as f64 / before as f64);
        let [width, height] = self.size;
        let too_exact = self.max_error.zip(self.max_patch).map(|(mean, patch)| {
            format!(
                "An error of {mean}, and {patch} in a patch, cannot be met with anything smaller than the original maps \
                 that are seen."
            )
        });
        let too_small = self
            .max_bytes
            .map(|bytes| format!("A budget of {} cannot be met: this is the least memory.", memory(bytes)));
        let Verdict { flip_mean, flip_worst, flip_own_view, flip_patch, flip_patch_in, .. } = &self.verdict;
        let lines = [
            format!("From {} to {}, which is {share}%.", memory(before), memory(after)),
            format!("Worst patch: {flip_patch:.3}, in {flip_patch_in}. {}", by_eye(*flip_patch)),
            format!(
                "Mean FLIP over the subject at {width}×{height}: {flip_own_view:.4} from your view. From views that the \
                 search did not use, {flip_mean:.4} on average and {flip_worst:.4} at worst."
            ),
        ];
        let not_drawn = Some(&self.not_drawn).filter(|names| !names.is_empty());
        let not_drawn =
            not_drawn.map(|names| format!("Not drawn, so left alone and not counted: {}.", names.join(", ")));
        lines.into_iter().chain(too_exact.or(too_small).filter(|_| !self.is_met)).chain(not_drawn).collect()
    }
}

/// What a worst patch usually looks like.
fn by_eye(patch: f64) -> &'static str {
    match patch {
        0.0 => "No pixel changes.",
        ..=0.15 => "That is usually hard to see.",
        ..=0.3 => "That usually shows side by side.",
        _ => "That is plain to see.",
    }
}

impl MapAdvice {
    fn is_original(&self) -> bool {
        self.finding.storage == MapStorage::default()
    }

    pub fn remark(&self, is_on_budget: bool) -> Option<String> {
        Some(match self.unread_levels {
            _ if self.is_unseen => "no view shows enough of it, so it is left alone".into(),
            _ if self.is_original() && !is_on_budget => "nothing smaller was found that keeps within the limit".into(),
            _ if !self.packed_with.is_empty() && !self.is_original() => {
                format!("it stays in one image with {}", self.packed_with.join(" and "))
            }
            0 => return None,
            1 => "no view reads level 0".into(),
            count => format!("no view reads levels 0 to {}", count - 1),
        })
    }
}
