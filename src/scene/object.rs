//! One object: a mesh, its place, and how it is textured.

use glam::{EulerRot, Mat4, Quat, Vec3, Vec4};

use super::detail::Detail;
use super::mapping::Mapping;
use super::material::Material;
use super::procedural::Procedural;
use super::reflection::Reflection;
use super::sampler::{Mipmaps, Sampler};
use super::setting::{Choice, choice};
use super::source::{AssetKind, Source};
use super::table::{Layer, table};

table! {
    /// `[objects.NAME]`
    Object {
        /// A mesh file or a built-in shape.
        mesh: Option<Source> = Some(Source::builtin("quad")) => "Mesh", picker(AssetKind::Mesh);
        /// Replaces the mesh's UVs with an atlas of charts (UV islands) that do not overlap.
        unwrap: Unwrap = Unwrap::None => "Unwrap";
        /// Where the object's origin is.
        position: Vec3 = Vec3::ZERO => "Position";
        /// Rotation about X, then Y, then Z, in degrees.
        rotation: Vec3 = Vec3::ZERO => "Rotation";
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
        mapping: Mapping,
        procedural: Procedural,
        detail: Detail,
        reflection: Reflection,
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
    /// From object space to the world, at this time.
    pub fn transform(&self, time: f32) -> Mat4 {
        let [x, y, z] = self.rotation.to_array().map(f32::to_radians);
        let turn = Quat::from_rotation_y((self.spin * time).to_radians()) * Quat::from_euler(EulerRot::ZYX, z, y, x);
        Mat4::from_scale_rotation_translation(self.scale, turn, self.position)
    }

    pub fn is_animated(&self) -> bool {
        self.spin != 0.0 || self.mapping.spin != 0.0 || self.mapping.scroll != glam::Vec2::ZERO
    }
}
