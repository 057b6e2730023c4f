//! Views that show a small part as large as the whole model is, so that a label counts as much as a wall.

use std::f32::consts::PI;

use glam::{Mat4, Vec3};

use super::choices::User;
use super::judge::Judge;
use crate::asset::{Bounds, Mesh};
use crate::bake::mesh::pieces;
use crate::error::Result;
use crate::library::PreparedAssets;
use crate::scene::{Camera, Scene};

/// How many times nearer than the user's camera a close-up is, at least and at most.
const LEAST_ZOOM: f32 = 1.5;
const MOST_ZOOM: f32 = 16.0;

/// Of the parts that share a texture, this many of the smallest get a close-up.
const PARTS_A_TEXTURE: usize = 3;

/// The sides from which a part shows most are tried, since its largest piece may be hidden from some.
const SIDES_TRIED: usize = 3;

/// Adds close-ups of the small parts that these views show, and returns their numbers.
pub fn add_close_ups(judge: &mut Judge, groups: &[Vec<User>], views: &[usize]) -> Result<Vec<usize>> {
    let assets = judge.offscreen.prepare(&judge.original)?;
    let mut cameras: Vec<Camera> = views.iter().map(|view| judge.views[*view].camera.clone()).collect();
    cameras.dedup();
    let (mut done, mut added): (Vec<User>, Vec<usize>) = Default::default();
    for users in groups {
        let framings = users.iter().filter_map(|user| Some((user, Framing::of(user, &judge.original, &assets)?)));
        let mut framings: Vec<(&User, Framing)> = framings.collect();
        framings.sort_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
        let mut count = 0;
        for (user, framing) in framings {
            if count == PARTS_A_TEXTURE {
                break;
            }
            if !done.iter().any(|other| other.shares_part_with(user)) {
                done.push(user.clone());
                if let Some(camera) = best_side(judge, user, &framing, &cameras)? {
                    added.extend(judge.add_in_two_lights(&camera, Some(user))?);
                }
            }
            count += usize::from(judge.views.iter().any(|view| view.focus.is_some() && view.judges(user)));
        }
    }
    Ok(added)
}

/// None if no camera sees the part, near or far.
fn best_side(judge: &mut Judge, user: &User, framing: &Framing, cameras: &[Camera]) -> Result<Option<Camera>> {
    let mut showing_most = |cameras: Vec<Camera>| -> Result<Vec<Camera>> {
        let mut seen = Vec::new();
        for camera in cameras {
            seen.push((judge.coverage(&camera, std::slice::from_ref(user))?[0], camera));
        }
        seen.sort_by_key(|(coverage, _)| std::cmp::Reverse(*coverage));
        Ok(seen.into_iter().filter(|(coverage, _)| *coverage > 0).map(|(_, camera)| camera).collect())
    };
    let sides = showing_most(cameras.to_vec())?;
    let near = sides.iter().take(SIDES_TRIED).map(|camera| framing.facing_as(camera)).collect();
    Ok(showing_most(near)?.into_iter().next())
}

struct Framing {
    target: Vec3,
    distance: f32,
}

impl Framing {
    /// None for a part that is large enough as it is.
    fn of(user: &User, scene: &Scene, assets: &PreparedAssets) -> Option<Self> {
        let time = scene.animation.time;
        let objects = scene.objects.values().zip(&assets.objects);
        let whole =
            objects.filter_map(|(object, own)| Some(own.parts.first()?.bounds.transformed(object.transform(time))));
        let whole: Bounds = whole.flat_map(|bounds| [bounds.min, bounds.max]).collect();

        let to_world = scene.objects.get(&user.object)?.transform(time);
        let pieces = user.textures(scene, assets).flat_map(|(part, _)| measured_pieces(&part.geometry.mesh, to_world));
        let pieces: Vec<(f32, Bounds)> = pieces.collect();
        let (_, largest) = pieces.iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
        // Many small pieces, such as leaves, are as large as a ball of their area.
        let radius = largest.radius().max((pieces.iter().map(|(area, _)| area).sum::<f32>() / (4.0 * PI)).sqrt());

        let own = scene.camera.distance();
        let fitting = radius / (scene.camera.fov.to_radians() / 2.0).sin();
        let distance = (own * radius / whole.radius()).max(fitting).max(own / MOST_ZOOM);
        (radius > 0.0 && distance * LEAST_ZOOM < own).then(|| Self { target: largest.center(), distance })
    }

    fn facing_as(&self, camera: &Camera) -> Camera {
        let back = (camera.position - self.target).normalize_or(Vec3::Z);
        Camera { target: self.target, position: self.target + back * self.distance, ..camera.clone() }
    }
}

/// The area and the bounds of each connected piece.
fn measured_pieces(mesh: &Mesh, to_world: Mat4) -> Vec<(f32, Bounds)> {
    let (numbers, count) = pieces(mesh);
    let mut all = vec![(0.0, Bounds::from_iter([])); count];
    for (triangle, number) in mesh.triangles.iter().zip(numbers) {
        let [a, b, c] = mesh.positions(*triangle).map(|position| to_world.transform_point3(position));
        let (area, bounds) = &mut all[number as usize];
        *area += (b - a).cross(c - a).length() / 2.0;
        *bounds = Bounds { min: bounds.min.min(a).min(b).min(c), max: bounds.max.max(a).max(b).max(c) };
    }
    all
}
