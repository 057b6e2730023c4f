//! Where an object's texture coordinates come from.

use glam::{Affine2, Mat4, Vec2, Vec3, Vec4, Vec4Swizzles, vec3};

use super::camera::Camera;
use super::setting::choice;
use super::table::table;

table! {
    /// `[objects.NAME.mapping]`
    Mapping {
        /// Where the texture coordinates come from.
        source: MappingSource = MappingSource::Mesh => "Coordinates";
        /// UVs that were dragged in the texture pane, each as `[s, t, new s, new t]`, for every vertex at that s and t.
        moved_uvs: Vec<Vec4> = Vec::new() => "Moved UVs";
        /// Whether generated coordinates are computed per fragment, or per vertex and then interpolated.
        stage: ShaderStage = ShaderStage::Fragment => "Computed per";
        /// For `object-linear` and `eye-linear`: two planes whose dot products with the position give s and t.
        planes: [Vec4; 2] = [Vec4::X, Vec4::Y] => "Planes";
        /// Outlines the planes s = 0 and s = 1 in red, and t = 0 and t = 1 in green.
        show_planes: bool = false => "Show planes";
        /// The axis of a cylindrical or spherical mapping, or the normal of a planar one, in object space.
        axis: Axis = Axis::Y => "Axis";
        /// The middle of the plane, cylinder, sphere or box, in object space.
        center: Vec3 = Vec3::ZERO => "Centre";
        /// The simple surface that two-part mapping wraps the texture round first.
        intermediate: Intermediate = Intermediate::Cylinder => "Intermediate";
        /// The ray that leads from the object to the intermediate surface.
        reach: Reach = Reach::IntermediateNormal => "Reached by";
        /// The distance from the centre to the intermediate surface.
        radius: f32 = 1.5 => "Radius", slider(0.5, 5.0), limits(1e-6, 1e7);
        /// Whether texture coordinates are interpolated with perspective correction.
        interpolation: Interpolation = Interpolation::Perspective => "Interpolation";
        /// Splits each edge of the mesh into this many segments, which shrinks affine and per-vertex errors.
        subdivisions: u32 = 1 => "Mesh splits", log_slider(1.0, 64.0), limits(1.0, 4096.0);
        /// How often the texture repeats along s and t.
        scale: Vec2 = Vec2::ONE => "Tiling";
        /// What fills each repeat of the texture.
        tiling: Tiling = Tiling::Plain => "Repeats";
        /// Turns each hexagon's copy by a random angle of up to this many degrees either way.
        hex_rotation: f32 = 0.0 => "Hex turn", slider(0.0, 180.0);
        /// How many tiles a sheet has along each side.
        sheet_tiles: u32 = 4 => "Tiles a side", slider(1.0, 16.0), limits(1.0, 256.0);
        /// The sheet's tile that is repeated, counted row by row from 0 at the bottom left.
        sheet_tile: u32 = 0 => "Tile", slider(0.0, 15.0), limits(0.0, 65535.0);
        /// Lays the sheet out anew with a margin of this many texels round each tile, which repeats its opposite edges.
        gutter: u32 = 0 => "Gutter", slider(0.0, 32.0), limits(0.0, 4096.0);
        /// Triplanar mapping weights each projection by the normal's component to this power.
        blend_sharpness: f32 = 4.0 => "Blend sharpness", log_slider(1.0, 32.0), limits(1.0, 64.0);
        /// Rotates the texture coordinates counter-clockwise about the origin, in degrees.
        rotation: f32 = 0.0 => "Turn", slider(-180.0, 180.0), limits(-1e7, 1e7);
        /// Added to the texture coordinates after scaling and rotation.
        offset: Vec2 = Vec2::ZERO => "Offset";
        /// Added to the offset each second.
        scroll: Vec2 = Vec2::ZERO => "Scroll";
        /// Added to the rotation each second, in degrees.
        spin: f32 = 0.0 => "Texture spin", slider(-90.0, 90.0), limits(-1e4, 1e4);
    }
    tables {
        projector: Projector,
    }
}

table! {
    /// `[objects.NAME.mapping.projector]`
    Projector {
        /// Where the projector stands, in the world.
        position: Vec3 = vec3(-1.5, 2.0, 3.0) => "Projector";
        /// The point that the middle of the image falls on.
        target: Vec3 = Vec3::ZERO => "Aimed at";
        /// The angle that the image spans, in degrees.
        fov: f32 = 35.0 => "Beam angle", slider(5.0, 120.0), limits(0.01, 179.0);
        /// Draws the outline of the beam.
        show_frustum: bool = false => "Show beam";
    }
}

choice! {
    MappingSource = Mesh {
        /// The UVs stored in the mesh.
        Mesh,
        /// Distances from two planes fixed to the object: the texture moves with it.
        ObjectLinear,
        /// Distances from two planes fixed to the camera: the texture slides over a moving object.
        EyeLinear,
        /// Projected along the axis: smears on faces parallel to it.
        Planar,
        /// Angle round the axis, and height along it.
        Cylindrical,
        /// Longitude and latitude: pinches at the poles.
        Spherical,
        /// Projected along whichever axis the surface faces most.
        Box,
        /// The texture is mapped onto an intermediate surface, and from there onto the object along a ray.
        TwoPart,
        /// Projective texturing: the image is cast onto the object as by a slide projector.
        Projector,
        /// Projected along all three axes, and blended by the normal: no seams, for three times the reads.
        Triplanar,
    }
}

choice! {
    Tiling = Plain {
        /// The same image each time.
        Plain,
        /// Hex tiling: each hexagon shows a random part of the image, and narrow blends hide their borders.
        Hex,
        /// The same with wide, linear blends, which wash the contrast out.
        HexBlended,
        /// One tile of an image that is a sheet of tiles (an atlas).
        Sheet,
    }
}

choice! {
    /// Where in a map a point reads.
    Copies = One {
        /// At its own coordinates.
        One,
        /// In the three nearest hexagons.
        Hex,
        /// The same with linear weights.
        HexBlended,
        /// In three projections.
        Triplanar,
        /// In one tile.
        Sheet,
    }
}

choice! {
    ShaderStage = Fragment {
        /// At every pixel: exact.
        Fragment,
        /// At the vertices, then interpolated: cheap, and wrong in between.
        Vertex,
    }
}

choice! {
    Axis = Y {
        /// The object's X axis.
        X,
        /// The object's Y axis.
        Y,
        /// The object's Z axis.
        Z,
    }
}

choice! {
    Intermediate = Cylinder {
        /// A plane perpendicular to the axis.
        Plane,
        /// An infinite cylinder round the axis.
        Cylinder,
        /// A sphere.
        Sphere,
        /// A cube with the whole texture on each face.
        Box,
    }
}

choice! {
    Reach = IntermediateNormal {
        /// The reflected view ray, as in environment mapping.
        ReflectedRay,
        /// The object's own normal.
        ObjectNormal,
        /// The ray from the centre through the point.
        Centroid,
        /// The intermediate surface's normal: shrink-wrapping.
        IntermediateNormal,
    }
}

choice! {
    Interpolation = Perspective {
        /// Perspective-correct: s/w, t/w and 1/w are interpolated.
        Perspective,
        /// Linear in screen space: the texture kinks along triangle edges.
        Affine,
    }
}

/// A number that was typed may be rounded differently from the mesh file's.
fn is_move_of(entry: Vec4, st: Vec2) -> bool {
    entry.xy().abs_diff_eq(st, 1e-6)
}

impl Mapping {
    /// Scale, then turn, then offset, as they stand at this time.
    pub fn transform(&self, time: f32) -> Affine2 {
        let angle = (self.rotation + self.spin * time).to_radians();
        Affine2::from_scale_angle_translation(self.scale, angle, self.offset + self.scroll * time)
    }

    pub fn copies(&self) -> Copies {
        match self.tiling {
            _ if self.source == MappingSource::Triplanar => Copies::Triplanar,
            Tiling::Plain => Copies::One,
            Tiling::Hex => Copies::Hex,
            Tiling::HexBlended => Copies::HexBlended,
            Tiling::Sheet => Copies::Sheet,
        }
    }

    /// Whether a map is read somewhere else than at the point's own coordinates, which leaves a ray nothing to march in.
    pub fn reads_copies(&self) -> bool {
        self.copies() != Copies::One
    }

    pub fn is_sheet(&self) -> bool {
        self.copies() == Copies::Sheet
    }

    pub fn has_gutters(&self) -> bool {
        self.is_sheet() && self.gutter > 0
    }

    pub fn has_hexagons(&self) -> bool {
        matches!(self.copies(), Copies::Hex | Copies::HexBlended)
    }

    /// Where the mesh's own coordinates are after `moved_uvs`.
    pub fn moved(&self, st: Vec2) -> Vec2 {
        self.moved_uvs.iter().find(|entry| is_move_of(**entry, st)).map_or(st, |entry| entry.zw())
    }

    /// The first entry of `moved_uvs` that applies to none of these coordinates.
    pub fn move_without_vertex<I: Iterator<Item = Vec2>>(&self, coordinates: impl Fn() -> I) -> Option<Vec4> {
        self.moved_uvs.iter().copied().find(|entry| !coordinates().any(|st| is_move_of(*entry, st)))
    }

    pub fn move_uv(&mut self, own: Vec2, to: Vec2) {
        self.moved_uvs.retain(|entry| !is_move_of(*entry, own));
        self.moved_uvs.extend((to != own).then(|| own.extend(to.x).extend(to.y)));
    }

    /// From object space to a space with the centre at its origin and the axis along Y.
    pub fn axis_frame(&self) -> Mat4 {
        let quarter = std::f32::consts::FRAC_PI_2;
        let upright = match self.axis {
            Axis::X => Mat4::from_rotation_z(quarter),
            Axis::Y => Mat4::IDENTITY,
            Axis::Z => Mat4::from_rotation_x(-quarter),
        };
        upright * Mat4::from_translation(-self.center)
    }
}

impl Projector {
    pub fn camera(&self) -> Camera {
        Camera { position: self.position, target: self.target, fov: self.fov }
    }
}

impl MappingSource {
    /// Whether the coordinates jump somewhere, as they do where a cylinder's angle comes round.
    pub fn has_seams(self) -> bool {
        match self {
            Self::Mesh | Self::ObjectLinear | Self::EyeLinear | Self::Planar | Self::Projector => false,
            Self::Cylindrical | Self::Spherical | Self::Box | Self::TwoPart | Self::Triplanar => true,
        }
    }
}
