//! The part of a drawing that lies in the scene, over the picture.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec3Swizzles, Vec4};

use super::mirrors::cube_edges;
use super::triangles::{CORNER_INKS, CORNER_NAMES};
use crate::explain::pixel::Pixel;
use crate::scene::{Drawing, Intermediate, MappingSource};
use crate::typeset::Ink;

/// A line in the world. Its name goes at its end.
pub struct InScene {
    pub points: Vec<Vec3>,
    pub ink: Ink,
    pub name: &'static str,
    pub is_arrow: bool,
}

fn line(points: impl IntoIterator<Item = Vec3>, ink: Ink) -> InScene {
    InScene { points: points.into_iter().collect(), ink, name: "", is_arrow: false }
}

fn arrow(from: Vec3, to: Vec3, name: &'static str, ink: Ink) -> InScene {
    InScene { points: vec![from, to], ink, name, is_arrow: true }
}

pub fn in_scene(drawing: Drawing, pixel: &Pixel) -> Option<Vec<InScene>> {
    let own = &pixel.probed.mechanism;
    // A unit vector is about a seventh of the picture high, however far away it is.
    let (point, unit) = (own.in_world, 0.3 * own.depth * (pixel.camera.fov.to_radians() / 2.0).tan());
    let vector = |way: Vec3, name, ink| arrow(point, point + unit * way, name, ink);
    let mapped = own.mapped.as_ref().map(|mapped| (mapped, mapped.world_to_space().inverse()));
    Some(match drawing {
        Drawing::Weights | Drawing::Tangent => {
            let corners = pixel.triangle?.in_world;
            let edge = |index: usize| InScene {
                name: CORNER_NAMES[index],
                ..line([corners[(index + 1) % 3], corners[index]], Ink::Text)
            };
            let spokes = (0..3)
                .filter(|_| drawing == Drawing::Weights)
                .map(|index| line([point, corners[index]], CORNER_INKS[index]));
            spokes.chain((0..3).map(edge)).collect()
        }
        Drawing::Frame | Drawing::Slopes => vec![
            vector(own.tangent, "T", Ink::Red),
            vector(own.bitangent, "B", Ink::Green),
            vector(own.normal, "N", Ink::Blue),
            vector(own.shading_normal, "", Ink::Orange),
        ],
        Drawing::Reflection | Drawing::Cube | Drawing::SphereMap => {
            vec![vector(own.shading_normal, "n", Ink::Blue), vector(own.mirror.as_ref()?.direction, "", Ink::Orange)]
        }
        Drawing::Shadow | Drawing::ShadowTests if pixel.has_light => {
            vec![vector(own.to_light, "to the light", Ink::Yellow)]
        }
        Drawing::Planes if matches!(pixel.source, MappingSource::ObjectLinear | MappingSource::EyeLinear) => {
            let (mapped, to_world) = mapped?;
            let foot = |plane: Vec4| {
                let normal = plane.truncate();
                to_world.transform_point3(
                    mapped.point.truncate() - normal * plane.dot(mapped.point) / normal.length_squared(),
                )
            };
            mapped
                .planes
                .into_iter()
                .zip([Ink::Red, Ink::Green])
                .map(|(plane, ink)| arrow(foot(plane), point, "", ink))
                .collect()
        }
        Drawing::Intermediate => {
            let ((surface, _, met), (_, to_world)) = (pixel.meeting()?, mapped?);
            let wires = wire_frame(surface, met)
                .into_iter()
                .map(|wire| line(wire.into_iter().map(|at| to_world.transform_point3(at)), Ink::Blue));
            wires.chain([arrow(point, to_world.transform_point3(met), "", Ink::Orange)]).collect()
        }
        // A projection takes its own centre to the far end of the z axis.
        Drawing::Projector => {
            let lens = pixel.projected().and(mapped)?.1 * Vec4::Z;
            vec![arrow(lens.truncate() / lens.w, point, "", Ink::Orange)]
        }
        _ => return None,
    })
}

fn wire_frame(surface: Intermediate, met: Vec3) -> Vec<Vec<Vec3>> {
    let ring = |place: &dyn Fn(Vec2) -> Vec3| {
        (0..=64).map(|step| place(Vec2::from_angle(TAU * step as f32 / 64.0))).collect::<Vec<_>>()
    };
    let level = |y: f32, radius: f32| ring(&|way| (radius * way).extend(y).xzy());
    let outward = met.with_y(0.0).normalize_or(Vec3::X);
    match surface {
        Intermediate::Plane => {
            cube_edges().filter(|edge| edge.iter().all(|end| end.y == met.y.signum())).map(Vec::from).collect()
        }
        Intermediate::Box => cube_edges().map(Vec::from).collect(),
        Intermediate::Cylinder => {
            vec![level(-1.0, 1.0), level(1.0, 1.0), level(met.y, 1.0), vec![outward - Vec3::Y, outward + Vec3::Y]]
        }
        Intermediate::Sphere => {
            vec![level(0.0, 1.0), level(met.y, met.xz().length()), ring(&|way| way.x * outward + way.y * Vec3::Y)]
        }
    }
}
