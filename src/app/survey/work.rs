//! Keeps the previews and the maps' needs up to date, while a panel shows them.

use std::collections::HashMap;

use egui::{ColorImage, Context, TextureOptions};
use glam::UVec2;

use super::needs::{SeenMap, SeenPart, needs};
use super::preview::{Piece, preview};
use crate::app::activity::Activity;
use crate::app::live_picture::LivePicture;
use crate::background::{Latest, Task};
use crate::error::Result;
use crate::render::{FrameTexture, TextureId};
use crate::scene::{Alpha, Map, Scene};
use crate::workspace::{Listed, Need, PaneFindings, SurveyFindings, Wishes};

type Previews = Vec<(Listed, Vec<Piece>)>;
/// The scene without its time, the picture's size, and the maps.
type NeedsKey = (Scene, UVec2, Vec<TextureId>);

#[derive(Default)]
pub struct Survey {
    pub findings: SurveyFindings,
    /// What each preview was last asked to show.
    previewed: HashMap<Listed, Vec<Piece>>,
    previews: Latest<Previews, Vec<(Listed, ColorImage)>>,
    needs: Latest<NeedsKey, Vec<(TextureId, Need)>>,
}

impl Survey {
    pub fn activity(&self) -> Activity {
        Activity::Waiting.when(self.previews.is_busy() || self.needs.is_busy())
    }

    pub fn collect(&mut self, context: &Context) -> Result<()> {
        if let Some(images) = self.previews.take()? {
            self.previewed.extend(self.previews.asked().cloned().unwrap_or_default());
            let upload = |(listed, image)| (listed, context.load_texture("preview", image, TextureOptions::LINEAR));
            self.findings.previews.extend(images.into_iter().map(upload));
        }
        self.needs.take()?.into_iter().for_each(|needs| self.findings.needs = needs);
        Ok(())
    }

    pub fn update(&mut self, wishes: &Wishes, main: &LivePicture, pane: &PaneFindings) -> Result<()> {
        let wanted = wishes.previews.iter().filter_map(|listed| Some((listed.clone(), pieces(listed, main, pane)?)));
        let missing: Previews = wanted.filter(|(listed, pieces)| self.previewed.get(listed) != Some(pieces)).collect();
        if !missing.is_empty() {
            let draw = |all: Previews| all.into_iter().map(|(listed, pieces)| (listed, preview(&pieces))).collect();
            self.previews
                .request(missing.clone(), |_| Ok(Some(Task::spawn("the outliner", move |_| Ok(draw(missing))))))?;
        }

        let Some(picture) = main.picture.as_ref().map(|picture| picture.size()).filter(|_| wishes.needs) else {
            return Ok(());
        };
        let maps = || pane.textures.iter().filter(|texture| texture.map.is_some());
        let scene = Scene { animation: Default::default(), ..main.scene.clone() };
        self.needs.request((scene, picture, maps().map(|texture| texture.id.clone()).collect()), |_| {
            let (parts, textures) = seen_parts(main, maps(), picture);
            let sizes: Vec<UVec2> = textures.iter().map(|texture| texture.size.truncate()).collect();
            let ids: Vec<TextureId> = textures.into_iter().map(|texture| texture.id.clone()).collect();
            let work = move |progress: &_| Ok(ids.into_iter().zip(needs(&parts, &sizes, picture, progress)?).collect());
            Ok(Some(Task::spawn("the table of textures", work)))
        })
    }
}

/// What a preview shows. None if it has no part that is drawn.
fn pieces((index, name): &Listed, main: &LivePicture, pane: &PaneFindings) -> Option<Vec<Piece>> {
    let object = main.scene.objects.get_index(*index)?.1;
    let is_color = |texture: &&FrameTexture| texture.object == Some(*index) && texture.map == Some(Map::Color);
    let users = pane
        .textures
        .iter()
        .filter(is_color)
        .flat_map(|texture| texture.parts.iter().map(move |part| (*part, texture)));
    let maps: HashMap<usize, &FrameTexture> = users.collect();
    let parts = main.assets.objects.get(*index)?.parts.iter().enumerate();
    let pieces = parts.filter(|(_, part)| name.as_ref().is_none_or(|name| part.name == *name)).map(|(number, part)| {
        let texels = maps.get(&number).and_then(|texture| Some(pane.thumbnail(&texture.id)?.texels.clone()));
        Piece {
            mesh: part.geometry.mesh.clone(),
            to_world: object.transform(0.0),
            color: part.material.color.truncate(),
            map: texels.zip(part.uv_source(object, Map::Color, 0.0)),
        }
    });
    Some(pieces.collect::<Vec<_>>()).filter(|pieces| !pieces.is_empty())
}

/// The scene's parts, and the textures that their maps index. A texture that any part reads at generated coordinates is
/// left out.
fn seen_parts<'a>(
    main: &LivePicture,
    maps: impl Iterator<Item = &'a FrameTexture>,
    picture: UVec2,
) -> (Vec<SeenPart>, Vec<&'a FrameTexture>) {
    let (scene, time) = (&main.scene, main.scene.animation.time);
    let to_clip = scene.camera.projection(picture.x as f32 / picture.y as f32) * scene.camera.view();
    let (mut parts, mut firsts) = (Vec::new(), Vec::new());
    for (object, prepared) in scene.objects.values().zip(&main.assets.objects) {
        let to_world = object.transform(time);
        let eye = to_world.inverse().transform_point3(scene.camera.position);
        firsts.push(parts.len());
        parts.extend(prepared.parts.iter().map(|part| SeenPart {
            mesh: part.geometry.mesh.clone(),
            to_clip: to_clip * to_world,
            culling_eye: part.culls_backs(part.settings(object)).then_some(eye),
            is_opaque: part.material.alpha == Alpha::Opaque && !object.cut,
            maps: Vec::new(),
        }));
    }

    let reading = |texture: &FrameTexture, number: usize| {
        let (index, map) = texture.object.zip(texture.map)?;
        let part = main.assets.objects.get(index)?.parts.get(number)?;
        let source = part.uv_source(scene.objects.get_index(index)?.1, map, time)?;
        Some((firsts.get(index)? + number, source, part.sampler_of(map).anisotropy.max(1) as f32))
    };
    let mut shared: indexmap::IndexMap<&TextureId, Vec<&FrameTexture>> = Default::default();
    maps.for_each(|texture| shared.entry(&texture.id).or_default().push(texture));
    let mut textures = Vec::new();
    for uses in shared.into_values() {
        let readings = uses.iter().flat_map(|texture| texture.parts.iter().map(|number| reading(texture, *number)));
        if let Some(readings) = readings.collect::<Option<Vec<_>>>() {
            for (part, source, anisotropy) in readings {
                parts[part].maps.push(SeenMap { texture: textures.len(), source, anisotropy });
            }
            textures.push(uses[0]);
        }
    }
    (parts, textures)
}
