//! Views that show a small part as large as the whole model is, so that a label counts as much as a wall.

use std::f32::consts::PI;
use std::sync::Arc;

use glam::{Mat4, Vec3};

use super::choices::User;
use super::judge::Judge;
use crate::asset::{Bounds, Mesh};
use crate::background::Task;
use crate::bake::mesh::pieces;
use crate::error::Result;
use crate::library::PreparedAssets;
use crate::scene::{Camera, Scene};

/// How many times nearer than the user's camera a close-up is, at least and at most.
const LEAST_ZOOM: f32 = 1.5;
const MOST_ZOOM: f32 = 16.0;

/// Of the parts and pieces that share a texture, this many of the smallest get a close-up.
const CLOSE_UPS_A_TEXTURE: usize = 3;

/// The most framings tried for a texture, since finding that one is hidden takes time too.
const MOST_TRIED: usize = 16;

/// A piece gets its own close-up, as a sign in an atlas needs, if it has this many times its part's texel density
/// and at least this share of the part's texels.
const DENSER: f32 = 4.0;
const LEAST_TEXEL_SHARE: f32 = 0.002;

/// How many of a part's most visible sides are tried, since its largest piece may be hidden from some.
const SIDES_TRIED: usize = 3;

/// Adds close-ups of the small parts that these views show, and returns their indices.
pub async fn add_close_ups(judge: &mut Judge<'_>, groups: &[Vec<User>], views: &[usize]) -> Result<Vec<usize>> {
    let shared = Arc::new((judge.original.clone(), judge.offscreen.prepare(&judge.original).await?));
    let mut cameras: Vec<Camera> = views.iter().map(|view| judge.views[*view].camera.clone()).collect();
    cameras.dedup();
    let (mut done, mut added) = (Vec::<(&User, Framing, bool)>::new(), Vec::new());
    for users in groups {
        let (own_users, shared) = (users.clone(), shared.clone());
        let measuring = Task::spawn("the advice", move |_| {
            Ok(own_users.iter().map(|user| framings_of(user, &shared.0, &shared.1)).collect::<Vec<_>>())
        });
        let each =
            users.iter().zip(measuring.await?).flat_map(|(user, own)| own.into_iter().map(move |own| (user, own)));
        let mut framings: Vec<(&User, Framing)> = each.collect();
        framings.sort_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
        let mut count = 0;
        for (user, framing) in framings.into_iter().take(MOST_TRIED) {
            let known = done.iter().find(|(other, own, _)| other.shares_part_with(user) && *own == framing);
            count += usize::from(match known {
                Some((.., is_seen)) => *is_seen,
                None => {
                    let camera = best_side(judge, user, &framing, &cameras).await?;
                    if let Some(camera) = &camera {
                        added.extend(judge.add_in_two_lights(camera, Some(user)).await?);
                    }
                    done.push_mut((user, framing, camera.is_some())).2
                }
            });
            if count == CLOSE_UPS_A_TEXTURE {
                break;
            }
        }
    }
    Ok(added)
}

/// None if no camera sees the part, near or far.
async fn best_side(
    judge: &mut Judge<'_>,
    user: &User,
    framing: &Framing,
    cameras: &[Camera],
) -> Result<Option<Camera>> {
    let mut showing_most = async |cameras: Vec<Camera>| -> Result<Vec<Camera>> {
        let mut seen = Vec::new();
        for camera in cameras {
            seen.push((judge.coverage(&camera, user).await?, camera));
        }
        seen.sort_by_key(|(coverage, _)| std::cmp::Reverse(*coverage));
        Ok(seen.into_iter().filter(|(coverage, _)| *coverage > 0).map(|(_, camera)| camera).collect())
    };
    let sides = showing_most(cameras.to_vec()).await?;
    let near = sides.iter().take(SIDES_TRIED).map(|camera| framing.facing_as(camera)).collect();
    Ok(showing_most(near).await?.into_iter().next())
}

#[derive(PartialEq)]
struct Framing {
    target: Vec3,
    distance: f32,
}

impl Framing {
    fn facing_as(&self, camera: &Camera) -> Camera {
        let back = (camera.position - self.target).normalize_or(Vec3::Z);
        Camera { target: self.target, position: self.target + back * self.distance, ..camera.clone() }
    }
}

/// Close-ups of the part, if it is small, and of its pieces with a high texel density.
fn framings_of(user: &User, scene: &Scene, assets: &PreparedAssets) -> Vec<Framing> {
    let time = scene.animation.time;
    let objects = scene.objects.values().zip(&assets.objects);
    let whole = objects.filter_map(|(object, own)| Some(own.parts.first()?.bounds.transformed(object.transform(time))));
    let whole: Bounds = whole.flat_map(|bounds| [bounds.min, bounds.max]).collect();
    let own = scene.camera.distance();
    let framing = |target: Vec3, radius: f32| {
        let fitting = radius / (scene.camera.fov.to_radians() / 2.0).sin();
        let distance = (own * radius / whole.radius()).max(fitting).max(own / MOST_ZOOM);
        (radius > 0.0 && distance * LEAST_ZOOM < own).then_some(Framing { target, distance })
    };

    let to_world = scene.objects[&user.object].transform(time);
    let pieces = user.textures(scene, assets).flat_map(|(part, _)| measured_pieces(&part.geometry.mesh, to_world));
    let mut pieces: Vec<Piece> = pieces.collect();
    let (area, uv_area) = pieces.iter().fold((0.0, 0.0), |all, piece| (all.0 + piece.area, all.1 + piece.uv_area));
    // Many small pieces, such as leaves, count as a sphere with their total area.
    let largest = pieces.iter().max_by(|a, b| a.area.total_cmp(&b.area)).map(|piece| piece.bounds);
    let of_part = largest.and_then(|own| framing(own.center(), own.radius().max((area / (4.0 * PI)).sqrt())));

    pieces.retain(|piece| piece.uv_area / uv_area > LEAST_TEXEL_SHARE.max(DENSER * piece.area / area));
    pieces.sort_by(|a, b| b.uv_area.total_cmp(&a.uv_area));
    let of_pieces = pieces.iter().filter_map(|piece| framing(piece.bounds.center(), piece.bounds.radius()));
    of_part.into_iter().chain(of_pieces.take(CLOSE_UPS_A_TEXTURE)).collect()
}

/// Triangles that are connected to each other.
#[derive(Clone)]
struct Piece {
    area: f32,
    uv_area: f32,
    bounds: Bounds,
}

fn measured_pieces(mesh: &Mesh, to_world: Mat4) -> Vec<Piece> {
    let (numbers, count) = pieces(mesh);
    let mut all = vec![Piece { area: 0.0, uv_area: 0.0, bounds: Bounds::from_iter([]) }; count];
    for (triangle, number) in mesh.triangles.iter().zip(numbers) {
        let [a, b, c] = mesh.positions(*triangle).map(|position| to_world.transform_point3(position));
        let [first, second, third] = mesh.corners(*triangle).map(|vertex| vertex.st);
        let Piece { area, uv_area, bounds } = &mut all[number as usize];
        *area += (b - a).cross(c - a).length() / 2.0;
        *uv_area += (second - first).perp_dot(third - first).abs() / 2.0;
        *bounds = Bounds { min: bounds.min.min(a).min(b).min(c), max: bounds.max.max(a).max(b).max(c) };
    }
    all
}
