//! The original's pictures from many views, and how far another version is from them.

use std::path::Path;
use std::sync::Arc;

use glam::{DMat4, UVec2, Vec3, vec4};
use indexmap::IndexMap;

use super::poses::{Pose, Viewing, aimed_at, all_round, moved};
use super::version::{Version, file_to_scene};
use crate::advice::{Lighting, commonest_normal, decoded_normals};
use crate::asset::{Bounds, Image, Samples};
use crate::background::Task;
use crate::error::{InFile, Result};
use crate::export::{Codec, Encoding};
use crate::files::{self, MemoryFolder};
use crate::library::Substitutes;
use crate::measure::{Patch, VisibleError, lost_grain, visible_error};
use crate::opening::{Dropped, SUBJECT};
use crate::render::{Offscreen, Precision};
use crate::scene::keys::SamplerKey;
use crate::scene::{self, Camera, Choice, Light, Map, Material, MinFilter, Object, Scene, Source, Technique};

/// A view with fewer pixels of the model is left out, since their mean says little.
const FEWEST_PIXELS: usize = 64;
/// Blurring every map by this many mip levels shows where the detail is.
const BLUR_LEVELS: f32 = 3.0;
/// Two surfaces face different ways if the cosine between their normals is below this.
const SAME_FACING: f32 = 0.85;

/// Most images are drawn a few times and never again, so few are worth keeping.
const SPARE_BYTES: usize = 48 << 20;

pub struct View {
    pub pose: Pose,
    pub lights: IndexMap<String, Light>,
    /// The original's picture, with three bytes a pixel.
    picture: Arc<Vec<u8>>,
    subject: Arc<Vec<bool>>,
}

/// A version to draw, perhaps with other files in place of some of its images.
#[derive(Clone)]
pub struct Look {
    pub object: Object,
    pub substitutes: Substitutes,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Seen {
    pub error: VisibleError,
    /// How many pixels differ from the original's.
    pub changed: usize,
    pub lost_grain: f64,
}

pub struct Studio<'a> {
    pub offscreen: &'a mut Offscreen,
    pub viewing: Viewing,
    pub views: Vec<View>,
    /// The original, framed and lit.
    stage: Scene,
    /// From the model's coordinates to the stage's, and from there to the world of the scene that it was made from.
    to_stage: DMat4,
    pub stage_to_scene: DMat4,
    /// The variants that look different from each other.
    variants: Vec<String>,
    /// The saved views and the file's cameras, and whether each is inside the model.
    named: Vec<(String, Camera, bool)>,
}

impl<'a> Studio<'a> {
    pub async fn new(offscreen: &'a mut Offscreen, original: &Version, viewing: &Viewing) -> Result<Self> {
        offscreen.library.limit_spare_assets(SPARE_BYTES);
        let (source, decoded) = (Source::file(&original.path), offscreen.library.decoded());
        let aspect = viewing.size.x as f32 / viewing.size.y as f32;
        let mut stage = Task::spawn("the model", move |_| Dropped::Mesh(source).into_scene(&decoded, aspect))
            .await?
            .scene
            .without_baked_light();
        // A darker room, in which a highlight stands out.
        stage.environment.map = Some(Source::builtin("light-tent"));
        let to_stage = file_to_scene(&stage.objects[SUBJECT], original.origin, 0.0);
        stage.objects[SUBJECT] = original.placed(to_stage);
        // A shadow would hide faults that another light shows, and would darken a whole interior.
        stage.shadows = Default::default();
        let stage_to_scene = original.to_scene * to_stage.inverse();
        let (views, variants, named) = Default::default();
        let mut studio =
            Self { offscreen, viewing: viewing.clone(), views, stage, to_stage, stage_to_scene, variants, named };
        let bounds = studio.load(original).await?;
        studio.name_cameras(original, bounds);
        Ok(studio)
    }

    /// Loads every variant for good, and returns the model's bounds.
    async fn load(&mut self, original: &Version) -> Result<Bounds> {
        let (mut known, mut bounds) = (Vec::<Vec<Material>>::new(), Bounds::from_iter([]));
        // The named ones come first, so that the default goes by its name if it has one.
        for variant in original.variants.iter().cloned().chain([String::new()]) {
            let mut scene = self.stage.clone();
            scene.objects[SUBJECT].variant.clone_from(&variant);
            let assets = self.offscreen.prepare(&scene).await?;
            self.offscreen.library.keep_assets();
            let parts = &assets.objects[0].parts;
            bounds =
                parts.first().map_or(bounds, |part| part.bounds.transformed(scene.objects[SUBJECT].transform(0.0)));
            let materials: Vec<Material> = parts.iter().map(|part| part.material.clone()).collect();
            if !known.contains(&materials) {
                known.push(materials);
                self.variants.push(variant);
            }
        }
        Ok(bounds)
    }

    fn name_cameras(&mut self, original: &Version, bounds: Bounds) {
        let to_stage = self.stage.objects[SUBJECT].transform(0.0);
        let in_file = original.cameras.iter().map(|viewpoint| {
            let position = to_stage.transform_point3(viewpoint.position);
            // The distance to the target only sets the near plane.
            let ahead =
                to_stage.transform_vector3(viewpoint.direction).normalize_or(Vec3::NEG_Z) * 0.2 * bounds.radius();
            (&viewpoint.name, Camera { position, target: position + ahead, fov: viewpoint.fov })
        });
        let saved =
            self.viewing.saved.iter().map(|(name, camera)| (name, moved(camera, self.stage_to_scene.inverse())));
        let is_inside =
            |camera: &Camera| camera.position.cmpgt(bounds.min).all() && camera.position.cmplt(bounds.max).all();
        let named = saved.chain(in_file).filter(|(_, camera)| camera.is_within_limits());
        self.named = named.map(|(name, camera)| (format!("\"{name}\""), camera.clone(), is_inside(&camera))).collect();
    }

    /// Whether some saved view or camera is inside the model.
    pub fn is_interior(&self) -> bool {
        self.named.iter().any(|(.., is_inside)| *is_inside)
    }

    pub fn poses_all_round(&self, count: usize, turn: usize) -> Vec<Pose> {
        all_round(&self.stage.camera, &self.variants, count, turn)
    }

    /// Each saved view and camera, in every variant and in two lights.
    pub fn named_poses(&self) -> Vec<Pose> {
        let each = self.variants.iter().flat_map(|variant| self.named.iter().map(move |named| (variant, named)));
        let in_two_lights = each.flat_map(|(variant, (name, camera, is_inside))| {
            [Lighting::AsSet, Lighting::Highlight].map(|lighting| Pose {
                name: name.clone(),
                camera: camera.clone(),
                lighting,
                variant: variant.clone(),
                is_inside: *is_inside,
            })
        });
        in_two_lights.collect()
    }

    /// Adds a view, and if the user can zoom, another of its most detailed spot. Returns their indices.
    pub async fn add_with_zoom(&mut self, pose: Pose) -> Result<Vec<usize>> {
        let Some(view) = self.add(pose).await? else { return Ok(Vec::new()) };
        if self.viewing.zoom <= 1.0 {
            return Ok(vec![view]);
        }
        let mut blurred = self.original();
        blurred.object.sampler.set(SamplerKey::Min, &MinFilter::LinearMipmapLinear);
        blurred.object.sampler.set(SamplerKey::LodBias, &BLUR_LEVELS);
        let patch = self.see(&blurred, view).await?.error.patch;
        let near = if patch.flip > 0.0 { self.add_close_up(view, patch, self.viewing.zoom).await? } else { None };
        Ok([view].into_iter().chain(near).collect())
    }

    pub async fn add_close_up(&mut self, view: usize, patch: Patch, zoom: f32) -> Result<Option<usize>> {
        let wide = self.views[view].pose.clone();
        let camera = aimed_at(&wide.camera, patch, self.viewing.size, zoom);
        self.add(Pose { name: format!("{}, zoomed in", wide.name), camera, ..wide }).await
    }

    /// None if the view hardly shows the model.
    async fn add(&mut self, pose: Pose) -> Result<Option<usize>> {
        let original = self.original();
        let normals = self.normals(&original, &pose).await?;
        let shown: Vec<Vec3> = normals.iter().flatten().copied().collect();
        let Some(normal) = commonest_normal(&shown).filter(|_| shown.len() >= FEWEST_PIXELS.min(normals.len() / 16))
        else {
            return Ok(None);
        };
        let mut scene = self.scene(&original, &pose);
        pose.lighting.turn_lights(&mut scene, normal);
        let picture = Arc::new(self.draw(&scene, &original).await?);
        let subject = Arc::new(normals.iter().map(Option::is_some).collect());
        self.views.push(View { pose, lights: scene.lights, picture, subject });
        Ok(Some(self.views.len() - 1))
    }

    pub fn original(&self) -> Look {
        Look { object: self.stage.objects[SUBJECT].clone(), substitutes: Substitutes::new() }
    }

    pub fn look_of(&self, version: &Version) -> Look {
        Look { object: version.placed(self.to_stage), substitutes: Substitutes::new() }
    }

    fn scene(&self, look: &Look, pose: &Pose) -> Scene {
        let mut scene = Scene { camera: pose.camera.clone(), ..self.stage.clone() };
        scene.objects[SUBJECT] = Object { variant: pose.variant.clone(), ..look.object.clone() };
        scene
    }

    async fn draw(&mut self, scene: &Scene, look: &Look) -> Result<Vec<u8>> {
        self.offscreen.library.substitute(look.substitutes.clone());
        let assets = self.offscreen.prepare(scene).await?;
        Ok(self.offscreen.render(scene, &assets, self.viewing.size, Precision::Bytes).await?.rgb_bytes())
    }

    /// The mesh's own normal at each pixel, or None for the background.
    async fn normals(&mut self, look: &Look, pose: &Pose) -> Result<Vec<Option<Vec3>>> {
        let mut scene = Scene { environment: Default::default(), ..self.scene(look, pose) };
        scene.output.view = scene::View::Normals;
        scene.objects[SUBJECT].detail.technique = Technique::None;
        Ok(decoded_normals(&self.draw(&scene, look).await?))
    }

    async fn picture(&mut self, look: &Look, view: usize) -> Result<Vec<u8>> {
        let View { pose, lights, .. } = &self.views[view];
        self.draw(&Scene { lights: lights.clone(), ..self.scene(look, pose) }, look).await
    }

    pub async fn see(&mut self, look: &Look, view: usize) -> Result<Seen> {
        let picture = self.picture(look, view).await?;
        let (size, original, subject) =
            (self.viewing.size, self.views[view].picture.clone(), self.views[view].subject.clone());
        let measuring = Task::spawn("the error", move |_| {
            let pairs = picture.as_chunks::<3>().0.iter().zip(original.as_chunks::<3>().0);
            Ok(match pairs.filter(|(own, other)| own != other).count() {
                0 => Seen::default(),
                changed => Seen {
                    error: visible_error(size, &picture, &original, &subject),
                    lost_grain: lost_grain(size, &picture, &original, &subject),
                    changed,
                },
            })
        });
        measuring.await
    }

    /// Whether another image in place of this one of the original's changes any view.
    pub async fn shows(&mut self, image: &Path) -> Result<bool> {
        let folder = MemoryFolder::new();
        let garish = Image::from_data(UVec2::splat(2), |at| vec4(0.9, 0.1 + 0.3 * at.x as f32, 0.6, 1.0));
        let garish = Encoding { codec: Codec::Png, quality: 100 }.encode(&garish, false, false).in_file(image)?;
        let look = Look { substitutes: [(image.into(), folder.add("garish", garish))].into(), ..self.original() };
        for view in 0..self.views.len() {
            if self.picture(&look, view).await? != *self.views[view].picture {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The names of a version's images that are drawn and cannot be read.
    pub async fn unreadable(&mut self, version: &Version) -> Result<Vec<String>> {
        let (look, mut paths) = (self.look_of(version), Vec::new());
        self.offscreen.library.substitute(Substitutes::new());
        for pose in self.poses_all_round(1, 0) {
            let assets = self.offscreen.prepare(&self.scene(&look, &pose)).await?;
            for part in &assets.objects[0].parts {
                let failed = Map::ALL.iter().filter(|map| part.real_map(**map).is_none());
                paths.extend(failed.filter_map(|map| Some(part.material.map(*map)?.path()?.to_owned())));
            }
        }
        let images = version.images.iter().zip(&version.image_paths);
        Ok(images
            .filter(|(_, path)| paths.contains(&files::absolute(path)))
            .map(|(image, _)| image.name.clone())
            .collect())
    }

    /// The original's picture, and the version's.
    pub async fn pictures(&mut self, look: &Look, view: usize) -> Result<[Image; 2]> {
        let size = self.viewing.size;
        let pictures = [self.views[view].picture.to_vec(), self.picture(look, view).await?];
        Ok(pictures.map(|bytes| Image { size, channels: 3, samples: Samples::Byte(bytes) }))
    }

    /// Of the pixels that show either version, the share that shows only one, or surfaces that face different ways.
    pub async fn shape_difference(&mut self, look: &Look, view: usize) -> Result<f64> {
        let pose = self.views[view].pose.clone();
        let (own, other) = (self.normals(&self.original(), &pose).await?, self.normals(look, &pose).await?);
        let shown: Vec<_> = own.into_iter().zip(other).filter(|(a, b)| a.is_some() || b.is_some()).collect();
        let differing = shown.iter().filter(|(a, b)| a.zip(*b).is_none_or(|(a, b)| a.dot(b) < SAME_FACING));
        Ok(differing.count() as f64 / shown.len().max(1) as f64)
    }
}
