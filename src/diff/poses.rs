//! How a model will be seen, and the cameras and lights that follow from that.

use glam::{DMat4, UVec2, Vec2, Vec3, vec2};
use indexmap::IndexMap;

use crate::advice::{Lighting, on_spiral};
use crate::measure::Patch;
use crate::scene::Camera;

/// However many material variants there are, each is seen from at least this many sides.
const FEWEST_SIDES: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Viewing {
    /// The size of the viewer in pixels, which the model fills.
    pub size: UVec2,
    /// How many times larger than that the model can be made.
    pub zoom: f32,
    /// How many views there are all round.
    pub sides: usize,
    /// Named views, in the world of the scene that the model was made from.
    pub saved: IndexMap<String, Camera>,
}

impl Viewing {
    pub const SIDES: usize = 20;
    pub const MOST_ZOOM: f32 = 32.0;
}

/// A view before it is drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct Pose {
    pub name: String,
    pub camera: Camera,
    pub lighting: Lighting,
    /// It is empty for the default materials.
    pub variant: String,
    /// Whether it is a saved view or a file's camera, and within the model's bounds.
    pub is_inside: bool,
}

/// Views from all round, as far off as `framed` is. Those of one `turn` differ from those of another, and only turn 0
/// has `framed` itself.
pub fn all_round(framed: &Camera, variants: &[String], count: usize, turn: usize) -> Vec<Pose> {
    let each = ((count as f32 / (variants.len() as f32).sqrt()).ceil() as usize).max(FEWEST_SIDES.min(count));
    let pose = |number: usize, index: usize| {
        let (camera, lighting) = match (turn, index) {
            (0, 0) => (framed.clone(), Lighting::AsSet),
            (0, _) => (on_spiral(framed, index - 1, each - 1, number * each), Lighting::of_view(index + number)),
            _ => (on_spiral(framed, index, each, number * each + 7 * turn), Lighting::of_view(index + number)),
        };
        Pose { name: side_of(&camera), camera, lighting, variant: variants[number].clone(), is_inside: false }
    };
    (0..variants.len()).flat_map(|number| (0..each).map(move |index| pose(number, index))).collect()
}

/// Such as "the front left, above". A glTF model faces +Z, so its own left is +X.
fn side_of(camera: &Camera) -> String {
    const SIDES: [&str; 8] = ["front", "front left", "left", "back left", "back", "back right", "right", "front right"];
    let back = (camera.position - camera.target).normalize_or(Vec3::Z);
    let side = SIDES[(back.x.atan2(back.z).to_degrees() / 45.0).round().rem_euclid(8.0) as usize % 8];
    match back.y {
        0.45.. => format!("the {side}, above"),
        ..-0.45 => format!("the {side}, below"),
        _ => format!("the {side}"),
    }
}

pub fn moved(camera: &Camera, by: DMat4) -> Camera {
    let point = |point: Vec3| by.transform_point3(point.as_dvec3()).as_vec3();
    Camera { position: point(camera.position), target: point(camera.target), fov: camera.fov }
}

/// Turns to a patch of a picture of this size, and magnifies it. Unlike moving nearer, that cannot enter the model.
pub fn aimed_at(camera: &Camera, patch: Patch, size: UVec2, zoom: f32) -> Camera {
    let from_middle: Vec2 = (patch.corner + Patch::size_in(size) / 2).as_vec2() - size.as_vec2() / 2.0;
    Camera {
        position: camera.position,
        target: camera.target + camera.shift_at(camera.target, from_middle * vec2(1.0, -1.0) / size.y as f32),
        fov: (2.0 * ((camera.fov.to_radians() / 2.0).tan() / zoom).atan().to_degrees()).clamp(0.01, 179.0),
    }
}

#[cfg(test)]
mod tests {
    use glam::uvec2;

    use super::*;

    #[test]
    fn aiming_centres_the_patch_and_magnifies_it() {
        let camera = Camera { position: Vec3::Z, target: Vec3::ZERO, fov: 90.0 };
        // A picture 200 high spans 2 units at the target, and the patch's middle is 50 right of and 20 above its own.
        let aimed = aimed_at(&camera, Patch { flip: 0.0, corner: uvec2(242, 72) }, uvec2(400, 200), 2.0);
        assert!(aimed.target.abs_diff_eq(Vec3::new(0.5, 0.2, 0.0), 1e-5), "{}", aimed.target);
        assert!((aimed.fov - 2.0 * 0.5_f32.atan().to_degrees()).abs() < 1e-3);
    }

    #[test]
    fn another_turn_has_other_views() {
        let (framed, variants) = (Camera::default(), [String::new()]);
        let [first, second] = [0, 1].map(|turn| all_round(&framed, &variants, 12, turn));
        assert_eq!((first.len(), &first[0].camera), (12, &framed));
        assert!(first.iter().all(|a| second.iter().all(|b| a.camera.position.distance(b.camera.position) > 0.1)));
    }
}
