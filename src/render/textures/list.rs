//! Gathering a frame's textures, and naming them.

use glam::uvec3;

use super::texture::{Content, FrameTexture, TextureId};
use crate::asset::Shape;
use crate::library::{PreparedObject, PreparedPart};
use crate::render::context::FrameContext;
use crate::render::variant::Usage;
use crate::scene::{Choice, EnvironmentLayout, Gamma, LightKind, Map, Material, Source, Table, Technique};

/// `revision` counts the shadow maps and cube faces that have been drawn.
pub fn list_textures(frame: &FrameContext, revision: u64) -> Vec<FrameTexture> {
    let light = if frame.scene.output.gamma == Gamma::Srgb { Content::Light } else { Content::Data };
    let mut list = List { frame, light, revision, all: Vec::new() };
    frame.assets.objects.iter().enumerate().for_each(|(index, object)| list.object(index, object));
    list.sky();
    list.baked_light();
    list.shadow_maps();
    list.all
}

struct List<'a> {
    frame: &'a FrameContext<'a>,
    /// What colours are.
    light: Content,
    revision: u64,
    all: Vec<FrameTexture>,
}

/// `word` ends its name.
fn described(view: &wgpu::TextureView, owner: &str, word: &str, title: &str, source: Option<&Source>) -> FrameTexture {
    let texture = view.texture();
    let size = uvec3(texture.width(), texture.height(), texture.depth_or_array_layers());
    let is_volume = texture.dimension() == wgpu::TextureDimension::D3;
    FrameTexture {
        id: TextureId { view: view.clone(), first_layer: 0, revision: None },
        names: vec![if word.is_empty() { owner.into() } else { format!("{owner}.{word}") }],
        title: title.into(),
        owner: owner.into(),
        source: source.map(Source::short_name).unwrap_or_default(),
        shape: match size.z {
            _ if is_volume => Shape::Volume,
            1 => Shape::Flat,
            _ => Shape::Cube,
        },
        size,
        content: Content::Data,
        object: None,
        parts: Vec::new(),
        map: None,
        layout: None,
        usage: Usage::None,
        drawn: view.clone(),
        packed: None,
        error: None,
    }
}

impl List<'_> {
    fn object(&mut self, index: usize, object: &PreparedObject) {
        let scene = self.frame.scene;
        let Some((name, settings)) = scene.objects.get_index(index) else { return };
        let first = self.all.len();
        for (number, part) in object.parts.iter().enumerate() {
            let owner = if object.named_parts.len() > 1 { format!("{name}.{}", part.name) } else { name.clone() };
            for mut texture in self.of_part(&owner, part) {
                // The UDIM tiles of a material are parts of one name.
                let own = self.all[first..].iter().filter(|known| known.owner == owner && known.title == texture.title);
                if let tiles @ 1.. = own.count() {
                    texture.names[0] += &format!("-{}", tiles + 1);
                }
                match self.all[first..].iter_mut().find(|known| (&known.id, known.map) == (&texture.id, texture.map)) {
                    Some(shared) => {
                        shared.names.append(&mut texture.names);
                        shared.parts.push(number);
                    }
                    None => self.all.push(FrameTexture { object: Some(index), parts: vec![number], ..texture }),
                }
            }
        }
        for texture in self.all[first..].iter_mut().filter(|texture| texture.packed.is_some()) {
            let mut errors = object.parts[texture.parts[0]].storage_errors.iter();
            texture.error = errors.find(|(map, _)| Some(*map) == texture.map).map(|(_, error)| {
                let id = TextureId { view: error.view.clone(), ..texture.id.clone() };
                Box::new(FrameTexture { id, content: Content::Error, ..texture.clone() })
            });
        }
        if let Some(volume) = &object.pattern_volume {
            let texture = described(&volume.view, name, "pattern", "Stored pattern", None);
            self.all.push(FrameTexture { usage: Usage::Volume, object: Some(index), ..texture });
        }
        let mirrored = match (self.frame.captures.get(index).and_then(Option::as_ref), &object.surroundings) {
            (Some(cube), _) => {
                let mut texture = described(cube, name, "reflection", "Captured cube map", None);
                texture.id.revision = Some(self.revision);
                Some(self.surroundings(texture, EnvironmentLayout::Cube))
            }
            (None, Some(map)) => {
                let source = settings.reflection.map.as_ref().or(scene.environment.map.as_ref());
                let texture = described(&map.texture.view, name, "reflection", "Reflection", source);
                Some(self.surroundings(texture, map.layout))
            }
            (None, None) => None,
        };
        self.all.extend(mirrored.map(|texture| FrameTexture { object: Some(index), ..texture }));
    }

    fn of_part(&self, owner: &str, part: &PreparedPart) -> Vec<FrameTexture> {
        let of_map = |&map: &Map| {
            let label = Material::default().key(&map.key().to_string())?.label;
            let has_cones = map == Map::Height && part.technique == Technique::Cone;
            let title = if has_cones { "Height (red) and cone map (green)" } else { label };
            let texture = described(&part.map(map)?.view, owner, map.name(), title, part.material.map(map));
            let content = if map.is_color() { self.light } else { Content::Data };
            let packed = part.map(map)?.packed.clone();
            Some(FrameTexture { usage: Usage::Map, map: Some(map), content, packed, ..texture })
        };
        let volume = part.volume.iter().map(|volume| {
            let texture = described(&volume.view, owner, "volume", "3D map", part.material.volume_map.as_ref());
            FrameTexture { usage: Usage::Volume, content: self.light, ..texture }
        });
        let maxima = part
            .max_pyramid
            .iter()
            .map(|maxima| described(&maxima.view, owner, "maxima", "Maximum heights", part.material.map(Map::Height)));
        let table = part.highlight_table.iter();
        let table = table.map(|table| described(&table.view, owner, "highlight", "Highlight table", None));
        let sheen = part.sheen_table.iter();
        let sheen = sheen.map(|table| described(&table.view, owner, "sheen-albedo", "Sheen's albedo table", None));
        Map::ALL.iter().filter_map(of_map).chain(volume).chain(maxima).chain(table).chain(sheen).collect()
    }

    fn surroundings(&self, texture: FrameTexture, layout: EnvironmentLayout) -> FrameTexture {
        FrameTexture { usage: Usage::Reflection, layout: Some(layout), content: self.light, ..texture }
    }

    fn sky(&mut self) {
        let (assets, source) = (self.frame.assets, self.frame.scene.environment.map.as_ref());
        if let Some(sky) = &assets.sky {
            self.all.push(self.surroundings(described(&sky.texture.view, "sky", "", "Sky", source), sky.layout));
        }
        if let Some(sky) = &assets.prefiltered_sky {
            let texture = described(&sky.view, "sky", "prefiltered", "Prefiltered sky", source);
            self.all.push(self.surroundings(texture, EnvironmentLayout::Cube));
        }
    }

    fn baked_light(&mut self) {
        let assets = self.frame.assets;
        let title = "Irradiance volume";
        self.all.extend(
            assets.irradiance.iter().map(|volume| described(&volume.texture.view, "sky", "irradiance", title, None)),
        );
        self.all.extend(
            assets
                .ground_shadow
                .iter()
                .map(|ground| described(&ground.texture.view, "sky", "ground", "Ground shadow", None)),
        );
    }

    fn shadow_maps(&mut self) {
        let FrameContext { scene, lighting, depth_maps: Some(view), .. } = self.frame else { return };
        for (light, ((name, settings), eyes)) in scene.lights.iter().zip(&lighting.eyes).enumerate() {
            let data = &lighting.world.lights[light];
            let is_positional = settings.kind != LightKind::Directional;
            let reach = if is_positional { data.reach } else { data.shadow_depth };
            let faces = if is_positional { eyes.len() as u32 } else { 1 };
            for cascade in 0..eyes.len() as u32 / faces {
                let texture = match cascade {
                    0 => described(view, name, "shadow", "Shadow map", None),
                    _ => described(view, name, &format!("cascade-{cascade}"), &format!("Cascade {cascade}"), None),
                };
                let first_layer = data.shadow_layer as u32 + cascade;
                self.all.push(FrameTexture {
                    id: TextureId { first_layer, revision: Some(self.revision), ..texture.id },
                    shape: if faces > 1 { Shape::Cube } else { Shape::Flat },
                    size: texture.size.with_z(faces),
                    content: Content::Depth { light, scale: data.shadow_depth, reach, is_positional },
                    usage: Usage::ShadowMap,
                    ..texture
                });
            }
        }
    }
}
