//! One object: a mesh, its place, and how it is textured.

use std::borrow::Cow;

use glam::{EulerRot, Mat4, Quat, Vec2, Vec3, Vec4};
use indexmap::IndexMap;

use super::detail::Detail;
use super::mapping::{Mapping, MappingKey};
use super::material::{Material, MaterialKey};
use super::part::{Part, PartKey};
use super::procedural::Procedural;
use super::reflection::Reflection;
use super::sampler::{Mipmaps, Sampler};
use super::setting::{Choice, choice};
use super::source::{AssetKind, Source};
use super::storage::Storage;
use super::table::{Layer, Named, table};

table! {
    /// `[objects.NAME]`
    Object {
        /// A mesh file or a built-in shape.
        mesh: Option<Source> = Some(Source::builtin("quad")) => "Mesh", picker(AssetKind::Mesh);
        /// The name of one of a glTF file's material variants; empty for its default materials.
        variant: String = String::new() => "Material variant";
        /// Replaces the mesh's UVs with an atlas of charts (UV islands) that do not overlap.
        unwrap: Unwrap = Unwrap::None => "Unwrap";
        /// Measures a mesh with very large coordinates from its first vertex, since 32-bit floats cannot hold them.
        local_origin: bool = false => "Local origin";
        /// Where the object's origin is.
        position: Vec3 = Vec3::ZERO => "Position";
        /// Rotation about X, then Y, then Z, in degrees.
        rotation: Vec3 = Vec3::ZERO => "Rotation";
        /// The point of the mesh that stays in place when the object is rotated.
        pivot: Vec3 = Vec3::ZERO => "Pivot";
        /// The size along each of the object's axes; a negative one mirrors it.
        scale: Vec3 = Vec3::ONE => "Scale";
        /// Rotates the object about the vertical axis, in degrees per second.
        spin: f32 = 0.0 => "Spin", slider(-90.0, 90.0), limits(-1e4, 1e4);
        /// Whether the object shadows others and itself.
        casts_shadow: bool = true => "Casts shadow";
        /// Cuts the object open, to show a solid texture's inside.
        cut: bool = false => "Cut open";
        /// The cut removes all points with ax + by + cz + d > 0, in object space.
        cut_plane: Vec4 = Vec4::Z => "Cutting plane";
    }
    tables {
        material: Layer<Material>,
        sampler: Layer<Sampler>,
        mipmaps: Mipmaps,
        storage: Storage,
        mapping: Mapping,
        procedural: Procedural,
        detail: Detail,
        reflection: Reflection,
        parts: IndexMap<String, Part>,
    }
}

choice! {
    Unwrap = None {
        /// The mesh's own UVs.
        None,
        /// Preserves angles (conformal): a square stays square, but texel density varies.
        Angle,
        /// Preserves areas: texel density is uniform, but texels may be sheared.
        Area,
        /// Minimises texture stretch, so that no direction is undersampled; a compromise between the two.
        Stretch,
    }
}

choice! {
    /// What flattening a chart tries to preserve.
    Preserve = Stretch {
        /// Angles, so that shapes are kept.
        Angle,
        /// Areas, so that texel density is uniform.
        Area,
        /// The spacing of texels on the surface, in every direction.
        Stretch,
    }
}

impl Unwrap {
    pub fn preserve(self) -> Option<Preserve> {
        Preserve::named(self.name())
    }
}

impl Object {
    /// Drops the tables of the parts that set no key.
    pub fn drop_empty_parts(&mut self) {
        self.parts.retain(|_, part| *part != Default::default());
    }

    /// From object space to the world, at this time.
    pub fn transform(&self, time: f32) -> Mat4 {
        let [x, y, z] = self.rotation.to_array().map(f32::to_radians);
        let turn = Quat::from_rotation_y((self.spin * time).to_radians()) * Quat::from_euler(EulerRot::ZYX, z, y, x);
        let pivot = self.pivot * self.scale;
        Mat4::from_scale_rotation_translation(self.scale, turn, self.position + (pivot - turn * pivot))
    }

    /// The object as one of its parts has it.
    pub fn for_part(&self, name: &str) -> Cow<'_, Self> {
        let Some(part) = self.parts.get(name) else { return Cow::Borrowed(self) };
        Cow::Owned(Self {
            // A whole material for the part replaces whatever the object's was.
            material: if part.material.has(MaterialKey::Base) {
                part.material.clone()
            } else {
                part.material.over(&self.material)
            },
            sampler: part.sampler.over(&self.sampler),
            mapping: part.mapping.applied_to(&self.mapping),
            detail: part.detail.applied_to(&self.detail),
            storage: part.storage.over(&self.storage),
            parts: IndexMap::new(),
            ..self.clone()
        })
    }

    /// Moves a UV in the table whose `moved_uvs` this part goes by.
    pub fn move_uv(&mut self, part: &str, own: Vec2, to: Vec2) {
        let mut mapping = self.for_part(part).mapping.clone();
        mapping.move_uv(own, to);
        match self.parts.get_mut(part).filter(|part| part.mapping.has(MappingKey::MovedUvs)) {
            Some(part) => part.mapping.set(MappingKey::MovedUvs, &mapping.moved_uvs),
            None => self.mapping.moved_uvs = mapping.moved_uvs,
        }
    }

    pub fn has_moved_uvs(&self) -> bool {
        let of_parts = self.parts.values().map(|part| part.mapping.values());
        of_parts.chain([&self.mapping]).any(|mapping| !mapping.moved_uvs.is_empty())
    }

    pub fn put_uvs_back(&mut self) {
        self.mapping.moved_uvs.clear();
        for part in self.parts.values_mut().filter(|part| part.mapping.has(MappingKey::MovedUvs)) {
            part.mapping.set(MappingKey::MovedUvs, &Vec::<Vec4>::new());
        }
    }

    pub fn is_animated(&self) -> bool {
        let moves = |mapping: &Mapping| mapping.spin != 0.0 || mapping.scroll != Vec2::ZERO;
        self.spin != 0.0 || moves(&self.mapping) || self.parts.values().any(|part| moves(part.mapping.values()))
    }
}

impl ObjectKey {
    /// If it is a part's own value for one of the object's keys: the part's name, and that key.
    pub fn in_part(&self) -> Option<(&str, Self)> {
        let Self::Parts(Named(part, key)) = self else { return None };
        let key = match key.clone() {
            PartKey::Material(key) => Self::Material(key),
            PartKey::Sampler(key) => Self::Sampler(key),
            PartKey::Mapping(key) => Self::Mapping(key),
            PartKey::Detail(key) => Self::Detail(key),
            PartKey::Storage(key) => Self::Storage(key),
            PartKey::Visible | PartKey::Isolated => return None,
        };
        Some((part, key))
    }
}
