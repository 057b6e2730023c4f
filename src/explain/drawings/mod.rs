//! Each mechanism, drawn for one pixel. A drawing is None if the pixel lacks what it is about.

mod coordinates;
mod detail;
mod in_scene;
mod mirrors;
mod noise;
mod page;
mod sampling;
mod shadows;
mod triangles;

pub use in_scene::{InScene, in_scene};

use super::pixel::Pixel;
use crate::scene::Drawing;
use crate::typeset::Sketch;

/// The error says what the drawing needs.
pub fn sketch_of(drawing: Drawing, pixel: &Pixel) -> Result<Sketch, String> {
    const COLOR_MAP: &str = "a colour map";
    const MESH_UVS: &str = "the mesh's own coordinates";

    let (sketch, need) = match drawing {
        Drawing::None => return Err("This step has no drawing.".into()),
        Drawing::Axes => (sampling::axes(pixel), COLOR_MAP),
        Drawing::HalfTexel => (sampling::half_texel(pixel), COLOR_MAP),
        Drawing::Bilinear => {
            (sampling::bilinear(pixel), "a colour map that is read with a nearest or a bilinear filter")
        }
        Drawing::Footprint => (sampling::footprint(pixel), COLOR_MAP),
        Drawing::Pyramid => (sampling::pyramid(pixel), COLOR_MAP),
        Drawing::Wrap => (sampling::wrap(pixel), COLOR_MAP),
        Drawing::Weights => (triangles::weights(pixel), MESH_UVS),
        Drawing::Perspective => (triangles::perspective(pixel), "a surface"),
        Drawing::Tangent => (triangles::tangent(pixel), MESH_UVS),
        Drawing::Planes => (coordinates::planes(pixel), "coordinates from two planes that cross"),
        Drawing::Intermediate => {
            (coordinates::intermediate(pixel), "planar, cylindrical, spherical or two-part mapping")
        }
        Drawing::Projector => (coordinates::projector(pixel), "a projector that faces it"),
        Drawing::Lattice => (noise::lattice(pixel), "noise in two dimensions"),
        Drawing::Octaves => (noise::octaves(pixel), "noise"),
        Drawing::Slopes => (detail::slopes(pixel), "bump mapping from heights"),
        Drawing::Frame => (detail::frame(pixel), "tangents"),
        Drawing::Ray => (detail::ray(pixel), "a ray that is traced into a relief"),
        Drawing::Reflection => (mirrors::reflection(pixel), "a reflection"),
        Drawing::Cube => (mirrors::cube(pixel), "a cube map"),
        Drawing::SphereMap => (mirrors::sphere_map(pixel), "a sphere map or a latitude–longitude map"),
        Drawing::Shadow => (shadows::from_the_side(pixel), "a light with a shadow map"),
        Drawing::ShadowTests => (shadows::tests(pixel), "a light with a shadow map"),
    };
    sketch.ok_or_else(|| format!("This drawing needs a pixel with {need}."))
}
